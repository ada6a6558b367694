//! Complex numbers in fixed point. With no places, products are exact.

use rug::Integer;

use super::fixed::Fixed;

/// re + i·im
#[derive(Clone, Debug)]
pub(crate) struct Gaussian<T = Integer> {
    pub re: T,
    pub im: T,
}

impl<T: Fixed> Gaussian<T> {
    pub const ZERO: Self = Self {
        re: T::ZERO,
        im: T::ZERO,
    };

    pub fn real(re: T) -> Self {
        Self { re, im: T::ZERO }
    }

    /// The result of a function on each part.
    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Gaussian<U> {
        let [re, im] = [&self.re, &self.im].map(change);
        Gaussian { re, im }
    }

    pub fn times(&self, other: &Self, places: u32) -> Self {
        let mut product = Self::ZERO;
        product.add_product(self, [false; 2], other, places);
        product
    }

    /// Adds `x`, with the signs of its two parts changed where `negated`.
    #[inline]
    pub fn add(&mut self, x: &Self, [re, im]: [bool; 2]) {
        self.re.add(&x.re, re);
        self.im.add(&x.im, im);
    }

    /// Adds the product of `x`, changed in that way, and `y`. Each part gains an error of two last places.
    pub fn add_product(&mut self, x: &Self, [re, im]: [bool; 2], y: &Self, places: u32) {
        self.re.add(&x.re.times(&y.re, places), re);
        self.re.add(&x.im.times(&y.im, places), !im);
        self.im.add(&x.re.times(&y.im, places), re);
        self.im.add(&x.im.times(&y.re, places), im);
    }
}

impl Gaussian {
    /// The quotient by 2^bits, rounded down.
    pub fn shortened(self, bits: u32) -> Self {
        let [re, im] = [self.re, self.im].map(|part| part >> bits);
        Self { re, im }
    }
}
