//! Arithmetic of 2 × 2 matrices modulo n.

use super::orbit::Multiplication;
use crate::arith::small::bezout;

/// `[a, b, c, d]` takes the column (x, y) to (ax + by, cx + dy).
pub(crate) type Matrix = [u64; 4];
pub(crate) type Vector = [u64; 2];

pub(crate) const IDENTITY: Matrix = [1, 0, 0, 1];

/// Below this modulus, a sum of two products of residues fits a word.
const SHORT: u64 = 1 << 31;

/// The matrices modulo one n, from 2 to 2⁶². Arguments are reduced unless a method says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Matrices {
    n: u64,
    reciprocal: u64,
}

impl Matrices {
    pub fn new(n: u64) -> Self {
        assert!((2..1 << 62).contains(&n), "the modulus {n} is out of range");
        let reciprocal = u64::MAX / n;
        Self { n, reciprocal }
    }

    #[inline]
    pub fn modulus(&self) -> u64 {
        self.n
    }

    /// The residue of any word.
    #[inline]
    pub fn residue(&self, x: u64) -> u64 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = x - quotient * self.n;
        rest.min(rest.wrapping_sub(self.n))
    }

    /// The residue of any matrix.
    #[inline]
    pub fn reduce(&self, m: &Matrix) -> Matrix {
        m.map(|x| self.residue(x))
    }

    pub fn signed(&self, x: i64) -> u64 {
        x.rem_euclid(self.n as i64) as u64
    }

    #[inline]
    pub fn negative(&self, x: u64) -> u64 {
        if x == 0 { 0 } else { self.n - x }
    }

    /// ab + cd
    #[inline]
    pub fn dot(&self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        if self.n < SHORT {
            return self.residue(a * b + c * d);
        }
        let sum = u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d);
        (sum % u128::from(self.n)) as u64
    }

    #[inline]
    pub fn times(&self, a: u64, b: u64) -> u64 {
        self.dot(a, b, 0, 0)
    }

    pub fn unit_inverse(&self, x: u64) -> u64 {
        if x == 1 {
            return 1;
        }
        let [gcd, inverse, _] = bezout(x as i64, self.n as i64);
        assert_eq!(gcd, 1, "{x} is no unit modulo {}", self.n);
        self.signed(inverse)
    }

    pub fn unit_power(&self, x: u64, exponent: u64) -> u64 {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(1, |power, bit| match exponent >> bit & 1 {
            0 => self.times(power, power),
            _ => self.times(self.times(power, power), x),
        })
    }

    #[inline]
    pub fn apply(&self, &[a, b, c, d]: &Matrix, &[x, y]: &Vector) -> Vector {
        [self.dot(a, x, b, y), self.dot(c, x, d, y)]
    }

    #[inline]
    pub fn determinant(&self, &[a, b, c, d]: &Matrix) -> u64 {
        self.dot(a, d, self.negative(b), c)
    }

    pub fn trace(&self, m: &Matrix) -> u64 {
        self.residue(m[0] + m[3])
    }

    pub fn minus_one(&self) -> Matrix {
        [self.n - 1, 0, 0, self.n - 1]
    }

    /// The residue that is 1 modulo `part` and 0 modulo the rest of n, which is prime to it.
    pub fn idempotent(&self, part: u64) -> u64 {
        let (rest, local) = (self.n / part, Self::new(part));
        rest * local.unit_inverse(local.residue(rest))
    }

    /// The matrix that is `inside` where the idempotent is 1, and `outside` where it is 0.
    pub fn join(&self, idempotent: u64, inside: &Matrix, outside: &Matrix) -> Matrix {
        let other = self.residue(self.n + 1 - idempotent);
        [0, 1, 2, 3].map(|i| self.dot(idempotent, inside[i], other, outside[i]))
    }
}

impl Multiplication for Matrices {
    type Element = Matrix;

    fn one(&self) -> Matrix {
        IDENTITY
    }

    #[inline]
    fn product(&self, &[a, b, c, d]: &Matrix, &[e, f, g, h]: &Matrix) -> Matrix {
        [
            self.dot(a, e, b, g),
            self.dot(a, f, b, h),
            self.dot(c, e, d, g),
            self.dot(c, f, d, h),
        ]
    }

    fn inverse(&self, m: &Matrix) -> Matrix {
        let adjugate = [m[3], self.negative(m[1]), self.negative(m[2]), m[0]];
        match self.determinant(m) {
            1 => adjugate,
            determinant => {
                let scale = self.unit_inverse(determinant);
                adjugate.map(|x| self.times(x, scale))
            }
        }
    }
}

/// The order of SL₂(Z/ℓᵉ), for e ≥ 1.
pub(crate) fn special_order(l: u64, e: u32) -> u128 {
    let l = u128::from(l);
    l.pow(3 * e - 2) * (l * l - 1)
}

/// The order of GL₂(Z/ℓᵉ), for e ≥ 1.
pub(crate) fn general_order(l: u64, e: u32) -> u128 {
    special_order(l, e) * u128::from(l.pow(e - 1) * (l - 1))
}
