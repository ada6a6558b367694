//! Arithmetic of rational integers.

mod coprime;
mod factor;
mod roots;

pub(crate) use coprime::common_base;
pub(crate) use factor::{Effort, PrimeDivisors, prime_divisors};
pub(crate) use roots::{centred, lift_root, roots};

use rug::Integer;

use crate::modular::small_primes;

/// Divides the primes below 2¹⁶ out of a nonzero `n`, and the last prime too if that leaves one
/// below 2³². Returns the primes, and leaves `n` positive.
fn remove_small_primes(n: &mut Integer) -> Vec<Integer> {
    n.abs_mut();
    let mut found = Vec::new();
    for p in [2, 3]
        .into_iter()
        .chain(small_primes().iter().map(|p| p.get()))
    {
        if *n < p * p {
            if *n > 1 {
                found.push(std::mem::replace(n, Integer::from(1)));
            }
            break;
        }
        if n.is_divisible_u(p) {
            let p = Integer::from(p);
            n.remove_factor_mut(&p);
            found.push(p);
        }
    }
    found
}
