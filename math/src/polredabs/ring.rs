//! The integers modulo m, in a machine word if m is small enough and with GMP otherwise.
//!
//! A residue is any representative smaller than m in size, so only 0 stands for 0.

use std::ops::Neg;

use rug::{Complete, Integer};

use super::integers::Integers;

pub(super) trait ResidueRing: Sized {
    type Residue: Clone + Default + PartialEq + From<i64> + Neg<Output = Self::Residue> + 'static;

    fn modulus(&self) -> &Self::Residue;

    fn residue(&self, n: &Integer) -> Self::Residue;

    fn lift(x: &Self::Residue) -> Integer;

    fn lift_all(x: Residues<Self>) -> Integers;

    fn to_word(x: &Self::Residue) -> Option<i64>;

    /// start + Σ a·b, for at most 64 terms.
    fn dot<'a>(
        &self,
        start: &Self::Residue,
        terms: impl IntoIterator<Item = (&'a Self::Residue, &'a Self::Residue)>,
    ) -> Self::Residue;

    /// x·matrix, where the constants are a matrix with a row for each entry of x.
    fn combination(&self, x: &[Self::Residue], constants: &Constants) -> Residues<Self>;

    /// A number that is congruent to n, and need not be reduced.
    fn congruent(&self, n: i128) -> Self::Residue;

    /// Divides integers by the modulus, if it divides them all.
    fn divide_by_modulus(&self, x: &mut [Self::Residue]) -> bool {
        let is_exact = x.iter().all(|c| Self::divide(c, self.modulus()).1);
        if is_exact {
            x.iter_mut()
                .for_each(|c| *c = Self::divide(c, self.modulus()).0);
        }
        is_exact
    }

    /// Sets `image` to x times a square matrix, and divides it by the prime of `field` if that divides
    /// it. Returns whether it does. `image` must have the length of x.
    fn divide_image(
        &self,
        field: &Self,
        x: &[Self::Residue],
        matrix: &[Self::Residue],
        image: &mut Residues<Self>,
    ) -> bool {
        image.clear();
        self.push_image(x, matrix, image);
        field.divide_by_modulus(image)
    }

    /// The quotient of two representatives, and whether it is exact.
    fn divide(a: &Self::Residue, b: &Self::Residue) -> (Self::Residue, bool);

    /// The positive g = gcd(a, b), then x and y with xa + yb = g.
    fn bezout(a: &Self::Residue, b: &Self::Residue) -> [Self::Residue; 3];

    fn is_odd(x: &Self::Residue) -> bool;

    fn is_zero(x: &Self::Residue) -> bool {
        *x == Self::Residue::default()
    }

    /// A bit for each entry that is odd.
    fn parities(x: &[Self::Residue]) -> u64 {
        let bits = x.iter().rev().map(|c| u64::from(Self::is_odd(c)));
        bits.fold(0, |all, bit| 2 * all + bit)
    }

    /// The first n bits, as zeros and ones.
    fn of_bits(bits: u64, n: usize) -> Residues<Self> {
        (0..n).map(|i| ((bits >> i & 1) as i64).into()).collect()
    }

    fn reduce(&self, x: &Self::Residue) -> Self::Residue {
        self.dot(x, [])
    }

    fn product(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        self.dot(&Self::Residue::default(), [(a, b)])
    }

    /// x += times·y, on as many entries as both have. Those must be residues.
    #[inline]
    fn add_multiple(&self, x: &mut [Self::Residue], times: &Self::Residue, y: &[Self::Residue]) {
        if !Self::is_zero(times) {
            for (total, c) in x.iter_mut().zip(y) {
                *total = self.dot(total, [(times, c)]);
            }
        }
    }

    /// The modulus divided by a divisor of it.
    fn cofactor(&self, divisor: &Integer) -> Self::Residue;

    /// The inverse of a unit.
    fn inverse(&self, x: &Self::Residue) -> Self::Residue {
        let [_, _, inverse] = Self::bezout(self.modulus(), x);
        inverse
    }

    fn residues(&self, x: &[Integer]) -> Vec<Self::Residue> {
        x.iter().map(|c| self.residue(c)).collect()
    }

    fn residues_of(&self, x: &Integers) -> Vec<Self::Residue> {
        match x {
            Integers::Words(x) => x.iter().map(|&c| self.reduce(&c.into())).collect(),
            Integers::Large(x) => self.residues(x),
        }
    }

    /// x·matrix, for a matrix with a row for each entry of x.
    fn apply(&self, x: &[Self::Residue], matrix: &[Self::Residue]) -> Vec<Self::Residue> {
        let mut image = Vec::with_capacity(matrix.len() / x.len());
        self.push_image(x, matrix, &mut image);
        image
    }

    #[inline]
    fn push_image(
        &self,
        x: &[Self::Residue],
        matrix: &[Self::Residue],
        to: &mut Vec<Self::Residue>,
    ) {
        let (width, zero) = (matrix.len() / x.len(), Self::Residue::default());
        let terms = |k| {
            x.iter()
                .enumerate()
                .map(move |(i, c)| (c, &matrix[i * width + k]))
        };
        to.extend((0..width).map(|k| self.dot(&zero, terms(k))));
    }
}

/// Vectors and matrices, row after row.
pub(super) type Residues<R> = Vec<<R as ResidueRing>::Residue>;

/// Integers in words.
pub(super) struct Constants {
    pub words: Vec<i64>,
    /// None of them is larger in size.
    pub bound: i64,
}

impl Constants {
    pub fn new(words: Vec<i64>) -> Self {
        let bound = words.iter().fold(0, |bits, c| bits | (c ^ c >> 63)) + 1;
        Self { words, bound }
    }
}

pub(super) struct Large(pub Integer);

impl ResidueRing for Large {
    type Residue = Integer;

    fn modulus(&self) -> &Integer {
        &self.0
    }

    fn residue(&self, n: &Integer) -> Integer {
        (n % &self.0).complete()
    }

    fn lift(x: &Integer) -> Integer {
        x.clone()
    }

    fn lift_all(x: Vec<Integer>) -> Integers {
        Integers::Large(x)
    }

    fn to_word(x: &Integer) -> Option<i64> {
        x.to_i64().filter(|&word| word != i64::MIN)
    }

    fn dot<'a>(
        &self,
        start: &Integer,
        terms: impl IntoIterator<Item = (&'a Integer, &'a Integer)>,
    ) -> Integer {
        let mut sum = Integer::with_capacity(2 * self.0.capacity() + 64);
        sum += start;
        terms.into_iter().for_each(|(a, b)| sum += a * b);
        sum % &self.0
    }

    fn combination(&self, x: &[Integer], constants: &Constants) -> Vec<Integer> {
        let width = constants.words.len() / x.len();
        let room = self.0.significant_bits() as usize + 128;
        let mut sums: Vec<_> = (0..width).map(|_| Integer::with_capacity(room)).collect();
        let rows = x.iter().zip(constants.words.chunks_exact(width));
        for (c, row) in rows.filter(|(c, _)| !c.is_zero()) {
            let terms = sums.iter_mut().zip(row).filter(|(_, word)| **word != 0);
            terms.for_each(|(sum, word)| *sum += c * word);
        }
        sums.into_iter().map(|sum| sum % &self.0).collect()
    }

    fn cofactor(&self, divisor: &Integer) -> Integer {
        self.0.div_exact_ref(divisor).complete()
    }

    fn congruent(&self, n: i128) -> Integer {
        Integer::from(n)
    }

    fn divide(a: &Integer, b: &Integer) -> (Integer, bool) {
        let (quotient, rest) = a.div_rem_ref(b).complete();
        (quotient, rest.is_zero())
    }

    fn bezout(a: &Integer, b: &Integer) -> [Integer; 3] {
        a.extended_gcd_ref(b).complete().into()
    }

    fn is_odd(x: &Integer) -> bool {
        x.is_odd()
    }
}
