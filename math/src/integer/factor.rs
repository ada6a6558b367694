//! Factoring with a bounded effort. The bounds count steps, not seconds, so that every machine
//! gives the same answer; and every prime is proved.

use ecgrid_pari::PariError;
use rug::Integer;
use rug::integer::IsPrime;

use super::coprime::coprime_base;
use super::remove_small_primes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Some milliseconds.
    Light,
    /// Some seconds.
    Full,
}

impl Effort {
    /// The sizes in bits up to which a composite is sieved, a composite is searched for small
    /// factors, and a prime is proved.
    fn limits(self) -> (u32, u32, u32) {
        match self {
            Self::Light => (100, 0, 256),
            Self::Full => (216, 4000, 2000),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PrimeDivisors {
    pub found: Vec<Integer>,
    /// The largest divisor that was too hard.
    pub unfactored: Option<Integer>,
}

impl PrimeDivisors {
    /// All the primes, or the divisor that stands in the way.
    pub fn complete(self) -> Result<Vec<Integer>, Integer> {
        self.unfactored.map_or(Ok(self.found), Err)
    }
}

/// The primes that divide any of the nonzero `numbers`, in rising order.
pub(crate) fn prime_divisors(
    mut numbers: Vec<Integer>,
    effort: Effort,
) -> Result<PrimeDivisors, PariError> {
    let (sieve, search, prove) = effort.limits();
    let mut found: Vec<Integer> = numbers.iter_mut().flat_map(remove_small_primes).collect();
    let mut unfactored = None;
    let mut pending = coprime_base(numbers);
    while let Some(n) = pending.pop() {
        let bits = n.significant_bits();
        if bits <= 32 {
            found.push(n);
        } else if bits <= sieve {
            found.extend(ecgrid_pari::prime_divisors(&n)?);
        } else if bits > search.max(prove) {
            unfactored = unfactored.max(Some(n));
        } else if n.is_probably_prime(1) != IsPrime::No {
            if bits <= prove && ecgrid_pari::is_prime(&n)? {
                found.push(n);
            } else {
                unfactored = unfactored.max(Some(n));
            }
        } else if bits <= search
            && let Some(factor) = ecgrid_pari::find_factor(&n, 1, 2000)?
        {
            pending.extend(coprime_base(vec![n, factor]));
        } else {
            unfactored = unfactored.max(Some(n));
        }
    }
    found.sort();
    found.dedup();
    Ok(PrimeDivisors { found, unfactored })
}
