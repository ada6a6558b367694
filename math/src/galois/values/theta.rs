//! The logarithmic derivative of Jacobi's θ at all the points of order n.
//!
//! With r = |q|^(1/n) and ζ = exp(πi/n), such a point has u = rᵃζᵏ. Here k is 2b, plus a if q is negative.
//! So each term tₘ of θ(u) is a power of r times ζᵏᵐ. The powers of r are sorted by m modulo n, and a
//! discrete Fourier transform gives the sums for every k.
//!
//! There are fewer than √bits terms on each side, and each is within 16n last places. By the triple
//! product, |θ(u)| ≥ 1/2n. So a quotient, which is below n², is within 2⁹n⁴·bits last places.

use std::cell::OnceCell;

use rug::{Complete, Integer};

use super::fixed::Fixed;
use super::gaussian::Gaussian;
use super::roots_of_unity;

/// All its numbers have `bits` places.
pub(super) struct Theta<T> {
    n: usize,
    pub has_negative_nome: bool,
    bits: u32,
    /// What the quotients are multiplied by, with twice the places.
    factor: Integer,
    /// The powers of r, from 1 to |q|.
    powers: Vec<T>,
    /// The powers of ζ.
    roots: Vec<Gaussian<T>>,
    /// By a ≤ n/2, its [`Theta::sums`].
    rows: Vec<OnceCell<[Vec<Gaussian<T>>; 2]>>,
}

impl<T: Fixed> Theta<T> {
    /// The factor is at most 1/n².
    pub fn new(n: usize, has_negative_nome: bool, [r, factor]: [Integer; 2], bits: u32) -> Self {
        let [one, r] = [Integer::from(1) << bits, r].map(|x| T::new(&x));
        let powers = std::iter::successors(Some(one), |power| Some(power.times(&r, bits)));
        Self {
            n,
            has_negative_nome,
            bits,
            factor: factor << bits,
            powers: powers.take(n + 1).collect(),
            roots: roots_of_unity::scaled(n as u64, bits),
            rows: vec![OnceCell::new(); n / 2 + 1],
        }
    }

    /// Σ (n - 2a - 2nm)·tₘ / Σ tₘ, times the factor, at a point of order n with a ≤ n/2.
    pub fn quotient(&self, a: usize, k: usize) -> Gaussian<T> {
        let sums = self.rows[a].get_or_init(|| self.sums(a, k % 2 == 1));
        let [top, bottom] = sums.each_ref().map(|sums| self.transform(sums, k));
        let mut norm = bottom.re.times(&bottom.re, self.bits);
        norm.add(&bottom.im.times(&bottom.im, self.bits), false);
        let mut quotient = Gaussian::ZERO;
        quotient.add_product(&bottom, [false, true], &top, self.bits);
        let scale = T::new(&(&self.factor / &norm.scaled()).complete());
        quotient.map(|part| part.times(&scale, self.bits))
    }

    /// For the numerator and for θ, and for each d ≤ n/2: the coefficients of the cosine and of the sine of
    /// πkd/n. They depend on k only through whether that `is_odd`.
    fn sums(&self, a: usize, is_odd: bool) -> [Vec<Gaussian<T>>; 2] {
        let n = self.n as i64;
        let mut sums = [(); 2].map(|()| vec![Gaussian::<T>::ZERO; self.n / 2 + 1]);
        let mut add = |m: i64, power: &T| {
            // m = ±d + jn, and ζᵏⁿ is (-1)ᵏ.
            let j = (m + n / 2).div_euclid(n);
            let d = m - j * n;
            let flips =
                m + i64::from(self.has_negative_nome) * m * (m - 1) / 2 + i64::from(is_odd) * j;
            for (sums, weight) in sums.iter_mut().zip([n - 2 * a as i64 - 2 * n * m, 1]) {
                let sum = &mut sums[d.unsigned_abs() as usize];
                let term = power.times_word(weight.unsigned_abs());
                let is_negated = (flips & 1 == 1) != (weight < 0);
                sum.re.add(&term, is_negated);
                sum.im.add(&term, is_negated != (d < 0));
            }
        };
        add(0, &self.powers[0]);
        for (direction, first) in [(1, a), (-1, self.n - a)] {
            let (mut m, mut ratio) = (direction, self.powers[first].clone());
            let mut power = ratio.clone();
            while !power.is_zero() {
                add(m, &power);
                ratio = ratio.times(&self.powers[self.n], self.bits);
                (m, power) = (m + direction, power.times(&ratio, self.bits));
            }
        }
        sums
    }

    fn transform(&self, sums: &[Gaussian<T>], k: usize) -> Gaussian<T> {
        let (mut value, mut angle) = (Gaussian::real(sums[0].re.clone()), 0);
        for sum in &sums[1..] {
            angle = (angle + k).min((angle + k).wrapping_sub(2 * self.n));
            let root = &self.roots[angle];
            if !sum.re.is_zero() || !sum.im.is_zero() {
                value.re.add(&sum.re.times(&root.re, self.bits), false);
                value.im.add(&sum.im.times(&root.im, self.bits), false);
            }
        }
        value
    }
}
