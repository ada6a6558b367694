//! Gram–Schmidt vectors in floating point. Nothing that is proved rests on their accuracy.

use std::f64::consts::FRAC_1_SQRT_2;

use super::vector::unrolled;

pub(super) struct Frame {
    n: usize,
    /// The orthonormal vectors, end to end.
    orthonormal: Vec<f64>,
    /// The rows in those terms: a lower triangular matrix with a positive diagonal.
    pub lower: Vec<f64>,
}

#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a4, a_rest), (b4, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (x, y) in a4.iter().zip(b4) {
        (0..4).for_each(|i| lanes[i] += x[i] * y[i]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]) + rest
}

/// a -= times·b, for vectors of one length.
#[inline(always)]
pub(super) fn subtract(a: &mut [f64], times: f64, b: &[f64]) {
    // Whole groups are read before they are written, so that overlap need not be ruled out.
    let ((a4, a_rest), (b4, b_rest)) = (a.as_chunks_mut::<4>(), b.as_chunks::<4>());
    for (x, y) in a4.iter_mut().zip(b4) {
        *x = std::array::from_fn(|i| x[i] - times * y[i]);
    }
    (a_rest.iter_mut().zip(b_rest)).for_each(|(x, y)| *x -= times * y);
}

/// The product, for vectors as [`super::conjugates::Shape::floats`] gives them.
#[inline(always)]
pub(super) fn multiply(real: usize, a: &[f64], b: &[f64], product: &mut [f64]) {
    (0..a.len()).for_each(|i| product[i] = a[i] * b[i]);
    for i in (real..a.len()).step_by(2) {
        product[i] = (a[i] * b[i] - a[i + 1] * b[i + 1]) * FRAC_1_SQRT_2;
        product[i + 1] = (a[i] * b[i + 1] + a[i + 1] * b[i]) * FRAC_1_SQRT_2;
    }
}

/// The nearest integer, without the library call that `f64::round` costs on baseline x86-64.
#[inline(always)]
pub(super) fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    if x.abs() < SHIFT {
        (x.abs() + SHIFT - SHIFT).copysign(x)
    } else {
        x
    }
}

/// The nearest integer to a float below 2⁵¹ in size, without the tests that a cast makes.
#[inline(always)]
pub(super) fn small_integer(x: f64) -> i64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (x + SHIFT).to_bits() as i64 - SHIFT.to_bits() as i64
}

impl Frame {
    /// For rows, end to end, of the given lengths.
    pub fn new(rows: &[f64], lengths: &[f64]) -> Self {
        let n = lengths.len();
        unrolled!(n in [2, 3, 4, 6, 8, 9, 24], {
            let (mut orthonormal, mut lower) = (rows[..n * n].to_vec(), vec![0.0; n * n]);
            for j in 0..n {
                let (vector, later) = orthonormal[j * n..].split_at_mut(n);
                // What is left of a row may be nothing but rounding error.
                let length = dot(vector, vector).sqrt().max(lengths[j] * 1e-17);
                let scale = length.recip();
                vector.iter_mut().for_each(|x| *x *= scale);
                lower[j * n + j] = length;
                for (k, row) in (j + 1..).zip(later.chunks_exact_mut(n)) {
                    let component = dot(row, vector);
                    subtract(row, component, vector);
                    lower[k * n + j] = component;
                }
            }
            Self { n, orthonormal, lower }
        })
    }

    /// The inverse of the matrix of the rows: a vector times this is that vector's coordinates.
    pub fn inverse(&self) -> Vec<f64> {
        let (n, mut dual) = (self.n, self.orthonormal.clone());
        unrolled!(n in [2, 3, 4, 6, 8, 9], {
            for k in (0..n).rev() {
                let (earlier, rest) = dual.split_at_mut(k * n);
                let scale = self.lower[k * n + k].recip();
                rest[..n].iter_mut().for_each(|x| *x *= scale);
                for (j, row) in earlier.chunks_exact_mut(n).enumerate() {
                    subtract(row, self.lower[k * n + j], &rest[..n]);
                }
            }
            (0..n).for_each(|i| (0..i).for_each(|j| dual.swap(i * n + j, j * n + i)));
        });
        dual
    }
}
