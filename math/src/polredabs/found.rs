//! What the search of an order has found.

use rug::Integer;

use super::automorphisms::Automorphism;
use super::conjugates::{Conjugates, Shape};
use super::obstacle::Attempt;
use super::search::Shortest;

/// The polynomial of an order, with a root.
pub(super) struct Found {
    pub polynomial: Vec<Integer>,
    pub root: Conjugates,
    pub shortest: Shortest,
}

impl Found {
    /// Whether it is worth its memory after it has been used. Ties can come by the thousand.
    pub fn is_small(&self) -> bool {
        self.shortest.generators.len() * self.polynomial.len() <= 100
    }

    /// All of them, if the goal was the canonical polynomial: every root has the least norm.
    pub fn automorphisms(&self, shape: Shape) -> Attempt<Vec<Automorphism>> {
        let Shortest {
            generators, group, ..
        } = &self.shortest;
        group.clone().completed(shape, &self.root, generators)
    }
}
