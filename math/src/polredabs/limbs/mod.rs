//! Signed integers of a fixed width, as slices of words in two's complement, least first.
//!
//! The arithmetic wraps, so it is for the caller to see that results fit. At a few words this is
//! several times faster than GMP, which pays for a call and an allocation on every number.

mod product;
#[allow(unsafe_code)]
mod sums;
#[cfg(test)]
mod tests;
mod words;

pub(super) use product::{add_product, products};
pub(super) use sums::{Term, sums};
pub(super) use words::{
    add, add_integer, add_multiples, assign_magnitude, coarse_float, divide, float, halve,
    is_negative, largest_size, push_sum, resize, size, size_of_sum, to_integer,
};
