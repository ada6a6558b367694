//! The complex roots of a polynomial, with a proved bound on the error.
//!
//! Guesses in floats usually tell the roots apart, and then [`super::refinement`] is quickest. If they
//! do not, the roots come from Weierstrass's iteration z ← z - W, with W = f(z)/∏(z - other z). If the discs of
//! radius m·|W| about the m approximations are disjoint, each holds one root.

use rug::Complete;

use super::complex::Complex;
use super::guesses::Guesses;
use super::obstacle::{Attempt, Obstacle};
use super::refinement;

/// Guesses are made from this many centres before they are given up.
const CENTRES: usize = 24;

/// The roots of x^m = Σ relation\[i\]·xⁱ, a separable equation. If it `is_real`, those below the real
/// axis may be left out.
pub(super) fn roots(relation: &[Complex], bits: u32, is_real: bool) -> Attempt<Vec<Complex>> {
    let mut guesses = Guesses::new(relation, bits);
    for _ in 0..CENTRES {
        if let Some(roots) = refinement::roots(relation, bits, &guesses, is_real) {
            return Ok(roots);
        }
        guesses = guesses.recentred(relation, bits, is_real);
    }
    by_weierstrass(relation, bits, guesses.apart(bits))
}

fn by_weierstrass(
    relation: &[Complex],
    bits: u32,
    mut points: Vec<Complex>,
) -> Attempt<Vec<Complex>> {
    let m = relation.len();
    let [mut value, mut below, mut factor, mut product] = <[Complex; 4]>::default();
    let mut radii = vec![0; m];
    for _ in 0..4 * bits {
        let (mut converged, mut gap) = (true, u32::MAX);
        for i in 0..m {
            let z = &points[i];
            value.set_difference(z, &relation[m - 1]);
            for c in relation[..m - 1].iter().rev() {
                product.set_product(&value, z, bits);
                value.set_difference(&product, c);
            }
            for (count, j) in (0..m).filter(|&j| j != i).enumerate() {
                factor.set_difference(z, &points[j]);
                gap = gap.min(factor.size());
                if count == 0 {
                    std::mem::swap(&mut below, &mut factor);
                } else {
                    product.set_product(&below, &factor, bits);
                    std::mem::swap(&mut below, &mut product);
                }
            }
            if below.size() < below.noise + 8 {
                return Err(Obstacle::Precision);
            } else if value.size() <= value.noise + 4 {
                // The radius of the disc for the true polynomial, if no point moves in this pass.
                radii[i] = (value.size() + bits + 5 + m.ilog2()).saturating_sub(below.size()) + 1;
                continue;
            }
            converged = false;
            let ((a, b), (c, d)) = ((&value.re, &value.im), (&below.re, &below.im));
            let norm = c.square_ref().complete() + d.square_ref();
            points[i].re -= (((a * c).complete() + b * d) << bits) / &norm;
            points[i].im -= (((b * c).complete() - a * d) << bits) / &norm;
        }
        if converged {
            (points.iter_mut().zip(radii)).for_each(|(z, radius)| z.noise = radius);
            return match points.iter().all(|z| z.noise + 8 < gap) {
                true => Ok(points),
                false => Err(Obstacle::Precision),
            };
        }
    }
    Err(Obstacle::Precision)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rug::Integer;

    use super::*;

    const BITS: u32 = 640;

    /// Seen from the cluster at 2²⁹/3, the guesses at the two real roots look like a conjugate pair.
    #[test]
    fn two_close_real_roots_are_not_taken_for_a_pair() {
        // x(3x + 4)((3x - c)² + 1), over its leading coefficient.
        let c = Integer::from(1) << 29u32;
        let norm = c.clone().square() + 1u32;
        let lower = [
            0.into(),
            norm.clone() * 4u32,
            norm * 3u32 - c.clone() * 24u32,
            36u32 - c * 18u32,
        ];
        let relation = lower.map(|a: Integer| Complex {
            re: (-a << BITS) / 27u32,
            ..Complex::default()
        });
        let found = roots(&relation, BITS, true).unwrap();
        let real = found.iter().filter(|z| z.im.significant_bits() <= z.noise);
        assert_eq!(real.count(), 2);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: crate::cases(400), rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default()
        })]

        /// The roots are Gaussian integers over 3, some of them in a cluster far from 0.
        #[test]
        fn each_root_is_within_its_bound(
            parts in prop::collection::btree_set((-30..30i64, -3..30i64, any::<bool>()), 3..8),
            centre in 0..50u32,
            is_real: bool,
        ) {
            let mut thirds = std::collections::BTreeSet::new();
            for (re, im, is_far) in parts {
                let (re, im) = (re + (i64::from(is_far) << centre), im.max(0));
                thirds.extend([(re, im), (re, if is_real { -im } else { im })]);
            }
            prop_assume!(thirds.len() > 2);
            // 3^m times the negative of the monic polynomial.
            let mut f = vec![(Integer::from(-1), Integer::new())];
            for &(re, im) in &thirds {
                f.insert(0, Default::default());
                for i in 0..f.len() {
                    let (a, b) = f.get(i + 1).cloned().unwrap_or_default();
                    f[i].0 = f[i].0.clone() * 3 - (a.clone() * re - b.clone() * im);
                    f[i].1 = f[i].1.clone() * 3 - (a * im + b * re);
                }
            }
            let lead = -f.pop().unwrap().0;
            let fixed = |(re, im): (Integer, Integer)| {
                Complex { re: (re << BITS) / &lead, im: (im << BITS) / &lead, noise: 0 }
            };
            let found = roots(&Vec::from_iter(f.into_iter().map(fixed)), BITS, is_real).unwrap();
            for &(re, im) in thirds.iter().filter(|(_, im)| !is_real || *im >= 0) {
                let is_near = |z: &&Complex| [(&z.re, re), (&z.im, im)].iter().all(|(part, third)| {
                    ((Integer::from(*third) << BITS) / 3u32 - *part).significant_bits() <= z.noise
                });
                prop_assert_eq!(found.iter().filter(is_near).count(), 1);
            }
        }
    }
}
