//! Traces of Frobenius: what the reductions of a curve show of its Galois representations.

mod count;
mod tables;
mod traces;

pub(crate) use traces::{Reduction, Traces, trace};

use crate::arith::modular::Modulus;

/// For f = 1, 2, …: whether `n` divides the number of points over the field with p^f elements.
pub(crate) fn divides_counts(n: u32, p: u32, trace: i32) -> impl Iterator<Item = bool> {
    let modulus = Modulus::new(n).expect("the order of a subgroup is small");
    let trace = u64::from(trace.rem_euclid(n as i32) as u32);
    let p = u64::from(p % n);
    let next = move |&(before, now, power): &(u64, u64, u64)| {
        let after = modulus.reduce(trace * now + modulus.negate(p) * before);
        Some((now, after, modulus.reduce(power * p)))
    };
    std::iter::successors(Some((2, trace, p)), next)
        .map(move |(_, now, power)| power + 1 == now || power + 1 == now + u64::from(n))
}
