//! The answers against those over Q, against the torsion of [`crate::field`], and against themselves
//! in other coordinates.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};
use rug::{Integer, Rational};

use super::*;
use crate::arith::integer::Effort;
use crate::field::Element;
use crate::growth::details_tests::confirm_details;
use crate::polredabs::{Goal, KnownOrders, Reducer, Request};
use crate::tower::polynomial;
use crate::{Curve, TorsionGroup, growth, verify};

const FIELDS: [&[i32]; 7] = [
    &[1, 0, 1],
    &[1, -1, 1],
    &[-1, -1, 1],
    &[-5, 2, 6],
    &[1, 0, -1, 1],
    &[1, -2, -1, 1],
    &[1, 1, 1, 1, 1],
];

fn rationals(coefficients: &[i32]) -> Vec<Rational> {
    coefficients.iter().map(|&c| c.into()).collect()
}

fn field_of(polynomial: &[i32]) -> NumberField {
    NumberField::new(&rationals(polynomial)).unwrap()
}

fn curve_over(field: &NumberField, ainvs: [&[i32]; 5]) -> FieldCurve {
    FieldCurve::new(ainvs.map(|c| field.element(&rationals(c)))).unwrap()
}

/// The growth up to this degree over Q.
fn growth_of(curve: &FieldCurve, largest: usize, fields: Fields) -> Growth {
    let degrees = Degrees::up_to((largest / curve.field().degree()) as u32).unwrap();
    let mut solver = Solver::new(curve.field(), degrees, fields).unwrap();
    solver.growth(curve).unwrap()
}

/// The curve over the field of `root`, which is an image of the generator.
fn mapped(curve: &FieldCurve, root: &Element) -> FieldCurve {
    let image = |c: &Element| {
        let inverse = (vec![1.into()], c.denominator().clone());
        &root.substituted_in(c.numerator()) * &root.field().fraction(inverse)
    };
    FieldCurve::new(curve.coefficients().each_ref().map(image)).unwrap()
}

/// A member of a family with isogenies, extra torsion or CM, where the search has most to do.
fn member(family: usize, s: &Element, t: &Element) -> Option<FieldCurve> {
    let (zero, st) = (s.field().integer(0), s * t);
    let one = s.field().integer(1);
    let ainvs = match family {
        0 => [&zero, &zero, &one, s, t].map(Clone::clone),
        1 => [&zero, s, &zero, t, &zero].map(Clone::clone),
        2 => [&zero, &(s + t), &zero, &st, &zero].map(Clone::clone),
        3 => [s, &zero, t, &zero, &zero].map(Clone::clone),
        4 => [&(t - s), &-&st, &-&(&st * t), &zero, &zero].map(Clone::clone),
        5 => [&zero, &zero, &zero, &zero, s].map(Clone::clone),
        _ => [&zero, &zero, &zero, s, &zero].map(Clone::clone),
    };
    FieldCurve::new(ainvs).ok()
}

fn small() -> impl Strategy<Value = Vec<Rational>> {
    [-3..=3, -2..=2].prop_map(|c| rationals(&c))
}

fn curves() -> impl Strategy<Value = FieldCurve> {
    let parts = (0..FIELDS.len(), 0..7usize, small(), small());
    parts.prop_filter_map("singular", |(field, family, s, t)| {
        let field = field_of(FIELDS[field]);
        member(family, &field.element(&s), &field.element(&t))
    })
}

/// A curve over Q, and the same curve over `field`.
fn base_change(field: &NumberField, family: usize, s: i32, t: i32) -> Option<(Curve, FieldCurve)> {
    let curve = member(family, &field.integer(s), &field.integer(t))?;
    let ainvs = curve.coefficients().each_ref();
    let over_q = Curve::new(ainvs.map(|c| c.coefficients().swap_remove(0))).ok()?;
    Some((over_q, curve))
}

/// Checks each entry by the independent route: its group, and that the points generate it over K.
fn confirm(curve: &FieldCurve, growth: &Growth) {
    assert_eq!(curve.torsion().unwrap().group, growth.torsion, "{curve:?}");
    for entry in &growth.fields {
        let field = verify::field_of(entry.polynomial.as_ref().unwrap()).unwrap();
        let root = field.element(entry.base_root.as_ref().unwrap());
        assert!(root.substituted_in(curve.field().polynomial()).is_zero());
        let torsion = mapped(curve, &root).torsion().unwrap();
        assert_eq!(torsion.group, entry.torsion, "{curve:?} over {entry:?}");
        let mut numbers = vec![root];
        for point in torsion.generators {
            if let crate::field::Point::Affine(x, y) = point {
                numbers.extend([x, y]);
            }
        }
        assert_eq!(field.generated_degree(&numbers).unwrap(), field.degree());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_answer_does_not_depend_on_the_model(
        curve in curves(), top in small(), bottom in 1..30, r in small(),
    ) {
        let field = curve.field();
        let (u, r) = (field.element(&top).scaled(1, bottom as u64), field.element(&r));
        prop_assume!(!u.is_zero());
        let [a, b] = curve.short_model();
        let (a, b) = (&a * &u.square().square(), &b * &(&u.square() * &u).square());
        let a6 = &(&(&r.square() + &a) * &r) + &b;
        let a4 = &r.square().scaled(3, 1) + &a;
        let other = FieldCurve::new([field.integer(0), r.scaled(3, 1), field.integer(0), a4, a6]);
        prop_assert_eq!(
            growth_of(&curve, 12, Fields::Canonical),
            growth_of(&other.unwrap(), 12, Fields::Canonical)
        );
    }

    #[test]
    fn the_answer_does_not_depend_on_the_polynomial(
        curve in curves(), other in [-99..99, 1..99, -99..99], bottom in 1..9u64,
    ) {
        let generator = curve.field().element(&rationals(&other)).scaled(1, bottom);
        let field = NumberField::new_unchecked(generator.minimal_polynomial().unwrap());
        prop_assume!(field.degree() == curve.field().degree());
        let old: Vec<_> = curve.field().polynomial().iter().map(|c| field.integer(c)).collect();
        let linear = field.factor(&old).unwrap().into_iter().find(|f| f.len() == 2);
        let moved = mapped(&curve, &-&linear.unwrap()[0]);
        let [before, after] = [&curve, &moved].map(|curve| growth_of(curve, 12, Fields::Canonical));
        let rows = |growth: &Growth| -> Vec<_> {
            growth.fields.iter().map(|f| (f.degree, f.torsion, f.polynomial.clone())).collect()
        };
        prop_assert_eq!(rows(&before), rows(&after));
        confirm(&moved, &after);
    }

    #[test]
    fn details_are_those_of_the_other_route(
        curve in curves(), top in small(), power in 0..2u32, is_reduced: bool,
    ) {
        // A large scaling by an irrational number takes the way through PARI's small model.
        let field = curve.field();
        let u = (0..12 * power).fold(field.integer(1), |u, _| &u * &field.element(&top));
        prop_assume!(!u.is_zero());
        let ainvs = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 6)];
        let ainvs = ainvs.map(|(i, weight)| (0..weight).fold(curve.coefficients()[i].clone(), |a, _| &a * &u));
        let curve = FieldCurve::new(ainvs).unwrap();
        let fields = if is_reduced { Fields::Reduced } else { Fields::Canonical };
        let degrees = Degrees::up_to(12 / field.degree() as u32).unwrap();
        let details = Details { generators: true, inclusions: true, invariants: true };
        let mut solver = Solver::new(field, degrees, fields).unwrap().with_details(details);
        confirm_details(&curve, &solver.growth(&curve).unwrap());
    }

    #[test]
    fn over_q_the_answer_is_the_usual_one(family in 0..7usize, s in -9..9, t in -9..9) {
        let Some((over_q, curve)) = base_change(&field_of(&[-3, 2]), family, s, t) else {
            return Ok(());
        };
        let mut usual = growth::Solver::new(Degrees::up_to(16).unwrap(), Fields::Canonical);
        let usual = usual.growth(&over_q).unwrap();
        let found = growth_of(&curve, 16, Fields::Canonical);
        prop_assert_eq!(found.torsion, usual.torsion);
        prop_assert!(found.fields.iter().all(|f| f.base_root.as_ref().unwrap()[0] == 1.5));
        prop_assert_eq!(
            found.fields.iter().map(|f| (f.degree, f.torsion, &f.polynomial)).collect::<Vec<_>>(),
            usual.fields.iter().map(|f| (f.degree, f.torsion, &f.polynomial)).collect::<Vec<_>>()
        );
    }

    /// The fields over K are the composita of K with those over Q.
    #[test]
    fn a_base_change_agrees_with_the_growth_over_q(
        field in 0..FIELDS.len(), family in 0..7usize, s in -4..4, t in -4..4,
    ) {
        let field = field_of(FIELDS[field]);
        let Some((over_q, curve)) = base_change(&field, family, s, t) else {
            return Ok(());
        };
        let mut usual = growth::Solver::new(Degrees::up_to(12).unwrap(), Fields::Canonical);
        let mut composita = std::collections::BTreeMap::new();
        for entry in usual.growth(&over_q).unwrap().fields {
            let f: Vec<_> = entry.polynomial.unwrap().iter().map(|c| field.integer(c)).collect();
            for factor in field.factor(&f).unwrap() {
                if factor.len() > 2 && (factor.len() - 1) * field.degree() <= 12 {
                    let name = canonical(field.adjoin(&factor).unwrap().0.target());
                    let group = composita.entry(name).or_insert(entry.torsion);
                    *group = std::cmp::max_by_key(*group, entry.torsion, TorsionGroup::order);
                }
            }
        }
        let found = growth_of(&curve, 12, Fields::Canonical).fields.into_iter();
        let found: std::collections::BTreeMap<_, _> =
            found.map(|f| (f.polynomial.unwrap(), f.torsion)).collect();
        prop_assert_eq!(found, composita);
    }

    #[test]
    fn the_abscissae_are_those_that_factoring_finds(curve in curves(), l in 1..4u32) {
        let (l, base) = (2 * l + 1, Base::new(curve.field().polynomial()).unwrap());
        let solver = Solver::new(curve.field(), Degrees::up_to(1).unwrap(), Fields::None).unwrap();
        let (model, wanted) = (solver.model(&curve), DegreeSet::matching(|d| d <= 12));
        let place = Sieve::new(&base, &model, wanted).unwrap().place_for(l);
        let found = abscissae::factors(l, &base, &model, place, wanted).unwrap();
        let coefficients = [&model.curve.a, &model.curve.b].map(|c| vec![c.clone()]);
        let ring = Polynomials(&base.field);
        let x = vec![0.into(), 1.into()];
        let division = crate::curve::division::short_model(&ring, &coefficients, &x, l.into());
        let monic: Vec<_> = division.into_iter().map(|c| c.divided(l)).collect();
        let plain = base.field.factor(&monic, wanted).unwrap();
        prop_assert_eq!(found.len(), plain.len());
        prop_assert!(plain.iter().all(|factor| found.contains(factor)));
    }
}

/// The base roots that the automorphisms show are those that factoring finds. Base changes and CM
/// curves have the most automorphisms.
#[test]
fn base_roots_are_those_that_factoring_finds() {
    let mut runner = TestRunner::new(ProptestConfig {
        rng_seed: RngSeed::Fixed(14),
        ..ProptestConfig::default()
    });
    let parts = (0..FIELDS.len(), 0..7usize, [-9..9, -9..9], [-9..9, -9..9]);
    let mut compared = 0;
    for case in 0..crate::cases(60) as usize {
        let (field, family, s, t) = parts.new_tree(&mut runner).unwrap().current();
        let field = field_of(FIELDS[field]);
        let [s, t] = [s, t].map(|c| field.element(&rationals(&c[..=case % 2])));
        let Some(curve) = member(family, &s, &t) else {
            continue;
        };
        let degrees = Degrees::up_to(16 / field.degree() as u32).unwrap();
        let solver = Solver::new(&field, degrees, Fields::Canonical).unwrap();
        let (base, model) = (&solver.base, solver.model(&curve));
        let sieve = Sieve::new(base, &model, solver.wanted.over(field.degree())).unwrap();
        let mut primes = model
            .bad_primes(base, &solver.known, Effort::Full)
            .unwrap()
            .found;
        primes.extend(sieve.odd_primes.iter().map(|&l| Integer::from(l)));
        primes.sort();
        primes.dedup();
        let mut orders = KnownOrders::default();
        let mut reducer = Reducer::new(Goal::Canonical, primes, &mut orders);
        let request = Request {
            base_generator: Some(base.generator.clone()),
            ..Request::default()
        };
        for Candidate { field, .. } in &solver.primitive_fields(&model, &sieve).unwrap()[1..] {
            let plain = reducer.named_by_pari(field, &request).unwrap();
            assert_eq!(reducer.named(field, &request).unwrap(), plain, "{curve:?}");
            compared += 1;
        }
    }
    assert!(compared > 180);
}

fn canonical(field: &NumberField) -> Vec<Integer> {
    let base = Base::new(field.polynomial()).unwrap();
    let primes = ecgrid_pari::prime_divisors(&base.discriminant).unwrap();
    base.field.absolute().unwrap().polredabs(&primes).unwrap()
}

struct Polynomials<'a>(&'a tower::Field);

impl crate::curve::division::Ring for Polynomials<'_> {
    type Element = polynomial::Polynomial;

    fn integer(&self, n: i32) -> Self::Element {
        vec![n.into()]
    }

    fn product(&self, x: &Self::Element, y: &Self::Element) -> Self::Element {
        polynomial::sum_of_products(self.0, &[(1, x, y)])
    }

    fn difference(&self, x: &Self::Element, y: &Self::Element) -> Self::Element {
        let one = self.integer(1);
        polynomial::sum_of_products(self.0, &[(1, x, &one), (-1, y, &one)])
    }
}

#[test]
fn large_fields_have_the_torsion_that_the_other_route_finds() {
    type Polynomial = &'static [i32];
    let cases: [(Polynomial, [Polynomial; 5], u32); 3] = [
        // Orders that no curve over Q has in these degrees: 11 over K itself, and 37 in degree 12.
        (
            &[-3, -1, 1],
            [&[1], &[0], &[0], &[-401, 297], &[-13044, -16497]],
            22,
        ),
        (&[-1, -1, 1], [&[1], &[1], &[1], &[-8], &[6]], 37),
        (&[1, -1, 1], [&[0], &[0], &[1], &[0], &[0]], 21),
    ];
    for (field, ainvs, order) in cases {
        let curve = curve_over(&field_of(field), ainvs);
        let growth = growth_of(&curve, 24, Fields::Reduced);
        assert!(growth.fields.iter().any(|f| f.torsion.exponent() == order));
        confirm(&curve, &growth);
    }
}

#[test]
fn a_huge_irrational_scaling_or_unit_is_removed_without_factoring() {
    let field = field_of(&[-1, -1, 0, 1]);
    let large = [(10, 60), (7, 70), (3, 120)].map(|(n, k)| Integer::from(Integer::u_pow_u(n, k)));
    let large = field.element(&large.map(Rational::from));
    let unit = (0..9).fold(field.generator(), |power, _| power.square());
    let models: [[&[i32]; 5]; 3] = [
        [&[1], &[0, 1], &[0], &[3], &[0, 0, 1]],
        [&[0], &[0], &[0], &[2, 1], &[0]],
        [&[0], &[0], &[0], &[0], &[2, 1]],
    ];
    for curve in models.map(|ainvs| curve_over(&field, ainvs)) {
        let wanted = growth_of(&curve, 12, Fields::Canonical);
        for u in [&large, &large.inverse().unwrap(), &(&large * &unit)] {
            let mut weights = [1, 2, 3, 4, 6].into_iter();
            let scaled = |a: &Element| (0..weights.next().unwrap()).fold(a.clone(), |a, _| &a * u);
            let other = FieldCurve::new(curve.coefficients().each_ref().map(scaled)).unwrap();
            assert_eq!(growth_of(&other, 12, Fields::Canonical), wanted);
        }
    }
}

#[test]
fn conjugate_extensions_are_told_apart_by_their_roots() {
    // The roots of the cubic are 0 and ±√a, and of its conjugate 0 and ±√(1 - a).
    let field = field_of(&[-1, -1, 1]);
    let roots = [[0, -1], [-1, 1]].map(|a4| {
        let curve = curve_over(&field, [&[0], &[0], &[0], &a4, &[0]]);
        let mut fields = growth_of(&curve, 4, Fields::Canonical).fields.into_iter();
        let full = fields.find(|f| f.torsion.invariants() == [2, 2]).unwrap();
        assert_eq!(full.polynomial.unwrap(), [-1, 0, -1, 0, 1]);
        full.base_root.unwrap()
    });
    assert_eq!(roots, [[0, 0, 1, 0], [1, 0, -1, 0]]);
}

#[test]
fn a_degree_above_the_limit_or_another_field_is_refused() {
    let (field, degrees) = (field_of(FIELDS[4]), |d| Degrees::up_to(d).unwrap());
    let error = Solver::new(&field, degrees(17), Fields::None).err();
    assert!(error.unwrap().to_string().contains("degree 51 over Q"));
    let curve = curve_over(&field_of(FIELDS[0]), [&[0], &[0], &[1], &[0], &[0]]);
    let mut solver = Solver::new(&field, degrees(16), Fields::None).unwrap();
    assert_eq!(solver.growth(&curve), Err(GrowthError::OtherField));
}

#[test]
fn good_primes_are_sought_up_to_the_stated_bound() {
    let field = field_of(FIELDS[0]);
    let curve = |bad_below| {
        let constant = field.integer(Integer::from(Integer::primorial(bad_below)));
        let zero = || field.integer(0);
        let linear = &constant * &field.generator();
        FieldCurve::new([zero(), zero(), zero(), linear, constant]).unwrap()
    };
    let degrees = Degrees::up_to(2).unwrap();
    let mut solver = Solver::new(&field, degrees, Fields::None).unwrap();
    let growth = solver.growth(&curve(1 << 14)).unwrap();
    assert_eq!(growth.torsion, TorsionGroup::TRIVIAL);
    let error = solver.growth(&curve(1 << 16)).unwrap_err();
    assert!(matches!(error, GrowthError::NoGoodPrimes));
}
