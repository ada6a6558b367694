//! The roots of a polynomial f of degree m by Newton's iteration, which doubles the places at each
//! step, and needs only one of two conjugate roots.
//!
//! The step is δ = f(z)/f′(z), and 1/δ = Σ 1/(z - root). So some root is within m·|δ| of z. If these
//! discs are far apart, each holds one root, at a distance e from its z. The other terms of the sum add
//! up to some S with |S| < 2m/gap, and the error after the step is |e·δ·S| < 2m²·|δ|²/gap.

use rug::{Assign, Complete, Integer};

use super::complex::Complex;
use super::guesses::Guesses;

/// An iteration that has not converged after this many steps did not begin near a root.
const MOST_STEPS: usize = 14;

struct Newton<'a> {
    relation: &'a [Complex],
    bits: u32,
    value: Complex,
    slope: Complex,
    scratch: [Integer; 2],
}

/// x·z/2^shift. A part that is 0 costs next to nothing.
fn multiply(x: &mut Complex, z: &Complex, shift: u32, [re, im]: &mut [Integer; 2]) {
    re.assign(&x.re * &z.re);
    if !(x.im.is_zero() && z.im.is_zero()) {
        *re -= &x.im * &z.im;
        im.assign(&x.re * &z.im);
        *im += &x.im * &z.re;
        x.im.assign(&*im >> shift);
    }
    x.re.assign(&*re >> shift);
}

impl Newton<'_> {
    /// Moves `z`, which has `from` places, to a point with `to` places, and sets its noise to the
    /// error of the computed δ. Returns the size of the true δ.
    fn step(&mut self, z: &mut Complex, from: u32, to: u32) -> Option<u32> {
        let Self {
            value,
            slope,
            scratch,
            ..
        } = self;
        let (m, dropped) = (self.relation.len() as u32, self.bits - to);
        z.noise = 0;
        let radius = z.size().saturating_sub(from);
        value.re.assign(1);
        value.re <<= to;
        for part in [&mut value.im, &mut slope.re, &mut slope.im] {
            part.assign(0);
        }
        let mut noise = 0;
        for (k, c) in self.relation.iter().enumerate().rev() {
            multiply(slope, z, from, scratch);
            slope.re += &value.re;
            if !value.im.is_zero() {
                slope.im += &value.im;
            }
            multiply(value, z, from, scratch);
            for (part, c) in [(&mut value.re, &c.re), (&mut value.im, &c.im)] {
                if !c.is_zero() {
                    scratch[0].assign(c >> dropped);
                    *part -= &scratch[0];
                }
            }
            // This step's error is below 2³ times the coefficient's, and grows by |z|^k.
            noise = noise.max(c.noise.saturating_sub(dropped) + 3 + k as u32 * radius);
        }
        value.noise = noise + m.ilog2() + 1;
        slope.noise = value.noise + m.ilog2() + 2;
        // |f′(z)| is above 2 to this power.
        let least = slope
            .size()
            .checked_sub(3)
            .filter(|&least| least > slope.noise + 4)?;

        let [norm, part] = scratch;
        if value.im.is_zero() && slope.im.is_zero() {
            value.re <<= to;
            value.re /= &slope.re;
        } else {
            norm.assign(slope.re.square_ref());
            *norm += slope.im.square_ref();
            part.assign(&value.re * &slope.re);
            *part += &value.im * &slope.im;
            value.im *= &slope.re;
            value.im -= &value.re * &slope.im;
            std::mem::swap(&mut value.re, part);
            for part in [&mut value.re, &mut value.im] {
                *part <<= to;
                *part /= &*norm;
            }
        }
        let size = value.re.significant_bits().max(value.im.significant_bits()) + 1;
        z.noise = (value.noise + to)
            .max(size + slope.noise)
            .saturating_sub(least)
            + 3;
        for (part, step) in [(&mut z.re, &value.re), (&mut z.im, &value.im)] {
            *part <<= to - from;
            *part -= step;
        }
        Some(size.max(z.noise) + 1)
    }
}

/// The size of the error that a last step of this size leaves, if the roots are 2^gap apart.
fn error_after(step: u32, gap: u32, m: usize) -> u32 {
    (2 * step + 2 * m.ilog2() + 4).saturating_sub(gap)
}

/// The roots, or if the equation `is_real` those on and above the real axis. `None` if the guesses do
/// not lead to them.
pub(super) fn roots(
    relation: &[Complex],
    bits: u32,
    guesses: &Guesses,
    is_real: bool,
) -> Option<Vec<Complex>> {
    let (m, points) = (relation.len(), &guesses.points);
    let distance = |a: &[f64; 2], b: &[f64; 2]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs());
    let distances = (0..m).flat_map(|i| points[..i].iter().map(move |z| distance(z, &points[i])));
    let least = distances.fold(1.0, f64::min);
    let closest = (3.0 - least.log2()).min(2000.0) as u32;
    let expected_gap = (bits + guesses.scale).checked_sub(closest)?;
    let roomy = || Integer::with_capacity(3 * (bits + m as u32 * guesses.scale) as usize);
    let mut newton = Newton {
        relation,
        bits,
        value: Complex {
            re: roomy(),
            im: roomy(),
            noise: 0,
        },
        slope: Complex {
            re: roomy(),
            im: roomy(),
            noise: 0,
        },
        scratch: [roomy(), roomy()],
    };
    let (mut roots, mut steps, mut count) = (Vec::with_capacity(m), Vec::with_capacity(m), 0);
    let is_on_axis = |im: f64| is_real && im.abs() < least / 4.0;
    let on_axis = points.iter().filter(|[_, im]| is_on_axis(*im));
    let others = (points.iter()).filter(|[_, im]| !is_on_axis(*im) && (!is_real || *im >= 0.0));
    for &[re, im] in on_axis.chain(others) {
        let is_pair = is_real && !is_on_axis(im);
        count += 1 + usize::from(is_pair);
        let last = (count == m).then(|| last_root(relation, bits, &roots, is_real, is_pair));
        let (mut z, mut places) = match last.flatten() {
            Some(z) => (z, bits),
            None => {
                let places = bits.min((50 + closest).saturating_sub(guesses.scale));
                (
                    guesses.fixed([re, if is_on_axis(im) { 0.0 } else { im }], places),
                    places,
                )
            }
        };
        let room = (bits + guesses.scale + 64 - places) as usize;
        z.re.reserve(room);
        z.im.reserve(if is_on_axis(im) { 0 } else { room });
        // In a cluster f′ is small, and so many more places of it cancel.
        let closeness = points
            .iter()
            .map(|other| distance(other, &[re, im]))
            .filter(|&d| d > 0.0);
        let radius = z.size().saturating_sub(places + guesses.scale) * (m as u32 - 1);
        let guard = radius + (-closeness.map(f64::log2).sum::<f64>()) as u32;
        let mut tries = 0..MOST_STEPS;
        steps.push(loop {
            tries.next()?;
            let doubled = bits.min(2 * places + guesses.scale);
            let working = bits.min(doubled + guard);
            let step = newton.step(&mut z, places, working)?;
            if working == bits && error_after(step, expected_gap, m) <= z.noise + 16 {
                break step;
            }
            z.re >>= working - doubled;
            z.im >>= working - doubled;
            places = doubled;
        });
        // A poor guess at a pair can lead to one real root.
        if is_pair && z.im.is_zero() {
            return None;
        }
        roots.push(z);
    }
    let gap = least_gap(&roots, is_real).filter(|_| count == m)?;
    for (z, step) in roots.iter_mut().zip(steps) {
        z.noise = z.noise.max(error_after(step, gap, m)) + 1;
        if step + m.ilog2() + 8 > gap {
            return None;
        }
    }
    Some(roots)
}

/// A very good guess at the last root, or the last pair of conjugate roots, from the sum of the roots
/// and the sum of their squares. The others are as [`roots`] gives them.
fn last_root(
    relation: &[Complex],
    bits: u32,
    others: &[Complex],
    is_real: bool,
    is_pair: bool,
) -> Option<Complex> {
    let [.., second, first] = relation else {
        return None;
    };
    let mut z = first.clone();
    let times = |other: &Complex| 1 + u32::from(is_real && !other.im.is_zero());
    for other in others {
        z.re -= &other.re * times(other);
        z.im -= &other.im * u32::from(!is_real);
    }
    if is_pair {
        let mut squares = (&second.re << (bits + 1)).complete() + first.re.square_ref();
        for other in others {
            squares -= (other.re.square_ref().complete() - other.im.square_ref()) * times(other);
        }
        z.re >>= 1;
        let square: Integer = z.re.square_ref().complete() - (squares >> 1);
        z.im = square.is_positive().then(|| square.sqrt())?;
    }
    Some(z)
}

/// Any two of the roots, with their conjugates if the equation `is_real`, are 2 to this power apart.
fn least_gap(roots: &[Complex], is_real: bool) -> Option<u32> {
    let (mut gap, mut difference) = (u32::MAX, Integer::new());
    let mut size = |a: &Integer, b: &Integer| {
        difference.assign(a - b);
        difference.significant_bits()
    };
    for (i, z) in roots.iter().enumerate() {
        for other in &roots[..i] {
            gap = gap.min(size(&z.re, &other.re).max(size(&z.im, &other.im)));
        }
        // Two points of the upper half plane are no further apart than one is from the other's conjugate.
        if is_real && z.im.is_negative() {
            return None;
        } else if is_real && !z.im.is_zero() {
            gap = gap.min(z.im.significant_bits());
        }
    }
    gap.checked_sub(1)
}
