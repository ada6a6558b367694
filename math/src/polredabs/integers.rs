//! A vector of integers, in machine words if it came from them.

use rug::Integer;

#[derive(Clone)]
pub(super) enum Integers {
    Words(Vec<i64>),
    Large(Vec<Integer>),
}

impl Integers {
    pub fn into_large(self) -> Vec<Integer> {
        match self {
            Self::Words(words) => words.into_iter().map(Integer::from).collect(),
            Self::Large(large) => large,
        }
    }
}
