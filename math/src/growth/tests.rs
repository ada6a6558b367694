//! Each fast path against its plain counterpart, on small curves of every kind.

use rug::Integer;

use super::candidates::Candidate;
use super::*;
use crate::arith::integer::Effort;
use crate::curve::model::Model;
use crate::polredabs::{Goal, KnownOrders, Reducer, Request};

/// Curves from families with isogenies and extra torsion, where the shortcuts are stretched most.
pub(super) fn curves(size: i32) -> impl Iterator<Item = Curve> {
    let pairs = (-size..=size).flat_map(move |s| (1..=size).map(move |t| (s, t)));
    let families = |(s, t): (i32, i32)| {
        [
            [0, 0, 1, s, t],
            [0, s, 0, t, 0],
            [0, -s - t, 0, s * t, 0],
            [s, 0, t, 0, 0],
            [t - s, -s * t, -s * t * t, 0, 0],
        ]
    };
    pairs
        .flat_map(families)
        .filter_map(|ainvs| Curve::new(ainvs.map(Into::into)).ok())
}

fn fields_by_towers(solver: &Solver, model: &Model, odd_primes: &[u32]) -> Vec<Candidate> {
    search::primitive_fields(
        model,
        odd_primes,
        &solver.rationals,
        solver.degrees.of_towers(),
    )
    .unwrap()
}

#[test]
fn fields_built_without_tests_are_those_of_the_search() {
    let mut solver = Solver::new(Degrees::up_to(32).unwrap(), Fields::Canonical);
    for ainvs in [[0, 0, 1, -1, 0], [1, 0, 0, -1, 0], [0, 1, 0, 7, 0]] {
        let curve = Curve::new(ainvs.map(Into::into)).unwrap();
        let (model, primes) = (curve.model(), [3, 5]);
        let built = fields_by_towers(&solver, &model, &primes);
        let naming = Naming {
            fields: solver.fields,
            details: Details::default(),
            base_generator: None,
            given_model: None,
        };
        let plain = naming.growth(
            &built,
            &primes,
            |effort| model.bad_primes(effort),
            &mut Memory::default(),
        );
        assert_eq!(solver.growth(&curve), plain, "{curve:?}");
    }
}

#[test]
fn canonical_polynomials_are_those_of_pari() {
    let solver = Solver::new(Degrees::up_to(16).unwrap(), Fields::Canonical);
    // Then larger ones: with near ties, and with primes and lattices beyond a machine word.
    let larger = [
        [0, 0, 0, 0, 100_003],
        [0, 0, 0, -1_000_003, 0],
        [0, 0, 0, 8_962_158_056, 9_743_412_852],
        [1, 0, 10_007, 0, 0i64],
    ];
    for curve in curves(3).chain(larger.map(|ainvs| Curve::new(ainvs.map(Into::into)).unwrap())) {
        let model = curve.model();
        let mut primes = model.bad_primes(Effort::Full).unwrap().found;
        primes.push(Integer::from(5));
        primes.sort();
        primes.dedup();
        let mut orders = KnownOrders::default();
        let mut reducer = Reducer::new(Goal::Canonical, primes.clone(), &mut orders);
        for Candidate { field, .. } in &fields_by_towers(&solver, &model, &[3, 5])[1..] {
            let plain = field.absolute().unwrap().polredabs(&primes).unwrap();
            let named = reducer.named(field, &Request::default()).unwrap();
            assert_eq!(named.polynomial, plain, "{curve:?}");
        }
    }
}

#[test]
fn ties_are_broken_by_size_and_then_sign_of_each_coefficient() {
    let mut solver = Solver::new(Degrees::up_to(12).unwrap(), Fields::Canonical);
    let mut has = |ainvs: [i32; 5], expected: &[i64]| {
        let curve = Curve::new(ainvs.map(Into::into)).unwrap();
        let fields = solver.growth(&curve).unwrap().fields;
        let mut polynomials = fields.into_iter().flat_map(|field| field.polynomial);
        assert!(polynomials.any(|f| f == expected), "{ainvs:?}");
    };
    has([1, 1, 0, -2, 0], &[3, -2, 1, -2, 1]); // 102a1
    has(
        [0, 1, 0, -33, -161],
        &[4, 0, -16, 0, 28, 0, -26, 0, 16, 0, -6, 0, 1],
    ); // 448f1
}

#[test]
fn the_curves_that_came_before_change_no_answer() {
    let details = Details {
        invariants: true,
        ..Details::default()
    };
    let solver =
        || Solver::new(Degrees::up_to(18).unwrap(), Fields::Canonical).with_details(details);
    let mut experienced = solver();
    for curve in curves(2) {
        let (a, b) = curve.model().coefficients();
        for twist in [1, -1, 2, -15] {
            let ainvs = [
                0.into(),
                0.into(),
                0.into(),
                a.clone() * (twist * twist),
                b.clone() * twist * twist * twist,
            ];
            let twisted = Curve::new(ainvs.map(|c: Integer| c.into())).unwrap();
            assert_eq!(experienced.growth(&twisted), solver().growth(&twisted));
        }
    }
}
