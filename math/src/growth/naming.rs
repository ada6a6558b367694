//! From the towers that the search finds to an answer: each field's polynomial, and the details.
//!
//! Differences of coordinates of ℓ-power torsion points are units away from ℓ and the bad primes,
//! so the order that a tower's basis spans is maximal at every other prime at which that of the
//! ground field is.

use rug::{Integer, Rational};

use super::answer::{Details, Fields, Growth, GrowthError, GrowthField, Point};
use super::candidates::Candidate;
use super::closures::Closures;
use super::generators::GivenModel;
use super::inclusions;
use crate::arith::integer::{Effort, PrimeDivisors};
use crate::polredabs::{Goal, KnownOrders, Reducer, Request};
use crate::tower::power_basis::PowerBasis;
use crate::tower::{self, Element};

/// What the naming of one curve's fields leaves for later curves.
#[derive(Default)]
pub(crate) struct Memory {
    orders: KnownOrders,
    closures: Closures,
}

pub(crate) struct Naming<'a> {
    pub fields: Fields,
    pub details: Details,
    /// Over K, the generator that the caller named it by.
    pub base_generator: Option<&'a Element>,
    /// Present if generators are wanted.
    pub given_model: Option<GivenModel>,
}

impl Naming<'_> {
    /// The answer for the primitive fields that were `found`, the ground field first. Their groups
    /// have no odd prime but `odd_primes`. `bad_primes` seeks the other primes at which the order of
    /// a tower may not be maximal.
    pub fn growth(
        &self,
        found: &[Candidate],
        odd_primes: &[u32],
        bad_primes: impl Fn(Effort) -> tower::Result<PrimeDivisors>,
        Memory { orders, closures }: &mut Memory,
    ) -> Result<Growth, GrowthError> {
        // The root that generators are written in must not depend on the curves that came before.
        if self.fields != Fields::Canonical || self.given_model.is_some() {
            *orders = KnownOrders::default();
        }
        let (ground, grown) = found
            .split_first()
            .expect("the ground field is a candidate");
        let mut reducer = match grown {
            [] => None,
            _ => self.reducer(odd_primes, bad_primes, orders)?,
        };
        let mut entries: Vec<(GrowthField, _)> = Vec::with_capacity(grown.len());
        // The largest come first, so that each order is built once: as a base, if it is one. Only a cubic
        // field comes before them, for the sake of its closure.
        let mut grown = Vec::from_iter(grown);
        grown.sort_by_key(|c| (c.field.degree() != 3, std::cmp::Reverse(c.field.degree())));
        for candidate in grown {
            let named = entries.iter().map(|(field, _)| field);
            let cubic = Closures::cubic_under(candidate, ground, named)
                .filter(|_| self.is_canonical_alone());
            let entry = match cubic.and_then(|cubic| closures.get(cubic)) {
                Some(sextic) => GrowthField {
                    polynomial: Some(sextic.clone()),
                    ..GrowthField::new(6, candidate.group)
                },
                None => {
                    let entry = self.entry(candidate, reducer.as_mut())?;
                    if let Some((cubic, sextic)) = cubic.zip(entry.polynomial.as_ref()) {
                        closures.insert(cubic, sextic);
                    }
                    entry
                }
            };
            entries.push((entry, candidate));
        }
        orders.forget_most();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        let (mut fields, towers): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        if self.details.inclusions && self.fields != Fields::None {
            for (field, subfields) in fields.iter_mut().zip(inclusions::subfields(&towers)?) {
                field.subfields = Some(subfields);
            }
        }
        let mut growth = Growth::new(ground.group, fields);
        if let Some(model) = self
            .given_model
            .as_ref()
            .filter(|_| self.fields != Fields::None)
        {
            let generator = self.base_generator.cloned().unwrap_or_default();
            let basis = PowerBasis::of_tower(&ground.field, &generator);
            let coordinates = model.generators(ground).into_iter();
            growth.generators = Some(points(coordinates.map(|a| basis.coefficients(&a))));
        }
        Ok(growth)
    }

    /// Whether nothing is asked about a field but its canonical polynomial.
    fn is_canonical_alone(&self) -> bool {
        let has_details = self.details.invariants || self.given_model.is_some();
        self.fields == Fields::Canonical && !has_details && self.base_generator.is_none()
    }

    fn entry(
        &self,
        candidate: &Candidate,
        reducer: Option<&mut Reducer>,
    ) -> Result<GrowthField, GrowthError> {
        let degree = candidate.field.degree() / candidate.field.ground_degree();
        let bare = GrowthField::new(degree as u32, candidate.group);
        let Some(reducer) = reducer else {
            return Ok(bare);
        };
        let model = self.given_model.as_ref();
        let request = Request {
            base_generator: self.base_generator.cloned(),
            elements: model.map_or(Vec::new(), |model| model.generators(candidate)),
            invariants: self.details.invariants && self.fields == Fields::Canonical,
        };
        let named = reducer.named(&candidate.field, &request)?;
        Ok(GrowthField {
            polynomial: Some(named.polynomial),
            base_root: named.base_root,
            generators: model.map(|_| points(named.elements.into_iter())),
            invariants: named.invariants,
            ..bare
        })
    }

    /// What names the fields of one curve, unless they go unnamed.
    fn reducer<'a>(
        &self,
        odd_primes: &[u32],
        bad_primes: impl Fn(Effort) -> tower::Result<PrimeDivisors>,
        orders: &'a mut KnownOrders,
    ) -> Result<Option<Reducer<'a>>, GrowthError> {
        let hard = |factor: Integer| GrowthError::HardDiscriminant {
            digits: factor.to_string().len(),
        };
        let (goal, mut primes) = match self.fields {
            Fields::None => return Ok(None),
            Fields::Reduced => (Goal::Small, bad_primes(Effort::Light)?.found),
            Fields::Canonical => (
                Goal::Canonical,
                bad_primes(Effort::Full)?.complete().map_err(hard)?,
            ),
        };
        primes.extend(odd_primes.iter().map(|&l| Integer::from(l)));
        primes.sort();
        primes.dedup();
        Ok(Some(Reducer::new(goal, primes, orders)))
    }
}

/// The points whose coordinates these are, x before y.
fn points(mut coordinates: impl Iterator<Item = Vec<Rational>>) -> Vec<Point> {
    std::iter::from_fn(|| Some([coordinates.next()?, coordinates.next()?])).collect()
}
