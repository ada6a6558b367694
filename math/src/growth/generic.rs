//! The generic case, proved without building a field.
//!
//! Suppose that Galois acts on E\[4\] and on E\[3\] through the whole of GL₂, and that no point of a
//! prime order above 3 has a wanted degree. Then below degree 24 there are exactly four fields:
//! those of a point of order 2, of E\[2\], of a point of order 3 and of a point of order 4.
//!
//! Every other subgroup needs degree 24 or more. That is the index of the stabiliser for
//! Z/2 × Z/4, it is 48 for E\[3\], and a point of order 6 needs both 3 and 8 to divide its degree.
//! A point of order 8 has degree 48, since the squares of I + 2A give all I + 4B with B of trace 0.
//! One of order 9 has degree 72 (González-Jiménez and Najman, "An algorithm for determining torsion
//! growth of elliptic curves", Lemma 2.4).

use rug::Integer;

use crate::TorsionGroup;
use crate::frobenius::Traces;
use crate::model::Model;
use crate::modular::small_primes;

/// The argument above holds up to this degree.
pub(super) const LARGEST_DEGREE: usize = 23;

/// The degrees and groups of the four fields.
pub(super) const FIELDS: [(u32, TorsionGroup); 4] = [
    (3, TorsionGroup::new(1, 2)),
    (6, TorsionGroup::new(2, 2)),
    (8, TorsionGroup::new(1, 3)),
    (12, TorsionGroup::new(1, 4)),
];

/// How many good primes may supply the witnesses. A curve that lacks one takes the general path.
const PRIMES: usize = 48;

/// Whether the representations modulo 4 and modulo 3 are proved surjective.
///
/// Modulo 4, a proper image has no element of order 3, or makes Δ or -Δ a square, or normalises a
/// non-split Cartan subgroup (T. and V. Dokchitser, "Surjectivity of mod 2ⁿ representations of
/// elliptic curves"). That normaliser has no element of trace 2 and determinant 3.
///
/// Modulo 3, a nonzero trace with determinant 2 means an element of order 8. With complex
/// conjugation it generates a Sylow 2-subgroup, and 3 divides the order unless Δ is a cube.
pub(super) fn is_surjective_modulo_4_and_3(model: &Model, traces: &Traces) -> bool {
    let (mut order_3, mut outside_normaliser, mut order_8) = (false, false, false);
    let witnessed = traces.good().take(PRIMES).any(|(index, trace)| {
        let p = small_primes()[index].get();
        order_3 |= trace % 2 != 0;
        outside_normaliser |= p % 4 == 3 && trace.rem_euclid(4) == 2;
        order_8 |= p % 3 == 2 && trace % 3 != 0;
        order_3 && outside_normaliser && order_8
    });
    witnessed && {
        let size: Integer = model.discriminant().abs();
        !size.is_perfect_square() && (size * 2u32).root_rem(Integer::new(), 3).1 != 0
    }
}
