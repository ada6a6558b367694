//! Lists of integers in which a 0 holds no memory. GMP gives a copy of 0 a block of its own.

use rug::Integer;

pub(crate) fn zeros(count: usize) -> Vec<Integer> {
    (0..count).map(|_| Integer::new()).collect()
}

/// A copy of a list that has many zeros.
pub(crate) fn sparse_copy(list: &[Integer]) -> Vec<Integer> {
    let copy = |n: &Integer| match n.is_zero() {
        true => Integer::new(),
        false => n.clone(),
    };
    list.iter().map(copy).collect()
}
