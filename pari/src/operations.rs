//! The operations. Each checks what its twin in `csrc/operations.c` takes on trust.

use rug::Integer;

use crate::PariError;
use crate::error::require;
use crate::server::call;

fn require_primes(primes: &[Integer]) -> Result<(), PariError> {
    require(primes.iter().all(|p| *p > 1), "a list of primes")
}

fn require_nonsingular(a: &Integer, b: &Integer) -> Result<(), PariError> {
    let discriminant = a.clone().square() * a * 4 + b.clone().square() * 27;
    require(discriminant != 0, "a nonsingular curve")
}

/// The primes dividing `n`, each proved prime. The time taken has no bound.
pub fn prime_divisors(n: &Integer) -> Result<Vec<Integer>, PariError> {
    require(*n != 0, "a nonzero integer")?;
    call!(ecgrid_prime_divisors(n))
}

/// Whether `n` is prime, with proof.
pub fn is_prime(n: &Integer) -> Result<bool, PariError> {
    call!(ecgrid_is_prime(n)).map(|answer: Integer| answer != 0)
}

/// A proper factor of the odd composite `n`, if `rounds` batches of elliptic curves with the
/// first-stage bound `b1` find one. The curves are the same on every call.
pub fn find_factor(n: &Integer, rounds: u32, b1: u32) -> Result<Option<Integer>, PariError> {
    require(
        *n > 1 && n.is_odd() && b1 >= 100,
        "an odd number and a bound of at least 100",
    )?;
    let mut found: Vec<Integer> = call!(ecgrid_find_factor(n, rounds, b1))?;
    Ok(found.pop())
}

/// The exponent of the prime `p` in the conductor of y² = x³ + ax + b.
pub fn conductor_exponent(a: &Integer, b: &Integer, p: &Integer) -> Result<u32, PariError> {
    require_nonsingular(a, b)?;
    require(*p > 1, "a prime")?;
    let exponent: Integer = call!(ecgrid_conductor_exponent([a, b], p))?;
    Ok(exponent.to_u32_wrapping())
}

/// The polynomial whose roots are the x-coordinates of the nonzero n-torsion of y² = x³ + ax + b.
pub fn division_polynomial(a: &Integer, b: &Integer, n: u32) -> Result<Vec<Integer>, PariError> {
    require_nonsingular(a, b)?;
    call!(ecgrid_division_polynomial([a, b], n))
}

/// The discriminant of a polynomial.
pub fn discriminant(polynomial: &[Integer]) -> Result<Integer, PariError> {
    call!(ecgrid_discriminant(polynomial))
}

/// The distinct irreducible factors over Q of a polynomial, each primitive, by rising degree.
pub fn factor_polynomial(polynomial: &[Integer]) -> Result<Vec<Vec<Integer>>, PariError> {
    require(polynomial.iter().any(|c| *c != 0), "a nonzero polynomial")?;
    call!(ecgrid_factor_polynomial(polynomial))
}

/// A quotient of polynomials with every common factor in Z\[x\] cancelled, and with a positive
/// leading coefficient below.
#[doc(hidden)]
pub fn lowest_terms(
    top: &[Integer],
    bottom: &[Integer],
) -> Result<(Vec<Integer>, Vec<Integer>), PariError> {
    require(bottom.iter().any(|c| *c != 0), "a nonzero denominator")?;
    call!(ecgrid_lowest_terms(top, bottom))
}

/// The distinct rational roots of a polynomial, as numerators and positive denominators.
#[doc(hidden)]
pub fn rational_roots(polynomial: &[Integer]) -> Result<Vec<(Integer, Integer)>, PariError> {
    require(polynomial.iter().any(|c| *c != 0), "a nonzero polynomial")?;
    call!(ecgrid_rational_roots(polynomial))
}

/// A number field of degree n with a basis of the caller's choice, which spans an order.
#[derive(Clone, Debug)]
pub struct NumberField {
    pub(crate) powers: Vec<Vec<Integer>>,
}

impl NumberField {
    /// From the coordinates of 1, t, …, tⁿ, for an algebraic integer t that generates the field.
    pub fn from_powers(powers: Vec<Vec<Integer>>) -> Result<Self, PariError> {
        let square = powers.iter().all(|power| power.len() + 1 == powers.len());
        require(square && powers.len() > 2, "n + 1 powers in degree n > 1")?;
        Ok(Self { powers })
    }

    /// The distinct irreducible factors of a polynomial over the field, each up to a scalar.
    /// Coefficients are coordinates in the caller's basis.
    pub fn factor(&self, polynomial: &[Vec<Integer>]) -> Result<Vec<Vec<Vec<Integer>>>, PariError> {
        let fits = polynomial.iter().all(|c| c.len() + 1 == self.powers.len());
        let nonzero = polynomial.iter().flatten().any(|c| *c != 0);
        require(fits && nonzero, "a nonzero polynomial over the field")?;
        call!(ecgrid_factor_over_field(self.powers, polynomial))
    }

    /// PARI's canonical polynomial. The caller's order must be maximal away from `primes`.
    pub fn polredabs(&self, primes: &[Integer]) -> Result<Vec<Integer>, PariError> {
        require_primes(primes)?;
        call!(ecgrid_polredabs(self.powers, primes))
    }

    /// The minimal polynomial of the generator.
    pub fn minimal_polynomial(&self) -> Result<Vec<Integer>, PariError> {
        call!(ecgrid_minimal_polynomial(self.powers))
    }

    /// A basis of the caller's order made maximal at `primes`: numerators, and their denominator.
    pub fn maximal_order(
        &self,
        primes: &[Integer],
    ) -> Result<(Vec<Vec<Integer>>, Integer), PariError> {
        require_primes(primes)?;
        call!(ecgrid_maximal_order(self.powers, primes))
    }
}
