//! The parts along √d of the integers of F(√d): a lattice of half the rank, orthogonal to F.
//!
//! [`local`] says what it has beyond O√d, where O is the maximal order of F. Each part comes with the
//! trace, modulo 2, of the integers that have it.

use rug::ops::Pow;
use rug::{Complete, Integer};

use super::conjugates::Conjugates;
use super::frame::{Frame, dot, multiply, subtract};
use super::lattice::Lattice;
use super::lll;
use super::local::{self, Equation};
use super::obstacle::{Attempt, collect_all};
use super::order::Order;
use super::overlattice::Overlattice;
use super::triangle::Triangle;
use super::vector::unrolled;
use crate::arith::integer::remove_prime;
use crate::tower::Step;

/// A reduced basis of the parts. Where d is negative, a part is given divided by i.
pub(super) struct Parts {
    pub basis: Vec<Conjugates>,
    pub traces: Vec<u64>,
    /// The same basis in floats.
    pub triangle: Triangle,
}

impl Parts {
    /// The parts are the multiples of `unit` by the numerators of `lattice`, which are coordinates in
    /// the basis `lower` of O.
    pub fn new(lower: &Lattice, lattice: &Overlattice, unit: &Conjugates) -> Attempt<Self> {
        let (shape, mut traces) = (lower.shape, lattice.tags.clone());
        let along = collect_all(lower.basis()?.iter().map(|x| shape.product(x, unit)))?;
        let Some((triangle, coefficients)) = in_one_stage(lower, lattice, unit) else {
            let reduced = lll::reduce(shape, lattice.basis(shape, &along)?, &mut traces)?;
            let triangle = Triangle::new(&reduced);
            return Ok(Self {
                basis: reduced.into_basis()?,
                traces,
                triangle,
            });
        };
        lll::transform_tags(&mut traces, &triangle.transformation);
        let basis = lll::transformed(shape, along, &coefficients)?;
        Ok(Self {
            basis,
            traces,
            triangle,
        })
    }
}

/// Reduces the parts in floats alone, if those are accurate enough. Also returns the reduced basis in
/// terms of the multiples of `unit` by the basis of O, exactly.
fn in_one_stage(
    lower: &Lattice,
    lattice: &Overlattice,
    unit: &Conjugates,
) -> Option<(Triangle, Vec<f64>)> {
    let (n, largest) = (lower.shape.degree, lattice.denominator.to_f64());
    let (first, unit) = (lattice.floats()?, lower.shape.fine_floats(unit));
    let mut along = vec![0.0; n * n];
    for (k, product) in along.chunks_mut(n).enumerate() {
        multiply(lower.shape.real, lower.row(k), &unit, product);
    }
    let (rows, size) = (matrix_product(n, &first, &along), dot(&unit, &unit).sqrt());
    let spread = |row: &[f64]| {
        size * (row.iter().zip(&lower.lengths))
            .map(|(c, length)| c.abs() * length)
            .sum::<f64>()
    };
    let spreads = Vec::from_iter(first.chunks(n).map(spread));
    if !spreads.iter().all(|spread| (1.0..1e100).contains(spread)) {
        return None;
    }
    let mut triangle = Triangle::of_rows(Frame::new(&rows, &spreads).lower, spreads);
    triangle.reduce(1, n).ok()?;
    // No entry of the first basis is above the denominator.
    let is_exact = triangle.largest_weight() * largest < 2f64.powi(53);
    let coefficients = matrix_product(n, &triangle.transformation, &first);
    (is_exact && triangle.is_accurate()).then_some((triangle, coefficients))
}

fn matrix_product(n: usize, a: &[f64], b: &[f64]) -> Vec<f64> {
    unrolled!(n in [2, 3, 4, 6, 8, 9], {
        let mut product = vec![0.0; n * n];
        for (row, a) in product.chunks_exact_mut(n).zip(a.chunks_exact(n)) {
            (0..n).for_each(|k| subtract(row, -a[k], &b[k * n..][..n]));
        }
        product
    })
}

/// The largest product c of `primes` whose square divides a nonzero n, and for each of them whether it
/// divides n/c².
pub(super) fn square_part(mut n: Integer, primes: &[Integer]) -> (Integer, Vec<bool>) {
    let mut root = Integer::from(1);
    let is_left = |p| {
        let exponent = remove_prime(&mut n, p);
        if exponent > 1 {
            root *= p.pow(exponent / 2).complete();
        }
        exponent % 2 == 1
    };
    let left = primes.iter().map(is_left).collect();
    (root, left)
}

/// The lattice of multipliers of √d/c, the integer c whose square it was worth dividing out, and
/// the coordinates of d/c².
pub(super) fn multipliers<'a>(
    below: &Order,
    step: &Step,
    radicand: Conjugates,
    primes: &'a [Integer],
) -> Attempt<(Overlattice, Integer, Vec<Integer>)> {
    let table = below.table()?;
    let (mut d, is_rational) = match step.relation[0].coordinates() {
        [d] => (table.one.iter().map(|c| (c * d).complete()).collect(), true),
        _ => (below.coordinates(radicand)?, false),
    };
    let (scale, left) = square_part(d.iter().fold(Integer::new(), |gcd, c| gcd.gcd(c)), primes);
    if scale != 1 {
        let square = scale.square_ref().complete();
        d.iter_mut().for_each(|c| c.div_exact_mut(&square));
    }

    let at = |p| {
        local::generators(
            table,
            Equation::SquareRoot(&d),
            p,
            local::if_wild(&step.base, p),
        )
    };
    let is_relevant =
        |(p, is_left): (&'a Integer, bool)| (!is_rational || is_left || *p == 2).then_some(p);
    let lists: Vec<_> = primes
        .iter()
        .zip(left)
        .filter_map(is_relevant)
        .map(at)
        .collect();
    Ok((Overlattice::new(d.len(), &lists, Some(table)), scale, d))
}
