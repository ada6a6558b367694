//! Elliptic curves over Q, in the model that the user gave, and the tools that work on one curve.

pub(crate) mod conductor;
mod cubic;
pub(crate) mod division;
mod elkies;
pub(crate) mod frobenius;
pub(crate) mod invariants;
pub(crate) mod isogeny;
pub(crate) mod minimal;
pub(crate) mod model;
pub(crate) mod over_tower;

use std::num::Wrapping;

use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use crate::arith::integer::KnownPrimes;
use crate::curve::invariants::invariants;
use crate::curve::model::Model;

/// The curve y² + a1·xy + a3·y = x³ + a2·x² + a4·x + a6 over Q, known to be nonsingular.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Curve {
    ainvs: [Rational; 5],
    /// The invariants of an integral model.
    c4: Integer,
    c6: Integer,
    known: KnownPrimes,
}

/// The coefficients do not define an elliptic curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the curve is singular: its discriminant is 0")]
pub struct SingularCurve;

impl Curve {
    /// The curve with coefficients `[a1, a2, a3, a4, a6]`, in any model.
    pub fn new(ainvs: [Rational; 5]) -> Result<Self, SingularCurve> {
        let (c4, c6) = word_invariants(&ainvs).map_or_else(|| integer_invariants(&ainvs), Ok)?;
        let known = KnownPrimes::default();
        Ok(Self {
            ainvs,
            c4,
            c6,
            known,
        })
    }

    /// Whether [`Curve::new`] would refuse. An integral c4³ - c6² that is not 0 modulo 2⁶⁴
    /// settles this at once.
    #[doc(hidden)]
    pub fn is_singular(ainvs: &[Rational; 5]) -> bool {
        let words = (ainvs.each_ref()).map(|a| Wrapping(a.numer().to_i64_wrapping()));
        let [_, c4, c6] = invariants(words.each_ref());
        let is_settled = c4 * c4 * c4 != c6 * c6 && ainvs.iter().all(Rational::is_integer);
        !is_settled && integer_invariants(ainvs).is_err()
    }

    /// The same curve, with primes that are tried first whenever its discriminant is factored.
    #[must_use]
    pub fn with_known_primes(self, primes: &KnownPrimes) -> Self {
        let known = primes.clone();
        Self { known, ..self }
    }

    /// The coefficients as they were given.
    pub fn ainvs(&self) -> &[Rational; 5] {
        &self.ainvs
    }

    /// The conductor, unless finding the bad primes would take more than some milliseconds.
    /// The effort is a count of steps, so the answer is the same on every machine.
    pub fn conductor_if_easy(&self) -> Option<Integer> {
        conductor::if_easy(&self.model())
    }

    /// Whether `claimed` is the conductor. The discriminant is never factored, so this is `None`
    /// only if `claimed` passes every other test and is itself too hard to factor.
    pub fn has_conductor(&self, claimed: &Integer) -> Option<bool> {
        conductor::is_conductor(&self.model(), claimed)
    }

    /// The number of digits of a divisor of the discriminant that may take minutes to factor, or
    /// prove too hard, if there is one. Canonical fields need its primes. This is quick, so that a
    /// caller can say so before the factoring starts.
    pub fn hard_factor_digits(&self) -> Option<usize> {
        let is_small = self.c4.significant_bits() < 50 && self.c6.significant_bits() < 75;
        let hard = (!is_small).then(|| self.model().hard_part())??;
        Some(hard.to_string().len())
    }

    /// The j-invariant.
    pub fn j_invariant(&self) -> Rational {
        let cube = self.c4.clone().pow(3u32);
        let difference = &cube - self.c6.square_ref().complete();
        Rational::from((cube * 1728u32, difference))
    }

    /// Whether the two are models of one curve over Q: c4 and c6 differ by u⁴ and u⁶.
    #[doc(hidden)]
    pub fn is_isomorphic(&self, other: &Self) -> bool {
        if self.j_invariant() != other.j_invariant() {
            return false;
        }
        let ((c4, c6), (d4, d6)) = (self.integral_invariants(), other.integral_invariants());
        let (ratio, power) = match (*c4 == 0, *c6 == 0) {
            (true, _) => (Rational::from((c6, d6)), 6),
            (_, true) => (Rational::from((c4, d4)), 4),
            _ => (Rational::from((c6 * d4, c4 * d6)), 2),
        };
        let is_power = |n: &Integer| n.clone().root(power).pow(power) == *n;
        ratio > 0 && is_power(ratio.numer()) && is_power(ratio.denom())
    }

    /// The least common denominator of the coefficients, unless it is 1.
    pub(crate) fn common_denominator(&self) -> Option<Integer> {
        common_denominator(&self.ainvs)
    }

    /// c4 and c6 of the model scaled by the common denominator.
    pub(crate) fn integral_invariants(&self) -> (&Integer, &Integer) {
        (&self.c4, &self.c6)
    }

    pub(crate) fn model(&self) -> Model {
        let word = |c: &Integer, factor| c.to_i64()?.checked_mul(factor);
        let in_words = || Model::from_words(word(&self.c4, -27)?, word(&self.c6, -54)?);
        let in_integers = || Model::new(self.c4.clone() * -27, self.c6.clone() * -54);
        let known = self.known.clone();
        Model {
            known,
            ..in_words().unwrap_or_else(in_integers)
        }
    }
}

fn common_denominator(ainvs: &[Rational; 5]) -> Option<Integer> {
    (!ainvs.iter().all(Rational::is_integer))
        .then(|| ainvs.iter().fold(Integer::from(1), |d, a| d.lcm(a.denom())))
}

/// c4 and c6, if the coefficients are small integers and c4³ ≠ c6² already modulo 2¹²⁸.
fn word_invariants(ainvs: &[Rational; 5]) -> Option<(Integer, Integer)> {
    let mut words = [Wrapping(0i128); 5];
    for ((word, a), bits) in words.iter_mut().zip(ainvs).zip([18, 36, 54, 63, 63]) {
        let a = a.is_integer().then(|| a.numer().to_i64())??;
        *word = (a.unsigned_abs() >> bits == 0).then_some(Wrapping(a.into()))?;
    }
    let [_, c4, c6] = invariants(words.each_ref());
    (c4 * c4 * c4 != c6 * c6).then(|| (c4.0.into(), c6.0.into()))
}

fn integer_invariants(ainvs: &[Rational; 5]) -> Result<(Integer, Integer), SingularCurve> {
    let [_, c4, c6] = if let Some(scale) = common_denominator(ainvs) {
        let scaled = [(0, 1u32), (1, 2), (2, 3), (3, 4), (4, 6)].map(|(i, weight)| {
            scale.clone().pow(weight).div_exact(ainvs[i].denom()) * ainvs[i].numer()
        });
        invariants(scaled.each_ref())
    } else {
        invariants(ainvs.each_ref().map(Rational::numer))
    };
    if c4.square_ref().complete() * &c4 == c6.square_ref().complete() {
        return Err(SingularCurve);
    }
    Ok((c4, c6))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_do_not_overflow_at_their_bounds() {
        for signs in 0..32 {
            let ainvs = [(0, 18), (1, 36), (2, 54), (3, 63), (4, 63)].map(|(i, bits)| {
                Rational::from(((1i128 << bits) - 1) * (1 - 2 * (signs >> i & 1)))
            });
            assert_eq!(
                word_invariants(&ainvs).ok_or(SingularCurve),
                integer_invariants(&ainvs)
            );
        }
    }
}
