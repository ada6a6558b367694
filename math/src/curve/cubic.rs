//! The integer roots of x³ + ax + b, where floats can tell them.
//!
//! Let R be the larger of √|a| and ∛|b|, so that the roots are below 2R. One real root e has the sign of
//! -b, and the slope s = 3e² + a there is above R². So Newton's iteration from beyond e finds it within a
//! few last places of R. The other roots are (-e ± √D/s)/2, where the discriminant D is found exactly.

use rug::Integer;

/// R is then below 2⁴⁰. So the errors are below 1/100, and a value of the cubic fits two words.
const BITS: [u32; 2] = [80, 120];

/// The integer roots, unless the coefficients are too long. `discriminant` gives 4a³ + 27b², which is not 0.
pub(super) fn integer_roots(
    coefficients: [&Integer; 2],
    discriminant: impl FnOnce() -> Integer,
) -> Option<Vec<Integer>> {
    let short = |i: usize| (coefficients[i].to_i128()).filter(|c| c.unsigned_abs() >> BITS[i] == 0);
    let (a, b) = (short(0)?, short(1)?);
    let (p, q) = (a as f64, b as f64);
    let mut e = p.abs().sqrt() + q.abs().cbrt();
    let slope = loop {
        let slope = 3.0 * e * e + p;
        let next = e - ((e * e + p) * e - q.abs()) / slope;
        if next >= e {
            break slope;
        }
        e = next;
    };
    let e = if b > 0 { -e } else { e };
    let gap = (-discriminant().to_f64()).max(0.0).sqrt() / slope;
    let mut roots = Vec::new();
    for near in [e, (gap - e) / 2.0, (-gap - e) / 2.0] {
        let x = i128::from((near + 0.5f64.copysign(near)) as i64);
        if (x * x + a) * x + b == 0 && roots.iter().all(|root| *root != x) {
            roots.push(Integer::from(x));
        }
    }
    Some(roots)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer;

    #[test]
    fn floats_find_the_roots_that_lifting_does() {
        let (random, mut found) = (&mut fastrand::Rng::with_seed(3), [0; 4]);
        let mut number = |bits| Integer::from(random.i64(..) >> (64 - random.u32(1..=bits)));
        for case in 0..crate::cases(30_000) {
            // One root, and two more that are near to each other, to it, or anywhere.
            let (e, gap) = (number(40), number(if case % 2 == 0 { 4 } else { 40 }));
            let other: Integer = if case % 3 == 0 {
                e.clone()
            } else {
                -e.clone() / 2
            };
            let other = other + gap;
            let product = -(e.clone() + &other) * other + number(2) * (case % 5 / 3);
            let (a, b) = (&product - e.clone().square(), -product * e + case % 7 / 6);
            let discriminant = a.clone().square() * &a * 4u32 + b.clone().square() * 27u32;
            if discriminant != 0
                && let Some(mut quick) = integer_roots([&a, &b], || discriminant)
            {
                let mut plain =
                    integer::roots(&[b.clone(), a.clone(), 0.into(), 1.into()]).unwrap();
                quick.sort_unstable();
                plain.sort_unstable();
                assert_eq!(quick, plain, "[{a},{b}]");
                found[plain.len()] += 1;
            }
        }
        assert!(
            [0, 1, 3].iter().all(|&count| found[count] > 1000),
            "{found:?}"
        );
    }
}
