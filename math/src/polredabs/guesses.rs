//! Guesses at the roots of a polynomial, by Weierstrass's iteration in floats.

use std::f64::consts::TAU;

use rug::Integer;

use super::complex::Complex;

/// A point is taken to this many places.
const PLACES: i32 = 192;

pub(super) struct Guesses {
    /// The roots are about the centre plus 2^scale times these points of the unit disc.
    pub points: Vec<[f64; 2]>,
    pub scale: u32,
    /// In fixed point, with the places of the equation, which are `bits`.
    centre: [Integer; 2],
    bits: u32,
}

fn circle(i: usize, m: usize) -> [f64; 2] {
    (0.4 + TAU * i as f64 / m as f64).sin_cos().into()
}

/// Points on circles whose radii are those that Newton's polygon predicts for the roots (Bini), given
/// the coefficients after the leading 1. From one circle, roots of very different sizes take long.
fn first_points(descending: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let exponent = |k: usize| match k {
        0 => 0.0,
        _ => {
            ((descending[k - 1][0].abs() + descending[k - 1][1].abs()).to_bits() >> 52) as f64
                - 1023.0
        }
    };
    let mut points = Vec::with_capacity(descending.len());
    while points.len() < descending.len() {
        let from = points.len();
        let slope = |to: usize| (exponent(to) - exponent(from)) / (to - from) as f64;
        let later = from + 1..=descending.len();
        let to = later.fold(
            from + 1,
            |best, to| if slope(to) >= slope(best) { to } else { best },
        );
        let radius = slope(to).exp2();
        points.extend((from..to).map(|i| circle(i, to - from).map(|x| x * radius)));
    }
    points
}

impl Guesses {
    /// For x^m = Σ relation\[i\]·xⁱ.
    pub fn new(relation: &[Complex], bits: u32) -> Self {
        let m = relation.len();
        let weighted = || (1..).zip(relation.iter().rev());
        let scale = weighted()
            .map(|(k, c)| c.size().saturating_sub(bits).div_ceil(k))
            .max()
            .unwrap_or(0)
            + 1;
        let float = |x: &Integer, shift: u32| {
            let (mantissa, exponent) = x.to_f64_exp();
            mantissa * 2f64.powi(exponent as i32 - shift as i32)
        };
        let descending: Vec<_> = weighted()
            .map(|(k, c)| [&c.re, &c.im].map(|x| float(x, bits + k * scale)))
            .collect();
        let times =
            |a: [f64; 2], b: [f64; 2]| [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
        let minus = |a: [f64; 2], b: [f64; 2]| [a[0] - b[0], a[1] - b[1]];
        let mut points = first_points(&descending);
        let size = |z: [f64; 2]| z[0].abs() + z[1].abs();
        let mut moving = Vec::from_iter(0..m);
        for _ in 0..20 + 10 * m {
            moving.retain(|&i| {
                let z = points[i];
                let radius = (z[0] * z[0] + z[1] * z[1]).sqrt();
                let (mut value, mut terms, mut product) = ([1.0, 0.0], 1.0, [1.0, 0.0]);
                for (j, &c) in descending.iter().enumerate() {
                    (value, terms) = (minus(times(value, z), c), terms * radius + size(c));
                    if j != i {
                        product = times(product, minus(z, points[j]));
                    }
                }
                // The square of the product itself may be too small for a float.
                let shrink = size(product).recip();
                let [c, d] = product.map(|x| x * shrink);
                let step = times(value, [c, -d]).map(|x| x * shrink / (c * c + d * d));
                if step.iter().all(|x| x.is_finite()) {
                    points[i] = minus(z, step);
                }
                // A value that is all rounding error can lead no closer.
                size(value) > terms * 2f64.powi(-50)
            });
            if moving.is_empty() {
                break;
            }
        }
        Self {
            points,
            scale,
            centre: Default::default(),
            bits,
        }
    }

    /// New guesses, from the equation shifted to the middle of these. Floats can tell the roots of a
    /// cluster apart only from nearby, and most roots of a division polynomial lie in one.
    pub fn recentred(&self, relation: &[Complex], bits: u32, is_real: bool) -> Self {
        let median = |part: usize| {
            let mut values = Vec::from_iter(self.points.iter().map(|z| z[part]));
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        let centre = self.fixed([median(0), if is_real { 0.0 } else { median(1) }], bits);
        // Horner's rule on the negative of the monic polynomial.
        let mut shifted = relation.to_vec();
        shifted.push(Complex {
            re: Integer::from(-1) << bits,
            ..Complex::default()
        });
        let mut product = Complex::default();
        for start in 0..relation.len() {
            for i in (start..relation.len()).rev() {
                product.set_product(&shifted[i + 1], &centre, bits);
                shifted[i].re += &product.re;
                shifted[i].im += &product.im;
            }
        }
        shifted.pop();
        Self {
            centre: [centre.re, centre.im],
            ..Self::new(&shifted, bits)
        }
    }

    /// A point in fixed point, with this many places, which are no more than the equation has.
    pub fn fixed(&self, point: [f64; 2], bits: u32) -> Complex {
        let part = |k: usize| {
            let digits = Integer::from_f64(point[k] * 2f64.powi(PLACES)).unwrap_or_default();
            (digits << ((bits + self.scale) as i32 - PLACES))
                + (self.centre[k].clone() >> (self.bits - bits))
        };
        let [re, im] = [0, 1].map(part);
        Complex { re, im, noise: 0 }
    }

    /// All of them, moved a little so that they are distinct and off the real axis, where an
    /// iteration could get stuck.
    pub fn apart(&self, bits: u32) -> Vec<Complex> {
        let moved = |(i, z): (usize, &[f64; 2])| {
            let turn = circle(i, self.points.len());
            self.fixed([0, 1].map(|k| z[k] - turn[k] * 1e-15), bits)
        };
        self.points.iter().enumerate().map(moved).collect()
    }
}
