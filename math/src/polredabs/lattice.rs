//! A lattice in a number field, with its basis both at full precision and in floats.

use super::conjugates::{Conjugates, Shape};
use super::frame::{dot, subtract};
use super::obstacle::{Attempt, Obstacle};
use super::vector::unrolled;

/// The squares of numbers with more bits than this overflow an `f64`.
pub(super) const LARGEST_SIZE: u32 = 505;

#[derive(Clone)]
pub(super) struct Lattice {
    pub shape: Shape,
    pub basis: Vec<Conjugates>,
    /// The basis as [`Shape::floats`] gives it, end to end. The row of an algebraic integer, whose
    /// length is at least √n, is within 9·2⁻⁵³ times that length of the true one.
    pub rows: Vec<f64>,
    pub lengths: Vec<f64>,
}

impl Lattice {
    pub fn new(shape: Shape, basis: Vec<Conjugates>) -> Attempt<Self> {
        let mut rows = Vec::with_capacity(shape.degree * shape.degree);
        for x in &basis {
            shape.require(x, 64)?;
            shape.push_floats(x, &mut rows);
        }
        let length = |row: &[f64]| dot(row, row).sqrt();
        let lengths: Vec<f64> = rows.chunks_exact(shape.degree).map(length).collect();
        match lengths.iter().all(|length| length.is_normal()) {
            true => Ok(Self {
                shape,
                basis,
                rows,
                lengths,
            }),
            false => Err(Obstacle::Unsuitable),
        }
    }

    #[inline]
    pub fn row(&self, k: usize) -> &[f64] {
        &self.rows[k * self.shape.degree..][..self.shape.degree]
    }

    /// The element whose coordinates are 0 before `first`.
    pub fn element(&self, first: usize, coordinates: &[f64]) -> Attempt<Conjugates> {
        self.shape.combination(coordinates, &self.basis[first..])
    }

    /// Subtracts that element from `target`, in floats. Returns the sum of the lengths of its terms.
    pub fn subtract_from(&self, target: &mut [f64], first: usize, coordinates: &[f64]) -> f64 {
        let n = self.shape.degree;
        unrolled!(n in [4, 6, 8, 12, 16], {
            let terms = (first..).zip(coordinates).filter(|(_, c)| **c != 0.0);
            let mut spread = 0.0;
            for (k, &c) in terms {
                subtract(&mut target[..n], c, &self.rows[k * n..][..n]);
                spread += c.abs() * self.lengths[k];
            }
            spread
        })
    }
}
