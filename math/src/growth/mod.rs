//! Primitive torsion growth: every number field, up to a given degree, over which a curve has more
//! torsion than over any proper subfield.
//!
//! The answers are complete and rest on no conjecture. Frobenius traces rule out most primes. For each
//! remaining prime, the fields of all its subgroups are built as towers; then those of different
//! primes are composed. The degrees and groups also follow from the [Galois image](crate::galois), with no
//! field built. That alone serves if no field is to be named; and otherwise the two must agree.
//!
//! ```
//! use ecgrid_math::Curve;
//! use ecgrid_math::growth::{Degrees, Fields, Solver};
//!
//! let curve = Curve::new([1, -1, 1, -5, 5].map(Into::into))?; // 162b1
//! let growth = Solver::new(Degrees::up_to(3)?, Fields::Canonical).growth(&curve)?;
//! assert_eq!(growth.torsion.to_string(), "Z/3");
//! let sporadic = &growth.fields[1];
//! assert_eq!(sporadic.torsion.to_string(), "Z/21");
//! assert_eq!(sporadic.polynomial.as_deref().unwrap(), [-1, -3, 0, 1]); // x³ - 3x - 1
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod abscissae;
mod answer;
pub(crate) mod candidates;
mod closures;
mod degrees;
#[cfg(test)]
mod details_tests;
mod divisors;
mod generators;
mod inclusions;
mod independent;
pub(crate) mod naming;
pub(crate) mod odd;
#[cfg(test)]
mod pattern_tests;
pub(crate) mod primary;
#[doc(hidden)]
pub mod relative;
mod screen;
pub(crate) mod search;
pub(crate) mod sieve;
#[cfg(test)]
mod tests;
pub(crate) mod two;

pub use crate::polredabs::FieldInvariants;
pub use answer::{Details, Fields, Growth, GrowthError, GrowthField, Point};
pub use degrees::{DegreeError, Degrees, MAX_DEGREE, MAX_DEGREE_WITHOUT_FIELDS};
pub use screen::Screen;

use std::sync::Arc;

use crate::Curve;
use crate::curve::frobenius::Traces;
use crate::curve::model::Model;
use crate::galois::patterns::Patterns;
use crate::tower::Field;
use generators::GivenModel;
use independent::Independent;
use naming::{Memory, Naming};

/// Computes torsion growth. It keeps tables that speed up later curves and never change an answer.
pub struct Solver {
    degrees: Degrees,
    fields: Fields,
    details: Details,
    memory: Memory,
    sieve: sieve::Sieve,
    patterns: Patterns,
    rationals: Field,
}

impl Solver {
    /// A solver for fields of the given degrees.
    pub fn new(degrees: Degrees, fields: Fields) -> Self {
        let rationals = Field::rationals();
        Self {
            degrees,
            fields,
            details: Details::default(),
            memory: Memory::default(),
            sieve: sieve::Sieve::new(degrees.of_towers()),
            patterns: Patterns::new(degrees),
            rationals,
        }
    }

    /// The same solver, which also finds these details.
    #[must_use]
    pub fn with_details(self, details: Details) -> Self {
        Self { details, ..self }
    }

    /// Every field of the chosen degrees over which the torsion of `curve` grows primitively.
    pub fn growth(&mut self, curve: &Curve) -> Result<Growth, GrowthError> {
        let model = curve.model();
        let relative = self.degrees.largest() as usize;
        if self.fields != Fields::None && relative > MAX_DEGREE as usize {
            return Err(GrowthError::Degree { base: 1, relative });
        }
        let pattern = self.patterns.growth(&model)?;
        if self.fields == Fields::None {
            return Ok(Growth::clone(&pattern));
        }
        let found = self.search(curve, model)?;
        let shape = |field: &GrowthField| (field.degree, field.torsion);
        let agrees = found
            .fields
            .iter()
            .map(shape)
            .eq(pattern.fields.iter().map(shape));
        match agrees && found.torsion == pattern.torsion {
            true => Ok(found),
            false => Err(GrowthError::Disagreement),
        }
    }

    /// The degrees and groups alone. Curves with the same Galois image share them.
    pub fn pattern(&mut self, curve: &Curve) -> Result<Arc<Growth>, GrowthError> {
        Ok(self.patterns.growth(&curve.model())?)
    }

    /// Builds and names the fields.
    fn search(&mut self, curve: &Curve, model: Model) -> Result<Growth, GrowthError> {
        let traces = Traces::new(&model);
        let odd_primes = self.sieve.survivors(&traces);
        let (wanted, mut entangled) = (self.degrees.of_towers(), odd_primes.clone());
        let mut independent = Independent::take_5_and_7(&mut entangled, &traces);
        // Q(E[3]), of degree 48, comes only from the search.
        if !wanted.contains(48) {
            independent.take_3(&mut entangled, &traces);
        }
        let (rationals, keeps_points) = (&self.rationals, self.details.generators);
        let working = model.with_positive_b();
        let mut found =
            search::primitive_subgroups(&working, &entangled, rationals, wanted, keeps_points)?;
        // An isogeny of degree 2 keeps the fields of the points of odd order, but not the points.
        let has_isogeny = found[0].group.order().is_multiple_of(2) && !keeps_points;
        let least = has_isogeny.then(|| working.least_two_isogenous());
        for l in independent.primes() {
            let model = least.as_ref().unwrap_or(&working);
            let more = search::with_independent_prime(l, model, &found, wanted, keeps_points)?;
            found.extend(more);
        }
        let naming = Naming {
            fields: self.fields,
            details: self.details,
            base_generator: None,
            given_model: keeps_points.then(|| GivenModel::over_q(curve, &working)),
        };
        naming.growth(
            &found,
            &odd_primes,
            |effort| model.bad_primes(effort),
            &mut self.memory,
        )
    }
}
