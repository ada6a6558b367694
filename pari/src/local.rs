//! Polynomials over the p-adic integers, to a finite precision.

use rug::Integer;
use rug::integer::IsPrime;

use crate::error::require;
use crate::server::call;
use crate::{NumberField, PariError};

/// The monic polynomial of the abscissae of the nonzero n-torsion of y² = x³ + ax + b, modulo a
/// number that is coprime to the odd `n`.
pub fn division_polynomial_modulo(
    [a, b]: &[Integer; 2],
    n: u32,
    modulus: &Integer,
) -> Result<Vec<Integer>, PariError> {
    let n = Integer::from(n);
    let valid = n.is_odd() && *modulus > 1 && n.clone().gcd(modulus) == 1;
    require(valid, "an odd order and a coprime modulus")?;
    call!(ecgrid_division_polynomial_modulo(a, b, n, modulus))
}

/// The monic irreducible factors over Z_p of a monic `f` that have degree at most `largest`, modulo
/// p^`exponent` and by rising degree. There are none if `f` has a repeated factor modulo `p`.
pub fn small_factors(
    f: &[Integer],
    p: u32,
    exponent: u32,
    largest: usize,
) -> Result<Vec<Vec<Integer>>, PariError> {
    require_monic_modulo_power(f, p, exponent)?;
    let largest = Integer::from(largest);
    call!(ecgrid_small_local_factors(f, p, exponent, largest))
}

/// The monic divisor over Z_p of a monic `f` that has just the roots in the field with p^`degree`
/// elements, modulo p^`exponent`. Those roots must be simple.
pub fn divisor_split_by(
    f: &[Integer],
    p: u32,
    exponent: u32,
    degree: u32,
) -> Result<Vec<Integer>, PariError> {
    require_monic_modulo_power(f, p, exponent)?;
    call!(ecgrid_divisor_split_by(f, p, exponent, degree))
}

fn require_monic_modulo_power(f: &[Integer], p: u32, exponent: u32) -> Result<(), PariError> {
    require(
        matches!(f, [_, .., lead] if *lead == 1),
        "a monic polynomial",
    )?;
    let is_prime = Integer::from(p).is_probably_prime(1) != IsPrime::No;
    require(is_prime && exponent > 0, "a power of a prime")
}

/// A modulus; and for each prime of a field above it, some elements of an order modulo it.
pub type LocalRoots = (Integer, Vec<Vec<Vec<Integer>>>);

impl NumberField {
    /// The roots of a monic `f` in the completions above some prime, to more than `bits` bits. Each
    /// is given as the element that is `weight` times the root there, and 0 in the other completions.
    /// There are none if a completion has no root, or if `f` has a repeated one modulo the prime.
    /// The search for a prime stops at one with at most `enough` factors.
    #[doc(hidden)]
    pub fn local_roots(
        &self,
        f: &[Vec<Integer>],
        weight: &[Integer],
        bits: u32,
        enough: u32,
    ) -> Result<LocalRoots, PariError> {
        let given: Vec<&[Integer]> = [weight]
            .into_iter()
            .chain(f.iter().map(Vec::as_slice))
            .collect();
        let fits = given.iter().all(|c| c.len() + 1 == self.powers.len());
        let is_one = |c: &Vec<Integer>| *c == self.powers[0];
        let monic = f.len() > 1 && f.last().is_some_and(is_one);
        require(fits && monic, "a monic polynomial over the field")?;
        call!(ecgrid_local_roots(self.powers, given, bits, enough))
    }
}
