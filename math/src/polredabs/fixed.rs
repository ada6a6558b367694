//! The geometry of a lattice in fixed point, for bases whose vectors differ too much in length for
//! floats. The bound is that of [`super::geometry`], with another ε.
//!
//! Let a unit be the last place, let every value be below V ≥ 1 and wrong by at most E ≥ 1 units.
//! A product of two rows is then wrong by at most 6n·V·E units. The decomposition truncates each μ,
//! which is at most 1, and each r, which is at most 2n·V²; so the matrix that it stands for is within
//! 4n²·V² units of the computed one. The search truncates only the n squares. Every dᵢ is at least
//! 1, so S ≥ Σ |xᵢ| ≥ 1, and ε = 16n²·V²·E units covers all three.

use rug::{Complete, Integer};

use super::conjugates::{Conjugates, Shape, log2_above};
use super::geometry::{Geometry, condition};
use super::lattice::Lattice;
use super::obstacle::{Attempt, Obstacle};

/// The slack is about 2 to minus this power for a vector as long as the longest of the basis.
const SLACK_PLACES: u32 = 64;

pub(super) struct Fixed {
    bits: u32,
    /// The values of each row.
    rows: Vec<Vec<Integer>>,
    /// `mu[j][k]` is μⱼₖ.
    mu: Vec<Vec<Integer>>,
    norms: Vec<Integer>,
    /// The slack is 2 to minus this power, relative to the norm.
    slack: u32,
}

impl Fixed {
    /// Also finishes the size reduction, which floats leave undone for the longest vectors, and
    /// returns the basis that the geometry is for.
    pub fn new(lattice: &Lattice) -> Attempt<(Self, Lattice)> {
        let (shape, bits, n) = (lattice.shape, lattice.shape.bits(), lattice.shape.degree);
        let mut fixed = Self {
            bits,
            rows: Vec::new(),
            mu: Vec::new(),
            norms: Vec::new(),
            slack: 0,
        };
        let values = |x: &Conjugates| (0..n).map(|i| shape.integer(x, i)).collect::<Vec<_>>();
        let mut basis: Vec<Conjugates> = Vec::with_capacity(n);
        for row in lattice.basis()? {
            let mut mu = fixed.projections(shape, &values(row));
            let mut multiples = vec![Integer::from(1); mu.len() + 1];
            for j in (0..mu.len()).rev() {
                multiples[j] = -fixed.rounded(&mu[j]);
                (mu.iter_mut().zip(&fixed.mu[j])).for_each(|(x, y)| *x += y * &multiples[j]);
            }
            let reduced = shape.combination(&multiples, basis.iter().chain([row]))?;
            let row = values(&reduced);
            let mu = fixed.projections(shape, &row);
            let along = mu.iter().zip(&fixed.norms);
            let along = along.map(|(mu, norm)| (mu.square_ref().complete() * norm) >> (2 * bits));
            let norm = (inner_product(shape, &row, &row) >> bits) - along.sum::<Integer>();
            if !norm.is_positive() || mu.iter().any(|mu| mu.significant_bits() > bits) {
                return Err(Obstacle::Precision);
            }
            basis.push(reduced);
            fixed.rows.push(row);
            fixed.mu.push(mu);
            fixed.norms.push(norm);
        }
        let lattice = Lattice::new(shape, basis)?;

        let entry = |at: usize| fixed.mu[at % n].get(at / n).map_or(0.0, |x| fixed.float(x));
        let mu: Vec<f64> = (0..n * n).map(entry).collect();
        let norms: Vec<f64> = fixed.norms.iter().map(|x| fixed.float(x)).collect();
        let kappa = condition(&mu, &norms, &lattice.lengths).ok_or(Obstacle::Unsuitable)?;
        let size = lattice
            .basis()?
            .iter()
            .fold(bits, |size, x| size.max(x.size))
            + 1
            - bits;
        fixed.slack = 2 * size + SLACK_PLACES;
        let growth = 2 * size + log2_above(48 * (n * n) as u64) + kappa.log2() as u32 + 1;
        for x in lattice.basis()? {
            shape.require(x, growth + fixed.slack)?;
        }
        Ok((fixed, lattice))
    }

    /// Makes the slack at least 2 to minus this power. Returns whether that changed it.
    pub fn widen_slack(&mut self, bits: u32) -> bool {
        let before = self.slack;
        self.slack = before.min(bits);
        self.slack < before
    }

    fn float(&self, x: &Integer) -> f64 {
        let (mantissa, exponent) = x.to_f64_exp();
        mantissa * 2f64.powi(exponent as i32 - self.bits as i32)
    }

    fn rounded(&self, x: &Integer) -> Integer {
        ((x >> (self.bits - 1)).complete() + 1u32) >> 1u32
    }

    /// The coefficients of `row` on the orthogonal vectors so far.
    fn projections(&self, shape: Shape, row: &[Integer]) -> Vec<Integer> {
        let mut products: Vec<Integer> = Vec::new();
        for (earlier, mu) in self.rows.iter().zip(&self.mu) {
            let along = Integer::from(Integer::dot(mu.iter().zip(&products)));
            products.push((inner_product(shape, row, earlier) - along) >> self.bits);
        }
        let quotient = |(product, norm): (Integer, &Integer)| (product << self.bits) / norm;
        products
            .into_iter()
            .zip(&self.norms)
            .map(quotient)
            .collect()
    }
}

/// The bilinear form of the T₂ norm, with twice the usual binary places.
fn inner_product(shape: Shape, a: &[Integer], b: &[Integer]) -> Integer {
    let sum = |from: usize| Integer::from(Integer::dot(a[from..].iter().zip(&b[from..])));
    sum(0) + sum(shape.real)
}

impl Geometry for Fixed {
    type Real = Integer;

    fn moved(&self, centre: &Integer, x: f64, j: usize, k: usize) -> Integer {
        centre.clone() - &self.mu[j][k] * x as i64
    }

    fn nearest(&self, centre: &Integer) -> (f64, f64) {
        let x = self.rounded(centre);
        let above = (&x << self.bits).complete() <= *centre;
        (x.to_f64(), if above { 1.0 } else { -1.0 })
    }

    fn norm(&self, k: usize, forced: &Integer, x: f64, centre: &Integer) -> Integer {
        let offset = (Integer::from(x as i64) << self.bits) - centre;
        ((offset.square() * &self.norms[k]) >> (2 * self.bits)) + forced
    }

    fn with_slack(&self, norm: &Integer) -> Integer {
        (norm >> self.slack).complete() + norm + 1u32
    }

    fn is_sharp(&self, _: &Integer) -> bool {
        true
    }
}
