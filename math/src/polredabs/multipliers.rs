//! One round of Zassenhaus's Round 2: an order is maximal at p exactly when it is the ring of
//! multipliers of its radical at p, and otherwise that ring is a larger order.

use rug::{Complete, Integer};

use super::algebra::Algebra;
use super::overlattice::LocalVector;
use super::ring::{Large, ResidueRing};
use super::spaces::{Vectors, with_vectors};
use super::table::MultiplicationTable;
use super::word::Word;
use crate::arith::small::split_power;

/// What the ring of multipliers of the radical I at p adds to an order: the x/p with xI ⊆ pI. The size
/// of the order's `discriminant` often shows that this is nothing.
pub(super) fn multipliers(
    table: &MultiplicationTable,
    p: &Integer,
    discriminant: Option<u64>,
) -> Vec<LocalVector> {
    let valuation = (discriminant.zip(p.to_u64())).map(|(size, p)| split_power(size, p).0);
    // The square of the index divides the discriminant.
    if valuation.is_some_and(|valuation| valuation < 2) {
        return Vec::new();
    }
    let (n, square) = (table.degree(), p.square_ref().complete());
    if let Some((field, ring)) = Word::new(p).zip(Word::new(&square)) {
        return with_vectors!(&field, n, |vectors| {
            of_radical(&Algebra::new(table, &field, vectors), &ring, p, valuation)
        });
    }
    let (field, ring) = (Large(p.clone()), Large(square));
    with_vectors!(&field, n, |vectors| {
        of_radical(&Algebra::new(table, &field, vectors), &ring, p, valuation)
    })
}

/// `ring` is the integers modulo p².
fn of_radical<R: ResidueRing, V: Vectors<R>>(
    algebra: &Algebra<R, V>,
    ring: &R,
    p: &Integer,
    valuation: Option<u32>,
) -> Vec<LocalVector> {
    let Algebra { table, vectors, .. } = algebra;
    let wild = p.to_usize().filter(|&p| p <= table.degree());
    let test = algebra.radical_test(wild);
    let radical = algebra.kernel(&algebra.everything, &test);
    // Unless p is wild, I is the part of O in p times its dual. If the valuation is no more than the
    // dimension, I is all of that, and so has the multipliers of the dual, which are O.
    let is_least = valuation.is_some_and(|v| v as usize * vectors.stride() == radical.len());
    if radical.is_empty() || wild.is_none() && is_least {
        return Vec::new();
    }
    // I is spanned by p, which asks that x be in I, and by this basis. If the order is maximal, the
    // mixture nearly always generates I and leaves nothing.
    let (mixture, mut space) = (algebra.mixture(&radical), radical.clone());
    for y in algebra.basis(&mixture).chain(algebra.basis(&radical)) {
        space = algebra.killed_by(&space, y);
        let (matrix, mut products) = (table.matrix(ring, &vectors.lift(y)), Vec::new());
        for x in algebra.basis(&space) {
            ring.push_image(&vectors.lift(x), &matrix, &mut products);
        }
        let is_exact = algebra.field.divide_by_modulus(&mut products);
        assert!(is_exact, "y kills the space modulo p");
        space = vectors.kernel(&space, &algebra.images(&vectors.reduce(&products), &test));
        if space.is_empty() {
            break;
        }
    }
    let fraction = |x| LocalVector {
        numerator: R::lift_all(vectors.lift(x)),
        denominator: p.clone(),
        tag: 0,
    };
    algebra.basis(&space).map(fraction).collect()
}
