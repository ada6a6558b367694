//! A lattice in a number field, with its basis both at full precision and in floats.

use std::cell::OnceCell;
use std::rc::Rc;

use super::conjugates::{Conjugates, Shape};
use super::frame::{dot, subtract};
use super::obstacle::{Attempt, Obstacle, collect_all};
use super::vector::unrolled;

/// The squares of numbers with more bits than this overflow an `f64`.
pub(super) const LARGEST_SIZE: u32 = 505;

/// Coordinates that add up to less than this in size stay exact under a change of basis whose rows do too.
pub(super) const LIGHT: f64 = (1u64 << 25) as f64;

/// Does the work of [`Lattice::element`], for coordinates that are [`LIGHT`].
type Maker = Rc<dyn Fn(usize, &[f64]) -> Attempt<Conjugates>>;

#[derive(Clone)]
pub(super) struct Lattice {
    pub shape: Shape,
    basis: OnceCell<Vec<Conjugates>>,
    /// It stands in for the basis, since a search needs few elements at full precision.
    maker: Option<Maker>,
    /// The basis as [`Shape::floats`] gives it, end to end.
    pub rows: Vec<f64>,
    /// Bounds on the lengths of the rows. The row of an algebraic integer, whose length is at least √n,
    /// is within 9·2⁻⁵³ times this bound of the true one.
    pub lengths: Vec<f64>,
}

/// Elements in floats, end to end, and their lengths.
pub(super) fn rows_of(shape: Shape, elements: &[Conjugates]) -> Attempt<(Vec<f64>, Vec<f64>)> {
    let mut rows = Vec::with_capacity(shape.degree * shape.degree);
    for x in elements {
        shape.require(x, 64)?;
        shape.push_floats(x, &mut rows);
    }
    let length = |row: &[f64]| dot(row, row).sqrt();
    let lengths: Vec<f64> = rows.chunks_exact(shape.degree).map(length).collect();
    match lengths.iter().all(|length| length.is_normal()) {
        true => Ok((rows, lengths)),
        false => Err(Obstacle::Unsuitable),
    }
}

impl Lattice {
    pub fn new(shape: Shape, basis: Vec<Conjugates>) -> Attempt<Self> {
        let (rows, lengths) = rows_of(shape, &basis)?;
        Ok(Self {
            shape,
            basis: basis.into(),
            maker: None,
            rows,
            lengths,
        })
    }

    /// A lattice whose basis is computed only if it is asked for.
    pub fn of_floats(shape: Shape, rows: Vec<f64>, lengths: Vec<f64>, maker: Maker) -> Self {
        Self {
            shape,
            basis: OnceCell::new(),
            maker: Some(maker),
            rows,
            lengths,
        }
    }

    pub fn basis(&self) -> Attempt<&[Conjugates]> {
        if let Some(known) = self.basis.get() {
            return Ok(known);
        }
        let basis = collect_all((0..self.shape.degree).map(|k| self.element(k, &[1.0])))?;
        Ok(self.basis.get_or_init(|| basis))
    }

    pub fn into_basis(mut self) -> Attempt<Vec<Conjugates>> {
        self.basis()?;
        Ok(self.basis.take().unwrap_or_default())
    }

    #[inline]
    pub fn row(&self, k: usize) -> &[f64] {
        &self.rows[k * self.shape.degree..][..self.shape.degree]
    }

    /// The element whose coordinates are 0 before `first`.
    pub fn element(&self, first: usize, coordinates: &[f64]) -> Attempt<Conjugates> {
        let is_light = || coordinates.iter().map(|c| c.abs()).sum::<f64>() < LIGHT;
        match (self.basis.get(), &self.maker) {
            (None, Some(maker)) if is_light() => maker(first, coordinates),
            _ => self.shape.combination(coordinates, &self.basis()?[first..]),
        }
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
