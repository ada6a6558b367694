//! Vectors modulo a small odd prime, in floats. They hold integers below 2⁵³ exactly, and unlike words
//! they are multiplied and reduced several at a time, with no division.

use std::borrow::Cow;

use super::vectors::Vectors;
use crate::polredabs::ring::{ResidueRing, Residues};
use crate::polredabs::table::MultiplicationTable;
use crate::polredabs::vector::{unrolled, widest};

/// Below this prime, a sum of 64 products of reduced entries is below [`REDUCIBLE`].
const PRIME_LIMIT: i64 = 1 << 23;
const REDUCIBLE: i64 = 1 << 50;
/// Adding this rounds a float below 2⁵¹ to an integer, which is then in the last bits.
const SHIFT: f64 = (3u64 << 51) as f64;

pub(in crate::polredabs) struct Floats<'a, R> {
    field: &'a R,
    n: usize,
    /// A vector is filled up with zeros to a multiple of four entries.
    stride: usize,
    reduction: Reduction,
}

#[derive(Clone, Copy)]
struct Reduction {
    p: f64,
    reciprocal: f64,
}

impl Reduction {
    /// For an integer below [`REDUCIBLE`] in size, the quotient is within 1/2 + 1/(2p) of the true
    /// one. So the result is at most (p + 1)/2 in size.
    #[inline(always)]
    fn apply(self, x: f64) -> f64 {
        x - (x * self.reciprocal + SHIFT - SHIFT) * self.p
    }
}

impl<'a, R: ResidueRing> Floats<'a, R> {
    pub fn new(field: &'a R, n: usize) -> Option<Self> {
        let p = R::to_word(field.modulus()).filter(|p| (3..PRIME_LIMIT).contains(p))? as f64;
        Some(Self {
            field,
            n,
            stride: n.next_multiple_of(4),
            reduction: Reduction {
                p,
                reciprocal: p.recip(),
            },
        })
    }
}

impl<R: ResidueRing> Vectors<R> for Floats<'_, R> {
    type Entry = f64;

    fn stride(&self) -> usize {
        self.stride
    }

    fn reduce(&self, coordinates: &[R::Residue]) -> Vec<f64> {
        let word = |c| {
            let small = R::to_word(c).filter(|c| c.abs() < REDUCIBLE);
            let word = small.or_else(|| R::to_word(&self.field.reduce(c)));
            word.expect("the prime fits a word")
        };
        let mut floats = Vec::with_capacity(coordinates.len() / self.n * self.stride);
        for x in coordinates.chunks(self.n) {
            floats.extend(x.iter().map(|c| self.reduction.apply(word(c) as f64)));
            (self.n..self.stride).for_each(|_| floats.push(0.0));
        }
        floats
    }

    fn lift(&self, x: &[f64]) -> Residues<R> {
        x[..self.n].iter().map(|&c| (c as i64).into()).collect()
    }

    fn identity(&self) -> Vec<f64> {
        let mut identity = vec![0.0; self.n * self.stride];
        (0..self.n).for_each(|i| identity[i * self.stride + i] = 1.0);
        identity
    }

    fn products<'a>(&self, table: &'a MultiplicationTable) -> Cow<'a, [f64]> {
        // The entries of a reduced vector add up to at most n·p in size.
        match table.floats_below(REDUCIBLE as f64 / (self.n as f64 * self.reduction.p)) {
            Some(floats) => floats.into(),
            None => self.reduce(&table.residues(self.field)).into(),
        }
    }

    fn images(&self, space: &[f64], matrix: &[f64], width: usize) -> Vec<f64> {
        images(self.reduction, self.stride, space, matrix, width)
    }

    fn kernel(&self, space: &[f64], images: &[f64]) -> Vec<f64> {
        kernel(self.reduction, self.stride, space, images)
    }
}

fn images(
    reduction: Reduction,
    stride: usize,
    space: &[f64],
    matrix: &[f64],
    width: usize,
) -> Vec<f64> {
    #[inline(always)]
    fn columns<const COUNT: usize>(x: &[f64], matrix: &[f64], width: usize) -> [f64; COUNT] {
        let (mut sums, mut rest) = ([0.0; COUNT], matrix);
        for c in x {
            let Some(row) = rest.first_chunk::<COUNT>() else {
                break;
            };
            (0..COUNT).for_each(|k| sums[k] += c * row[k]);
            rest = rest.get(width..).unwrap_or_default();
        }
        sums
    }
    widest(
        #[inline(always)]
        || {
            let mut images = Vec::with_capacity(space.len() / stride * width);
            for x in space.chunks(stride) {
                let mut at = 0;
                while at < width {
                    let rest = &matrix[at..];
                    match width - at {
                        4 => images.extend(columns::<4>(x, rest, width)),
                        8 => images.extend(columns::<8>(x, rest, width)),
                        12 => images.extend(columns::<12>(x, rest, width)),
                        _ => images.extend(columns::<16>(x, rest, width)),
                    }
                    at += 16;
                }
            }
            images.iter_mut().for_each(|x| *x = reduction.apply(*x));
            images
        },
    )
}

fn kernel(reduction: Reduction, stride: usize, space: &[f64], images: &[f64]) -> Vec<f64> {
    unrolled!(stride in [4, 8, 12], {
        // Each row is an image and then its source.
        let mut rows = Vec::with_capacity(2 * space.len());
        for (image, source) in images.chunks_exact(stride).zip(space.chunks_exact(stride)) {
            rows.extend_from_slice(image);
            rows.extend_from_slice(source);
        }
        let (mut kernel, mut rest) = (Vec::with_capacity(space.len()), &mut rows[..]);
        while let Some((row, later)) = rest.split_at_mut_checked(2 * stride) {
            let nonzero = (0..stride).fold(0, |bits, k| bits | u64::from(row[k] != 0.0) << k);
            if nonzero == 0 {
                kernel.extend_from_slice(&row[stride..]);
            } else {
                let k = nonzero.trailing_zeros() as usize;
                eliminate(reduction, k, row, later);
            }
            rest = later;
        }
        kernel
    })
}

/// Clears column k of the later rows, without dividing.
#[inline(always)]
fn eliminate(reduction: Reduction, k: usize, row: &[f64], later: &mut [f64]) {
    for other in later.chunks_exact_mut(row.len()) {
        let (a, b) = (row[k], other[k]);
        for (x, y) in other
            .as_chunks_mut::<4>()
            .0
            .iter_mut()
            .zip(row.as_chunks::<4>().0)
        {
            *x = std::array::from_fn(|i| reduction.apply(a * x[i] - b * y[i]));
        }
    }
}
