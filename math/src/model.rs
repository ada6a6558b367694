//! The working model of a curve: a small short Weierstrass equation and a quadratic twist.
//!
//! The x-coordinates of torsion points do not see the twist, so scalings and twists by huge
//! numbers cost nothing. Neither is found by factoring, and nothing relies on the model being minimal.

use ecgrid_pari::PariError;
use rug::ops::Pow;
use rug::{Complete, Integer};

use crate::integer::{self, Effort, PrimeDivisors};

/// The curve twist·y² = x³ + ax + b.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub a: Integer,
    pub b: Integer,
    pub twist: Integer,
}

impl Model {
    /// A model of the nonsingular curve y² = x³ + ax + b.
    pub fn new(mut a: Integer, mut b: Integer) -> Self {
        let mut twist = Integer::from(1);
        for q in integer::common_base(&a, &b) {
            let times = |n: &Integer, weight: u32| match n.is_zero() {
                true => u32::MAX,
                false => n.clone().remove_factor_mut(&q) / weight,
            };
            let exponent = times(&a, 2).min(times(&b, 3));
            if exponent > 0 {
                let power = (&q).pow(exponent).complete();
                let square = power.square_ref().complete();
                a.div_exact_mut(&square);
                b.div_exact_mut(&(square * power));
            }
            if exponent % 2 == 1 {
                twist *= q;
            }
        }
        Self { a, b, twist }
    }

    /// The same curve as y² = x³ + Ax + B.
    pub fn coefficients(&self) -> (Integer, Integer) {
        let square = self.twist.square_ref().complete();
        (
            (&self.a * &square).complete(),
            square * &self.twist * &self.b,
        )
    }

    /// 4a³ + 27b². The curve's discriminant is -16 times this, up to a sixth power.
    pub fn discriminant(&self) -> Integer {
        self.a.square_ref().complete() * &self.a * 4u32 + self.b.square_ref().complete() * 27u32
    }

    /// The primes at which this model is bad, with 2 and 3.
    pub fn bad_primes(&self, effort: Effort) -> Result<PrimeDivisors, PariError> {
        let mut multiples = vec![Integer::from(6), self.twist.clone(), self.discriminant()];
        multiples.push(self.a.gcd_ref(&self.b).complete());
        // A rational root e splits the discriminant for free: it is (3e² + a)²(3e² + 4a).
        let cubic = [
            self.b.clone(),
            self.a.clone(),
            Integer::new(),
            Integer::from(1),
        ];
        for e in integer::roots(&cubic).unwrap_or_default() {
            multiples.push(e.square() * 3u32 + &self.a);
        }
        integer::prime_divisors(multiples, effort)
    }
}
