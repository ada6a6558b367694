//! PARI's `polredabs` polynomial of a tower, computed from the tower.
//!
//! That polynomial belongs to the generator of least T₂ norm (the sum of |σx|²) in the maximal
//! order, with a fixed rule for [`ties`]. The maximal order is built one step at a time, by
//! [`quadratic`] for a square root and by [`extension`] otherwise, with the basis kept LLL-reduced.
//! Then [`search`] finds the shortest generators. They also show the field's [`automorphisms`], and
//! [`expression`] writes elements of the tower in the root of the polynomial.
//!
//! An element is held as its [`conjugates`], in fixed point with a bound on the error, and every
//! rounding is checked against that bound. Whatever this route cannot certify is left to PARI.

mod algebra;
mod automorphisms;
mod blocks;
mod blur;
mod characteristic;
mod complex;
mod conjugates;
mod cubic;
mod distances;
mod embeddings;
mod expression;
mod extension;
mod fallback;
mod fixed;
mod found;
mod frame;
mod geometry;
mod guesses;
mod halves;
mod integers;
mod invariants;
mod joined;
mod known;
mod lattice;
mod limbs;
mod lll;
mod local;
mod multipliers;
mod obstacle;
mod order;
mod overlattice;
mod parts;
mod polygon;
mod precision;
mod quadratic;
mod refinement;
mod request;
mod ring;
mod roots;
mod search;
mod short_vector;
mod shortest;
mod spaces;
mod square_root;
mod subfield;
mod table;
#[cfg(test)]
mod tests;
mod ties;
mod triangle;
#[allow(unsafe_code)]
mod vector;
mod word;

use std::borrow::Cow;
use std::rc::Rc;

use ecgrid_pari::PariError;
use rug::Integer;

pub use invariants::FieldInvariants;
pub(crate) use known::KnownOrders;
pub(crate) use request::{Named, Request};
pub(crate) use shortest::Goal;

use crate::arith::integer::sparse_copy;
use crate::tower::Field;
use conjugates::Precision;
use obstacle::{Attempt, Obstacle};
use order::Order;
use precision::{LONG_STEP, Plan};

/// Words after the point, beyond which no more are tried.
const LAST_PRECISION: usize = 192;
/// A polynomial that need only be small is not worth the minutes that more words can take.
const LAST_PRECISION_FOR_SMALL: usize = 48;
/// Nor is it worth the time that PARI takes to find an order of a larger degree.
const LAST_DEGREE_FOR_PARI: usize = 23;

/// Reduces the fields of one curve, sharing the orders of their common subtowers.
pub(crate) struct Reducer<'a> {
    goal: Goal,
    primes: Vec<Integer>,
    orders: &'a mut KnownOrders,
}

impl<'a> Reducer<'a> {
    /// For [`Goal::Canonical`], the basis of each tower must span an order that is maximal away
    /// from `primes`, which must be distinct and include 2 and 3. For [`Goal::Small`], `orders`
    /// must be from no other curve.
    pub fn new(goal: Goal, primes: Vec<Integer>, orders: &'a mut KnownOrders) -> Self {
        Self {
            goal,
            primes,
            orders,
        }
    }

    /// A monic polynomial for a field other than Q, and what else is asked.
    pub fn named(&mut self, field: &Field, request: &Request) -> Result<Named, PariError> {
        let outcome = match field.with_square_roots_last() {
            Some((map, _)) => {
                let image = |a| map.element(field, a);
                let request = Request {
                    base_generator: request.base_generator.as_ref().map(image),
                    elements: request.elements.iter().map(image).collect(),
                    invariants: request.invariants,
                };
                self.by_tower(&map.target, &request)
            }
            None => self.by_tower(field, request),
        };
        match outcome {
            Ok(named) => Ok(named),
            Err(Obstacle::Pari(error)) => Err(error),
            Err(_) => self.named_by_pari(field, request),
        }
    }

    /// The plain counterpart, and the answer where the conjugates cannot certify one.
    pub fn named_by_pari(&self, field: &Field, request: &Request) -> Result<Named, PariError> {
        fallback::named(field, self.goal, &self.primes, request)
    }

    fn by_tower(&mut self, field: &Field, request: &Request) -> Attempt<Named> {
        let last = match self.goal {
            Goal::Canonical => LAST_PRECISION,
            Goal::Small => LAST_PRECISION_FOR_SMALL,
        };
        let mut plan = Plan::for_tower(field, &self.primes);
        plan.precision.fraction = plan.precision.fraction.min(last);
        if plan.precision.whole > LAST_PRECISION_FOR_SMALL {
            return Err(Obstacle::Unsuitable);
        }
        loop {
            let order = self.order(field, plan, false);
            let outcome = order.and_then(|order| self.by_order(&order, field, request));
            let Precision { whole, fraction } = plan.precision;
            plan = match outcome {
                Err(Obstacle::Size) if whole < fraction => plan.widened(),
                Err(Obstacle::Size | Obstacle::Precision) if fraction < last => plan.raised(),
                _ => return outcome,
            };
        }
    }

    fn by_order(&self, order: &Order, field: &Field, request: &Request) -> Attempt<Named> {
        let fresh;
        let found = match order.found.get() {
            Some(found) => found,
            None => match shortest::polynomial(order, self.goal)? {
                found if found.is_small() => order.found.get_or_init(|| found),
                found => {
                    fresh = found;
                    &fresh
                }
            },
        };
        let group = match request.invariants || request.base_generator.is_some() {
            true => found.automorphisms(order.shape())?,
            false => Vec::new(),
        };
        let (mut named, mut root) = (
            Named::new(sparse_copy(&found.polynomial)),
            Cow::Borrowed(&found.root),
        );
        if let Some(a) = &request.base_generator {
            let (first, expression) = expression::first_root(order, field, &root, &group, a)?;
            (root, named.base_root) = (Cow::Owned(first), Some(expression));
        }
        named.elements = expression::in_root(order, field, &root, &request.elements)?;
        if request.invariants {
            named.invariants = Some(FieldInvariants::of_order(order, &group)?);
        }
        Ok(named)
    }

    /// The maximal order, which may be wanted as the base of a further step.
    fn order(&mut self, field: &Field, plan: Plan, is_base: bool) -> Attempt<Rc<Order>> {
        if let Some(known) = self.orders.get(field, &plan) {
            return Ok(known);
        }
        let by_step = field.step().ok_or(Obstacle::Unsuitable).and_then(|step| {
            let below = self.order(&step.base, plan, true)?;
            // With large numbers, part of the discriminant is often left unfactored. PARI's order
            // is then usually maximal there too, which makes for a much smaller polynomial.
            let unless_large = |order: &Order| match self.goal {
                Goal::Small
                    if field.degree() <= LAST_DEGREE_FOR_PARI && order.table()?.is_large() =>
                {
                    Err(Obstacle::Unsuitable)
                }
                _ => Ok(()),
            };
            unless_large(&below)?;
            if step.degree() == 2 {
                return quadratic::extend(&below, step, &self.primes, is_base);
            }
            let order = extension::extend(&below, step, &self.primes)?;
            unless_large(&order)?;
            match step.degree() == field.degree() && step.degree() > LONG_STEP {
                true => order.trimmed(plan.later_whole),
                false => Ok(order),
            }
        });
        let order = Rc::new(match by_step {
            Err(Obstacle::Unsuitable) => Order::of_tower(field, &self.primes, plan.precision)?,
            order => order?,
        });
        self.orders.insert(field, plan, order.clone());
        Ok(order)
    }
}
