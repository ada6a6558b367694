//! What each way to hold vectors provides.

use std::borrow::Cow;

use crate::polredabs::ring::{ResidueRing, Residues};
use crate::polredabs::table::MultiplicationTable;

/// Vectors of length n modulo a prime. They come from and go to the residues of the ring `R`.
pub(in crate::polredabs) trait Vectors<R: ResidueRing> {
    /// The default is 0, and nothing else stands for 0.
    type Entry: Clone + Default + PartialEq + 'static;

    /// How many entries hold one vector.
    fn stride(&self) -> usize;

    /// The vectors with these coordinates, which need not be reduced.
    fn reduce(&self, coordinates: &[R::Residue]) -> Vec<Self::Entry>;

    /// The coordinates of one vector.
    fn lift(&self, x: &[Self::Entry]) -> Residues<R>;

    fn identity(&self) -> Vec<Self::Entry>;

    /// The products of the basis of an order with each other. They need not be reduced, and serve
    /// only as a matrix for [`Self::images`].
    fn products<'a>(&self, table: &'a MultiplicationTable) -> Cow<'a, [Self::Entry]>;

    /// x·matrix for each x of `space`. A row of the matrix has `width` entries, which are one vector
    /// or several. Rows that are missing at its end count as 0.
    fn images(
        &self,
        space: &[Self::Entry],
        matrix: &[Self::Entry],
        width: usize,
    ) -> Vec<Self::Entry>;

    /// The kernel of the linear map that takes the basis `space` to `images`.
    fn kernel(&self, space: &[Self::Entry], images: &[Self::Entry]) -> Vec<Self::Entry>;
}
