//! Checks a claim of torsion growth by a plain route.
//!
//! The torsion over the claimed field comes from [`crate::field`], which shares no shortcut with the
//! search in [`crate::growth`]. If T is the whole torsion over K, the torsion over a subfield L is
//! T exactly when L contains Q(T). So the growth is primitive exactly when K is not Q and the
//! coordinates of generators of T generate K.
//!
//! ```
//! use ecgrid_math::Curve;
//! use ecgrid_math::verify::{Fault, check};
//!
//! let curve = Curve::new([1, -1, 1, -5, 5].map(Into::into))?; // 162b1
//! let cubic = [-1, -3, 0, 1].map(Into::into);
//! assert_eq!(check(&curve, 3, &cubic, &[21])?, None);
//! assert!(matches!(check(&curve, 3, &cubic, &[7])?, Some(Fault::Torsion(_))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use rug::{Integer, Rational};

use crate::field::{FieldCurve, FieldError, FieldTorsion, NumberField, Point};
use crate::{Curve, TorsionGroup};

/// Why a claim is false.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The polynomial has this other degree.
    #[error("its polynomial has degree {0}")]
    Degree(usize),
    /// The polynomial has this factor, written in `a`.
    #[error("its polynomial is reducible, with the factor {0}")]
    Reducible(String),
    /// The torsion over the field is this other group.
    #[error("the torsion over it is {0}")]
    Torsion(TorsionGroup),
    /// All the torsion is defined over a subfield of this degree, or the field is Q.
    #[error("the growth is not primitive: the points are defined over a subfield of degree {0}")]
    Imprimitive(usize),
}

/// The fault, if any, in the claim that the torsion of `curve` grows primitively to the group with
/// `invariants` over the field of `polynomial`, which has `degree`.
pub fn check(
    curve: &Curve,
    degree: u32,
    polynomial: &[Integer],
    invariants: &[u32],
) -> Result<Option<Fault>, FieldError> {
    let actual = polynomial.iter().rposition(|c| *c != 0).unwrap_or(0);
    if actual != degree as usize || actual == 0 {
        return Ok(Some(Fault::Degree(actual)));
    }
    let field = match field_of(polynomial) {
        Err(FieldError::Reducible { factor }) => return Ok(Some(Fault::Reducible(factor))),
        field => field?,
    };
    let torsion = torsion_over(curve, &field)?;
    if torsion.group.invariants() != invariants {
        return Ok(Some(Fault::Torsion(torsion.group)));
    }
    let coordinates = torsion
        .generators
        .into_iter()
        .flat_map(|point| match point {
            Point::Affine(x, y) => vec![x, y],
            Point::Zero => Vec::new(),
        });
    let generated = field.generated_degree(&coordinates.collect::<Vec<_>>())?;
    Ok((generated < actual || actual == 1).then_some(Fault::Imprimitive(generated)))
}

/// The field of an irreducible polynomial over Z, given constant first.
pub fn field_of(polynomial: &[Integer]) -> Result<NumberField, FieldError> {
    NumberField::new(&polynomial.iter().map(Rational::from).collect::<Vec<_>>())
}

/// The torsion over `field` of a curve over Q, with generators on its given model.
pub fn torsion_over(curve: &Curve, field: &NumberField) -> Result<FieldTorsion, FieldError> {
    let ainvs = curve
        .ainvs()
        .each_ref()
        .map(|a| field.element(std::slice::from_ref(a)));
    FieldCurve::new(ainvs)?.torsion()
}

/// Whether `lower` is isomorphic to a subfield of `upper`: whether its polynomial has a root there.
pub fn embeds(lower: &NumberField, upper: &NumberField) -> Result<bool, FieldError> {
    let n = upper.degree();
    if lower.degree() == 1 || !n.is_multiple_of(lower.degree()) {
        return Ok(lower.degree() == 1);
    }
    let polynomial: Vec<_> = (lower.polynomial().iter().map(|c| upper.integer(c))).collect();
    let factors = upper.factor(&polynomial)?;
    Ok(factors.iter().any(|factor| factor.len() == 2))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integers(coefficients: &[i32]) -> Vec<Integer> {
        coefficients.iter().map(|&c| c.into()).collect()
    }

    #[test]
    fn each_kind_of_false_claim_has_its_fault() {
        let curve = Curve::new([1, 0, 1, 4, -6].map(Into::into)).unwrap();
        let fault =
            |degree, f: &[i32], group: &[u32]| check(&curve, degree, &integers(f), group).unwrap();
        assert_eq!(fault(2, &[3, 0, 4], &[3, 6]), None);
        assert_eq!(fault(3, &[3, 0, 1, 0], &[3, 6]), Some(Fault::Degree(2)));
        assert!(matches!(
            fault(2, &[-1, 0, 1], &[6]),
            Some(Fault::Reducible(_))
        ));
        assert_eq!(
            fault(2, &[3, 0, 1], &[6]),
            Some(Fault::Torsion(TorsionGroup::new(3, 6)))
        );
        assert_eq!(
            fault(4, &[1, 0, -1, 0, 1], &[3, 6]),
            Some(Fault::Imprimitive(2))
        );
        assert_eq!(fault(2, &[1, 0, 1], &[6]), Some(Fault::Imprimitive(1)));
        assert_eq!(fault(1, &[0, 1], &[6]), Some(Fault::Imprimitive(1)));
    }

    #[test]
    fn subfields_are_found_whatever_the_polynomials() {
        let field = |f: &[i32]| field_of(&integers(f)).unwrap();
        // Q(ζ₈), by the root ζ₈/3.
        let upper = field(&[1, 0, 0, 0, 81]);
        let lowers: [&[i32]; 5] = [
            &[-1, 0, 2],
            &[1, 0, 1],
            &[1, 0, 0, 0, 1],
            &[3, 0, 1],
            &[-2, 0, 0, 1],
        ];
        assert_eq!(
            lowers.map(|f| embeds(&field(f), &upper).unwrap()),
            [true, true, true, false, false]
        );
    }
}
