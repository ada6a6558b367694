//! Field elements as their conjugates, in fixed point with a bound on the error.

use std::f64::consts::SQRT_2;

use rug::Integer;

use super::limbs::{self, Term};
use super::obstacle::{Attempt, Obstacle};

/// How many words a number has before the point, and after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Precision {
    pub whole: usize,
    pub fraction: usize,
}

/// How conjugates are laid out: the real places, then a real and an imaginary part for each
/// complex place.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub degree: usize,
    pub real: usize,
    pub precision: Precision,
}

/// A unit is the last binary place.
#[derive(Clone, Default)]
pub(super) struct Conjugates {
    words: Vec<u64>,
    /// No value is wrong by more than 2^noise units.
    pub noise: u32,
    /// No value, as computed, is above 2^size units.
    pub size: u32,
}

impl Conjugates {
    /// The values, end to end.
    pub fn words(&self) -> &[u64] {
        &self.words
    }
}

/// An integer by which conjugates can be multiplied.
pub(super) trait Coefficient {
    /// Passes the nonzero words of the magnitude, each with its position and the sign.
    fn for_each_word(&self, visit: impl FnMut((u64, usize, bool)));
}

impl Coefficient for Integer {
    fn for_each_word(&self, mut visit: impl FnMut((u64, usize, bool))) {
        let words = self.as_limbs().iter().enumerate().filter(|(_, w)| **w != 0);
        words.for_each(|(shift, &word)| visit((word, shift, self.is_negative())));
    }
}

impl Coefficient for i64 {
    fn for_each_word(&self, mut visit: impl FnMut((u64, usize, bool))) {
        if *self != 0 {
            visit((self.unsigned_abs(), 0, *self < 0));
        }
    }
}

/// The float must be an integer.
impl Coefficient for f64 {
    fn for_each_word(&self, mut visit: impl FnMut((u64, usize, bool))) {
        if self.abs() >= 1e18 {
            let exact = Integer::from_f64(*self).expect("coefficients are finite");
            exact.for_each_word(visit);
        } else if *self != 0.0 {
            visit(((*self as i64).unsigned_abs(), 0, *self < 0.0));
        }
    }
}

/// The least k with n ≤ 2^k.
pub(super) fn log2_above(n: u64) -> u32 {
    64 - n.saturating_sub(1).leading_zeros()
}

impl Shape {
    pub fn width(&self) -> usize {
        self.precision.whole + self.precision.fraction
    }

    /// The binary places after the point.
    pub fn bits(&self) -> u32 {
        64 * self.precision.fraction as u32
    }

    pub fn value<'a>(&self, x: &'a Conjugates, i: usize) -> &'a [u64] {
        &x.words[i * self.width()..][..self.width()]
    }

    /// A value in units.
    pub fn integer(&self, x: &Conjugates, i: usize) -> Integer {
        limbs::to_integer(self.value(x, i))
    }

    pub fn zeros(&self) -> Vec<u64> {
        vec![0; self.degree * self.width()]
    }

    /// Values that were computed with wrapping, and are known to be at most 2^`bound` units.
    pub fn bounded(&self, words: Vec<u64>, bound: u32, noise: u32) -> Attempt<Conjugates> {
        match bound + 3 > 64 * self.width() as u32 {
            true => Err(Obstacle::Size),
            false => Ok(Conjugates {
                words,
                noise,
                size: bound,
            }),
        }
    }

    /// The same, for a bound that may be far above the values.
    pub fn checked(&self, words: Vec<u64>, bound: u32, noise: u32) -> Attempt<Conjugates> {
        let mut x = self.bounded(words, bound, noise)?;
        x.size = limbs::largest_size(&x.words, self.width(), bound);
        Ok(x)
    }

    /// From values in units.
    pub fn conjugates<'a>(
        &self,
        values: impl IntoIterator<Item = &'a Integer>,
        noise: u32,
    ) -> Attempt<Conjugates> {
        let (mut words, mut bound) = (self.zeros(), 0);
        for (target, value) in words.chunks_exact_mut(self.width()).zip(values) {
            limbs::add_integer(target, value);
            bound = bound.max(value.significant_bits());
        }
        self.checked(words, bound, noise)
    }

    pub fn constant(&self, n: &Integer) -> Attempt<Conjugates> {
        let mut words = self.zeros();
        for i in (0..self.real).chain((self.real..self.degree).step_by(2)) {
            let value = &mut words[i * self.width()..][..self.width()];
            limbs::add_integer(&mut value[self.precision.fraction..], n);
        }
        self.checked(words, self.bits() + n.significant_bits(), 0)
    }

    /// Σ coefficient·row
    pub fn combination<'a>(
        &self,
        coefficients: &[impl Coefficient],
        rows: impl IntoIterator<Item = &'a Conjugates>,
    ) -> Attempt<Conjugates> {
        let (mut small, mut large) = (Vec::with_capacity(coefficients.len()), Vec::new());
        let (mut bound, mut noise) = (0, 0);
        for (c, row) in coefficients.iter().zip(rows) {
            c.for_each_word(|term @ (word, shift, is_negative)| {
                match shift == 0 && word < Term::LIMIT {
                    true => small.push(Term::new(word, is_negative, &row.words)),
                    false => large.push((term, row)),
                }
                let growth = log2_above(word) + 64 * shift as u32;
                (bound, noise) = (bound.max(row.size + growth), noise.max(row.noise + growth));
            });
        }
        let (carries, width) = (log2_above((small.len() + large.len()) as u64), self.width());
        let used = width.min((bound + carries + 2).div_ceil(64) as usize);
        let mut words = limbs::sums(&small, self.degree, width, used);
        for (term, row) in large {
            limbs::add_multiples(&mut words, &row.words, width, term);
        }
        self.checked(words, bound + carries, noise + carries)
    }

    /// The same values in another shape of this degree, which has no more words after the point.
    pub fn converted(&self, x: &Conjugates, to: Self) -> Attempt<Conjugates> {
        let (mut words, dropped) = (to.zeros(), self.precision.fraction - to.precision.fraction);
        for (i, target) in words.chunks_exact_mut(to.width()).enumerate() {
            limbs::resize(target, &self.value(x, i)[dropped..]);
        }
        let [size, noise] =
            [x.size, x.noise].map(|bits| bits.saturating_sub(64 * dropped as u32) + 1);
        to.checked(words, size, noise)
    }

    pub fn sum(&self, a: &Conjugates, b: &Conjugates) -> Attempt<Conjugates> {
        let mut words = a.words.clone();
        for (sum, x) in words
            .chunks_mut(self.width())
            .zip(b.words.chunks(self.width()))
        {
            limbs::add(sum, x, false);
        }
        self.checked(words, a.size.max(b.size) + 1, a.noise.max(b.noise) + 1)
    }

    pub fn halve(&self, x: &mut Conjugates) {
        x.words.chunks_mut(self.width()).for_each(limbs::halve);
        x.noise = x.noise.max(1);
    }

    /// The quotient by a positive integer.
    pub fn quotient(&self, x: &Conjugates, divisor: &Integer) -> Attempt<Conjugates> {
        let noise = match *divisor == 1 {
            true => x.noise,
            false => (x.noise + 1).saturating_sub(divisor.significant_bits()) + 1,
        };
        let Some(word) = divisor.to_u64() else {
            let values: Vec<_> = (0..self.degree)
                .map(|i| self.integer(x, i) / divisor)
                .collect();
            return self.conjugates(&values, noise);
        };
        let mut words = x.words.clone();
        let values = words.chunks_exact_mut(self.width()).filter(|_| word != 1);
        values.for_each(|value| limbs::divide(value, word));
        self.checked(words, x.size, noise)
    }

    pub fn product(&self, a: &Conjugates, b: &Conjugates) -> Attempt<Conjugates> {
        let fraction = self.precision.fraction;
        let words = limbs::products(&a.words, &b.words, self.real, self.width(), fraction);
        // Each of two products has three terms of error, and its truncation.
        let inherited = (a.size.max(a.noise) + b.noise).max(b.size + a.noise);
        let truncation = log2_above(fraction as u64 + 1);
        let noise = inherited.saturating_sub(self.bits()).max(truncation) + 3;
        let bound = (a.size + b.size).saturating_sub(self.bits()) + 2;
        self.checked(words, bound, noise)
    }

    /// Fails unless `x` is known to `places` binary places.
    pub fn require(&self, x: &Conjugates, places: u32) -> Attempt<()> {
        match x.noise + places <= self.bits() {
            true => Ok(()),
            false => Err(Obstacle::Precision),
        }
    }

    /// Appends a vector whose squared length is the T₂ norm. Besides the error of its value, an
    /// entry v is wrong by at most (6|v| + 2)·2⁻⁵³.
    pub fn push_floats(&self, x: &Conjugates, floats: &mut Vec<f64>) {
        let Precision { whole, fraction } = self.precision;
        let weight = |i: usize| if i < self.real { 1.0 } else { SQRT_2 };
        if (whole, fraction) == (2, 4) {
            let values = x.words.as_chunks::<6>().0.iter().enumerate();
            floats.extend(values.map(|(i, value)| limbs::coarse_float(value, 4) * weight(i)));
        } else {
            let values = (0..self.degree).map(|i| (i, self.value(x, i)));
            floats
                .extend(values.map(|(i, value)| limbs::coarse_float(value, fraction) * weight(i)));
        }
    }

    /// The same vector with small relative errors, however small the values are.
    pub fn fine_floats(&self, x: &Conjugates) -> Vec<f64> {
        let float = |i| limbs::float(self.value(x, i), self.precision.fraction);
        let weighted = |i| float(i) * if i < self.real { 1.0 } else { SQRT_2 };
        (0..self.degree).map(weighted).collect()
    }

    pub fn floats(&self, x: &Conjugates) -> Vec<f64> {
        let mut floats = Vec::with_capacity(self.degree);
        self.push_floats(x, &mut floats);
        floats
    }
}
