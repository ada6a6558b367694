//! The n conjugates of an element as points of the plane, and the distances between them.
//!
//! A complex place has two of them, numbered like its real and its imaginary part.

use std::f64::consts::FRAC_1_SQRT_2;

use super::conjugates::{Conjugates, Shape};
use super::limbs;

impl Shape {
    /// Where a conjugate's real part is; and whether the next value is minus its imaginary part,
    /// unless it has none.
    #[inline]
    pub fn locate(&self, i: usize) -> (usize, Option<bool>) {
        match i.checked_sub(self.real) {
            None => (i, None),
            Some(offset) => (i - offset % 2, Some(offset % 2 == 1)),
        }
    }

    /// One conjugate, from the vector that [`Self::floats`] gives.
    #[inline]
    pub fn point(&self, floats: &[f64], i: usize) -> [f64; 2] {
        match self.locate(i) {
            (_, None) => [floats[i], 0.0],
            (at, Some(negated)) => {
                let weight = [FRAC_1_SQRT_2, -FRAC_1_SQRT_2][usize::from(negated)];
                [floats[at] * FRAC_1_SQRT_2, floats[at + 1] * weight]
            }
        }
    }

    pub fn points(&self, x: &Conjugates) -> Vec<[f64; 2]> {
        self.points_of(&self.floats(x))
    }

    /// All the conjugates, from such a vector.
    pub fn points_of(&self, floats: &[f64]) -> Vec<[f64; 2]> {
        let mut points = Vec::from_iter(floats.iter().map(|&x| [x, 0.0]));
        for pair in points[self.real..].as_chunks_mut::<2>().0 {
            let [re, im] = pair.map(|[x, _]| x * FRAC_1_SQRT_2);
            *pair = [[re, im], [re, -im]];
        }
        points
    }
}

/// Between the distance and √2 times that.
#[inline]
pub(super) fn gap(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}

/// An element, and the number of one of its conjugates.
pub(super) type Conjugate<'a> = (&'a Conjugates, usize);

impl Shape {
    /// For x - y, or x + y if `opposite`, at full precision: neither part is above 2 to this power,
    /// in units, and one is about that large. The error is that of x and that of y together.
    pub fn size_of_difference(&self, (x, i): Conjugate, (y, j): Conjugate, opposite: bool) -> u32 {
        let ((i, first), (j, second)) = (self.locate(i), self.locate(j));
        let real = limbs::size_of_sum(self.value(x, i), self.value(y, j), !opposite);
        real.max(match (first, second) {
            (None, None) => 0,
            (Some(_), None) => limbs::size(self.value(x, i + 1)),
            (None, Some(_)) => limbs::size(self.value(y, j + 1)),
            (Some(a), Some(b)) => limbs::size_of_sum(
                self.value(x, i + 1),
                self.value(y, j + 1),
                (a == b) != opposite,
            ),
        })
    }

    /// The binary logarithm of the distance between two conjugates, which must be 2⁶⁴ units or more.
    pub fn log_distance(&self, x: &Conjugates, i: usize, j: usize) -> f64 {
        let mut words = vec![0; 2 * self.width()];
        let (re, im) = words.split_at_mut(self.width());
        for ((at, imaginary), subtract) in [(self.locate(i), false), (self.locate(j), true)] {
            limbs::add(re, self.value(x, at), subtract);
            if let Some(negated) = imaginary {
                limbs::add(im, self.value(x, at + 1), subtract != negated);
            }
        }
        let scale = limbs::size(re).max(limbs::size(im)) as usize / 64;
        let [re, im] = [re, im].map(|part| limbs::float(part, scale));
        (re * re + im * im).log2() / 2.0 + 64.0 * scale as f64 - f64::from(self.bits())
    }
}

/// At least 1, and above the absolute value of every point.
pub(super) fn radius(points: &[[f64; 2]]) -> f64 {
    let sizes = points.iter().map(|&z| gap(z, [0.0; 2]));
    1.01 * sizes.fold(
        1.0,
        |largest, size| if size > largest { size } else { largest },
    )
}

/// A bit for each point that is within `distance` of z.
#[inline]
pub(super) fn near(points: &[[f64; 2]], z: [f64; 2], distance: f64) -> u64 {
    let near = points.iter().rev().map(|&other| gap(z, other) <= distance);
    near.fold(0, |bits, near| 2 * bits + u64::from(near))
}
