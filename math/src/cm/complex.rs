//! Complex numbers in fixed point. They only suggest answers, which exact arithmetic then checks.

use std::ops::{Add, Mul, Sub};

use ecgrid_pari::cm::FixedPoint;
use rug::{Complete, Integer};

/// (re + i·im) / 2^bits. The operands of one operation have the same `bits`.
#[derive(Clone, Debug)]
pub(super) struct Complex {
    re: Integer,
    im: Integer,
    bits: u32,
}

impl Complex {
    pub fn new((re, im): FixedPoint, bits: u32) -> Self {
        Self { re, im, bits }
    }

    pub fn integer(n: i32, bits: u32) -> Self {
        Self::new((Integer::from(n) << bits, Integer::new()), bits)
    }

    /// The product with top / bottom.
    pub fn scaled(&self, top: i32, bottom: i32) -> Self {
        let [re, im] = [&self.re, &self.im].map(|part| (part * top).complete() / bottom);
        Self::new((re, im), self.bits)
    }

    fn norm(&self) -> Integer {
        self.re.square_ref().complete() + &self.im * &self.im
    }

    /// The logarithm to base 2 of the absolute value.
    pub fn size(&self) -> f64 {
        let (fraction, exponent) = (self.norm() + 1u32).to_f64_exp();
        (fraction.log2() + f64::from(exponent)) / 2.0 - f64::from(self.bits)
    }

    /// Whether it is too small to tell from 0.
    pub fn is_negligible(&self) -> bool {
        self.re.significant_bits().max(self.im.significant_bits()) < self.bits / 2
    }

    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let norm = (!divisor.is_negligible()).then(|| divisor.norm())?;
        let re = (&self.re * &divisor.re).complete() + &self.im * &divisor.im;
        let im = (&self.im * &divisor.re).complete() - &self.re * &divisor.im;
        let [re, im] = [re, im].map(|part| (part << self.bits) / &norm);
        Some(Self::new((re, im), self.bits))
    }

    /// The integer that its product with `scale` is very near to, if there is one.
    pub fn integer_after(&self, scale: &Integer) -> Option<Integer> {
        let one = Integer::from(1) << self.bits;
        let (nearest, error) = (&self.re * scale).complete().div_rem_round(one);
        let errors = [error, (&self.im * scale).complete()];
        let is_near = errors.iter().all(|e| e.significant_bits() + 32 < self.bits);
        is_near.then_some(nearest)
    }
}

impl Add for &Complex {
    type Output = Complex;

    fn add(self, other: Self) -> Complex {
        let parts = (&self.re + &other.re, &self.im + &other.im);
        Complex::new((parts.0.into(), parts.1.into()), self.bits)
    }
}

impl Sub for &Complex {
    type Output = Complex;

    fn sub(self, other: Self) -> Complex {
        self + &other.scaled(-1, 1)
    }
}

impl Mul for &Complex {
    type Output = Complex;

    fn mul(self, other: Self) -> Complex {
        let re = (&self.re * &other.re).complete() - &self.im * &other.im;
        let im = (&self.re * &other.im).complete() + &self.im * &other.re;
        Complex::new((re >> self.bits, im >> self.bits), self.bits)
    }
}
