//! One prime modulus, with division replaced by multiplication.

use rug::Integer;

/// A prime below 2²⁸, so that a `u64` holds a sum of 256 products of residues.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    p: u64,
    reciprocal: u64,
}

impl Modulus {
    pub const fn new(p: u32) -> Option<Self> {
        if p >= 1 << 28 {
            return None;
        }
        let (p, reciprocal) = (p as u64, u64::MAX / p as u64);
        Some(Self { p, reciprocal })
    }

    pub fn get(&self) -> u32 {
        self.p as u32
    }

    #[inline]
    pub fn reduce(&self, x: u64) -> u64 {
        let quotient = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = x - quotient * self.p;
        rest.min(rest.wrapping_sub(self.p))
    }

    #[inline]
    pub fn residue(&self, n: &Integer) -> u64 {
        let magnitude = match n.as_limbs() {
            [] => return 0,
            [limb] => self.reduce(*limb),
            [low, high] => {
                // 2⁶⁴ is 1 more than the word that the reciprocal divides.
                let base = u64::MAX - self.reciprocal * self.p + 1;
                self.reduce(self.reduce(*high) * base + self.reduce(*low))
            }
            _ => return n.mod_u(self.get()).into(),
        };
        if n.is_negative() {
            self.negate(magnitude)
        } else {
            magnitude
        }
    }

    #[inline]
    pub fn negate(&self, x: u64) -> u64 {
        if x == 0 { 0 } else { self.p - x }
    }

    pub fn power(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.reduce(result * base);
            }
            base = self.reduce(base * base);
            exponent /= 2;
        }
        result
    }

    /// The inverse of a nonzero residue.
    pub fn inverse(&self, x: u64) -> u64 {
        if x == 1 { 1 } else { self.power(x, self.p - 2) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_are_those_of_gmp() {
        let mut random = fastrand::Rng::with_seed(1);
        for p in [2, 3, 5, 65_521, (1 << 28) - 57] {
            for bits in 0..200 {
                let n: Integer = Integer::from(random.i128(..)) << bits >> 127u32;
                for n in [n, Integer::from(1) << bits, (Integer::from(1) << bits) - 1] {
                    assert_eq!(Modulus::new(p).unwrap().residue(&n), u64::from(n.mod_u(p)));
                }
            }
        }
    }
}
