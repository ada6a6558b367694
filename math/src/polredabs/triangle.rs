//! One stage of LLL reduction: a basis as a lower triangular matrix of floats, which plane rotations
//! keep triangular, with the exact transformation that led to it.

use super::frame::{Frame, dot, nearest, subtract};
use super::lattice::Lattice;
use super::vector::unrolled;

const LOVASZ: f64 = 0.99;
/// Integers below this are exact in an `f64`, with room for one more sum.
const EXACT: f64 = (1u64 << 52) as f64;
/// A stage ends when a row has lost this factor of its accuracy.
const LOSS: f64 = (1u64 << 40) as f64;
/// The basis counts as reduced if no row has lost more than this.
const SLIGHT_LOSS: f64 = (1u64 << 30) as f64;
const MOST_SWAPS: usize = 1_000_000;

pub(super) struct Triangle {
    pub n: usize,
    pub lower: Vec<f64>,
    pub transformation: Vec<f64>,
    pub is_unchanged: bool,
    first_spreads: Vec<f64>,
    rows: Vec<Measures>,
}

#[derive(Clone, Copy)]
struct Measures {
    length: f64,
    /// A bound on the row's coefficients in the transformation.
    weight: f64,
    /// The length that the row's rounding error is relative to.
    spread: f64,
}

/// Why a stage ended before the basis was reduced.
pub(super) enum Stop {
    Inaccurate,
    /// Subtracting `other` so many times from `row` would overflow the transformation.
    TooLarge {
        row: usize,
        times: f64,
        other: usize,
    },
}

/// Σ |c| and Σ |c|·length
#[inline(always)]
fn absolute_sums(coefficients: &[f64], lengths: &[f64]) -> (f64, f64) {
    let mut lanes = [[0.0; 4]; 2];
    let ((c4, c_rest), (l4, l_rest)) = (coefficients.as_chunks::<4>(), lengths.as_chunks::<4>());
    let mut add = |coefficients: &[f64], lengths: &[f64]| {
        for (i, (c, length)) in coefficients.iter().zip(lengths).enumerate() {
            lanes[0][i] += c.abs();
            lanes[1][i] += c.abs() * length;
        }
    };
    c4.iter().zip(l4).for_each(|(c, lengths)| add(c, lengths));
    add(c_rest, l_rest);
    lanes.map(|x| (x[0] + x[2]) + (x[1] + x[3])).into()
}

/// The methods that are inlined take n again, since it is a constant in most copies of them.
impl Triangle {
    pub fn new(lattice: &Lattice) -> Self {
        let lower = Frame::new(&lattice.rows, &lattice.lengths).lower;
        Self::of_rows(lower, lattice.lengths.clone())
    }

    /// From a lower triangular matrix, and for each row the length that its error is relative to.
    pub fn of_rows(lower: Vec<f64>, spreads: Vec<f64>) -> Self {
        let n = spreads.len();
        let measures = |(row, &spread): (&[f64], &f64)| Measures {
            length: dot(row, row).sqrt(),
            weight: 1.0,
            spread,
        };
        Self {
            n,
            transformation: Self::identity(n),
            is_unchanged: true,
            rows: lower.chunks(n).zip(&spreads).map(measures).collect(),
            lower,
            first_spreads: spreads,
        }
    }

    pub fn spread(&self, k: usize) -> f64 {
        self.rows[k].spread
    }

    /// No row of the transformation has coefficients that add up to more than this in size.
    pub fn largest_weight(&self) -> f64 {
        self.rows.iter().fold(1.0, |most, row| row.weight.max(most))
    }

    pub fn identity(n: usize) -> Vec<f64> {
        let mut matrix = vec![0.0; n * n];
        matrix.iter_mut().step_by(n + 1).for_each(|x| *x = 1.0);
        matrix
    }

    pub fn is_accurate(&self) -> bool {
        let accurate = |row: &Measures| row.spread < SLIGHT_LOSS * row.length;
        self.rows.iter().all(accurate)
    }

    /// Reduces the rows before `end`, given that those before `start` are reduced.
    pub fn reduce(&mut self, start: usize, end: usize) -> Result<(), Stop> {
        let n = self.n;
        unrolled!(n in [2, 3, 4, 6, 8, 9, 12, 16, 18, 24], self.reduce_in(n, start, end))
    }

    #[inline(always)]
    fn reduce_in(&mut self, n: usize, start: usize, end: usize) -> Result<(), Stop> {
        let (mut k, mut swaps) = (start.max(1), 0);
        while k < end {
            self.size_reduce(n, k)?;
            // The row sinks as far as it can. It stays size-reduced on the way.
            let from = k;
            while k > 0 {
                let (a, b) = (self.lower[k * n + k - 1], self.lower[k * n + k]);
                if a * a + b * b >= LOVASZ * self.lower[(k - 1) * (n + 1)].powi(2) {
                    break;
                }
                self.swap(n, k);
                k -= 1;
            }
            swaps += from - k;
            if swaps > MOST_SWAPS {
                return Err(Stop::Inaccurate);
            }
            k += 1;
        }
        Ok(())
    }

    /// Exchanges rows k - 1 and k.
    #[inline(always)]
    pub fn swap(&mut self, n: usize, k: usize) {
        for matrix in [&mut self.lower, &mut self.transformation] {
            let (first, second) = matrix[(k - 1) * n..][..2 * n].split_at_mut(n);
            first.swap_with_slice(second);
        }
        self.rows.swap(k - 1, k);
        self.is_unchanged = false;
        let corner = (k - 1) * (n + 1);
        let (a, b) = (self.lower[corner], self.lower[corner + 1]);
        let length = (a * a + b * b).sqrt();
        let (cos, sin) = (a / length, b / length);
        (self.lower[corner], self.lower[corner + 1]) = (length, 0.0);
        for row in self.lower[k * n..].chunks_exact_mut(n) {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (cos * x + sin * y, sin * x - cos * y);
        }
    }

    /// Subtracts an earlier row.
    #[inline(always)]
    pub fn subtract(&mut self, n: usize, row: usize, times: f64, other: usize) -> Result<(), Stop> {
        let weight = self.rows[row].weight + times.abs() * self.rows[other].weight;
        if weight >= EXACT {
            return Err(Stop::TooLarge { row, times, other });
        }
        (self.rows[row].weight, self.is_unchanged) = (weight, false);
        for matrix in [&mut self.lower, &mut self.transformation] {
            let (before, rest) = matrix.split_at_mut(row * n);
            subtract(&mut rest[..n], times, &before[other * n..][..n]);
        }
        Ok(())
    }

    #[inline(always)]
    fn size_reduce(&mut self, n: usize, k: usize) -> Result<(), Stop> {
        let mut changed = false;
        // A component below this is rounding error, not something to reduce.
        let floor = self.rows[k].length * 2f64.powi(-44);
        for j in (0..k).rev() {
            let (component, diagonal) = (self.lower[k * n + j], self.lower[j * (n + 1)]);
            if component.abs() > 0.51 * diagonal && component.abs() > floor {
                let times = nearest(component / diagonal);
                if !times.is_finite() {
                    return Err(Stop::Inaccurate);
                }
                self.subtract(n, k, times, j)?;
                changed = true;
            }
        }
        if !changed {
            return Ok(());
        }
        let (row, coefficients) = (
            &self.lower[k * n..][..n],
            &self.transformation[k * n..][..n],
        );
        let (weight, spread) = absolute_sums(coefficients, &self.first_spreads[..n]);
        let length = dot(row, row).sqrt();
        self.rows[k] = Measures {
            length,
            weight,
            spread,
        };
        match spread < LOSS * length {
            true => Ok(()),
            false => Err(Stop::Inaccurate),
        }
    }
}
