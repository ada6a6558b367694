//! Patterns against building every field, on families with each kind of image and on their twists.

use rug::Integer;

use super::search::primitive_fields;
use super::sieve::Sieve;
use super::*;
use crate::TorsionGroup;

fn degrees_and_groups(growth: Growth) -> Vec<(u32, TorsionGroup)> {
    let fields = growth.fields.into_iter().map(|f| (f.degree, f.torsion));
    [(1, growth.torsion)].into_iter().chain(fields).collect()
}

fn twisted(ainvs: [i64; 5], d: i64) -> Option<Model> {
    let (a, b) = Curve::new(ainvs.map(Into::into))
        .ok()?
        .model()
        .coefficients();
    Some(Model::new(a * d * d, b * d * d * d))
}

/// Generic curves; those with a point of order 2, 3, 4, 5 or 6; with E\[2\], Z/2 × Z/4 or Z/2 × Z/6;
/// and with other isogenies of degree 3, 5 or 9.
/// Small parameters make many relations among square classes.
fn families(size: i64) -> impl Iterator<Item = Model> {
    let pairs = (-size..=size).flat_map(move |s| (1..=size).map(move |t| (s, t)));
    let members = |(s, t): (i64, i64)| {
        // The quotient by the point of order 5, and the factors of j and j - 1728 on X₀(5).
        let last = s.pow(4) + 10 * s.pow(3) * t - 5 * (s * t).pow(2) + 15 * s * t.pow(3) - t.pow(4);
        let quotient = (-5 * s * t * (s * s + 2 * s * t - t * t), -s * t * last);
        let (j, k) = (
            s * s + 10 * s * t + 5 * t * t,
            s * s + 22 * s * t + 125 * t * t,
        );
        [
            [0, 0, 1, s, t],
            [0, s, 0, t, 0],
            [0, s, 0, -t, 0],
            [0, s, 0, t * t, 0],
            [0, -s - t, 0, s * t, 0],
            [0, s * s + t * t, 0, s * s * t * t, 0],
            [s, 0, t, 0, 0],
            [s, 0, t, -5 * s * t, -s * s * s * t - 7 * t * t],
            [t, s * t, s * t * t, 0, 0],
            [t - s, -s * t, -s * t * t, 0, 0],
            [s, 0, t * t * t, 0, 0],
            [s + 3 * t, 0, (s * s + 3 * s * t + 3 * t * t) * t, 0, 0],
            [t - s, -s * t, -s * t * t, quotient.0, quotient.1],
            [0, 0, 0, -3 * j * k, 2 * k * k * (s * s + 4 * s * t - t * t)],
            [t - s, -s * (s + t), -s * t * (s + t), 0, 0],
        ]
    };
    let twists = [1, -1, 2, -3, 5, -2, 3, 7, -6, 1, 11, -5, 35, 1, -15, -3, 10]
        .into_iter()
        .cycle();
    let curves = pairs.flat_map(members).zip(twists);
    curves.filter_map(|(ainvs, d)| twisted(ainvs, d))
}

/// Compares each curve, and returns how many patterns there were.
fn compare(degree: u32, models: impl Iterator<Item = Model>, extra_primes: &[u32]) -> usize {
    let (degrees, rationals) = (Degrees::up_to(degree).unwrap(), Field::rationals());
    let (mut sieve, mut patterns) = (Sieve::new(degrees.of_towers()), Patterns::new(degrees));
    let mut seen = std::collections::BTreeSet::new();
    for model in models {
        let fast = Growth::clone(&patterns.growth(&model).unwrap());
        let mut primes = sieve.survivors(&Traces::new(&model));
        primes.extend(extra_primes);
        primes.sort_unstable();
        primes.dedup();
        let built = primitive_fields(&model, &primes, &rationals, degrees.of_towers()).unwrap();
        let mut plain = Vec::from_iter(built.iter().map(|c| (c.field.degree() as u32, c.group)));
        plain.sort_by_key(|&(degree, group)| GrowthField::new(degree, group));
        assert_eq!(degrees_and_groups(fast), plain, "{model:?}");
        seen.insert(plain);
    }
    seen.len()
}

#[test]
fn the_sieve_loses_no_small_prime() {
    compare(23, families(2), &[3, 5, 7, 11, 13]);
}

#[test]
fn curves_with_one_image_have_one_pattern() {
    let patterns = compare(23, families(crate::cases(8).into()), &[]);
    assert!(patterns > 100, "there were only {patterns} patterns");
}

#[test]
fn the_group_of_a_name_has_the_growth_that_the_descent_finds() {
    for degree in [23, 48, 200] {
        let mut patterns = Patterns::new(Degrees::up_to(degree).unwrap());
        for model in families(crate::cases(14).into()) {
            let named = patterns.growth(&model).unwrap();
            assert_eq!(named, patterns.growth_without_names(&model), "{model:?}");
        }
    }
}

#[test]
fn independent_primes_add_their_fields_by_the_rule_up_to_degree_48() {
    let without_extra_automorphisms = families(3).filter(|m| m.a != 0 && m.b != 0);
    compare(48, without_extra_automorphisms, &[]);
}

#[test]
fn twists_and_curves_with_cm_have_the_pattern_of_their_fields() {
    let ds = [
        1,
        -1,
        2,
        -3,
        5,
        -7,
        11,
        13,
        -13,
        25,
        125,
        17 * 17,
        -31 * 31 * 31,
        4 * 27 * 19,
    ];
    let special = |d| [[0, 0, 0, 0, d], [0, 0, 0, 0, 16 * d], [0, 0, 0, d, 0]];
    let automorphic = ds
        .into_iter()
        .flat_map(special)
        .filter_map(|e| twisted(e, 1));
    // 49a1, 26b1 and 11a1.
    let others = [[1, -1, 0, -2, -1], [1, -1, 1, -3, 3], [0, -1, 1, -10, -20]];
    let quadratic = ds
        .into_iter()
        .flat_map(|d| others.map(|e| twisted(e, d).unwrap()));
    compare(18, automorphic.chain(quadratic), &[]);
}

fn pattern(a: Integer, b: Integer, degree: u32) -> Vec<(u32, TorsionGroup)> {
    let ainvs = [0.into(), 0.into(), 0.into(), a.into(), b.into()];
    let mut solver = Solver::new(Degrees::up_to(degree).unwrap(), Fields::None);
    degrees_and_groups(solver.growth(&Curve::new(ainvs).unwrap()).unwrap())
}

fn primorial(n: u32) -> Integer {
    Integer::primorial(n).into()
}

#[test]
fn a_twist_by_every_small_prime_has_the_pattern_of_a_twist_by_one() {
    // A generic curve, 11a1, and curves with an isogeny of degree 2 and of degree 37.
    for (a, b) in [(1, 1), (-432, 8208), (-5, 2), (-1155, 16450)] {
        let twist = |d: Integer| pattern(d.clone().square() * a, d.clone().square() * d * b, 23);
        assert_eq!(twist(primorial(1 << 16)), twist(101.into()), "[{a},{b}]");
    }
}

#[test]
fn a_curve_that_imitates_a_special_one_at_every_small_prime_is_generic() {
    // One with a 37-isogeny, one with complex multiplication, a node and a cusp.
    let cases = [
        (-1155, 16450, 1300),
        (0, 1, 5000),
        (-3, 2, 1 << 16),
        (0, 0, 1 << 16),
    ];
    for (a, b, bound) in cases {
        let [a, b]: [Integer; 2] = [primorial(bound) + a, primorial(bound) * 5 + b];
        for degree in [23, 48] {
            let generic = Patterns::new(Degrees::up_to(degree).unwrap()).generic();
            assert_eq!(
                pattern(a.clone(), b.clone(), degree),
                degrees_and_groups(generic)
            );
        }
    }
}
