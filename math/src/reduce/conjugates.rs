//! Field elements as their conjugates, in fixed point with a bound on the error.

use rug::{Complete, Integer};

use super::{Attempt, Obstacle};

/// How conjugates are laid out: the real places, then a real and an imaginary part for each
/// complex place, all as multiples of 2^-bits.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub degree: usize,
    pub real: usize,
    pub bits: u32,
}

#[derive(Clone, Default)]
pub(super) struct Conjugates {
    pub values: Vec<Integer>,
    /// No value is wrong by more than 2^noise units.
    pub noise: u32,
}

impl Conjugates {
    /// Σ coefficient·row, for at least one row.
    pub fn combination<'a>(
        coefficients: &[Integer],
        rows: impl IntoIterator<Item = &'a Self>,
    ) -> Self {
        let mut sum = Self {
            values: Vec::new(),
            noise: 0,
        };
        let mut terms = 0u32;
        for (c, row) in coefficients.iter().zip(rows) {
            if sum.values.is_empty() {
                let room = row.values[0].significant_bits() as usize + 192;
                sum.values
                    .resize_with(row.values.len(), || Integer::with_capacity(room));
            }
            if !c.is_zero() {
                sum.values
                    .iter_mut()
                    .zip(&row.values)
                    .for_each(|(total, x)| *total += x * c);
                sum.noise = sum.noise.max(row.noise + c.significant_bits());
                terms += 1;
            }
        }
        sum.noise += terms.next_power_of_two().ilog2();
        sum
    }

    /// The same, for coefficients that are integers held as floats.
    pub fn with_float_coefficients<'a>(
        coefficients: &[f64],
        rows: impl IntoIterator<Item = &'a Self>,
    ) -> Attempt<Self> {
        Ok(Self::combination(&integers(coefficients)?, rows))
    }

    pub fn add(&mut self, other: &Self) {
        self.values
            .iter_mut()
            .zip(&other.values)
            .for_each(|(x, y)| *x += y);
        self.noise = self.noise.max(other.noise) + 1;
    }

    pub fn minus(&self, other: &Self) -> Self {
        let values = self
            .values
            .iter()
            .zip(&other.values)
            .map(|(x, y)| (x - y).complete());
        Self {
            values: values.collect(),
            noise: self.noise.max(other.noise) + 1,
        }
    }

    pub fn divide(&mut self, divisor: &Integer) {
        self.values.iter_mut().for_each(|x| *x /= divisor);
        self.noise = (self.noise + 1).saturating_sub(divisor.significant_bits()) + 1;
    }

    /// The values, true or computed, are below 2^size units.
    pub fn size(&self) -> u32 {
        self.values
            .iter()
            .map(Integer::significant_bits)
            .fold(self.noise, u32::max)
            + 1
    }
}

impl Shape {
    pub fn constant(&self, n: &Integer) -> Conjugates {
        let is_real_part = |i: usize| i < self.real || (i - self.real).is_multiple_of(2);
        let value = |i| {
            if is_real_part(i) {
                (n << self.bits).complete()
            } else {
                Integer::new()
            }
        };
        Conjugates {
            values: (0..self.degree).map(value).collect(),
            noise: 0,
        }
    }

    pub fn product(&self, a: &Conjugates, b: &Conjugates) -> Conjugates {
        let mut values: Vec<Integer> = Vec::with_capacity(self.degree);
        values.extend(
            a.values
                .iter()
                .zip(&b.values)
                .take(self.real)
                .map(|(x, y)| (x * y).complete()),
        );
        for (x, y) in a.values[self.real..]
            .chunks(2)
            .zip(b.values[self.real..].chunks(2))
        {
            values.push((&x[0] * &y[0]).complete() - &x[1] * &y[1]);
            values.push((&x[0] * &y[1]).complete() + &x[1] * &y[0]);
        }
        values.iter_mut().for_each(|x| *x >>= self.bits);
        let noise = (a.size() + b.noise)
            .max(b.size() + a.noise)
            .saturating_sub(self.bits)
            + 3;
        Conjugates { values, noise }
    }

    /// A square root at each complex place, and the root of the absolute value at each real one.
    pub fn square_root(&self, d: &Conjugates) -> Attempt<Conjugates> {
        let mut least = u32::MAX;
        let mut values = Vec::with_capacity(self.degree);
        for place in d.values[..self.real]
            .chunks(1)
            .chain(d.values[self.real..].chunks(2))
        {
            let modulus = Integer::from(Integer::dot(place.iter().zip(place))).sqrt();
            least = least.min(modulus.significant_bits());
            if least < d.noise + 16 {
                return Err(Obstacle::Precision);
            }
            let larger = ((modulus + &*place[0].as_abs()) << (self.bits - 1)).sqrt();
            if let [re, im] = place {
                let smaller = (im << (self.bits - 1)).complete() / &larger;
                values.extend(if re.is_negative() {
                    [smaller, larger]
                } else {
                    [larger, smaller]
                });
            } else {
                values.push(larger);
            }
        }
        // The derivative of √z is 1/(2√z).
        Ok(Conjugates {
            values,
            noise: d.noise + self.bits.saturating_sub(least) / 2 + 5,
        })
    }

    /// Fails unless `x` is known to `places` binary places.
    pub fn require(&self, x: &Conjugates, places: u32) -> Attempt<()> {
        if x.noise + places <= self.bits {
            Ok(())
        } else {
            Err(Obstacle::Precision)
        }
    }

    /// The bilinear form of the T₂ norm, with twice the usual binary places.
    pub fn inner_product(&self, a: &Conjugates, b: &Conjugates) -> Integer {
        let sum = |from: usize| {
            Integer::from(Integer::dot(a.values[from..].iter().zip(&b.values[from..])))
        };
        sum(0) + sum(self.real)
    }

    pub fn float(&self, value: &Integer) -> f64 {
        let limbs = value.as_limbs();
        let top = limbs
            .iter()
            .rev()
            .take(2)
            .rev()
            .fold(0.0, |low, &limb| low * 2f64.powi(-64) + limb as f64);
        let exponent = 64 * (limbs.len() as i64 - 1) - i64::from(self.bits);
        let scale = f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52);
        if value.is_negative() {
            -top * scale
        } else {
            top * scale
        }
    }

    /// A vector whose squared length is the T₂ norm.
    pub fn floats(&self, x: &Conjugates) -> Vec<f64> {
        let weight = |i: usize| {
            if i < self.real {
                1.0
            } else {
                std::f64::consts::SQRT_2
            }
        };
        (0..self.degree)
            .map(|i| self.float(&x.values[i]) * weight(i))
            .collect()
    }

    /// The squared distance between two conjugates of `x`, numbered as in [`Self::complex`].
    pub fn squared_distance(&self, x: &Conjugates, i: usize, j: usize) -> f64 {
        let parts = |i: usize| match i.checked_sub(self.real).map(|offset| offset % 2) {
            None => (&x.values[i], Integer::new()),
            Some(0) => (&x.values[i], x.values[i + 1].clone()),
            Some(_) => (&x.values[i - 1], -x.values[i].clone()),
        };
        let (a, b) = (parts(i), parts(j));
        self.float(&(a.0 - b.0).complete()).powi(2) + self.float(&(a.1 - b.1)).powi(2)
    }

    /// All the conjugates, from the vector that [`Self::floats`] gives.
    pub fn complex(&self, floats: &[f64]) -> Vec<[f64; 2]> {
        let unweighted = |x: f64| x * std::f64::consts::FRAC_1_SQRT_2;
        let mut all = Vec::with_capacity(self.degree);
        all.extend(floats[..self.real].iter().map(|&x| [x, 0.0]));
        for z in floats[self.real..].chunks(2) {
            all.extend([1.0, -1.0].map(|sign| [unweighted(z[0]), sign * unweighted(z[1])]));
        }
        all
    }
}

pub(super) fn squared_distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

pub(super) fn integers(floats: &[f64]) -> Attempt<Vec<Integer>> {
    floats
        .iter()
        .map(|&x| Integer::from_f64(x).ok_or(Obstacle::Unsuitable))
        .collect()
}
