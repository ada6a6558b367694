//! Primitive torsion growth: every number field, up to a given degree, over which a curve has more
//! torsion than over any proper subfield.
//!
//! The answers are complete and rest on no conjecture. Frobenius traces rule out most primes and
//! settle the generic curves. For each remaining prime, the fields of all its subgroups are built as
//! towers; then those of different primes are composed.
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

mod abscissae;
mod candidates;
mod degrees;
mod generic;
mod isogeny;
mod odd;
mod primary;
mod sieve;
#[cfg(test)]
mod tests;
mod two;

use rug::Integer;

pub use degrees::{DegreeError, Degrees, MAX_DEGREE};

use crate::frobenius::Traces;
use crate::integer::Effort;
use crate::model::Model;
use crate::reduce::{Goal, Reducer};
use crate::tower::{self, Field};
use crate::{Curve, TorsionGroup};
use candidates::Candidate;

/// How fields are named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fields {
    /// By PARI's `polredabs` polynomial, as in the LMFDB. This needs the curve's bad primes.
    Canonical,
    /// By a small polynomial that is not canonical. This works for any curve.
    Reduced,
    /// Not at all: degrees and groups only.
    None,
}

/// The torsion of a curve over Q, and where it grows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Growth {
    /// The torsion over Q.
    pub torsion: TorsionGroup,
    /// One entry for each isomorphism class of fields, sorted by degree, group and polynomial.
    pub fields: Vec<GrowthField>,
}

/// A field over which the torsion grows primitively.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct GrowthField {
    /// The degree over Q.
    pub degree: u32,
    /// The whole torsion subgroup over the field.
    pub torsion: TorsionGroup,
    /// A monic defining polynomial, constant first; absent with [`Fields::None`].
    pub polynomial: Option<Vec<Integer>>,
}

/// Why a curve has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GrowthError {
    /// Canonical polynomials were asked for, and the bad primes could not be found.
    #[error(
        "canonical polynomials need the primes of the discriminant, and a factor with {digits} \
         digits is too hard: ask for reduced fields or none"
    )]
    HardDiscriminant {
        /// The size of the factor that is left.
        digits: usize,
    },
    /// PARI gave up, for example for lack of memory.
    #[error(transparent)]
    Pari(#[from] ecgrid_pari::PariError),
}

/// Computes torsion growth. It keeps tables that speed up later curves and never change an answer.
pub struct Solver {
    degrees: Degrees,
    fields: Fields,
    sieve: sieve::Sieve,
    rationals: Field,
}

impl Solver {
    /// A solver for fields of the given degrees.
    pub fn new(degrees: Degrees, fields: Fields) -> Self {
        Self {
            degrees,
            fields,
            sieve: sieve::Sieve::new(degrees.0),
            rationals: Field::rationals(),
        }
    }

    /// Every field of the chosen degrees over which the torsion of `curve` grows primitively.
    pub fn growth(&mut self, curve: &Curve) -> Result<Growth, GrowthError> {
        let model = curve.model();
        let traces = Traces::new(&model);
        let odd_primes = self.sieve.survivors(&traces);
        if self.fields == Fields::None
            && self.degrees.0.largest() <= generic::LARGEST_DEGREE
            && odd_primes.iter().all(|&l| l == 3)
            && generic::is_surjective_modulo_4_and_3(&model, &traces)
        {
            let wanted = generic::FIELDS
                .into_iter()
                .filter(|(degree, _)| self.degrees.contains(*degree));
            let fields = wanted.map(|(degree, torsion)| GrowthField {
                degree,
                torsion,
                polynomial: None,
            });
            return Ok(Growth {
                torsion: TorsionGroup::TRIVIAL,
                fields: fields.collect(),
            });
        }

        let found = self.primitive_fields(&model, &traces, &odd_primes)?;
        let (over_q, grown) = found.split_first().expect("Q is always a candidate");
        let mut reducer = if grown.is_empty() {
            None
        } else {
            self.reducer(&model, &odd_primes)?
        };
        let mut fields = Vec::with_capacity(grown.len());
        for Candidate { field, group } in grown {
            let polynomial = reducer
                .as_mut()
                .map(|reducer| reducer.polynomial(field))
                .transpose()?;
            fields.push(GrowthField {
                degree: field.degree() as u32,
                torsion: *group,
                polynomial,
            });
        }
        fields.sort();
        Ok(Growth {
            torsion: over_q.group,
            fields,
        })
    }

    fn primitive_fields(
        &self,
        model: &Model,
        traces: &Traces,
        odd_primes: &[u32],
    ) -> tower::Result<Vec<Candidate>> {
        let (wanted, rationals) = (self.degrees.0, &self.rationals);
        let mut found = vec![Candidate {
            field: rationals.clone(),
            group: TorsionGroup::TRIVIAL,
        }];
        for &l in odd_primes.iter().rev() {
            let division = odd::OddDivision::new(l, model, traces, rationals, wanted)?;
            let primary = candidates::distinct(primary::candidates(&division, rationals, wanted)?)?;
            found = candidates::combine(&found, &primary, wanted)?;
        }
        let primary = primary::candidates(&two::Halving { model, wanted }, rationals, wanted)?;
        candidates::combine(&found, &primary, wanted)
    }

    /// Differences of coordinates of ℓ-power torsion points are units away from ℓ and the bad
    /// primes, so the order that a tower's basis spans is maximal at every other prime.
    fn reducer(&self, model: &Model, odd_primes: &[u32]) -> Result<Option<Reducer>, GrowthError> {
        let (goal, mut primes) = match self.fields {
            Fields::None => return Ok(None),
            Fields::Reduced => (Goal::Small, model.bad_primes(Effort::Light)?.found),
            Fields::Canonical => {
                let hard = |factor: Integer| GrowthError::HardDiscriminant {
                    digits: factor.to_string().len(),
                };
                (
                    Goal::Canonical,
                    model.bad_primes(Effort::Full)?.complete().map_err(hard)?,
                )
            }
        };
        primes.extend(odd_primes.iter().map(|&l| Integer::from(l)));
        primes.sort();
        primes.dedup();
        Ok(Some(Reducer::new(goal, primes)))
    }
}
