//! The closed points of X₁(N) above a j without CM that may be isolated.
//!
//! This is the test of Bourdon, Hashimoto, Keller, Klagsbrun, Lowry-Duda, Morrison, Najman and Shukla,
//! "Towards a classification of isolated j-invariants". If the degree of an isolated point is that of
//! its image on X₁(a) times the degree of the map, that image is isolated too. So only **primitive**
//! points matter, which have no such image. Their level divides that of the Galois image at its primes
//! that are not large. A point is not isolated if its degree exceeds the genus of X₁(a), by
//! Riemann-Roch, or if the Galois image modulo a has genus 0.

use super::action::{Action, Element};
use super::group::{CosetTable, Multiplication, Subgroup};
use super::points::closed_points;
use crate::arith::small::{divisors, factor, totient};

/// The level and degree of each point that is left, in order. `group` is the image at those primes.
pub(super) fn candidates(group: &Subgroup) -> Vec<[u64; 2]> {
    let factors = group.ambient.factors.iter().enumerate();
    let level = factors
        .map(|(i, f)| f.prime().pow(group.level_at(i)))
        .product();
    let mut candidates = Vec::new();
    for a in divisors(level).into_iter().filter(|&a| genus(a) > 0) {
        let powers = factor(a);
        let mut action = Action::of(group, &powers);
        let minus_one = Element::from_iter(action.parts.iter().map(|part| part.ring.minus_one()));
        let mut points = closed_points(&action, &[action.one(), minus_one.clone()], Some(1));
        action.push(minus_one);
        // With -1 in the group, the orbit grows by the full degree exactly when the point's degree does.
        points.retain(|point| {
            let is_full_above = |&(l, _): &(u64, u32)| {
                let lines = point.lines.iter().zip(&action.parts).enumerate();
                let lower = lines.map(|(i, (v, part))| (i, v.map(|x| part.ring.residue(x * l))));
                action.degree(lower) * u128::from(vectors(a))
                    == u128::from(2 * point.degree * vectors(a / l))
            };
            point.degree <= genus(a) && !powers.iter().any(is_full_above)
        });
        let exponent = |l: u64| {
            powers
                .iter()
                .find(|power| power.0 == l)
                .map_or(0, |power| power.1)
        };
        if !points.is_empty()
            && CosetTable::special(&group.with_exponents(|f| exponent(f.prime()))).genus() > 0
        {
            let each = points
                .iter()
                .flat_map(|p| (0..p.count).map(|_| [a, p.degree]));
            candidates.extend(each);
        }
    }
    candidates.sort_unstable();
    candidates
}

/// The number of points of order n.
fn vectors(n: u64) -> u64 {
    factor(n)
        .iter()
        .fold(n * n, |count, (l, _)| count / (l * l) * (l * l - 1))
}

/// The genus of X₁(n).
fn genus(n: u64) -> u64 {
    let twice_the_cusps: u64 = divisors(n)
        .iter()
        .map(|d| totient(*d) * totient(n / d))
        .sum();
    if n < 11 {
        0
    } else {
        (24 + vectors(n) - 6 * twice_the_cusps) / 24
    }
}
