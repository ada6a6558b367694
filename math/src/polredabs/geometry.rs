//! The T₂ norm on a lattice as the search computes it, and how wrong that can be.
//!
//! The search evaluates Q(x) = Σ rₖ·(xₖ + Σ μⱼₖ·xⱼ)², from a Cholesky decomposition of the Gram
//! matrix. Let dᵢ bound the lengths of the basis, S = Σ |xᵢ|·dᵢ, and u = 2⁻⁵³. In floats, the errors are:
//!
//! | from | at most |
//! | --- | --- |
//! | the rows, each within 9u·dᵢ, and their products | (n + 19)·u·S² |
//! | the decomposition (Higham, *Accuracy and Stability of Numerical Algorithms*, 10.1) | (n + 3)·u·S² |
//! | the centres: the vector of the √rₖ·(xₖ + …), of length up to S, moves by (n + 1)·u·S | (2n + 3)·u·S² |
//! | the squares and their sum | (n + 3)·u·S² |
//!
//! With the terms of higher order this is below ε·S², for ε = 6(n + 6)·u. [`condition`] finds a κ
//! with S² ≤ κ·Q(x) for every x. So the computed norm has a relative error below δ = εκ/(1 - εκ), and
//! no shortest generator can come out more than a factor (1 + δ)/(1 - δ) < 1 + 3εκ above any other
//! generator. That is the slack. The partial sums only grow, so a branch that is cut has no vector
//! within it.

use super::blur;
use super::frame::{dot, nearest, subtract};
use super::lattice::Lattice;
use super::vector::unrolled;

/// Coordinates are small integers, held as floats.
pub(super) trait Geometry {
    type Real: Clone + Default + PartialOrd;

    /// centre - x·μⱼₖ
    fn moved(&self, centre: &Self::Real, x: f64, j: usize, k: usize) -> Self::Real;

    /// The nearest integer, and the step of ±1 to the next nearest.
    fn nearest(&self, centre: &Self::Real) -> (f64, f64);

    /// `forced`, plus what the value `x` of coordinate k adds to the norm.
    fn norm(&self, k: usize, forced: &Self::Real, x: f64, centre: &Self::Real) -> Self::Real;

    /// Whether a vector whose coordinates from k on force this norm can be left out.
    fn exceeds(&self, _k: usize, norm: &Self::Real, bound: &Self::Real) -> bool {
        norm > bound
    }

    /// No vector that is truly as short as one with this computed norm comes out longer than this.
    fn with_slack(&self, norm: &Self::Real) -> Self::Real;

    /// Whether the slack at this norm is so small that a finer geometry would find the same ties.
    /// Only the speed depends on it.
    fn is_sharp(&self, norm: &Self::Real) -> bool;
}

/// κ, from `mu[k·n + j]` = μⱼₖ and the rₖ; `None` if the basis is far from reduced.
///
/// Q(x) is |yR|², where yᵢ = xᵢdᵢ and R is triangular with rows of length 1 or less. So S² ≤ n·|y|²
/// ≤ n·|R⁻¹|²·Q(x), in the Frobenius norm. The computed inverse X has |RX - 1| ≤ (n + 4)·u·|R|·|X|,
/// which is below 2⁻¹⁰ here, so a factor 2 covers it.
#[inline(always)]
pub(super) fn condition(mu: &[f64], norms: &[f64], lengths: &[f64]) -> Option<f64> {
    let n = norms.len();
    let roots: Vec<f64> = norms.iter().map(|r| r.sqrt()).collect();
    let mut inverse = vec![0.0; n * n];
    for i in 0..n {
        let (earlier, rest) = inverse.split_at_mut(i * n);
        let scale = roots[i].recip();
        rest[i] = lengths[i] * scale;
        for k in 0..i {
            let times = mu[k * n + i] * roots[k] * scale;
            subtract(&mut rest[..n], times, &earlier[k * n..][..n]);
        }
    }
    let square = dot(&inverse, &inverse);
    (square < 1e18).then_some(2.0 * n as f64 * square)
}

/// Cholesky's decomposition of the Gram matrix, into the rₖ and `mu`, which must be 0. Only the
/// entries with j > k mean anything.
#[inline(always)]
fn decompose(rows: &[f64], mu: &mut [f64], norms: &mut [f64]) -> Option<()> {
    let n = norms.len();
    let row = |k: usize| &rows[k * n..][..n];
    for k in 0..n {
        // Column k of the Gram matrix, less what the earlier orthogonal vectors account for.
        let (earlier, rest) = mu.split_at_mut(k * n);
        let products = &mut rest[..n];
        (k..n).for_each(|j| products[j] = dot(row(j), row(k)));
        for (i, norm) in norms[..k].iter().enumerate() {
            let earlier = &earlier[i * n..][..n];
            subtract(products, earlier[k] * norm, earlier);
        }
        let norm = Some(products[k]).filter(|&norm| norm > 0.0)?;
        products.iter_mut().for_each(|x| *x /= norm);
        norms[k] = norm;
    }
    Some(())
}

pub(super) struct Floating {
    n: usize,
    /// μⱼₖ, at k·n + j, for j > k.
    mu: Vec<f64>,
    norms: Vec<f64>,
    /// For each k, the part of the bound that the coordinates from k on may use.
    shares: Vec<f64>,
    factor: f64,
    blurred_below: f64,
}

impl Floating {
    /// `None` if floats are too coarse. The slack also covers the norms that PARI may confuse.
    pub fn new(lattice: &Lattice) -> Option<Self> {
        let n = lattice.shape.degree;
        if lattice.lengths.iter().any(|&length| length > 1e12) {
            return None;
        }
        let (mut mu, mut norms) = (vec![0.0; n * n], vec![0.0; n]);
        let kappa = unrolled!(n in [3, 4, 6, 8, 12, 16], {
            let (mu, norms) = (&mut mu[..n * n], &mut norms[..n]);
            decompose(&lattice.rows[..n * n], mu, norms)?;
            condition(mu, norms, &lattice.lengths[..n])
        })?;
        let epsilon = 6.0 * (n + 6) as f64 * f64::EPSILON / 2.0;
        let slack = 3.0 * epsilon * kappa;
        (slack < 1e-4).then(|| Self {
            n,
            mu,
            norms,
            shares: vec![1.0; n],
            factor: 1.0 + slack,
            blurred_below: blur::last_norm_for_one_word(n),
        })
    }

    /// The geometric mean of the rₖ of the later half of the coordinates.
    pub fn scale_of_later_half(&self) -> f64 {
        let later = &self.norms[self.n / 2..];
        (later.iter().map(|r| r.ln()).sum::<f64>() / later.len() as f64).exp()
    }

    /// Leaves out the vectors whose later half of the coordinates forces more than this share of the
    /// bound. A partial sum is the least norm over real values of the earlier coordinates, so its error
    /// is below the slack too.
    pub fn bound_later_half(&mut self, share: f64) {
        self.shares[self.n / 2..].fill(share + 1e-3);
    }
}

impl Geometry for Floating {
    type Real = f64;

    #[inline]
    fn moved(&self, centre: &f64, x: f64, j: usize, k: usize) -> f64 {
        centre - x * self.mu[k * self.n + j]
    }

    #[inline]
    fn nearest(&self, centre: &f64) -> (f64, f64) {
        let x = nearest(*centre);
        (x, 1f64.copysign(centre - x))
    }

    #[inline]
    fn norm(&self, k: usize, forced: &f64, x: f64, centre: &f64) -> f64 {
        forced + (x - centre) * (x - centre) * self.norms[k]
    }

    #[inline]
    fn exceeds(&self, k: usize, norm: &f64, bound: &f64) -> bool {
        *norm > bound * self.shares[k]
    }

    fn with_slack(&self, norm: &f64) -> f64 {
        let blurred = norm.min(self.blurred_below) / f64::from(1 << blur::ONE_WORD);
        norm * self.factor + blurred
    }

    fn is_sharp(&self, norm: &f64) -> bool {
        self.with_slack(norm) - norm < 1e-2
    }
}
