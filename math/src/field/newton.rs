//! Newton's iteration for p-adic roots, in integers of any size and in one word.

use rug::ops::RemRounding;
use rug::{Complete, Integer};

use crate::division::{self, Ring};

/// The abscissa, modulo a power of p, of the point of Y² = X³ + AX + B that has this order and the
/// abscissa `start` modulo p. The order is prime to p.
pub(super) fn torsion_abscissa(
    model: &[Integer; 2],
    start: u64,
    order: u64,
    p: &Integer,
    modulus: &Integer,
) -> Integer {
    newton(start, p, modulus, |x, modulus| {
        let model = model.each_ref().map(|c| (c % modulus).complete());
        division::short_model(modulus, &model, x, order)
    })
}

/// The root modulo `modulus`, a power of p, above a simple root modulo p of a polynomial, which
/// `value` evaluates modulo its second argument.
pub(super) fn newton(
    start: u64,
    p: &Integer,
    modulus: &Integer,
    value: impl Fn(&Integer, &Integer) -> Integer,
) -> Integer {
    let (mut root, mut known) = (Integer::from(start), p.clone());
    while known < *modulus {
        let next = known.square_ref().complete().min(modulus.clone());
        let gain = next.div_exact_ref(&known).complete();
        let here = value(&root, &next);
        let slope = (value(&(&root + &known).complete(), &next) - &here).rem_euc(&next) / &known;
        root -= here * slope.invert(&gain).expect("the root is simple");
        root = root.rem_euc(&next);
        known = next;
    }
    root
}

/// The same as [`newton`] for a modulus below 2⁶². The residues may be negative.
pub(super) fn word_newton(start: u64, p: i64, modulus: i64, value: impl Fn(i64) -> i64) -> i64 {
    let (mut root, mut known) = (start as i64, p);
    while known < modulus {
        let here = value(root);
        let slope = (value(root + known) - here).rem_euclid(modulus) / known;
        let [_, _, inverse] = crate::small::bezout(known, slope % known);
        root = (root - modulus.product(&here, &inverse)) % modulus;
        known = known.saturating_mul(known);
    }
    root
}
