//! Arithmetic of rational integers.

mod coprime;
mod factor;
mod known;
mod roots;
mod trial;
mod valuation;
pub(crate) mod word;
mod zeros;

pub(crate) use coprime::common_base;
pub(crate) use factor::{Effort, PrimeDivisors, hard_part, prime_divisors};
pub use known::{KnownPrimeError, KnownPrimes};
pub(crate) use roots::{Lifting, centred, roots};
pub(crate) use trial::word_inverse;
pub(crate) use valuation::remove_prime;
pub(crate) use zeros::{sparse_copy, zeros};
