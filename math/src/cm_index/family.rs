//! The curves with a given j-invariant that Section 5 compares.

use super::curve::{CmCurve, CmIndexError};
use crate::cm::Discriminant;
use crate::field::{FieldCurve, NumberField};

/// A curve over Q(j) with invariant j. The three differ by twists that are abelian over K, so they
/// have one index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// y² = x³ - 3j(j - 1728)x - 2j(j - 1728)², which the paper uses.
    Sage,
    /// y² = x³ - 3j(j - 1728)x + 2j(j - 1728)²
    Pari,
    /// y² + xy = x³ - (36x + 1) / (j - 1728)
    Magma,
}

impl Family {
    /// The family's curve over Q(j), where j is a root of the class polynomial. Every family is
    /// singular for D = -3 and -4; there the curve is y² = x³ + 1 or y² = x³ + x.
    ///
    /// ```
    /// use ecgrid_math::{cm::Discriminant, cm_index::Family};
    ///
    /// assert_eq!(Family::Sage.curve(Discriminant::new(-15)?)?.index()?.index, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn curve(self, discriminant: Discriminant) -> Result<CmCurve, CmIndexError> {
        let polynomial = discriminant.class_polynomial()?;
        let j = match &polynomial[..] {
            [constant, _] => -&NumberField::rationals().integer(constant),
            _ => NumberField::new_unchecked(polynomial).generator(),
        };
        let integer = |n: i32| j.field().integer(n);
        let shifted = &j - &integer(1728);
        let (a1, a4, a6) = match (discriminant.get(), self) {
            (-3, _) => (0, integer(0), integer(1)),
            (-4, _) => (0, integer(1), integer(0)),
            (_, Self::Magma) => {
                let a6 = -&shifted.inverse().expect("j is 1728 only for D = -4");
                (1, a6.scaled(36, 1), a6)
            }
            _ => {
                let product = &j * &shifted;
                let a6 = (&product * &shifted).scaled(if self == Self::Sage { -2 } else { 2 }, 1);
                (0, product.scaled(-3, 1), a6)
            }
        };
        Ok(CmCurve {
            curve: FieldCurve::new([integer(a1), integer(0), integer(0), a4, a6])?,
            discriminant,
            class_number: j.field().degree() as u32,
        })
    }
}
