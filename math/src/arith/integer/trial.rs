//! Trial division by the primes below 2¹⁶, without dividing: an odd p divides a word n exactly when
//! n·p⁻¹ modulo 2⁶⁴ is at most (2⁶⁴ - 1)/p, and that product is then the quotient.

use rug::Integer;

use crate::arith::modular::ODD_PRIMES;

/// The primes below this are tried.
pub(super) const TRIAL_END: u64 = 1 << 16;

#[derive(Clone, Copy)]
struct Divisor {
    p: u64,
    inverse: u64,
    largest_quotient: u64,
}

static DIVISORS: [Divisor; ODD_PRIMES.len()] = {
    let (mut divisors, mut index) = ([Divisor::new(3); ODD_PRIMES.len()], 0);
    while index < divisors.len() {
        divisors[index] = Divisor::new(ODD_PRIMES[index] as u64);
        index += 1;
    }
    divisors
};

impl Divisor {
    const fn new(p: u64) -> Self {
        Self {
            p,
            inverse: word_inverse(p),
            largest_quotient: u64::MAX / p,
        }
    }

    fn divides(&self, n: u64) -> bool {
        n.wrapping_mul(self.inverse) <= self.largest_quotient
    }

    fn divides_long(&self, n: &Integer) -> bool {
        match *n.as_limbs() {
            // Taking off the multiple of p that has the same low word leaves a multiple of 2⁶⁴.
            [low, high] => {
                let multiple = u128::from(low.wrapping_mul(self.inverse)) * u128::from(self.p);
                self.divides(high.abs_diff((multiple >> 64) as u64))
            }
            _ => n.is_divisible_u(self.p as u32),
        }
    }
}

/// The inverse of an odd `n` modulo 2⁶⁴, by Newton's iteration.
pub(crate) const fn word_inverse(n: u64) -> u64 {
    let mut x = n;
    while n.wrapping_mul(x) != 1 {
        x = x.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(x)));
    }
    x
}

/// Divides primes out of a positive `n` in rising order, at least for as long as `wanted` holds of
/// the next prime and what is left. Tells `found` of each with its exponent, and returns the rest.
#[inline]
pub(super) fn divide_out(
    mut n: u64,
    wanted: impl Fn(u64, u64) -> bool,
    mut found: impl FnMut(u64, u32),
) -> u64 {
    if n.is_multiple_of(2) {
        found(2, n.trailing_zeros());
        n >>= n.trailing_zeros();
    }
    for batch in DIVISORS.chunks(8) {
        if !wanted(batch[0].p, n) {
            break;
        }
        for divisor in batch {
            if divisor.divides(n) {
                let mut exponent = 0;
                while divisor.divides(n) {
                    n = n.wrapping_mul(divisor.inverse);
                    exponent += 1;
                }
                found(divisor.p, exponent);
            }
        }
    }
    n
}

/// Divides the primes below 2¹⁶ out of a nonzero `n`, and the last prime too if that leaves one
/// below 2³². Returns the primes in order, and leaves `n` positive.
pub(super) fn remove_small_primes(n: &mut Integer) -> Vec<Integer> {
    n.abs_mut();
    let mut found = Vec::new();
    if let Some(twos) = n.find_one(0).filter(|&twos| twos > 0) {
        *n >>= twos;
        found.push(Integer::from(2));
    }
    for divisor in &DIVISORS {
        if n.as_limbs().len() < 2 {
            break;
        } else if divisor.divides_long(n) {
            n.div_exact_u_mut(divisor.p as u32);
            let p = Integer::from(divisor.p);
            if divisor.divides_long(n) {
                n.remove_factor_mut(&p);
            }
            found.push(p);
        }
    }
    if let Some(word) = n.to_u64() {
        let rest = divide_out(word, |p, rest| p * p <= rest, |p, _| found.push(p.into()));
        let is_prime = (2..TRIAL_END * TRIAL_END).contains(&rest);
        found.extend(is_prime.then(|| rest.into()));
        *n = Integer::from(if is_prime { 1 } else { rest });
    }
    found
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;
    use crate::arith::modular::primes_between;

    #[test]
    fn small_primes_are_removed_from_numbers_of_any_length() {
        let large = Integer::from(1u64 << 33).next_prime();
        for (index, p) in primes_between(2, 1 << 16)
            .into_iter()
            .enumerate()
            .step_by(37)
        {
            for power in 0..6 {
                let rest = large.clone().pow(power);
                let mut n = -Integer::from(p).pow(1 + index as u32 % 5) * 65_521u32 * &rest;
                assert_eq!(remove_small_primes(&mut n), [p, 65_521]);
                assert_eq!(n, rest);
            }
        }
    }
}
