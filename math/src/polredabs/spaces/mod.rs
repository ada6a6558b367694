//! Linear algebra in F_pⁿ, with the vectors held in the way that suits p.
//!
//! A subspace is a basis laid end to end, and a matrix is its rows laid end to end.

mod bits;
mod floats;
mod plain;
#[cfg(test)]
mod tests;
mod vectors;

pub(super) use bits::Bits;
pub(super) use floats::Floats;
pub(super) use plain::Plain;
pub(super) use vectors::Vectors;

/// Evaluates the work with the quickest kind of [`Vectors`] of this length over a prime field.
macro_rules! with_vectors {
    ($field:expr, $n:expr, |$vectors:ident| $work:expr) => {{
        use $crate::polredabs::spaces::{Bits, Floats, Plain};
        if let Some($vectors) = Bits::new($field, $n) {
            $work
        } else if let Some($vectors) = Floats::new($field, $n) {
            $work
        } else {
            let $vectors = Plain::new($field, $n);
            $work
        }
    }};
}
pub(super) use with_vectors;
