//! The traces of all curves modulo a small prime, each counted once.
//!
//! If ab ≠ 0, then y² = x³ + ax + b is the twist by b/a of y² = x³ + kx + k, where k = a³/b². So its trace
//! is χ(ab) times a function of k. Otherwise it depends on b modulo sixth powers, or on a modulo fourth
//! powers. Discrete logarithms tell all of these.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicI8, Ordering::Relaxed};

use super::count::counted_trace;
use crate::arith::modular::{Modulus, small_primes};

/// How many primes have a table. Their traces are below 2√p, which fits a byte.
const PRIMES: usize = 200;
const UNKNOWN: i8 = i8::MIN;

pub(super) struct Table {
    p: Modulus,
    /// p - 1
    units: Modulus,
    /// By residue.
    logarithms: Box<[u16]>,
    /// By the logarithm of k; then six for a = 0, and four for b = 0.
    traces: Box<[AtomicI8]>,
}

impl Table {
    /// That of `small_primes()[index]`, if it has one.
    #[inline]
    pub fn of(index: usize) -> Option<&'static Self> {
        static TABLES: [OnceLock<Table>; PRIMES] = [const { OnceLock::new() }; PRIMES];
        Some(
            TABLES
                .get(index)?
                .get_or_init(|| Self::new(*small_primes()[index])),
        )
    }

    fn new(p: Modulus) -> Self {
        let units = p.get() as usize - 1;
        let powers = |r: u64| {
            let next = |&power: &u64| Some(p.reduce(power * r)).filter(|&next| next != 1);
            Vec::from_iter(std::iter::successors(Some(1), next))
        };
        let mut cycles = (2..).map(powers);
        let cycle = cycles.find(|cycle| cycle.len() == units);
        let mut logarithms = vec![0; units + 1];
        for (logarithm, power) in (0..).zip(cycle.expect("a prime has a primitive root")) {
            logarithms[power as usize] = logarithm;
        }
        Self {
            p,
            units: Modulus::new(units as u32).expect("it is below p"),
            logarithms: logarithms.into(),
            traces: (0..units + 10).map(|_| UNKNOWN.into()).collect(),
        }
    }

    /// The logarithm of a unit, to some primitive root.
    #[inline]
    pub fn logarithm(&self, residue: u64) -> u64 {
        self.logarithms[residue as usize].into()
    }

    /// a_p of y² = x³ + ax + b.
    #[inline]
    pub fn trace(&self, a: u64, b: u64) -> i32 {
        let (units, x, y) = (
            u64::from(self.units.get()),
            self.logarithm(a),
            self.logarithm(b),
        );
        let (class, sign) = match (a, b) {
            (0, 0) => return 0,
            (0, _) => (units + y % 6, 1),
            (_, 0) => (units + 6 + x % 4, 1),
            _ => (
                self.units.reduce(3 * x + 2 * (units - y)),
                1 - 2 * ((x + y) % 2) as i32,
            ),
        };
        let known = &self.traces[class as usize];
        if known.load(Relaxed) == UNKNOWN {
            known.store((sign * counted_trace(&self.p, a, b)) as i8, Relaxed);
        }
        sign * i32::from(known.load(Relaxed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_give_the_counted_trace_of_every_curve() {
        for index in (0..40).chain([PRIMES - 1]) {
            let table = Table::of(index).unwrap();
            let p = u64::from(table.p.get());
            let step = 1 + p as usize / 200 * 9;
            for (a, b) in (0..p)
                .step_by(step)
                .flat_map(|a| (0..p).map(move |b| (a, b)))
            {
                let counted = counted_trace(&table.p, a, b);
                assert_eq!(table.trace(a, b), counted, "[{a},{b}] mod {p}");
            }
        }
    }
}
