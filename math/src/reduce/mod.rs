//! PARI's `polredabs` polynomial of a tower, computed from the tower.
//!
//! That polynomial belongs to the generator of least T₂ norm (the sum of |σx|²) in the maximal
//! order, with a fixed rule for ties. PARI supplies the maximal order of the small field that holds
//! the steps of degree above 2, or of the whole field if a bad prime is large. Each square root above
//! that is added by [`quadratic`], with the basis kept LLL-reduced, and [`search`] finds the shortest
//! generators.
//!
//! An element is held as its conjugates, in fixed point with a bound on the error, and every rounding
//! is checked against that bound. Whatever this route cannot certify is left to PARI.

mod conjugates;
mod embeddings;
mod frame;
mod geometry;
mod ideals;
mod lll;
mod order;
mod polynomial;
mod quadratic;
mod search;
mod subfield;

use std::rc::Rc;

use ecgrid_pari::PariError;
use rug::Integer;

use crate::tower::{Element, Field};
use geometry::{Fixed, Floating, RELATIVE_SLACK};
use order::Order;
use search::Shortest;

/// Bits after the point at first, and at most.
const FIRST_PRECISION: u32 = 384;
const LAST_PRECISION: u32 = 32 * FIRST_PRECISION;
/// A polynomial that need only be small is not worth the minutes that more bits can take.
const LAST_PRECISION_FOR_SMALL: u32 = 8 * FIRST_PRECISION;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Exactly `polredabs`.
    Canonical,
    /// The best generator that a short search finds.
    Small,
}

/// Why the fast route stopped.
#[derive(Debug, thiserror::Error)]
enum Obstacle {
    #[error("more precision is needed")]
    Precision,
    #[error("the field is beyond floating point, or only PARI's own rounding can decide")]
    Unsuitable,
    #[error(transparent)]
    Pari(#[from] PariError),
}

type Attempt<T> = Result<T, Obstacle>;

/// Reduces the fields of one curve, sharing the orders of their common subtowers.
pub(crate) struct Reducer {
    goal: Goal,
    primes: Vec<Integer>,
    bits: u32,
    /// The orders found so far. Towers with the same relations share one.
    orders: Vec<(Field, Rc<Order>)>,
}

impl Reducer {
    /// For [`Goal::Canonical`], the basis of each tower must span an order that is maximal away
    /// from `primes`.
    pub fn new(goal: Goal, primes: Vec<Integer>) -> Self {
        Self {
            goal,
            primes,
            bits: FIRST_PRECISION,
            orders: Vec::new(),
        }
    }

    /// A monic polynomial for a field other than Q.
    pub fn polynomial(&mut self, field: &Field) -> Result<Vec<Integer>, PariError> {
        let reordered = field.with_square_roots_last();
        match self.by_tower(reordered.as_ref().map_or(field, |(map, _)| &map.target)) {
            Ok(polynomial) => Ok(polynomial),
            Err(Obstacle::Pari(error)) => Err(error),
            Err(_) => self.by_pari(field),
        }
    }

    fn by_pari(&self, field: &Field) -> Result<Vec<Integer>, PariError> {
        match self.goal {
            Goal::Canonical => field.absolute()?.polredabs(&self.primes),
            // Only numbers of hundreds of digits come here, and reducing them would take minutes.
            Goal::Small => field.absolute()?.minimal_polynomial(),
        }
    }

    fn by_tower(&mut self, field: &Field) -> Attempt<Vec<Integer>> {
        let last = match self.goal {
            Goal::Canonical => LAST_PRECISION,
            Goal::Small => LAST_PRECISION_FOR_SMALL,
        };
        loop {
            let outcome = self
                .order(field)
                .and_then(|order| from_order(&order, self.goal));
            if !matches!(outcome, Err(Obstacle::Precision)) || self.bits >= last {
                return outcome;
            }
            self.bits *= 2;
            self.orders.clear();
        }
    }

    fn order(&mut self, field: &Field) -> Attempt<Rc<Order>> {
        fn relations(field: &Field) -> impl Iterator<Item = &Vec<Element>> {
            std::iter::successors(field.step(), |step| step.base.step()).map(|step| &step.relation)
        }
        if let Some((_, order)) = self
            .orders
            .iter()
            .find(|(known, _)| relations(known).eq(relations(field)))
        {
            return Ok(order.clone());
        }
        let by_square_root = match field.step() {
            Some(step)
                if step.degree() == 2
                    && self.primes.iter().all(|p| quadratic::modulus(p).is_some()) =>
            {
                self.order(&step.base).and_then(|below| {
                    let radicand = below
                        .embeddings
                        .evaluate(&step.base, step.relation[0].coordinates());
                    quadratic::extend(&below, radicand, &self.primes)
                })
            }
            _ => Err(Obstacle::Unsuitable),
        };
        let order = Rc::new(match by_square_root {
            Err(Obstacle::Unsuitable) => Order::of_tower(field, &self.primes, self.bits)?,
            order => order?,
        });
        self.orders.push((field.clone(), order.clone()));
        Ok(order)
    }
}

fn from_order(order: &Order, goal: Goal) -> Attempt<Vec<Integer>> {
    let shape = order.shape;
    let choose = |shortest: &Shortest| match shortest.complete || goal == Goal::Small {
        true => polynomial::choose(shape, &shortest.generators),
        false => Err(Obstacle::Unsuitable),
    };
    let floating = Floating::new(order).ok_or(Obstacle::Unsuitable);
    let outcome = floating.and_then(|floating| {
        let shortest = search::shortest_generators(&floating, goal)?;
        let norm: f64 = shape
            .floats(&shortest.generators[0])
            .iter()
            .map(|x| x * x)
            .sum();
        match choose(&shortest) {
            // Where PARI computes with a single word, norms that are close but different are for it
            // to judge, since the answer must be its own. The reduced order spares it most work.
            Err(Obstacle::Unsuitable) if shape.degree <= 4 || norm * RELATIVE_SLACK < 1.0 => {
                Ok(order
                    .with_generator(&shortest.generators[0])?
                    .polredabs(&[])?)
            }
            outcome => outcome,
        }
    });
    if !matches!(outcome, Err(Obstacle::Unsuitable)) {
        return outcome;
    }
    choose(&search::shortest_generators(&Fixed::new(order)?, goal)?)
}
