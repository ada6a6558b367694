//! The integers modulo a number that fits a machine word.

use rug::{Complete, Integer};

use super::frame::small_integer;
use super::integers::Integers;
use super::ring::{Constants, ResidueRing};
use super::vector::{unrolled, widest};
use crate::arith::integer::word_inverse;

pub(super) struct Word {
    modulus: i64,
    reciprocal: f64,
    /// That modulo 2⁶⁴, if the modulus is odd.
    inverse: i64,
}

impl Word {
    pub const LARGEST: i64 = 1 << 60;

    pub fn new(modulus: &Integer) -> Option<Self> {
        Self::from_word(modulus.to_i64()?)
    }

    pub fn from_word(modulus: i64) -> Option<Self> {
        (modulus <= Self::LARGEST).then(|| Self {
            modulus,
            reciprocal: (modulus as f64).recip(),
            inverse: word_inverse(modulus as u64 | 1) as i64,
        })
    }

    #[inline(always)]
    fn is_power_of_2(&self) -> bool {
        self.modulus & (self.modulus - 1) == 0
    }

    /// Floats give the quotient with a relative error below 2⁻⁵⁰. If it is below 2⁴⁸, the nearest
    /// integer is then within 3/4 of the truth, and what it leaves is smaller than the modulus.
    #[inline(always)]
    fn remainder(&self, x: i128) -> i64 {
        let low = x as i64;
        if self.is_power_of_2() {
            // The low bits are read as a signed number, so that small ones stay small.
            let half = self.modulus / 2;
            return (low.wrapping_add(half) & (self.modulus - 1)) - half;
        }
        let high = ((x - i128::from(low)) >> 64) as i64;
        let quotient = (high as f64 * 2f64.powi(64) + low as f64) * self.reciprocal;
        if quotient.abs() >= 2f64.powi(48) {
            return (x % i128::from(self.modulus)) as i64;
        }
        low.wrapping_sub(small_integer(quotient).wrapping_mul(self.modulus))
    }

    /// Sets `image` to x·matrix.
    #[inline(always)]
    fn set_image(&self, x: &[i64], matrix: &[i64], image: &mut [i64]) {
        let width = image.len();
        let matrix = &matrix[..x.len() * width];
        for (k, entry) in image.iter_mut().enumerate() {
            let terms = (0..x.len()).map(|i| (&x[i], &matrix[i * width + k]));
            *entry = if self.is_power_of_2() {
                // Only the low word of a product counts.
                let low = terms.fold(0, |sum: i64, (a, b)| sum.wrapping_add(a.wrapping_mul(*b)));
                self.remainder(low.into())
            } else {
                self.dot(&0, terms)
            };
        }
    }
}

impl ResidueRing for Word {
    type Residue = i64;

    fn modulus(&self) -> &i64 {
        &self.modulus
    }

    fn residue(&self, n: &Integer) -> i64 {
        let magnitude = match *n.as_limbs() {
            [] => return 0,
            [low] => i128::from(low),
            [low, high] if high >> 62 == 0 => i128::from(high) << 64 | i128::from(low),
            _ => return (n % self.modulus).complete().to_i64_wrapping(),
        };
        self.remainder(if n.is_negative() {
            -magnitude
        } else {
            magnitude
        })
    }

    fn lift(x: &i64) -> Integer {
        Integer::from(*x)
    }

    fn lift_all(x: Vec<i64>) -> Integers {
        Integers::Words(x)
    }

    fn to_word(x: &i64) -> Option<i64> {
        Some(*x)
    }

    #[inline(always)]
    fn dot<'a>(&self, start: &i64, terms: impl IntoIterator<Item = (&'a i64, &'a i64)>) -> i64 {
        let add = |sum, (&a, &b): (&i64, &i64)| sum + i128::from(a) * i128::from(b);
        self.remainder(terms.into_iter().fold(i128::from(*start), add))
    }

    fn combination(&self, x: &[i64], constants: &Constants) -> Vec<i64> {
        let total = x.iter().fold(0i64, |sum, c| sum.saturating_add(c.abs()));
        if total.max(constants.bound) > i64::from(i32::MAX) {
            return self.apply(x, &constants.words);
        }
        // Products of half words are made several at a time, and their sums fit a word.
        let mut sums = vec![0; constants.words.len() / x.len()];
        widest(
            #[inline(always)]
            || {
                let rows = x.iter().zip(constants.words.chunks(sums.len()));
                for (&c, row) in rows.filter(|(c, _)| **c != 0) {
                    for (sum, &word) in sums.iter_mut().zip(row) {
                        *sum += i64::from(c as i32) * i64::from(word as i32);
                    }
                }
            },
        );
        if total * constants.bound >= self.modulus {
            sums.iter_mut().for_each(|sum| *sum = self.reduce(sum));
        }
        sums
    }

    fn cofactor(&self, divisor: &Integer) -> i64 {
        self.modulus / divisor.to_i64_wrapping()
    }

    fn congruent(&self, n: i128) -> i64 {
        match n.abs() < i128::from(Self::LARGEST) {
            true => n as i64,
            false => self.remainder(n),
        }
    }

    fn push_image(&self, x: &[i64], matrix: &[i64], to: &mut Vec<i64>) {
        let (start, n) = (to.len(), x.len());
        unrolled!(n in [2, 3, 4, 6, 8, 9], {
            to.resize(start + matrix.len() / n, 0);
            self.set_image(&x[..n], matrix, &mut to[start..]);
        });
    }

    fn divide_image(&self, field: &Self, x: &[i64], matrix: &[i64], image: &mut Vec<i64>) -> bool {
        let n = x.len();
        unrolled!(n in [2, 3, 4, 6, 8, 9], {
            self.set_image(&x[..n], matrix, &mut image[..n]);
            field.divide_by_modulus(&mut image[..n])
        })
    }

    #[inline(always)]
    fn add_multiple(&self, x: &mut [i64], times: &i64, y: &[i64]) {
        if *times == 0 {
            return;
        }
        // Products of small residues fit a word, and their quotients are far below 2⁴⁸.
        if (times.unsigned_abs() | self.modulus as u64) >> 31 == 0 {
            for (total, c) in x.iter_mut().zip(y) {
                let sum = *total + times * c;
                *total = sum - small_integer(sum as f64 * self.reciprocal) * self.modulus;
            }
        } else {
            for (total, c) in x.iter_mut().zip(y) {
                *total = self.dot(total, [(times, c)]);
            }
        }
    }

    /// For a prime modulus.
    #[inline(always)]
    fn divide_by_modulus(&self, x: &mut [i64]) -> bool {
        let p = self.modulus;
        if p == 2 {
            let is_exact = x.iter().fold(0, |bits, c| bits | c) & 1 == 0;
            x.iter_mut().for_each(|c| *c >>= u32::from(is_exact));
            return is_exact;
        }
        // The quotient modulo 2⁶⁴ is the true one exactly when its product with p fits a word.
        let inverse = self.inverse;
        let divides = |c: &i64| c.wrapping_mul(inverse).checked_mul(p).is_some();
        let is_exact = x.iter().all(divides);
        if is_exact {
            x.iter_mut().for_each(|c| *c = c.wrapping_mul(inverse));
        }
        is_exact
    }

    fn divide(a: &i64, b: &i64) -> (i64, bool) {
        (a / b, a % b == 0)
    }

    fn bezout(a: &i64, b: &i64) -> [i64; 3] {
        crate::arith::small::bezout(*a, *b)
    }

    fn is_odd(x: &i64) -> bool {
        x & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::polredabs::ring::Large;

    /// The sizes are spread evenly, so that every change of method is met from both sides.
    #[test]
    fn words_agree_with_gmp() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..crate::cases(20_000) {
            let p: i64 = [2, 3, 5, 1009, 2_147_483_647][random.usize(..5)];
            let modulus = p.pow(random.u32(1..=Word::LARGEST.ilog(p)));
            let (word, large) = (Word::from_word(modulus).unwrap(), Large(modulus.into()));
            let (n, shifts) = (random.usize(1..10), [random.u32(3..64), random.u32(10..64)]);
            let mut vector =
                |length, shift| Vec::from_iter((0..length).map(|_| random.i64(..) >> shift));
            let (x, matrix) = (vector(n, shifts[0]), vector(n * n, shifts[1]));
            let exact = |x: &[i64]| Vec::from_iter(x.iter().map(Word::lift));
            let agrees = |found: &[i64], wanted: &[Integer]| {
                let is_right = |(c, wanted): (&i64, &Integer)| {
                    c.abs() < modulus && wanted.is_congruent(&Word::lift(c), &large.0)
                };
                found.len() == wanted.len() && found.iter().zip(wanted).all(is_right)
            };
            let image = large.apply(&exact(&x), &exact(&matrix));
            assert!(
                agrees(&word.apply(&x, &matrix), &image),
                "{x:?} {matrix:?} {modulus}"
            );
            let constants = Constants::new(matrix.clone());
            assert!(agrees(&word.combination(&x, &constants), &image));
            let residues = |x: &[i64]| word.residues(&exact(x));
            let (mut sum, y) = (residues(&x), residues(&matrix[..n]));
            let mut wanted = exact(&sum);
            word.add_multiple(&mut sum, &x[0], &y);
            large.add_multiple(&mut wanted, &x[0].into(), &exact(&y));
            assert!(agrees(&sum, &wanted), "{x:?} {y:?} {modulus}");
            let long = Vec::from_iter((1..).zip(exact(&x)).map(|(i, c)| (c << (16 * i)) + i));
            assert!(agrees(&word.residues(&long), &long));

            let mut divided = word.residues(&exact(&x));
            divided[1..].iter_mut().for_each(|c| *c -= *c % p);
            let before = divided.clone();
            let is_exact = Word::from_word(p).unwrap().divide_by_modulus(&mut divided);
            assert_eq!(is_exact, before[0] % p == 0);
            let factor = if is_exact { p } else { 1 };
            assert!(divided.iter().map(|c| c * factor).eq(before));
        }
    }
}
