//! Towers that do not come from curves, against PARI; and each fast path against its plain one.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};
use rug::Integer;
use rug::ops::Pow;

use super::fixed::Fixed;
use super::frame::{dot, subtract};
use super::geometry::Floating;
use super::lattice::Lattice;
use super::precision::Plan;
use super::search::{End, Shortest, shortest_generators};
use super::{Goal, KnownOrders, Reducer, Request, halves, shortest, ties};
use crate::arith::integer::{Effort, prime_divisors};
use crate::tower::{DegreeSet, Element, Field};

/// A monic polynomial whose roots are those of a small one, scaled and shifted so that the index is
/// large; then some steps x^m = θ + k over the first root θ, or x^m = k.
#[derive(Debug)]
struct Recipe {
    small: Vec<i32>,
    scale: i64,
    shift: i32,
    steps: Vec<(usize, bool, i32)>,
}

fn recipes() -> impl Strategy<Value = Recipe> {
    // Zeros and units make for automorphisms and roots of unity, and so for ties.
    let coefficient = prop_oneof![3 => Just(0), 3 => -2..=2, 1 => -40..=40];
    let scale = prop::sample::select(vec![1, 1, 2, 3, 12, 35, 1 << 12, 65_537, (1 << 31) - 1]);
    let step = (
        prop_oneof![3 => Just(2), 1 => Just(3)],
        any::<bool>(),
        -9..=9,
    );
    let small = prop::collection::vec(coefficient, 2..=6);
    let parts = (small, scale, -9..=9, prop::collection::vec(step, 0..=3));
    parts.prop_map(|(small, scale, shift, steps)| Recipe {
        small,
        scale,
        shift,
        steps,
    })
}

/// A tower of degree up to 16, with primes outside which its order is maximal.
fn build(recipe: &Recipe) -> Option<(Field, Vec<Integer>)> {
    let (rationals, scale) = (Field::rationals(), Integer::from(recipe.scale));
    let small: Vec<Integer> = recipe.small.iter().chain(&[1]).map(|&c| c.into()).collect();
    let discriminant = ecgrid_pari::discriminant(&small).unwrap();
    if discriminant.is_zero() {
        return None;
    }
    let mut f = vec![Integer::new(); small.len()];
    for (power, c) in (0..).zip(small.iter().rev()) {
        // f becomes (x - shift)·f + c·scale^power.
        for i in (0..f.len()).rev() {
            let lower = i.checked_sub(1).map_or(Integer::new(), |i| f[i].clone());
            f[i] = lower - &f[i] * recipe.shift;
        }
        f[0] += c * scale.clone().pow(power);
    }
    let wanted = DegreeSet::matching(|degree| degree <= 16);
    let f: Vec<Element> = f.into_iter().map(Into::into).collect();
    let (mut field, root) = rationals.adjoin_roots(&f, wanted).unwrap().pop()?;
    // This is scale·θ, for a root θ of the small polynomial.
    let root = root - &recipe.shift.into();
    let mut multiples = vec![6.into(), discriminant, scale.clone()];
    for &(m, rational, k) in &recipe.steps {
        let value = |sum: Integer, c: &Integer| sum * -k + c;
        let (radicand, norm) = match rational {
            true => (Element::from(k), k.into()),
            false => (
                root.clone() + &(scale.clone() * k).into(),
                small.iter().rev().fold(Integer::new(), value),
            ),
        };
        let mut g = vec![Element::default(); m + 1];
        (g[0], g[m]) = (-radicand, 1.into());
        if !norm.is_zero()
            && let Some((larger, _)) = field.adjoin_roots(&g, wanted).unwrap().pop()
        {
            field = larger;
            multiples.push(norm);
        }
    }
    let primes = prime_divisors(multiples, &Default::default(), Effort::Full)
        .unwrap()
        .found;
    (field.degree() > 1).then_some((field, primes))
}

fn for_towers(cases: u32, check: impl Fn(&Field, Vec<Integer>)) {
    let mut runner = TestRunner::new(ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    });
    let outcome = runner.run(
        &recipes().prop_filter_map("no field", |recipe| build(&recipe).map(|_| recipe)),
        |recipe| {
            let (field, primes) = build(&recipe).unwrap();
            check(&field, primes);
            Ok(())
        },
    );
    outcome.unwrap();
}

/// PARI's own maximal order, search and invariants, from the first generator that the tower offers.
#[test]
fn polynomials_and_invariants_of_towers_are_those_of_pari() {
    let request = Request {
        invariants: true,
        ..Request::default()
    };
    for_towers(crate::cases(80), |field, primes| {
        let mut orders = KnownOrders::default();
        let mut reducer = Reducer::new(Goal::Canonical, primes, &mut orders);
        let plain = reducer.named_by_pari(field, &request).unwrap();
        assert_eq!(reducer.named(field, &request).unwrap(), plain);
    });
}

#[test]
fn discriminants_in_words_are_the_exact_ones() {
    let compared = std::cell::Cell::new(0);
    for_towers(crate::cases(150), |field, primes| {
        let field = &field
            .steps()
            .get(1)
            .map_or(field, |step| &step.base)
            .clone();
        let precision = Plan::for_tower(field, &primes).raised().raised();
        let order = Reducer::new(Goal::Canonical, primes, &mut KnownOrders::default())
            .order(field, precision, false);
        let order = order.unwrap();
        let table = order.table().unwrap();
        if let Some(size) = table.small_discriminant() {
            assert_eq!(table.discriminant().abs(), size);
            compared.set(compared.get() + 1);
        }
    });
    assert!(compared.get() > 50);
}

#[test]
fn a_basis_that_is_left_in_floats_is_within_its_bounds() {
    let loose = std::cell::Cell::new(0);
    for_towers(crate::cases(150), |field, primes| {
        let precision = Plan::for_tower(field, &primes).raised().raised();
        let order = Reducer::new(Goal::Canonical, primes, &mut KnownOrders::default())
            .order(field, precision, false);
        let lattice = &order.unwrap().lattice;
        let exact = Lattice::new(lattice.shape, lattice.basis().unwrap().to_vec()).unwrap();
        for (k, (&bound, &length)) in lattice.lengths.iter().zip(&exact.lengths).enumerate() {
            let mut error = lattice.row(k).to_vec();
            subtract(&mut error, 1.0, exact.row(k));
            assert!(bound >= length);
            assert!(dot(&error, &error).sqrt() <= 9.0 * 2f64.powi(-53) * bound);
        }
        loose.set(loose.get() + usize::from(lattice.lengths != exact.lengths));
    });
    assert!(loose.get() > 30);
}

#[test]
fn floats_halves_and_fixed_point_find_the_same_generators() {
    let compared = std::cell::Cell::new(0);
    for_towers(crate::cases(150), |field, primes| {
        let precision = Plan::for_tower(field, &primes).raised().raised();
        let order = Reducer::new(Goal::Canonical, primes, &mut KnownOrders::default())
            .order(field, precision, false);
        let order = order.unwrap();
        let lattice = &order.lattice;
        if lattice.lengths.iter().any(|&length| length > 1e4) {
            return;
        }
        let outcome = |Shortest { generators, .. }| {
            let (least, _) = ties::of_least_norm(lattice.shape, &generators).unwrap();
            let signed = least
                .into_iter()
                .map(|x| ties::with_canonical_sign(lattice.shape, x));
            BTreeSet::from_iter(signed.map(|found| found.unwrap().0))
        };
        let (floating, involution) = (Floating::new(lattice).unwrap(), order.involution());
        let (fixed, basis) = Fixed::new(lattice).unwrap();
        let plain = outcome(shortest_generators(&fixed, &basis, None, None, u64::MAX).unwrap());
        let found = shortest_generators(&floating, lattice, involution.as_ref(), None, u64::MAX);
        let found = found.unwrap();
        let floats = lattice.shape.floats(&found.generators[0]);
        let known = Some(1.2 * dot(&floats, &floats));
        assert_eq!(outcome(found), plain);
        if let Some(halves) = halves::new(&order).unwrap() {
            let found = shortest::in_halves(&halves, involution.as_ref(), known, 20_000).unwrap();
            if found.end == End::Complete {
                assert_eq!(outcome(found), plain);
                compared.set(compared.get() + 1);
            }
        }
    });
    assert!(compared.get() > 50);
}

/// A cubic or a quartic field with a small subfield or none, and a generator of any size. Shifts by
/// the subfield then have nearly one norm, across the sizes at which PARI takes one more word.
#[test]
fn near_ties_are_decided_as_pari_decides_them() {
    let mut runner = TestRunner::deterministic();
    let parts = (
        3..=4usize,
        4..64u32,
        any::<[u64; 2]>(),
        -12..12i32,
        any::<bool>(),
    );
    let wanted = DegreeSet::matching(|degree| degree <= 4);
    for _ in 0..crate::cases(150) {
        let (degree, bits, random, small, is_pure) = parts.new_tree(&mut runner).unwrap().current();
        // PARI takes seconds on larger quartics.
        let bits = if degree == 4 { bits / 2 } else { bits };
        let [u, v] = random.map(|x| Integer::from(x >> (64 - bits)) + 2u32);
        let v = if is_pure { Integer::new() } else { v.sqrt() };
        let (field, norm) = if degree == 3 {
            let f = [u.clone(), v.clone(), 0.into(), 1.into()].map(Element::from);
            let root = Field::rationals().adjoin_roots(&f, wanted).unwrap().pop();
            (root.unwrap().0, u.square() * 27 + v.pow(3u32) * 4)
        } else {
            let found = Field::rationals()
                .adjoin_square_root(&small.into(), wanted)
                .unwrap();
            let (base, root) = found.unwrap();
            let radicand = root.times(&v) + &u.clone().into();
            let found = base.adjoin_square_root(&radicand, wanted).unwrap();
            (found.unwrap().0, (u.square() - v.square() * small) * small)
        };
        if field.degree() == degree && !norm.is_zero() {
            let primes = prime_divisors(
                vec![6.into(), norm.abs()],
                &Default::default(),
                Effort::Full,
            );
            let mut orders = KnownOrders::default();
            let mut reducer = Reducer::new(Goal::Canonical, primes.unwrap().found, &mut orders);
            let request = Request::default();
            let plain = reducer.named_by_pari(&field, &request).unwrap();
            assert_eq!(reducer.named(&field, &request).unwrap(), plain);
        }
    }
}
