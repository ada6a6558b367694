//! Integer roots of a polynomial, by Newton's iteration from a small prime.

use rug::ops::RemRounding;
use rug::{Complete, Integer};

use crate::modular::{polynomial, small_primes};

/// The integer roots of a monic squarefree polynomial, or `None` if it has a repeated root
/// modulo every small prime.
pub(crate) fn roots(f: &[Integer]) -> Option<Vec<Integer>> {
    let degree = f.len() - 1;
    // Fujiwara: a root is at most twice the largest |f[degree - k]|^(1/k).
    let sizes = (1..=degree).map(|k| f[degree - k].significant_bits().div_ceil(k as u32));
    let bits = sizes.max().unwrap_or(0) + 3;
    let mut residues = Vec::new();
    let prime = small_primes().iter().find(|prime| {
        let reduced: Vec<u64> = f.iter().map(|c| prime.residue(c)).collect();
        residues.clear();
        polynomial::simple_roots(prime, &reduced, &mut residues)
    })?;
    let lifted = residues.iter().map(|&r| lift_root(f, r, prime.get(), bits));
    Some(lifted.filter(|r| value_and_slope(f, r).0 == 0).collect())
}

/// The p-adic root above a simple root modulo p, centred modulo the first of p, p², p⁴, … that has
/// more than `bits` bits.
pub(crate) fn lift_root(f: &[Integer], residue: u64, p: u32, bits: u32) -> Integer {
    let (mut root, mut modulus) = (Integer::from(residue), Integer::from(p));
    let mut inverse = value_and_slope(f, &root)
        .1
        .invert(&modulus)
        .expect("the root is simple");
    while modulus.significant_bits() <= bits {
        let (value, slope) = value_and_slope(f, &root);
        inverse = (2 - slope * &inverse) * &inverse % &modulus;
        modulus.square_mut();
        root = (root - &value * &inverse) % &modulus;
    }
    centred(root, &modulus)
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
