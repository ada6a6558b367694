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
    let lifted = residues
        .iter()
        .map(|&r| lift(f, r.into(), prime.get().into(), bits));
    Some(lifted.filter(|r| value_and_slope(f, r).0 == 0).collect())
}

/// The least representative of the p-adic root above `root`, modulo at least 2^bits.
fn lift(f: &[Integer], mut root: Integer, mut modulus: Integer, bits: u32) -> Integer {
    while modulus.significant_bits() <= bits {
        let (value, slope) = value_and_slope(f, &root);
        let inverse = slope.invert(&modulus).expect("the root is simple");
        modulus.square_mut();
        root = (root - &value * &inverse).rem_euc(&modulus);
    }
    if (&root * 2u32).complete() > modulus {
        root - modulus
    } else {
        root
    }
}

fn value_and_slope(f: &[Integer], x: &Integer) -> (Integer, Integer) {
    let start = (Integer::new(), Integer::new());
    f.iter().rev().fold(start, |(value, slope), c| {
        let slope = slope * x + &value;
        (value * x + c, slope)
    })
}
