//! How far an algebraic integer γ can be divided at one prime p of a field F below it.
//!
//! A prime 𝔭 of F divides γ exactly when 𝔭ᵂ divides the coefficient of weight w in its equation over
//! F, for every w. The division is repeated at all the primes above p together, without telling them
//! apart. Those still in question are an ideal in the socle of O/p, where O is the maximal order of F.
//! If τ generates it, τ/p has valuation -1 at them and is integral elsewhere. When a division fails at
//! some of them, γ is kept, and the rest go on.
//!
//! From γ = √d this gives the maximal order of F(√d). At 𝔭, the order O\[γ\] with γ² = sγ + t fails to be
//! maximal exactly when some shift of γ can be divided (Dedekind's criterion), and only above 2 is a
//! shift needed.
//!
//! The work is modulo pᵏ. If the denominators stay within pʲ and γ has degree m, the divisions leave the
//! errors in the coefficients divisible by 𝔭·pᵏ⁻¹⁻ᵐʲ, so k ≥ mj + m makes every test right.

use rug::Integer;
use rug::ops::Pow;

use super::algebra::Algebra;
use super::conjugates::log2_above;
use super::overlattice::LocalVector;
use super::ring::{Large, ResidueRing, Residues};
use super::spaces::{Vectors, with_vectors};
use super::table::{MultiplicationTable, set_bits};
use super::word::Word;
use crate::tower::Field;

/// The equation of γ, with coordinates in O.
#[derive(Clone, Copy)]
pub(super) enum Equation<'a> {
    /// γ² = d
    SquareRoot(&'a [Integer]),
    /// γ³ + aγ + b = 0
    Cubic(&'a [Integer], &'a [Integer]),
}

/// Fractions that span, with O and at p, the ideal of the u for which u·γ is integral.
///
/// For a square root, it is the trace/2 + u·√d that are integral, and they span the maximal order over
/// O\[√d\]. The tag is the trace modulo 2. `wild` is p if that may divide a ramification index of F.
pub(super) fn generators(
    table: &MultiplicationTable,
    equation: Equation,
    p: &Integer,
    wild: Option<usize>,
) -> Vec<LocalVector> {
    let mut digits = 3;
    if let Some(field) = Word::new(p) {
        digits = digits.max(Word::LARGEST.ilog(*field.modulus()));
        let ring = field
            .modulus()
            .checked_pow(digits)
            .and_then(Word::from_word);
        if let Some(found) =
            ring.and_then(|ring| run(table, equation, [&field, &ring], digits, wild))
        {
            return found;
        }
    }
    loop {
        digits *= 2;
        let rings = [&Large(p.clone()), &Large(p.clone().pow(digits))];
        if let Some(found) = run(table, equation, rings, digits, wild) {
            return found;
        }
    }
}

/// `None` if `digits` are too few.
fn run<R: ResidueRing>(
    table: &MultiplicationTable,
    equation: Equation,
    [field, ring]: [&R; 2],
    digits: u32,
    wild: Option<usize>,
) -> Option<Vec<LocalVector>> {
    with_vectors!(field, table.degree(), |vectors| {
        let algebra = Algebra::new(table, field, vectors);
        divide_all(&algebra, equation, ring, digits, wild)
    })
}

fn divide_all<R: ResidueRing, V: Vectors<R>>(
    algebra: &Algebra<R, V>,
    equation: Equation,
    ring: &R,
    digits: u32,
    wild: Option<usize>,
) -> Option<Vec<LocalVector>> {
    let Algebra { table, field, .. } = *algebra;
    let (p, n) = (field.modulus(), table.degree());
    // The last two coefficients, of weights m - 1 and m.
    let (m, mut s, mut t) = match equation {
        Equation::SquareRoot(d) => (2, vec![R::Residue::default(); n], ring.residues(d)),
        Equation::Cubic(a, b) => (3, ring.residues(a), ring.residues(b)),
    };
    let shifts = m == 2 && !R::is_odd(p);
    let mut active = match shifts {
        true => algebra.socle(wild),
        false => algebra.socle_killed_by(&algebra.vectors.reduce(&t), wild),
    };
    if active.is_empty() {
        return Some(Vec::new());
    }
    // γ has been multiplied by numerator/p^exponent.
    let (mut numerator, mut exponent) = (ring.residues(&table.one), 0);
    let (mut found, mut next, mut spare) = (Vec::new(), [s.clone(), t.clone()], t.clone());
    while !active.is_empty() {
        let tau = table.matrix(ring, &algebra.generator(&active));
        // Multiplies by τ/p. If that is not integral, `spare` is left with the multiple by τ.
        let divide = |x: &mut Residues<R>, spare: &mut Residues<R>| {
            let is_exact = ring.divide_image(field, x, &tau, spare);
            if is_exact {
                std::mem::swap(x, spare);
            }
            is_exact
        };
        let mut moved = false;
        let indivisible = 'division: loop {
            if shifts {
                // The only shift that can work is by the square root of t in the residue field.
                shift(table, ring, &mut s, &mut t);
            }
            for (weight, old) in [(m - 1, &s), (m, &t)] {
                let x = &mut next[(m - weight) as usize];
                x.clone_from(old);
                if !x.iter().all(R::is_zero) && !(0..weight).all(|_| divide(x, &mut spare)) {
                    break 'division x;
                }
            }
            std::mem::swap(&mut t, &mut next[0]);
            std::mem::swap(&mut s, &mut next[1]);
            if !divide(&mut numerator, &mut spare) {
                std::mem::swap(&mut numerator, &mut spare);
                exponent += 1;
            }
            if m * exponent + m > digits {
                return None;
            }
            moved = true;
        };
        if moved {
            found.push(LocalVector {
                numerator: R::lift_all(numerator.clone()),
                denominator: R::lift(p).pow(exponent),
                tag: if shifts { R::parities(&s) } else { 0 },
            });
        }
        active = match algebra.exceeds_line(&active) {
            true => algebra.killed_by(&active, &algebra.vectors.reduce(indivisible)),
            false => Vec::new(),
        };
    }
    Some(found)
}

/// Replaces γ by γ - r, where r² = t modulo every prime above 2.
fn shift<R: ResidueRing>(
    table: &MultiplicationTable,
    ring: &R,
    s: &mut [R::Residue],
    t: &mut [R::Residue],
) {
    let (n, products) = (s.len(), table.parities());
    // The nilpotents die once the exponent reaches n. The orbit is then a cycle, whose length is a
    // period of t. If t is nilpotent, r can be 0.
    let square = |x: u64| (0..n).fold(0, |sum, i| sum ^ (products[i * n + i] * (x >> i & 1)));
    let mut r = R::parities(t);
    let start = (0..log2_above(n as u64)).fold(r, |x, _| square(x));
    if start == 0 {
        return;
    }
    let mut ahead = square(start);
    while ahead != start {
        (ahead, r) = (square(ahead), square(r));
    }
    let (one, minus_one) = (R::Residue::from(1), R::Residue::from(-1));
    let subtract_r = |s: &mut [R::Residue]| {
        set_bits(r).for_each(|i| s[i] = ring.dot(&s[i], [(&one, &minus_one)]));
    };
    subtract_r(s);
    if r != 0 && !s.iter().all(R::is_zero) {
        let product = ring.apply(s, &table.matrix(ring, &R::of_bits(r, n)));
        ring.add_multiple(t, &one, &product);
    }
    subtract_r(s);
}

/// p, if it may divide a ramification index of the field, which is a product of one for each step.
pub(super) fn if_wild(field: &Field, p: &Integer) -> Option<usize> {
    let mut steps = std::iter::successors(field.step(), |step| step.base.step());
    p.to_usize()
        .filter(|&p| steps.any(|step| step.degree() >= p))
}
