//! A lattice basis in floating point, with its Gram–Schmidt vectors.

pub(super) struct Frame {
    pub rows: Vec<Vec<f64>>,
    orthogonal: Vec<Vec<f64>>,
    /// `mu[k][j]`, for j < k, is the coefficient of the j-th orthogonal vector in row k.
    pub mu: Vec<Vec<f64>>,
    /// The squared lengths of the orthogonal vectors.
    pub norms: Vec<f64>,
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a4, a_rest), (b4, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (x, y) in a4.iter().zip(b4) {
        (0..4).for_each(|i| lanes[i] += x[i] * y[i]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]) + rest
}

/// a -= times·b
pub(super) fn subtract(a: &mut [f64], times: f64, b: &[f64]) {
    a.iter_mut().zip(b).for_each(|(x, y)| *x -= times * y);
}

/// The nearest integer, without the library call that `f64::round` costs on baseline x86-64.
pub(super) fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    if x.abs() < SHIFT {
        (x.abs() + SHIFT - SHIFT).copysign(x)
    } else {
        x
    }
}

impl Frame {
    pub fn new(rows: Vec<Vec<f64>>) -> Self {
        let n = rows.len();
        let mut frame = Self {
            orthogonal: rows.clone(),
            rows,
            mu: vec![vec![0.0; n]; n],
            norms: vec![0.0; n],
        };
        (0..n).for_each(|k| frame.orthogonalise(k));
        frame
    }

    /// Brings row k up to date, given that the rows before it are.
    pub fn orthogonalise(&mut self, k: usize) {
        let (before, rest) = self.orthogonal.split_at_mut(k);
        let vector = &mut rest[0];
        vector.copy_from_slice(&self.rows[k]);
        for (j, earlier) in before.iter().enumerate() {
            self.mu[k][j] = dot(vector, earlier) / self.norms[j];
            subtract(vector, self.mu[k][j], earlier);
        }
        self.norms[k] = dot(vector, vector);
    }

    /// The coefficients of a lattice vector near `target`, which is left holding the difference.
    pub fn round(&self, target: &mut [f64]) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.rows.len()];
        for (k, c) in coefficients.iter_mut().enumerate().rev() {
            *c = nearest(dot(target, &self.orthogonal[k]) / self.norms[k]);
            subtract(target, *c, &self.rows[k]);
        }
        coefficients
    }

    pub fn combination(&self, coefficients: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; self.rows.len()];
        let terms = coefficients
            .iter()
            .zip(&self.rows)
            .filter(|(c, _)| **c != 0.0);
        terms.for_each(|(c, row)| subtract(&mut sum, -c, row));
        sum
    }
}
