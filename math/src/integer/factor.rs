//! Factoring with a bounded effort. The bounds count steps, not seconds, so that every machine
//! gives the same answer; and every prime is proved.

use ecgrid_pari::PariError;
use rug::Integer;

use super::coprime::coprime_base;
use super::remove_small_primes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Some milliseconds.
    Light,
    /// Up to a few seconds.
    Moderate,
    /// Up to a few minutes.
    Full,
}

/// Sizes in bits.
struct Limits {
    /// Up to this size a composite is factored completely.
    sieve: u32,
    /// Up to this size a prime is proved.
    prove: u32,
    /// Up to each size, elliptic curves with this first-stage bound look for a factor.
    searches: &'static [(u32, u32)],
}

impl Effort {
    fn limits(self) -> Limits {
        match self {
            Self::Light => Limits {
                sieve: 100,
                prove: 256,
                searches: &[],
            },
            Self::Moderate => Limits {
                sieve: 180,
                prove: 1000,
                searches: &[(2000, 2000), (500, 11_000)],
            },
            Self::Full => Limits {
                sieve: 240,
                prove: 2000,
                searches: &[(4000, 2000), (1000, 11_000), (500, 50_000), (400, 250_000)],
            },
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
    let limits = effort.limits();
    let mut found: Vec<Integer> = numbers.iter_mut().flat_map(remove_small_primes).collect();
    let mut unfactored = None;
    let mut pending = coprime_base(numbers);
    while let Some(n) = pending.pop() {
        let bits = n.significant_bits();
        if bits <= 32 {
            found.push(n);
        } else if bits <= limits.sieve {
            found.extend(ecgrid_pari::prime_divisors(&n)?);
        } else if bits <= limits.prove && ecgrid_pari::is_prime(&n)? {
            found.push(n);
        } else if let Some(factor) = search(&n, limits.searches)? {
            pending.extend(coprime_base(vec![n, factor]));
        } else {
            unfactored = unfactored.max(Some(n));
        }
    }
    found.sort();
    found.dedup();
    Ok(PrimeDivisors { found, unfactored })
}

fn search(n: &Integer, searches: &[(u32, u32)]) -> Result<Option<Integer>, PariError> {
    let affordable = searches
        .iter()
        .filter(|(bits, _)| n.significant_bits() <= *bits);
    affordable
        .map(|&(_, bound)| ecgrid_pari::find_factor(n, 1, bound))
        .find_map(Result::transpose)
        .transpose()
}
