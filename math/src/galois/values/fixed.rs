//! Reals in fixed point, each held as its product with 2^places. Most curves need a few words, for which
//! GMP's calls cost far more than their arithmetic. Both types give the same bits.

use rug::integer::Order;
use rug::{Complete, Integer};

pub(crate) trait Fixed: Clone + 'static {
    const ZERO: Self;

    fn new(scaled: &Integer) -> Self;
    fn scaled(&self) -> Integer;
    fn is_zero(&self) -> bool;
    fn add(&mut self, x: &Self, is_negated: bool);
    fn times_word(&self, n: u64) -> Self;
    /// The product, rounded down.
    fn times(&self, other: &Self, places: u32) -> Self;
}

impl Fixed for Integer {
    const ZERO: Self = Self::ZERO;

    fn new(scaled: &Integer) -> Self {
        scaled.clone()
    }

    fn scaled(&self) -> Integer {
        self.clone()
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn add(&mut self, x: &Self, is_negated: bool) {
        if is_negated { *self -= x } else { *self += x }
    }

    fn times_word(&self, n: u64) -> Self {
        (self * n).complete()
    }

    fn times(&self, other: &Self, places: u32) -> Self {
        (self * other).complete() >> places
    }
}

/// A number below 2⁶³ in two's complement. The last word is its whole part.
#[derive(Clone, Copy)]
pub(crate) struct Words<const N: usize>([u64; N]);

impl<const N: usize> Words<N> {
    pub const PLACES: u32 = 64 * (N as u32 - 1);

    fn is_negative(&self) -> bool {
        self.0[N - 1] >> 63 == 1
    }

    fn negated_if(&self, is_negated: bool) -> Self {
        let mut result = Self::ZERO;
        result.add(self, is_negated);
        result
    }

    /// The product with 2⁶⁴ times the whole part's sign bit, but for what overflows.
    fn beyond_sign_of(&self, other: &Self) -> Self {
        let mask = u64::from(other.is_negative()).wrapping_neg();
        Self(std::array::from_fn(|i| match i {
            0 => 0,
            _ => self.0[i - 1] & mask,
        }))
    }
}

impl<const N: usize> Fixed for Words<N> {
    const ZERO: Self = Self([0; N]);

    fn new(scaled: &Integer) -> Self {
        let mut magnitude = Self::ZERO;
        scaled.write_digits(&mut magnitude.0, Order::Lsf);
        magnitude.negated_if(scaled.is_negative())
    }

    fn scaled(&self) -> Integer {
        let magnitude = Integer::from_digits(&self.negated_if(self.is_negative()).0, Order::Lsf);
        if self.is_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    fn is_zero(&self) -> bool {
        self.0 == [0; N]
    }

    #[inline]
    fn add(&mut self, x: &Self, is_negated: bool) {
        let (flip, mut carry) = (u64::from(is_negated).wrapping_neg(), u128::from(is_negated));
        for (word, x) in self.0.iter_mut().zip(x.0) {
            carry += u128::from(*word) + u128::from(x ^ flip);
            (*word, carry) = (carry as u64, carry >> 64);
        }
    }

    #[inline]
    fn times_word(&self, n: u64) -> Self {
        let mut carry = 0;
        Self(self.0.map(|word| {
            carry = (carry >> 64) + u128::from(word) * u128::from(n);
            carry as u64
        }))
    }

    /// The words of a negative factor stand for 2^(64N) too much, which is taken off again.
    #[inline]
    fn times(&self, other: &Self, _: u32) -> Self {
        let mut product = [[0; N]; 2];
        let words = product.as_flattened_mut();
        for (i, x) in self.0.into_iter().enumerate() {
            let mut carry = 0;
            for (word, y) in words[i..].iter_mut().zip(other.0) {
                carry += u128::from(*word) + u128::from(x) * u128::from(y);
                (*word, carry) = (carry as u64, carry >> 64);
            }
            words[i + N] = carry as u64;
        }
        let mut result = Self(std::array::from_fn(|i| words[N - 1 + i]));
        result.add(&self.beyond_sign_of(other), true);
        result.add(&other.beyond_sign_of(self), true);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words_agree_with_gmp<const N: usize>() {
        let (random, places) = (&mut fastrand::Rng::with_seed(7), Words::<N>::PLACES);
        let mut number = || {
            // Carries run far through words that are full or empty.
            let mut word = || [0, 1, u64::MAX, 1 << 63, random.u64(..)][random.usize(..5)];
            let digits: [u64; N] = std::array::from_fn(|_| word());
            let magnitude = Integer::from_digits(&digits, Order::Lsf) >> random.u32(34..130);
            if random.bool() { -magnitude } else { magnitude }
        };
        for case in 0..crate::cases(20_000) {
            let (mut x, y) = (number(), number());
            let (mut short, other) = (Words::<N>::new(&x), Words::new(&y));
            let (product, word) = (short.times(&other, places), u64::from(case));
            assert_eq!(product.scaled(), x.times(&y, places), "{x} {y}");
            assert_eq!(short.times_word(word).scaled(), x.times_word(word), "{x}");
            short.add(&other, case % 2 == 0);
            Fixed::add(&mut x, &y, case % 2 == 0);
            assert_eq!((short.scaled(), short.is_zero()), (x.clone(), x.is_zero()));
        }
    }

    #[test]
    fn words_give_the_bits_that_gmp_does() {
        words_agree_with_gmp::<4>();
        words_agree_with_gmp::<7>();
    }
}
