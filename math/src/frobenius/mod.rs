//! Traces of Frobenius at small primes: a_p = -Σ χ(x³ + ax + b), for the quadratic character χ.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;

use std::cell::RefCell;

use rug::Integer;

use crate::model::Model;
use crate::modular::{SmallPrime, small_primes};

/// The traces of one curve, each computed when first asked for.
pub(crate) struct Traces {
    a: Integer,
    b: Integer,
    known: RefCell<Vec<Option<Option<i32>>>>,
}

impl Traces {
    pub fn new(model: &Model) -> Self {
        let (a, b) = model.coefficients();
        Self {
            a,
            b,
            known: RefCell::new(Vec::with_capacity(64)),
        }
    }

    /// a_p for `small_primes()[index]`, or `None` if the model is bad there.
    pub fn at(&self, index: usize) -> Option<i32> {
        let mut known = self.known.borrow_mut();
        if known.len() <= index {
            known.resize(index + 1, None);
        }
        *known[index].get_or_insert_with(|| {
            let p = &small_primes()[index];
            let (a, b) = (p.residue(&self.a), p.residue(&self.b));
            (p.reduce(4 * a * a * a + 27 * b * b) != 0).then(|| trace(index, a, b))
        })
    }

    /// The index and the trace of each good prime, in rising order.
    pub fn good(&self) -> impl Iterator<Item = (usize, i32)> {
        (0..small_primes().len()).filter_map(|index| Some((index, self.at(index)?)))
    }
}

/// For f = 1, 2, …: whether `n` divides the number of points over the field with p^f elements.
pub(crate) fn divides_counts(n: u32, p: u32, trace: i32) -> impl Iterator<Item = bool> {
    let (n, p, trace) = (i64::from(n), i64::from(p), i64::from(trace));
    let next = move |&(before, now, power): &(i64, i64, i64)| {
        Some((now, (trace * now - p * before) % n, power * p % n))
    };
    std::iter::successors(Some((2, trace, p)), next)
        .map(move |(_, now, power)| (power + 1 - now) % n == 0)
}

/// a_p of y² = x³ + ax + b at `small_primes()[index]`.
pub(crate) fn trace(index: usize, a: u64, b: u64) -> i32 {
    #[cfg(target_arch = "x86_64")]
    if let Some(trace) = avx2::trace(index, a, b) {
        return trace;
    }
    portable_trace(&small_primes()[index], a, b)
}

fn portable_trace(p: &SmallPrime, a: u64, b: u64) -> i32 {
    let character = |x: u64| match p.square_root(p.reduce((x * x + a) * x + b)) {
        Some(root) => i32::from(root != 0),
        None => -1,
    };
    -(0..u64::from(p.get())).map(character).sum::<i32>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chosen_kernel_equals_the_portable_one_on_every_curve() {
        for (index, p) in small_primes()
            .iter()
            .enumerate()
            .take_while(|(_, p)| p.get() < 260)
        {
            for a in 0..u64::from(p.get()) {
                for b in 0..u64::from(p.get()) {
                    assert_eq!(
                        trace(index, a, b),
                        portable_trace(p, a, b),
                        "[{a},{b}] mod {}",
                        p.get()
                    );
                }
            }
        }
    }

    #[test]
    fn traces_are_the_coefficients_of_the_newform_of_level_11() {
        let traces = Traces::new(&Model::new((-432).into(), 8208.into()));
        let found: Vec<_> = (0..6).map(|index| traces.at(index)).collect();
        assert_eq!(found, [Some(1), Some(-2), None, Some(4), Some(-2), Some(0)]);
    }
}
