//! LLL reduction in floating point, with the exact rows brought up to date only when the floats
//! have lost their accuracy. Every change to the exact rows is unimodular, so rounding can spoil
//! the quality of the basis but never the lattice.

use rug::Integer;

use super::conjugates::{Conjugates, Shape};
use super::frame::{Frame, dot, nearest, subtract};
use super::{Attempt, Obstacle};

/// The squares of numbers with more bits than this overflow an `f64`.
pub(super) const LARGEST_SIZE: u32 = 505;
const LOVASZ: f64 = 0.99;
/// Integers below this are exact in an `f64`, with room for one more sum.
const EXACT: f64 = (1u64 << 52) as f64;
/// The floats are renewed when a row has lost this factor of its accuracy.
const LOSS: f64 = (1u64 << 36) as f64;
const MOST_STEPS: usize = 1_000_000;

pub(super) struct Reduced {
    pub basis: Vec<Conjugates>,
    pub frame: Frame,
    /// The new basis in terms of the old.
    pub transformation: Vec<Vec<Integer>>,
}

struct Reduction {
    shape: Shape,
    /// The error bounds of the original rows.
    noise: Vec<u32>,
    /// The values of each row, followed by its coefficients in the original rows.
    exact: Vec<Conjugates>,
    frame: Frame,
    /// The current rows in terms of `exact`.
    pending: Vec<Vec<f64>>,
    /// For each row, the length that its rounding error is relative to.
    spread: Vec<f64>,
}

/// A reduced basis of the lattice that `rows` span.
pub(super) fn reduce(shape: Shape, mut rows: Vec<Conjugates>) -> Attempt<Reduced> {
    for (k, row) in rows.iter_mut().enumerate() {
        row.values
            .extend((0..shape.degree).map(|j| if j == k { 1.into() } else { Integer::new() }));
    }
    let mut state = Reduction::new(shape, rows.iter().map(|row| row.noise).collect(), rows)?;
    if shape.degree == 1 {
        return Ok(state.finish());
    }
    let mut k = 1;
    for _ in 0..MOST_STEPS {
        if k >= shape.degree {
            let stale = (0..shape.degree).any(|i| state.has_lost(i, 1e4));
            state = state.renewed()?;
            if !stale {
                return Ok(state.finish());
            }
            k = 1;
        }
        state.frame.orthogonalise(k);
        match state.size_reduce(k) {
            Progress::TooLarge(j, times) => state = state.subtract_exactly(k, times, j)?,
            Progress::Changed if state.has_lost(k, LOSS) => state = state.renewed()?,
            Progress::Changed => {}
            Progress::Done => {
                let Frame {
                    mu, norms, rows, ..
                } = &mut state.frame;
                if norms[k] >= (LOVASZ - mu[k][k - 1].powi(2)) * norms[k - 1] {
                    k += 1;
                    continue;
                }
                rows.swap(k, k - 1);
                state.pending.swap(k, k - 1);
                state.spread.swap(k, k - 1);
                match k {
                    1 => state.frame.orthogonalise(0),
                    _ => k -= 1,
                }
            }
        }
    }
    Err(Obstacle::Unsuitable)
}

enum Progress {
    /// The row is size-reduced, and its Gram–Schmidt data are accurate.
    Done,
    Changed,
    /// Subtracting this row so many times would overflow the pending transformation.
    TooLarge(usize, f64),
}

impl Reduction {
    fn new(shape: Shape, noise: Vec<u32>, mut exact: Vec<Conjugates>) -> Attempt<Self> {
        // The whole transformation bounds the error far better than the sum of its stages.
        for row in &mut exact {
            let terms = row.values[shape.degree..]
                .iter()
                .zip(&noise)
                .filter(|(c, _)| !c.is_zero());
            let largest = terms.map(|(c, noise)| c.significant_bits() + noise).max();
            row.noise = largest.unwrap_or(0) + shape.degree.next_power_of_two().ilog2();
            shape.require(row, 64)?;
        }
        let rows: Vec<_> = exact.iter().map(|row| shape.floats(row)).collect();
        let spread: Vec<f64> = rows.iter().map(|row| dot(row, row).sqrt()).collect();
        if !spread.iter().all(|length| length.is_normal()) {
            return Err(Obstacle::Unsuitable);
        }
        let unit = |k| {
            (0..shape.degree)
                .map(|j| f64::from(u8::from(j == k)))
                .collect()
        };
        Ok(Self {
            shape,
            noise,
            exact,
            frame: Frame::new(rows),
            pending: (0..shape.degree).map(unit).collect(),
            spread,
        })
    }

    fn finish(mut self) -> Reduced {
        let transformation = self
            .exact
            .iter_mut()
            .map(|row| row.values.split_off(self.shape.degree))
            .collect();
        Reduced {
            basis: self.exact,
            frame: self.frame,
            transformation,
        }
    }

    fn current_rows(&mut self) -> Attempt<Vec<Conjugates>> {
        // A row that has only changed its place is moved, once the others have been computed.
        let source = |row: &[f64]| {
            row.iter()
                .position(|&c| c == 1.0)
                .filter(|_| dot(row, row) == 1.0)
        };
        let mut rows = Vec::with_capacity(self.exact.len());
        for row in &self.pending {
            rows.push(match source(row) {
                Some(_) => Conjugates::default(),
                None => Conjugates::with_float_coefficients(row, &self.exact)?,
            });
        }
        for (row, coefficients) in rows.iter_mut().zip(&self.pending) {
            if let Some(j) = source(coefficients) {
                *row = std::mem::take(&mut self.exact[j]);
            }
        }
        Ok(rows)
    }

    fn renewed(mut self) -> Attempt<Self> {
        let rows = self.current_rows()?;
        Self::new(self.shape, self.noise, rows)
    }

    fn subtract_exactly(mut self, k: usize, times: f64, j: usize) -> Attempt<Self> {
        let mut rows = self.current_rows()?;
        rows[k] = Conjugates::with_float_coefficients(&[-times, 1.0], [&rows[j], &rows[k]])?;
        Self::new(self.shape, self.noise, rows)
    }

    fn has_lost(&self, k: usize, factor: f64) -> bool {
        (self.spread[k] / factor).powi(2) > dot(&self.frame.rows[k], &self.frame.rows[k])
    }

    fn size_reduce(&mut self, k: usize) -> Progress {
        let Frame {
            rows, mu, norms, ..
        } = &mut self.frame;
        // A component below this is rounding error, not something to reduce.
        let floor = dot(&rows[k], &rows[k]) * 2f64.powi(-84);
        let mut progress = Progress::Done;
        for j in (0..k).rev() {
            if mu[k][j].abs() <= 0.51 || mu[k][j].powi(2) * norms[j] < floor {
                continue;
            }
            let times = nearest(mu[k][j]);
            if !self.pending[k]
                .iter()
                .zip(&self.pending[j])
                .all(|(x, y)| x.abs() + (times * y).abs() < EXACT)
            {
                return Progress::TooLarge(j, times);
            }
            for (matrix, width) in [
                (&mut *rows, usize::MAX),
                (&mut self.pending, usize::MAX),
                (&mut *mu, j),
            ] {
                let (before, rest) = matrix.split_at_mut(k);
                subtract(
                    &mut rest[0],
                    times,
                    &before[j][..width.min(before[j].len())],
                );
            }
            mu[k][j] -= times;
            self.spread[k] = self.spread[k].hypot(times * self.spread[j]);
            if times.abs() > 1e4 {
                progress = Progress::Changed;
            }
        }
        if self.has_lost(k, LOSS) {
            Progress::Changed
        } else {
            progress
        }
    }
}
