//! Number fields, elliptic curves over them, and their torsion.
//!
//! A field is Q(a) for a root a of any irreducible polynomial. No maximal order is computed and no
//! integer is factored. Only arithmetic modulo small primes is shared with the search in
//! [`growth`](crate::growth), so each can check the other.
//!
//! ```
//! use ecgrid_math::field::{FieldCurve, NumberField};
//!
//! let field = NumberField::new(&[4, -1, 1].map(Into::into))?; // a² - a + 4
//! let curve = FieldCurve::new([1, 1, 1, 22, -9].map(|c| field.integer(c)))?;
//! let torsion = curve.torsion()?;
//! assert_eq!(torsion.group.invariants(), [15]);
//! assert!(curve.contains(&torsion.generators[0]));
//! # Ok::<(), ecgrid_math::field::FieldError>(())
//! ```

mod bounds;
mod curve;
mod element;
mod extension;
mod lattice;
mod lift;
mod place;
mod subgroup;
#[cfg(test)]
mod tests;
mod torsion;

use std::sync::Arc;

use ecgrid_pari::PariError;
use rug::{Integer, Rational};

pub use curve::{FieldCurve, Point};
pub use element::Element;
pub(crate) use extension::Embedding;
pub use torsion::FieldTorsion;

/// Why a field, a curve or its torsion could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The polynomial has degree 0, or is zero.
    #[error("a field needs a polynomial of degree at least 1")]
    Constant,
    /// The polynomial has a proper factor.
    #[error("the field's polynomial is reducible: it has the factor {factor}")]
    Reducible {
        /// A factor of least degree, written in `a`.
        factor: String,
    },
    /// The coefficients do not define an elliptic curve.
    #[error("the curve is singular: its discriminant is 0")]
    Singular,
    /// A point that was given as a torsion point of the curve is none.
    #[error("a given point is not a torsion point of the curve")]
    NotTorsion,
    /// PARI could not finish, as when it runs out of memory.
    #[error("{0}")]
    Failed(String),
}

impl From<PariError> for FieldError {
    fn from(error: PariError) -> Self {
        Self::Failed(error.to_string())
    }
}

/// The field Q(a). Two fields are equal when their polynomials are. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberField(Arc<Vec<Integer>>);

impl NumberField {
    /// The field of a root of `polynomial`, which is given constant first and need not be monic.
    pub fn new(polynomial: &[Rational]) -> Result<Self, FieldError> {
        let field = Self::trusting(over_common_denominator(polynomial).0);
        if field.0.len() < 2 {
            return Err(FieldError::Constant);
        }
        match ecgrid_pari::factor_polynomial(&field.0)?.first() {
            Some(factor) if factor.len() < field.0.len() => Err(FieldError::Reducible {
                factor: element::written(factor),
            }),
            _ => Ok(field),
        }
    }

    /// Q, with a = 0.
    pub fn rationals() -> Self {
        Self::trusting(vec![0.into(), 1.into()])
    }

    /// From a polynomial that is known to be irreducible.
    pub(crate) fn trusting(polynomial: Vec<Integer>) -> Self {
        Self(Arc::new(primitive(polynomial)))
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    /// The primitive polynomial of a over Z, constant first, with a positive leading coefficient.
    pub fn polynomial(&self) -> &[Integer] {
        &self.0
    }

    /// The value at a of a polynomial of any degree, given constant first.
    pub fn element(&self, coefficients: &[Rational]) -> Element {
        self.fraction(over_common_denominator(coefficients))
    }

    /// An integer, as an element.
    pub fn integer(&self, n: impl Into<Integer>) -> Element {
        self.fraction((vec![n.into()], 1.into()))
    }

    /// The root a.
    pub fn generator(&self) -> Element {
        self.fraction((vec![0.into(), 1.into()], 1.into()))
    }

    /// The degree of the subfield that `elements` generate.
    pub fn generated_degree(&self, elements: &[Element]) -> Result<usize, FieldError> {
        let (mut generator, mut degree) = (self.integer(0), 1);
        for element in elements {
            // Each other embedding agrees with the first on generator + k·element for one k at
            // most, unless it does so on both terms. So one of these n sums generates both.
            let mut sum = generator.clone();
            for _ in 0..self.degree() {
                if degree == self.degree() {
                    return Ok(degree);
                }
                sum = &sum + element;
                let found = sum.minimal_polynomial()?.len() - 1;
                if found > degree {
                    (generator, degree) = (sum.clone(), found);
                }
            }
        }
        Ok(degree)
    }
}

fn over_common_denominator(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = (values.iter()).fold(Integer::from(1), |d, c| d.lcm(c.denom()));
    let scaled = |c: &Rational| common.clone().div_exact(c.denom()) * c.numer();
    (values.iter().map(scaled).collect(), common)
}

fn trim(polynomial: &mut Vec<Integer>) {
    let top = polynomial.iter().rposition(|c| *c != 0);
    polynomial.truncate(top.map_or(0, |top| top + 1));
}

/// The multiple with coprime coefficients and a positive leading one.
pub(crate) fn primitive(mut polynomial: Vec<Integer>) -> Vec<Integer> {
    trim(&mut polynomial);
    let mut content = (polynomial.iter()).fold(Integer::new(), |g, c| g.gcd(c));
    if polynomial.last().is_some_and(Integer::is_negative) {
        content = -content;
    }
    (polynomial.iter_mut()).for_each(|c| c.div_exact_mut(&content));
    polynomial
}
