//! The good primes at which one curve is examined, and its traces there.
//!
//! Any good primes would give valid proofs; the choice affects speed only. A curve with long
//! coefficients can be bad at every prime of a fixed list, or agree there with a special curve. So
//! it is examined at primes that a hash of the curve picks, from a range too large for coefficients of
//! its length to control.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};

use rug::Integer;

use super::count::counted_trace;
use super::tables::Table;
use crate::arith::modular::{Modulus, small_primes};
use crate::arith::small::factor;
use crate::curve::model::Model;

/// From this many bits in all, coefficients are long.
const LONG: u32 = 512;

/// a_p of y² = x³ + ax + b at `small_primes()[index]`.
#[inline]
pub(crate) fn trace(index: usize, a: u64, b: u64) -> i32 {
    match Table::of(index) {
        Some(table) => table.trace(a, b),
        None => counted_trace(&small_primes()[index], a, b),
    }
}

/// A curve at a good prime p > 3.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reduction {
    pub p: Modulus,
    pub trace: i32,
    /// The residue of 4a³ + 27b², which is -Δ/16.
    pub discriminant: u32,
    /// The position of p among the small primes, or one beyond them for a prime with no tables.
    index: u32,
}

impl Reduction {
    /// y² = x³ + ax + b modulo `small_primes()[index]`, unless it is singular.
    #[inline]
    pub fn new(index: usize, a: u64, b: u64) -> Option<Self> {
        Self::counted(*small_primes()[index], index as u32, a, b, || {
            trace(index, a, b)
        })
    }

    /// The same modulo any prime above 3, with no tables.
    pub fn at_any_prime(p: Modulus, a: u64, b: u64) -> Option<Self> {
        Self::counted(p, u32::MAX, a, b, || counted_trace(&p, a, b))
    }

    /// Whether a unit is a k-th power, for a k that divides p - 1.
    #[inline]
    pub fn is_power(&self, unit: u64, k: u32) -> bool {
        match Table::of(self.index as usize) {
            Some(table) => table.logarithm(unit).is_multiple_of(k.into()),
            None => self.p.power(unit, (self.p.get() / k).into()) == 1,
        }
    }

    /// As bits, which of up to eight integers are not squares modulo p; `None` if p divides one.
    pub fn nonresidues(&self, integers: &[&Integer]) -> Option<u8> {
        integers.iter().enumerate().try_fold(0, |bits, (i, n)| {
            let residue = Some(self.p.residue(n)).filter(|&residue| residue != 0)?;
            Some(bits | u8::from(!self.is_power(residue, 2)) << i)
        })
    }

    /// Whether the odd prime ℓ ≠ p divides a_p² - 4p exactly once. Then Frobenius acts on E\[ℓ\] as a
    /// scalar times a unipotent matrix other than 1, and does so on every isogenous curve.
    pub fn has_unipotent_part(&self, l: u32) -> bool {
        let discriminant = 4 * self.p.get() - self.trace.unsigned_abs().pow(2);
        self.p.get() != l && discriminant.is_multiple_of(l) && !discriminant.is_multiple_of(l * l)
    }

    #[inline]
    fn counted(
        p: Modulus,
        index: u32,
        a: u64,
        b: u64,
        trace: impl FnOnce() -> i32,
    ) -> Option<Self> {
        let discriminant = p.reduce(4 * p.reduce(a * a) * a + 27 * b * b) as u32;
        (discriminant != 0).then(|| Self {
            p,
            trace: trace(),
            discriminant,
            index,
        })
    }
}

/// The reductions of one curve, each computed when first asked for.
pub(crate) struct Traces<'a> {
    model: &'a Model,
    /// The bits of its three numbers.
    bits: u32,
    /// [`Model::coefficients`], if they are short.
    words: Option<[i64; 2]>,
    known: RefCell<Vec<Reduction>>,
    /// How many primes have been tried, good or bad.
    tried: Cell<usize>,
    /// How many reductions have been searched for witnesses of a large image, and the bits of those found.
    pub witnessed: Cell<(usize, u64)>,
}

impl<'a> Traces<'a> {
    pub fn new(model: &'a Model) -> Self {
        let Model { a, b, twist, .. } = model;
        let twisted = |c: &Integer, k| c.to_i64()?.checked_mul(twist.to_i64()?.checked_pow(k)?);
        Self {
            model,
            bits: a.significant_bits() + b.significant_bits() + twist.significant_bits(),
            words: twisted(a, 2).zip(twisted(b, 3)).map(Into::into),
            known: RefCell::new(Vec::with_capacity(32)),
            tried: Cell::new(0),
            witnessed: Cell::default(),
        }
    }

    /// a_p for `small_primes()[index]`, or `None` if the model is bad there.
    pub fn at(&self, index: usize) -> Option<i32> {
        Some(self.at_small_prime(index)?.trace)
    }

    /// An endless sequence of good reductions, the same each time. A prime may occur twice.
    pub fn reductions(&self) -> impl Iterator<Item = Reduction> {
        (0..).map(|position| self.reduction(position))
    }

    /// The one at this position, once all the earlier ones have been asked for.
    #[inline]
    pub fn reduction(&self, position: usize) -> Reduction {
        let known = self.known.borrow().get(position).copied();
        known.unwrap_or_else(|| self.find_next())
    }

    fn find_next(&self) -> Reduction {
        loop {
            let index = self.tried.replace(self.tried.get() + 1);
            let found = match self.bits < LONG && index < small_primes().len() {
                true => self.at_small_prime(index),
                false => self.at_hashed_prime(index),
            };
            if let Some(reduction) = found {
                self.known.borrow_mut().push(reduction);
                return reduction;
            }
        }
    }

    #[cold]
    fn at_hashed_prime(&self, index: usize) -> Option<Reduction> {
        let Model { a, b, twist, .. } = self.model;
        // The primes from `least` to twice that have a product of about 6 times as many bits.
        let least = u64::from(self.bits.clamp(LONG, 1 << 24)) * 4;
        let mut hasher = DefaultHasher::new();
        (index, a, b, twist).hash(&mut hasher);
        let mut odd = ((least + hasher.finish() % least) | 1..).step_by(2);
        let p = Modulus::new(odd.find(|&n| factor(n) == [(n, 1)])? as u32)?;
        let (a, b) = self.residues(&p);
        Reduction::at_any_prime(p, a, b)
    }

    #[inline]
    fn at_small_prime(&self, index: usize) -> Option<Reduction> {
        let (a, b) = self.residues(&small_primes()[index]);
        Reduction::new(index, a, b)
    }

    /// The residues of [`Model::coefficients`].
    #[inline]
    fn residues(&self, p: &Modulus) -> (u64, u64) {
        if let Some(words) = self.words {
            let residue = |c: i64| match p.reduce(c.unsigned_abs()) {
                magnitude if c < 0 => p.negate(magnitude),
                magnitude => magnitude,
            };
            return words.map(residue).into();
        }
        let Model { a, b, twist, .. } = self.model;
        let twist = p.residue(twist);
        let square = p.reduce(twist * twist);
        (
            p.reduce(p.residue(a) * square),
            p.reduce(p.reduce(p.residue(b) * twist) * square),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn traces_are_the_coefficients_of_the_newform_of_level_11() {
        let model = Model::new((-432).into(), 8208.into());
        let traces = Traces::new(&model);
        let found: Vec<_> = (0..6).map(|index| traces.at(index)).collect();
        assert_eq!(found, [Some(1), Some(-2), None, Some(4), Some(-2), Some(0)]);
    }

    #[test]
    fn a_curve_that_is_bad_at_every_small_prime_has_reductions() {
        // A twist of a curve with a rational point of order 5.
        let mut model = Model::new((-432).into(), 8208.into());
        let d = Integer::from(Integer::primorial(70_000));
        model.twist *= &d;
        for Reduction { p, trace, .. } in Traces::new(&model).reductions().take(5) {
            let sign = d.legendre(&p.get().into());
            assert_eq!((p.get() as i32 + 1 - sign * trace) % 5, 0, "{p:?}");
        }
    }
}
