//! The multiplication of an order, exactly.

use std::any::Any;
use std::cell::{OnceCell, RefCell};

use rug::Integer;

use super::ring::{Constants, ResidueRing, Residues};
use super::word::Word;
use crate::arith::integer::zeros;
use crate::arith::matrix::{Matrix, combination, determinant};

pub(super) struct MultiplicationTable {
    pub one: Vec<Integer>,
    /// Coordinate k of basis element i times basis element j, at (i·n + j)·n + k.
    constants: Constants,
    /// What is to be added to the constants that are too large for that: even numbers, by position.
    excess: Vec<(usize, Integer)>,

    floats: OnceCell<Vec<f64>>,
    /// Those products modulo 2, with a bit for each coordinate.
    parities: OnceCell<Vec<u64>>,
    /// Pairs of a prime and the socle modulo it, in any kind of vectors.
    pub socles: RefCell<Vec<Box<dyn Any>>>,
    trace_form: OnceCell<Vec<i128>>,
}

impl MultiplicationTable {
    /// Constants in words are smaller than this, so that a trace fits a word with room to spare.
    pub const LIMIT: i64 = 1 << 53;

    pub fn new(one: Vec<Integer>, constants: Vec<i64>, excess: Vec<(usize, Integer)>) -> Self {
        Self {
            one,
            excess,
            constants: Constants::new(constants),
            floats: OnceCell::new(),
            parities: OnceCell::new(),
            socles: RefCell::default(),
            trace_form: OnceCell::new(),
        }
    }

    pub fn degree(&self) -> usize {
        self.one.len()
    }

    /// Whether some constant is too large for a word.
    pub fn is_large(&self) -> bool {
        !self.excess.is_empty()
    }

    /// All the constants, if they are smaller than a limit below 2⁵³. Each product is filled up with
    /// zeros to a multiple of four coordinates.
    pub fn floats_below(&self, limit: f64) -> Option<&[f64]> {
        let padded = || {
            let (n, stride) = (self.degree(), self.degree().next_multiple_of(4));
            let mut floats = Vec::with_capacity(n * n * stride);
            for product in self.constants.words.chunks(n) {
                floats.extend(product.iter().map(|&c| c as f64));
                (n..stride).for_each(|_| floats.push(0.0));
            }
            floats
        };
        let are_small = !self.is_large() && (self.constants.bound as f64) < limit;
        are_small.then(|| &self.floats.get_or_init(padded)[..])
    }

    /// All the constants.
    pub fn residues<R: ResidueRing>(&self, ring: &R) -> Residues<R> {
        self.matrix(ring, &[1.into()])
    }

    /// The products of `x` with the basis.
    pub fn matrix<R: ResidueRing>(&self, ring: &R, x: &[R::Residue]) -> Residues<R> {
        let mut sums = ring.combination(x, &self.constants);
        for (at, more) in &self.excess {
            let (row, column) = (at / sums.len(), at % sums.len());
            sums[column] = ring.dot(&sums[column], [(&x[row], &ring.residue(more))]);
        }
        sums
    }

    /// The matrix of Tr(xy), not reduced.
    pub fn trace_form<R: ResidueRing>(&self, ring: &R) -> Residues<R> {
        if self.is_large() {
            return self.large_trace_form(ring);
        }
        self.exact_trace_form()
            .iter()
            .map(|&x| ring.congruent(x))
            .collect()
    }

    /// For a table that is not large.
    fn exact_trace_form(&self) -> &[i128] {
        self.trace_form.get_or_init(|| {
            let (n, words) = (self.degree(), &self.constants.words);
            let trace = |matrix: &[i64]| matrix.iter().step_by(n + 1).sum();
            let traces: Vec<i64> = words.chunks_exact(n * n).map(trace).collect();
            let term = |(&c, &trace): (&i64, &i64)| i128::from(c) * i128::from(trace);
            let mut form = vec![0; n * n];
            for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                let entry = words[(i * n + j) * n..].iter().zip(&traces).map(term).sum();
                (form[i * n + j], form[j * n + i]) = (entry, entry);
            }
            form
        })
    }

    /// The size of the discriminant, if the degree is at most 4 and words can compute it.
    pub fn small_discriminant(&self) -> Option<u64> {
        /// By expansion along the first of the rows that are left, which has a bit for each column.
        fn minor(form: &[i128], n: usize, columns: u64) -> Option<i128> {
            let row = &form[n * (n - columns.count_ones() as usize)..];
            let mut terms = set_bits(columns).map(|j| match columns ^ 1 << j {
                0 => Some(row[j]),
                others => row[j].checked_mul(minor(form, n, others)?),
            });
            terms.try_fold(0, |sum: i128, term| term?.checked_sub(sum))
        }
        let n = Some(self.degree()).filter(|&n| n <= 4 && !self.is_large())?;
        let determinant = minor(self.exact_trace_form(), n, (1 << n) - 1)?;
        determinant.unsigned_abs().try_into().ok()
    }

    fn large_trace_form<R: ResidueRing>(&self, ring: &R) -> Residues<R> {
        let (n, zero, one) = (self.degree(), R::Residue::default(), R::Residue::from(1));
        let all = self.residues(ring);
        let trace = |matrix: &[R::Residue]| {
            ring.dot(&zero, matrix.iter().step_by(n + 1).map(|c| (c, &one)))
        };
        let traces: Residues<R> = all.chunks_exact(n * n).map(trace).collect();
        let entry = |product: &[R::Residue]| ring.dot(&zero, product.iter().zip(&traces));
        all.chunks_exact(n).map(entry).collect()
    }

    /// Σ x\[i\]·c\[i\]\[j\]\[k\] as a matrix in j and k, or if `by_last` Σ x\[k\]·c\[i\]\[j\]\[k\] in i and j.
    fn contracted(&self, x: &[Integer], by_last: bool) -> Matrix {
        let n = self.degree();
        let mut matrix = Vec::from_iter((0..n).map(|_| zeros(n)));
        let place = |[i, j, k]: [usize; 3]| if by_last { (k, i, j) } else { (i, j, k) };
        let mut words = self.constants.words.iter();
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            for (k, &word) in (0..n).zip(&mut words).filter(|(_, word)| **word != 0) {
                let (index, row, column) = place([i, j, k]);
                if !x[index].is_zero() {
                    matrix[row][column] += &x[index] * word;
                }
            }
        }
        for (at, more) in &self.excess {
            let (index, row, column) = place([at / n / n, at / n % n, at % n]);
            matrix[row][column] += &x[index] * more;
        }
        matrix
    }

    /// The exact products of `x` with the basis.
    fn multiples(&self, x: &[Integer]) -> Matrix {
        self.contracted(x, false)
    }

    pub fn product(&self, x: &[Integer], y: &[Integer]) -> Vec<Integer> {
        combination(x, &self.multiples(y))
    }

    pub fn norm(&self, x: &[Integer]) -> Integer {
        determinant(self.multiples(x))
    }

    /// The determinant of the trace form.
    pub fn discriminant(&self) -> Integer {
        let n = self.degree();
        let trace = |matrix: &[i64]| Integer::from(matrix.iter().step_by(n + 1).sum::<i64>());
        let mut traces = Vec::from_iter(self.constants.words.chunks_exact(n * n).map(trace));
        for (at, more) in self.excess.iter().filter(|(at, _)| at / n % n == at % n) {
            traces[at / n / n] += more;
        }
        determinant(self.contracted(&traces, true))
    }

    /// The products of the basis modulo 2, each with a bit for each coordinate.
    pub fn parities(&self) -> &[u64] {
        self.parities.get_or_init(|| {
            let products = self.constants.words.chunks_exact(self.degree());
            products.map(Word::parities).collect()
        })
    }
}

/// The positions of the bits that are set.
pub(super) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}
