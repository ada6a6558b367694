//! Integer roots of a polynomial, by Newton's iteration from a small prime.

use rug::ops::RemRounding;
use rug::{Complete, Integer};

use crate::arith::modular::{Modulus, polynomial, small_primes};

/// The integer roots of a monic squarefree polynomial, or `None` if it has a repeated root
/// modulo every small prime.
pub(crate) fn roots(f: &[Integer]) -> Option<Vec<Integer>> {
    let (mut reduced, mut residues) = (Vec::with_capacity(f.len()), Vec::new());
    let prime = small_primes().iter().find(|prime| {
        reduced.clear();
        reduced.extend(f.iter().map(|c| prime.residue(c)));
        residues.clear();
        polynomial::simple_roots(prime, &reduced, &mut residues)
    })?;
    if residues.is_empty() {
        return Some(Vec::new());
    }
    let lifting = Lifting::new(prime, crate::arith::polynomial::root_bound_bits(f) + 2);
    let lifted = residues.iter().map(|&r| lifting.root(f, r));
    let value = |x: &Integer| {
        f.iter()
            .rev()
            .fold(Integer::new(), |value, c| value * x + c)
    };
    Some(lifted.filter(|r| value(r) == 0).collect())
}

/// A power of a small prime, and the smaller ones by which Newton's iteration reaches it.
pub(crate) struct Lifting {
    prime: Modulus,
    pub exponent: u32,
    /// From the largest power that fits 32 bits, each dividing the square of the one before.
    moduli: Vec<Integer>,
}

impl Lifting {
    /// For a power of more than `bits` bits.
    pub fn new(prime: &Modulus, bits: u32) -> Self {
        let (p, in_word) = (prime.get(), u32::MAX.ilog(prime.get()));
        // The half more than makes up for the rounding of the floats.
        let enough = (f64::from(bits) + 0.5) / f64::from(p).log2();
        let exponent = in_word.max(enough as u32 + 1);
        let half = |&e: &u32| (e > in_word).then(|| in_word.max(e.div_ceil(2)));
        let exponents = std::iter::successors(Some(exponent), half);
        let mut moduli = Vec::from_iter(exponents.map(|e| Integer::u_pow_u(p, e).complete()));
        moduli.reverse();
        Self {
            prime: *prime,
            exponent,
            moduli,
        }
    }

    pub fn modulus(&self) -> &Integer {
        &self.moduli[self.moduli.len() - 1]
    }

    /// The p-adic root above a simple root modulo p, centred.
    pub fn root(&self, f: &[Integer], residue: u64) -> Integer {
        let [mut root, mut inverse] = self.root_in_word(f, residue).map(Integer::from);
        for pair in self.moduli.windows(2) {
            let (value, slope) = value_and_slope(f, &root);
            inverse = (2 - slope * &inverse) * &inverse % &pair[0];
            root = (root - &value * &inverse) % &pair[1];
        }
        centred(root, self.modulus())
    }

    /// The root for the first modulus, and the inverse of the slope there to half as many places.
    fn root_in_word(&self, f: &[Integer], mut root: u64) -> [u64; 2] {
        let (p, q) = (self.prime, self.moduli[0].to_u64_wrapping());
        let f = Vec::from_iter(f.iter().rev().map(|c| u64::from(c.mod_u(q as u32))));
        let (mut inverse, mut known) = (None, u64::from(p.get()));
        while known < q {
            let horner = |(value, slope), c| ((value * root + c) % q, (slope * root + value) % q);
            let (value, slope) = f.iter().fold((0, 0), horner);
            let better = match inverse {
                None => p.inverse(p.reduce(slope)),
                Some(inverse) => (q + 2 - slope * inverse % q) % q * inverse % q,
            };
            root = (root + q - value * better % q) % q;
            (inverse, known) = (Some(better), known * known);
        }
        [root, inverse.expect("the prime is below 2¹⁶")]
    }
}

/// The residue of least absolute value.
pub(crate) fn centred(x: Integer, modulus: &Integer) -> Integer {
    let x = x.rem_euc(modulus);
    if (&x * 2u32).complete() > *modulus {
        x - modulus
    } else {
        x
    }
}

fn value_and_slope(f: &[Integer], x: &Integer) -> (Integer, Integer) {
    let start = (Integer::new(), Integer::new());
    f.iter().rev().fold(start, |(value, slope), c| {
        let slope = slope * x + &value;
        (value * x + c, slope)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lifted_root_is_a_root_to_every_precision() {
        let f = [-1_000_003i64, 77, 0, -(1 << 40), 9, 1].map(Integer::from);
        let mut lifted = 0;
        for prime in small_primes()[..40].iter().chain(&small_primes()[6530..]) {
            let mut residues = Vec::new();
            polynomial::simple_roots(
                prime,
                &f.each_ref().map(|c| prime.residue(c)),
                &mut residues,
            );
            for (&residue, bits) in residues.iter().flat_map(|r| (0..300).map(move |b| (r, b))) {
                let lifting = Lifting::new(prime, bits);
                let (root, modulus) = (lifting.root(&f, residue), lifting.modulus());
                assert!(modulus.significant_bits() > bits && prime.residue(&root) == residue);
                assert!(value_and_slope(&f, &root).0.is_divisible(modulus));
                lifted += 1;
            }
        }
        assert!(lifted > 10_000);
    }
}
