//! The working model of a curve: a small short Weierstrass equation and a quadratic twist.
//!
//! The x-coordinates of torsion points do not see the twist, so scalings and twists by huge
//! numbers cost nothing. Neither is found by factoring, and nothing relies on the model being minimal.

use ecgrid_pari::PariError;
use rug::ops::Pow;
use rug::{Complete, Integer};

use super::cubic;
use crate::arith::integer::{self, Effort, KnownPrimes, PrimeDivisors, word};

/// The curve twist·y² = x³ + ax + b.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub a: Integer,
    pub b: Integer,
    pub twist: Integer,
    /// They are tried first when the bad primes are wanted.
    pub known: KnownPrimes,
}

impl Model {
    /// A model of the nonsingular curve y² = x³ + ax + b.
    pub fn new(a: Integer, b: Integer) -> Self {
        let in_words = || Self::from_words(a.to_i64()?, b.to_i64()?);
        in_words().unwrap_or_else(|| Self::from_integers(a, b))
    }

    /// The same model, found in machine words; or `None` if `a` and `b` have a large common factor.
    pub fn from_words(mut a: i64, mut b: i64) -> Option<Self> {
        let mut twist = 1;
        let mut remove = |p: i64, a: &mut i64, b: &mut i64| {
            while *a % (p * p) == 0 && *b % (p * p * p) == 0 {
                (*a, *b) = (*a / (p * p), *b / (p * p * p));
                twist = if twist % p == 0 { twist / p } else { twist * p };
            }
        };
        remove(2, &mut a, &mut b);
        remove(3, &mut a, &mut b);
        // The square of any other prime to remove divides the gcd.
        let common = u32::try_from(word::gcd(a.unsigned_abs(), b.unsigned_abs())).ok()?;
        if common >= 25 {
            let repeated = word::factor(common.into())
                .into_iter()
                .filter(|(_, e)| *e > 1);
            repeated.for_each(|(p, _)| remove(p as i64, &mut a, &mut b));
        }
        Some(Self {
            a: a.into(),
            b: b.into(),
            twist: twist.into(),
            known: KnownPrimes::default(),
        })
    }

    fn from_integers(mut a: Integer, mut b: Integer) -> Self {
        let mut twist = remove_many_small_primes(&mut a, &mut b);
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
                toggle(&mut twist, &q);
            }
        }
        let known = KnownPrimes::default();
        Self { a, b, twist, known }
    }

    /// The same curve as y² = x³ + Ax + B.
    pub fn coefficients(&self) -> (Integer, Integer) {
        if self.twist == 1 {
            return (self.a.clone(), self.b.clone());
        }
        let square = self.twist.square_ref().complete();
        (
            (&self.a * &square).complete(),
            square * &self.twist * &self.b,
        )
    }

    /// The positive u for which the curve that [`Self::new`] was given as `[a, b]` has the abscissae
    /// twist·u²·x.
    pub fn scale_from(&self, [a, b]: [&Integer; 2]) -> Integer {
        let (own_a, own_b) = self.coefficients();
        match self.a.is_zero() {
            true => (b / own_b).root(6),
            false => (a / own_a).root(4),
        }
    }

    /// 4a³ + 27b². The curve's discriminant is -16 times this, up to a sixth power.
    pub fn discriminant(&self) -> Integer {
        if let (Some(a), Some(b)) = (self.a.to_i32(), self.b.to_i32()) {
            return (4 * i128::from(a).pow(3) + 27 * i128::from(b).pow(2)).into();
        }
        self.a.square_ref().complete() * &self.a * 4u32 + self.b.square_ref().complete() * 27u32
    }

    /// The rational roots of the cubic, or none if it has a repeated root modulo every small prime.
    pub fn rational_roots(&self) -> Vec<Integer> {
        let by_lifting = || integer::roots(&[self.b.clone(), self.a.clone(), 0.into(), 1.into()]);
        let by_floats = cubic::integer_roots([&self.a, &self.b], || self.discriminant());
        by_floats.or_else(by_lifting).unwrap_or_default()
    }

    /// The same curve with b ≥ 0, so that a twist by -1 has the same a and b.
    pub fn with_positive_b(&self) -> Self {
        let sign: i32 = if self.b.is_negative() { -1 } else { 1 };
        Self {
            a: self.a.clone(),
            b: (&self.b * sign).complete(),
            twist: (&self.twist * sign).complete(),
            known: self.known.clone(),
        }
    }

    /// The smallest model that a chain of rational isogenies of degree 2 reaches, by Vélu's formulas.
    /// Its discriminant has no odd prime that this one's lacks.
    pub fn least_two_isogenous(&self) -> Self {
        // An isogeny class has at most eight curves.
        let (mut class, mut next) = (vec![self.with_positive_b()], 0);
        while let Some(curve) = class.get(next).filter(|_| next < 8).cloned() {
            for e in curve.rational_roots() {
                let slope = e.square_ref().complete() * 3u32 + &curve.a;
                let image = Self::new(&curve.a - slope.clone() * 5u32, &curve.b - slope * e * 7u32);
                let mut image = image.with_positive_b();
                toggle(&mut image.twist, &curve.twist);
                if class
                    .iter()
                    .all(|other| (&other.a, &other.b) != (&image.a, &image.b))
                {
                    class.push(image);
                }
            }
            next += 1;
        }
        let size = |model: &Self| (model.a.clone().abs(), model.b.clone());
        class
            .into_iter()
            .min_by_key(size)
            .expect("it has this curve")
    }

    /// The primes at which this model is bad, with 2 and 3.
    pub fn bad_primes(&self, effort: Effort) -> Result<PrimeDivisors, PariError> {
        integer::prime_divisors(self.multiples_of_bad_primes(), &self.known, effort)
    }

    /// The part of the discriminant that may take minutes to factor, if there is one.
    pub fn hard_part(&self) -> Option<Integer> {
        integer::hard_part(self.multiples_of_bad_primes(), &self.known)
    }

    fn multiples_of_bad_primes(&self) -> Vec<Integer> {
        let mut multiples = vec![Integer::from(6), self.twist.clone(), self.discriminant()];
        if multiples[2].significant_bits() <= 64 && multiples[1].significant_bits() <= 64 {
            return multiples;
        }
        multiples.push(self.a.gcd_ref(&self.b).complete());
        // A rational root e splits the discriminant for free: it is (3e² + a)²(3e² + 4a).
        for e in self.rational_roots() {
            multiples.push(e.square() * 3u32 + &self.a);
        }
        multiples
    }
}

/// If `a` and `b` share many primes below 2¹⁶, twists those away together, and returns the twist. One
/// at a time, they would cost the square of the length.
fn remove_many_small_primes(a: &mut Integer, b: &mut Integer) -> Integer {
    const MANY_BITS: u32 = 256;
    let (mut twist, mut primes) = (Integer::from(1), a.gcd_ref(b).complete());
    if primes.significant_bits() > MANY_BITS {
        primes.gcd_mut(&Integer::primorial(1 << 16).complete());
    }
    while primes.significant_bits() > MANY_BITS {
        for (mut rest, weight) in [(a.clone(), 2), (b.clone(), 3)] {
            for _ in 0..weight {
                primes.gcd_mut(&rest);
                rest.div_exact_mut(&primes);
            }
        }
        a.div_exact_mut(&(&primes).pow(2).complete());
        b.div_exact_mut(&(&primes).pow(3).complete());
        toggle(&mut twist, &primes);
    }
    twist
}

/// Multiplies a twist by `factor`, without the square of what they have in common.
fn toggle(twist: &mut Integer, factor: &Integer) {
    let common = twist.gcd_ref(factor).complete();
    *twist *= factor;
    twist.div_exact_mut(&common.square());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_and_integers_give_the_same_model() {
        let twists = [1, -2, 3, 4, 6, 25, -35, 72, 1009, 65_521, 65_537];
        for (a, b) in (-20..20i64).flat_map(|a| (-30..30i64).map(move |b| (a, b))) {
            for d in twists
                .into_iter()
                .filter(|_| 4 * a * a * a + 27 * b * b != 0)
            {
                let (a, b) = (Integer::from(a * d * d), Integer::from(b * d * d * d));
                let (quick, plain) = (Model::new(a.clone(), b.clone()), Model::from_integers(a, b));
                assert_eq!(
                    [quick.a, quick.b, quick.twist],
                    [plain.a, plain.b, plain.twist]
                );
            }
        }
    }

    #[test]
    fn a_twist_by_many_primes_leaves_its_squarefree_part() {
        let [few, some, many] = [10, 500, 2000].map(|n| Integer::primorial(n).complete());
        let d = (&few * &some).complete() * &many;
        for (a, b) in [(7, 1), (0, 25), (7, 0), (49, 49)] {
            let model = Model::new((&d).pow(2).complete() * a, (&d).pow(3).complete() * b);
            let twist = (&many / &some).complete() * &few;
            assert_eq!([model.a, model.b, model.twist], [a.into(), b.into(), twist]);
        }
    }
}
