//! The abscissae of the points of odd prime order ℓ that may have a wanted degree.
//!
//! For small ℓ this factors the division polynomial. For larger ℓ that is slow, and one Frobenius
//! element usually avoids it. If ℓ divides a_p² - 4p exactly once, Frobenius acts on E\[ℓ\] as a
//! scalar λ times a unipotent matrix other than 1, so a point off its eigenline has a cycle of ℓ times
//! the order of λ. When that is too long, every point of wanted degree is on the line. Galois permutes
//! those points and their multiples, so either the line is rational or there are none.

use ecgrid_pari::local;
use rug::{Complete, Integer};

use super::divisors;
use crate::arith::integer::centred;
use crate::arith::polynomial::root_bound_bits;
use crate::curve::frobenius::Traces;
use crate::curve::model::Model;
use crate::tower::polynomial::{self, Polynomial};
use crate::tower::{DegreeSet, Field, Result};

/// From this ℓ on a unipotent Frobenius is sought, among this many primes.
const LARGE: u32 = 11;
const PRIMES: usize = 500;
/// With so many spare bits, a line that is not rational seldom gets as far as the exact test.
const MARGIN: u32 = 32;

/// Irreducible polynomials of wanted degrees, smallest first, whose roots are abscissae of points of
/// order ℓ and include those of all such points of a wanted degree.
pub(crate) fn factors(
    l: u32,
    model: &Model,
    traces: &Traces,
    rationals: &Field,
    wanted: DegreeSet,
) -> Result<Vec<Polynomial>> {
    let frobenius = (l >= LARGE).then(|| unipotent_frobenius(l, traces, wanted.largest()));
    let divisor = match frobenius.flatten() {
        Some(frobenius) => rational_eigenline(l, model, frobenius, rationals)?,
        None => Some(polynomial::monic(division_polynomial(l, model)?)),
    };
    let Some(divisor) = divisor else {
        return Ok(Vec::new());
    };
    let mut factors = rationals.factor(&divisor, wanted)?;
    factors.sort_by_key(Vec::len);
    Ok(factors)
}

/// The polynomial of the abscissae on the eigenline at p, if that line is rational.
fn rational_eigenline(
    l: u32,
    Model { a, b, .. }: &Model,
    (p, order): (u32, u32),
    rationals: &Field,
) -> Result<Option<Polynomial>> {
    let cubic_roots = root_bound_bits(&[b.clone(), a.clone(), 0.into(), 1.into()]);
    let bits = divisors::coefficient_bits(l, l as usize / 2, cubic_roots);
    let exponent = (bits + MARGIN).div_ceil(p.ilog2());
    let (curve, modulus) = (
        [a.clone(), b.clone()],
        Integer::u_pow_u(p, exponent).complete(),
    );
    let division = local::division_polynomial_modulo(&curve, l, &modulus)?;
    let line = local::divisor_split_by(&division, p, exponent, order)?.into_iter();
    let line = Vec::from_iter(line.map(|c| centred(c * l, &modulus)));
    if line.iter().any(|c| c.significant_bits() > bits) {
        return Ok(None);
    }
    let line = polynomial::monic(line);
    Ok(divisors::divides(rationals, &line, &curve.map(Into::into), l).then_some(line))
}

/// The polynomial of the abscissae of the points of order ℓ.
pub(super) fn division_polynomial(l: u32, model: &Model) -> Result<Vec<Integer>> {
    let Model { a, b, .. } = model;
    Ok(match l {
        3 => vec![
            -a.square_ref().complete(),
            (b * 12u32).complete(),
            (a * 6u32).complete(),
            Integer::new(),
            3.into(),
        ],
        _ => ecgrid_pari::division_polynomial(a, b, l)?,
    })
}

/// A prime p as above, and the order of its λ: the eigenline is then what F_{p^order} splits.
fn unipotent_frobenius(l: u32, traces: &Traces, largest: usize) -> Option<(u32, u32)> {
    traces.reductions().take(PRIMES).find_map(|reduction| {
        let (p, trace) = (reduction.p.get(), reduction.trace);
        if !reduction.has_unipotent_part(l) {
            return None;
        }
        let eigenvalue = trace.rem_euclid(l as i32) as u32 * l.div_ceil(2) % l;
        let powers = std::iter::successors(Some(eigenvalue), |power| Some(power * eigenvalue % l));
        let order = 1 + powers.take_while(|&power| power != 1).count() as u32;
        ((l * order) as usize > largest).then_some((p, order))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first curves have an isogeny of degree 11, 13 or 17.
    #[test]
    fn an_eigenline_gives_the_factors_that_the_whole_polynomial_has() {
        let isogenous = [
            (-264, 1694),
            (-363, 10406),
            (-148176, 23856336),
            (-95115, -12657350),
        ];
        let others = (-3..3).flat_map(|a| (1..3).map(move |b| (a, 3 * b)));
        let (rationals, wanted) = (
            Field::rationals(),
            DegreeSet::matching(|degree| degree <= 10),
        );
        let mut found = [0; 2];
        for (a, b) in isogenous.into_iter().chain(others) {
            let model = Model::new(a.into(), b.into());
            let traces = Traces::new(&model);
            for l in [11, 13, 17] {
                let Some(frobenius) = unipotent_frobenius(l, &traces, wanted.largest()) else {
                    continue;
                };
                let line = rational_eigenline(l, &model, frobenius, &rationals).unwrap();
                let whole = polynomial::monic(division_polynomial(l, &model).unwrap());
                let plain = rationals.factor(&whole, wanted).unwrap();
                let quick = factors(l, &model, &traces, &rationals, wanted).unwrap();
                assert!(quick.len() == plain.len() && quick.iter().all(|f| plain.contains(f)));
                found[usize::from(line.is_some())] += 1;
            }
        }
        assert!(found[0] > 20 && found[1] == 4, "{found:?}");
    }
}
