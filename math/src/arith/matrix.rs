//! Exact linear algebra over Z, by Bareiss's elimination: every entry that it meets is a minor, so
//! every division is exact.

use rug::Integer;

use crate::arith::integer::zeros;

/// The rows of a matrix.
pub(crate) type Matrix = Vec<Vec<Integer>>;

/// x·matrix, for a matrix with at least one row.
pub(crate) fn combination(x: &[Integer], matrix: &[Vec<Integer>]) -> Vec<Integer> {
    let mut sum = zeros(matrix[0].len());
    for (c, row) in x.iter().zip(matrix).filter(|(c, _)| !c.is_zero()) {
        let terms = sum.iter_mut().zip(row).filter(|(_, x)| !x.is_zero());
        terms.for_each(|(total, x)| *total += c * x);
    }
    sum
}

/// The determinant of a square matrix with at least one row.
pub(crate) fn determinant(matrix: Matrix) -> Integer {
    Elimination::new(matrix).map_or_else(Integer::new, |done| match done.is_odd {
        true => -done.last_pivot().clone(),
        false => done.last_pivot().clone(),
    })
}

/// An invertible square matrix A, made triangular.
pub(crate) struct Elimination {
    /// Below the diagonal, each entry is as it was when its column was cleared.
    rows: Matrix,
    /// Where each row came from, and whether that permutation is odd.
    sources: Vec<usize>,
    is_odd: bool,
}

impl Elimination {
    /// `None` if the matrix is singular.
    pub fn new(mut rows: Matrix) -> Option<Self> {
        let (n, mut is_odd) = (rows.len(), false);
        let mut sources = Vec::from_iter(0..n);
        for k in 0..n {
            let nonzero = (k..n).filter(|&i| !rows[i][k].is_zero());
            let least = nonzero.min_by_key(|&i| rows[i][k].significant_bits())?;
            rows.swap(k, least);
            sources.swap(k, least);
            is_odd ^= least != k;
            let (done, later) = rows.split_at_mut(k + 1);
            let before = pivot_before(done, k);
            for row in later {
                let (left, right) = row.split_at_mut(k + 1);
                for (x, y) in right.iter_mut().zip(&done[k][k + 1..]) {
                    eliminate(x, &done[k][k], &left[k], y, before);
                }
            }
        }
        Some(Self {
            rows,
            sources,
            is_odd,
        })
    }

    /// The determinant, up to sign.
    pub fn last_pivot(&self) -> &Integer {
        pivot_before(&self.rows, self.rows.len())
    }

    /// The column x with Ax = b, times [`Self::last_pivot`]. Entries that `b` lacks are 0.
    pub fn solve(&self, b: &[Integer]) -> Vec<Integer> {
        let entry = |&source: &usize| b.get(source).cloned().unwrap_or_default();
        let mut x = Vec::from_iter(self.sources.iter().map(entry));
        for k in 0..x.len() {
            let (done, later) = x.split_at_mut(k + 1);
            let (pivot, before) = (&self.rows[k][k], pivot_before(&self.rows, k));
            for (x, row) in later.iter_mut().zip(&self.rows[k + 1..]) {
                eliminate(x, pivot, &row[k], &done[k], before);
            }
        }
        for (k, row) in self.rows.iter().enumerate().rev() {
            let (open, known) = x.split_at_mut(k + 1);
            open[k] *= self.last_pivot();
            open[k] -= Integer::dot(row[k + 1..].iter().zip(&*known));
            open[k].div_exact_mut(&row[k]);
        }
        x
    }
}

fn pivot_before(rows: &[Vec<Integer>], k: usize) -> &Integer {
    k.checked_sub(1).map_or(Integer::ONE, |k| &rows[k][k])
}

/// x becomes (pivot·x - times·y)/before.
fn eliminate(x: &mut Integer, pivot: &Integer, times: &Integer, y: &Integer, before: &Integer) {
    *x *= pivot;
    *x -= times * y;
    if !x.is_zero() && *before != 1 {
        x.div_exact_mut(before);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn by_cofactors(matrix: &[Vec<Integer>]) -> Integer {
        let Some((first, rest)) = matrix.split_first() else {
            return 1.into();
        };
        let term = |(j, c): (usize, &Integer)| {
            let minor = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat());
            by_cofactors(&Vec::from_iter(minor)) * c * [1, -1][j % 2]
        };
        first.iter().enumerate().map(term).sum()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn determinants_and_solutions_are_right(
            n in 1..6usize,
            entries in prop::collection::vec(prop_oneof![Just(0), -2..=2i64, any::<i64>()], 30),
        ) {
            let rows = entries.chunks(5).map(|row| Vec::from_iter(row[..n].iter().map(|&c| c.into())));
            let mut matrix: Matrix = rows.take(n + 1).collect();
            let b = matrix.pop().unwrap();
            prop_assert_eq!(determinant(matrix.clone()), by_cofactors(&matrix));
            if let Some(done) = Elimination::new(matrix.clone()) {
                let x = done.solve(&b);
                for (row, b) in matrix.iter().zip(b) {
                    prop_assert_eq!(Integer::from(Integer::dot(row.iter().zip(&x))), b * done.last_pivot());
                }
            }
        }
    }
}
