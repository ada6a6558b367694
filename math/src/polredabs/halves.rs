//! A long search in F(√d), as two much shorter ones.
//!
//! An element is the sum of its parts in F and in F·√d, which are orthogonal. If its norm is at most R,
//! then for any α the first part has a norm of at most αR, or the second one of at most (1 - α)R. Each
//! case is a search on a basis that begins with the elements for which that part is 0. The later
//! coordinates then fix the part, so the smaller bound applies to them. In degree 48 that leaves
//! about 2⁻¹² of their values.

use rug::Integer;

use super::automorphisms::Automorphism;
use super::conjugates::Conjugates;
use super::geometry::Floating;
use super::lattice::Lattice;
use super::obstacle::Attempt;
use super::order::Order;
use super::{blocks, lll};

/// Reduction puts the elements without a part first, if that part counts this many times over.
const WEIGHT: f64 = 65_536.0;
const BLOCK: usize = 12;

/// Two searches that together miss nothing. `None` if the order has no such bases at hand.
pub(super) fn new(order: &Order) -> Attempt<Option<[(Lattice, Floating); 2]>> {
    let Some(involution) = order.involution() else {
        return Ok(None);
    };
    let half = |sign| -> Attempt<_> {
        let lattice = with_eigenvectors_first(&order.lattice, &involution, sign)?;
        Ok(lattice.and_then(|lattice| Floating::new(&lattice).map(|geometry| (lattice, geometry))))
    };
    let (Some(mut first), Some(mut second)) = (half(1.0)?, half(-1.0)?) else {
        return Ok(None);
    };
    // Shares in this ratio let about as many parts through in both.
    let scales = [&first.1, &second.1].map(Floating::scale_of_later_half);
    let share = scales[0] / (scales[0] + scales[1]);
    first.1.bound_later_half(share);
    second.1.bound_later_half(1.0 - share);
    Ok(Some([first, second]))
}

/// A reduced basis whose first half is a basis of the x that the involution takes to sign·x.
fn with_eigenvectors_first(
    lattice: &Lattice,
    involution: &Automorphism,
    sign: f64,
) -> Attempt<Option<Lattice>> {
    let shape = lattice.shape;
    // Twice `same` times the part with that sign, and twice `other` times the rest.
    let weighted = |x: &Conjugates, same: f64, other: f64| {
        let image = involution.apply(shape, x)?;
        shape.combination(&[same + other, sign * (same - other)], [x, &image])
    };
    let stretched = lattice.basis()?.iter().map(|x| weighted(x, 1.0, WEIGHT));
    let reduced = lll::reduce(shape, stretched.collect::<Attempt<_>>()?, &mut [])?;
    let divisor = Integer::from(4 * WEIGHT as u32);
    let restored = |x| shape.quotient(&weighted(x, WEIGHT, 1.0)?, &divisor);
    let reduced = blocks::reduce(&reduced, BLOCK)?;
    let basis = reduced
        .basis()?
        .iter()
        .map(restored)
        .collect::<Attempt<Vec<_>>>()?;
    for x in &basis[..shape.degree / 2] {
        // An algebraic integer with all its conjugates below 1 is 0.
        let rest = weighted(x, 0.0, 1.0)?;
        if rest.size.max(rest.noise) + 2 >= shape.bits() {
            return Ok(None);
        }
    }
    Lattice::new(shape, basis).map(Some)
}
