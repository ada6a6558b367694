//! The generators, inclusions and invariants of the search, against routes that share nothing with it.

use rug::Rational;

use super::tests::curves;
use super::{Degrees, Details, FieldInvariants, Fields, Growth, Point, Solver};
use crate::arith::small::factor;
use crate::field::{self, Element, FieldCurve, NumberField};
use crate::{Curve, TorsionGroup, verify};

/// The points lie on the curve, and are a basis of a group with these invariants.
fn confirm_basis(curve: &FieldCurve, points: &[Point], group: TorsionGroup) {
    let on_curve = |[x, y]: &Point| {
        assert_eq!([x.len(), y.len()], [curve.field().degree(); 2]);
        let point = field::Point::Affine(curve.field().element(x), curve.field().element(y));
        assert!(curve.contains(&point), "{curve:?}");
        point
    };
    let points = Vec::from_iter(points.iter().map(on_curve));
    assert_eq!(points.len(), group.invariants().len());
    for (point, &order) in points.iter().zip(group.invariants()) {
        assert_eq!(curve.multiple(point, order), field::Point::Zero);
    }
    for (l, _) in factor(group.exponent().into()) {
        let (l, pairs) = (l as u32, points.iter().zip(group.invariants()));
        let pairs = pairs.filter(|(_, order)| order.is_multiple_of(l));
        let bottoms = Vec::from_iter(pairs.map(|(point, order)| curve.multiple(point, order / l)));
        assert!(!bottoms.contains(&field::Point::Zero), "{curve:?}");
        if let [p, q] = &bottoms[..] {
            assert!((1..l).all(|k| curve.multiple(p, k) != *q), "{curve:?}");
        }
    }
}

pub(super) fn confirm_details(curve: &FieldCurve, growth: &Growth) {
    confirm_basis(curve, growth.generators.as_ref().unwrap(), growth.torsion);
    let mut roots: Vec<Element> = Vec::new();
    for entry in &growth.fields {
        let polynomial = entry.polynomial.as_ref().unwrap();
        let field = verify::field_of(polynomial).unwrap();
        let root = field.element(entry.base_root.as_deref().unwrap_or_default());
        let image = |c: &Element| {
            let inverse = field.element(&[Rational::from(c.denominator()).recip()]);
            &root.substituted_in(c.numerator()) * &inverse
        };
        let mapped = FieldCurve::new(curve.coefficients().each_ref().map(image)).unwrap();
        confirm_basis(&mapped, entry.generators.as_ref().unwrap(), entry.torsion);

        let embeds = |lower: &Element| {
            lower.field().degree() < field.degree() && verify::embeds_over(lower, &root).unwrap()
        };
        let subfields = (0..).zip(&roots).filter(|(_, lower)| embeds(lower));
        let subfields = Vec::from_iter(subfields.map(|(position, _)| position));
        assert_eq!(entry.subfields, Some(subfields), "{curve:?}");
        if let Some(invariants) = &entry.invariants {
            let plain = FieldInvariants::by_pari(polynomial, &[]).unwrap();
            assert_eq!(*invariants, plain, "{polynomial:?}");
        }
        roots.push(root);
    }
}

fn confirm_over_q(curves: impl IntoIterator<Item = Curve>, degrees: Degrees, fields: Fields) {
    let details = Details {
        generators: true,
        inclusions: true,
        invariants: true,
    };
    let mut solver = Solver::new(degrees, fields).with_details(details);
    for curve in curves {
        let growth = solver.growth(&curve).unwrap();
        let has_invariants = growth.fields.iter().map(|field| field.invariants.is_some());
        assert!(
            has_invariants
                .into_iter()
                .all(|has| has == (fields == Fields::Canonical))
        );
        let over_q = FieldCurve::over(&NumberField::rationals(), curve.ainvs()).unwrap();
        confirm_details(&over_q, &growth);
    }
}

fn curve(ainvs: [&str; 5]) -> Curve {
    Curve::new(ainvs.map(|a| a.parse().unwrap())).unwrap()
}

#[test]
fn small_curves_have_the_details_of_the_other_route() {
    let size = 1 + crate::cases(1).isqrt() as i32;
    confirm_over_q(curves(size), Degrees::up_to(16).unwrap(), Fields::Canonical);
    confirm_over_q(curves(1), Degrees::up_to(12).unwrap(), Fields::Reduced);
}

/// 162b1, 27a3, 11a3, 210e2 and 50b1 have Z/21, Z/3 × Z/9, Z/25, Z/2 × Z/32 and Z/15.
#[test]
fn large_groups_have_the_details_of_the_other_route() {
    let curves = [
        ["1", "-1", "1", "-5", "5"],
        ["0", "0", "1", "0", "0"],
        ["0", "-1", "1", "0", "0"],
        ["1", "0", "0", "-1070", "7812"],
        ["1", "1", "1", "-3", "1"],
    ];
    confirm_over_q(
        curves.map(curve),
        Degrees::up_to(20).unwrap(),
        Fields::Canonical,
    );
}

/// The discriminant has a composite factor of 37 digits, so the orders are not maximal.
#[test]
fn large_fields_of_an_unfactored_curve_have_the_details_of_the_other_route() {
    let unfactored = curve(["0", "0", "0", "9606925779819870", "9775191781817162"]);
    confirm_over_q(
        [unfactored],
        Degrees::dividing(24).unwrap(),
        Fields::Reduced,
    );
}

#[test]
fn generators_lie_on_the_model_that_was_given() {
    let curves = [
        ["1/2", "-3/7", "5/3", "2/9", "-11/4"],
        ["0", "0", "0", "0", "-432000000"],
        ["0", "0", "0", "-4/81", "0"],
        ["0", "0", "0", "-1000000000000000000000000", "0"],
        ["0", "1001", "0", "-1002001", "0"],
    ];
    confirm_over_q(
        curves.map(curve),
        Degrees::up_to(8).unwrap(),
        Fields::Canonical,
    );
}
