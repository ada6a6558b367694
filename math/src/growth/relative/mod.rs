//! Primitive torsion growth of a curve over a number field K: every extension of K, up to
//! isomorphism over K, over which the curve has more torsion than over any smaller extension.
//!
//! The answers are complete and rest on no conjecture, and on no theorem about curves over Q. Point
//! counts bound the primes. The points of each prime order are found p-adically, and from there the
//! search is that of [`growth`](crate::growth), with towers that stand on K.
//!
//! ```
//! use ecgrid_math::field::{FieldCurve, NumberField};
//! use ecgrid_math::growth::{Degrees, Fields};
//! use ecgrid_math::relative_growth::Solver;
//!
//! let field = NumberField::new(&[4, -1, 1].map(Into::into))?; // a² - a + 4
//! let curve = FieldCurve::new([1, 1, 1, 22, -9].map(|c| field.integer(c)))?;
//! let growth = Solver::new(&field, Degrees::up_to(3)?, Fields::Canonical)?.growth(&curve)?;
//! assert_eq!(growth.torsion.to_string(), "Z/15");
//! assert_eq!(growth.fields[0].degree, 3);
//! assert_eq!(growth.fields[0].torsion.to_string(), "Z/30");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod abscissae;
mod base;
mod completion;
mod model;
mod scaling;
mod sieve;
#[cfg(test)]
mod tests;

use crate::arith::integer::KnownPrimes;
use crate::field::{FieldCurve, NumberField};
use crate::growth::candidates::Candidate;
use crate::growth::naming::{Memory, Naming};
use crate::growth::odd::OddDivision;
use crate::growth::two::Halving;
use crate::growth::{Degrees, Details, Fields, Growth, GrowthError, MAX_DEGREE, search};
use crate::tower::{self, DegreeSet};
use base::Base;
use model::ModelOverK;
use sieve::Sieve;

/// Computes the torsion growth of curves over one field. It keeps tables that speed up later curves
/// and never change an answer.
pub struct Solver {
    field: NumberField,
    base: Base,
    /// The wanted degrees over Q.
    wanted: DegreeSet,
    fields: Fields,
    details: Details,
    memory: Memory,
    known: KnownPrimes,
}

impl Solver {
    /// A solver for the extensions of `field` that have the given degrees over it.
    pub fn new(field: &NumberField, degrees: Degrees, fields: Fields) -> Result<Self, GrowthError> {
        let (base, relative) = (field.degree(), degrees.largest() as usize);
        if base * relative > MAX_DEGREE as usize {
            return Err(GrowthError::Degree { base, relative });
        }
        Ok(Self {
            field: field.clone(),
            base: Base::new(field.polynomial())?,
            wanted: DegreeSet::matching(|d| d % base == 0 && degrees.contains((d / base) as u32)),
            fields,
            details: Details::default(),
            memory: Memory::default(),
            known: KnownPrimes::default(),
        })
    }

    /// The same solver, with primes that may divide the norms of discriminants. They spare the
    /// factoring that canonical polynomials need, and never change an answer.
    pub fn with_known_primes(self, primes: &KnownPrimes) -> Self {
        let known = primes.clone();
        Self { known, ..self }
    }

    /// The same solver, which also finds these details.
    #[must_use]
    pub fn with_details(self, details: Details) -> Self {
        Self { details, ..self }
    }

    /// The field that the curves must be over.
    pub fn field(&self) -> &NumberField {
        &self.field
    }

    /// Every extension of the chosen degrees over which the torsion of `curve` grows primitively.
    pub fn growth(&mut self, curve: &FieldCurve) -> Result<Growth, GrowthError> {
        if *curve.field() != self.field {
            return Err(GrowthError::OtherField);
        }
        let model = self.model(curve);
        let sieve = Sieve::new(&self.base, &model, self.wanted.over(self.field.degree()))?;
        let found = self.primitive_fields(&model, &sieve)?;
        let naming = Naming {
            fields: self.fields,
            details: self.details,
            base_generator: Some(&self.base.generator),
            given_model: self.details.generators.then(|| model.given.clone()),
        };
        let bad_primes = |effort| model.bad_primes(&self.base, &self.known, effort);
        naming.growth(&found, &sieve.odd_primes, bad_primes, &mut self.memory)
    }

    /// Only the coefficients are read. The search uses none of the arithmetic of [`crate::field`].
    fn model(&self, curve: &FieldCurve) -> ModelOverK {
        let ainvs = curve.coefficients().each_ref();
        let ainvs = ainvs.map(|a| self.base.element(a.numerator(), a.denominator()));
        ModelOverK::new(&self.base, ainvs)
    }

    fn primitive_fields(&self, model: &ModelOverK, sieve: &Sieve) -> tower::Result<Vec<Candidate>> {
        let (wanted, ground) = (self.wanted, &self.base.field);
        let odd = sieve.odd_primes.iter().map(|&l| {
            let place = sieve.place_for(l);
            Ok(OddDivision {
                l,
                curve: model.curve.clone(),
                twist: &model.twist,
                counts: model,
                wanted,
                factors: abscissae::factors(l, &self.base, model, place, sieve.wanted)?,
            })
        });
        let halving = Halving {
            curve: model.curve.clone(),
            twist: &model.twist,
            wanted,
        };
        search::compose_primes(&halving, odd, ground, self.details.generators)
    }
}
