//! The maximal order of F(√d) from that of F.
//!
//! It is O, together with the [`parts`] along √d, each with half its trace. Both halves are reduced
//! already and are orthogonal, so their triangles of floats give that of the whole.

use std::rc::Rc;

use rug::Integer;

use super::conjugates::Shape;
use super::embeddings::Embeddings;
use super::frame::subtract;
use super::joined::{Joined, join};
use super::lattice::{LIGHT, Lattice};
use super::limbs;
use super::obstacle::{Attempt, collect_all};
use super::order::{Order, QuadraticStep};
use super::parts::{self, Parts};
use super::table::set_bits;
use super::triangle::Triangle;
use crate::tower::Step;

/// The basis in floats is nearly as accurate as any, if its coefficients add up to less than this.
const LITTLE_CANCELLING: f64 = 1000.0;
const _: () = assert!(LITTLE_CANCELLING < LIGHT);

/// Unless the order `is_base` for another step, its basis is left in floats.
pub(super) fn extend(
    below: &Rc<Order>,
    step: &Step,
    primes: &[Integer],
    is_base: bool,
) -> Attempt<Order> {
    let (shape, n) = (below.shape(), below.shape().degree);
    let coordinates = step.relation[0].coordinates();
    let radicand = below.embeddings.evaluate(&step.base, coordinates)?;
    let root = shape.square_root(&radicand)?;
    let is_positive = |i| !limbs::is_negative(shape.value(&radicand, i));
    let positive: Vec<bool> = (0..shape.real).map(is_positive).collect();
    let above = Shape {
        degree: 2 * n,
        real: 2 * positive.iter().filter(|&&positive| positive).count(),
        ..shape
    };
    let lifted = (below.embeddings.generators.iter()).map(|x| (Some(x), None));
    let generators = lifted.chain([(None, Some(&root))]);
    let embeddings = Embeddings {
        shape: above,
        generators: collect_all(generators.map(|(x, y)| join(above, &positive, x, y)))?,
    };
    if n == 1 {
        return over_q(embeddings, coordinates[0].clone(), primes);
    }

    let (multipliers, scale, radicand) = parts::multipliers(below, step, radicand, primes)?;
    let unit = shape.quotient(&root, &(scale * &multipliers.denominator))?;
    let parts = Parts::new(&below.lattice, &multipliers, &unit)?;

    let mut triangle = whole_triangle(below, &parts);
    let is_reduced = triangle.reduce(n, 2 * n).is_ok() && triangle.is_accurate();
    let joined = Joined {
        below: below.clone(),
        parts,
        above,
        positive,
    };
    let mut order = if !is_base && is_reduced && triangle.largest_weight() < LITTLE_CANCELLING {
        Order::of_reduced(embeddings, joined.into_lattice(triangle.transformation)?)
    } else {
        let basis = collect_all(
            triangle
                .transformation
                .chunks(2 * n)
                .map(|x| joined.element(x)),
        )?;
        match is_reduced {
            true => Order::of_reduced(embeddings, Lattice::new(above, basis)?),
            false => Order::new(embeddings, basis)?,
        }
    };
    order.quadratic = Some(QuadraticStep {
        below: below.clone(),
        radicand,
        multipliers,
    });
    Ok(order)
}

/// Without its square factors, d gives the basis 1 and √d, or (1 + √d)/2 if it is 1 modulo 4. That
/// basis is reduced.
fn over_q(embeddings: Embeddings, mut d: Integer, primes: &[Integer]) -> Attempt<Order> {
    let (shape, scale) = (embeddings.shape, parts::square_part(d.clone(), primes).0);
    d.div_exact_mut(&scale.clone().square());
    let one = shape.constant(Integer::ONE)?;
    let mut second = shape.quotient(&embeddings.generators[0], &scale)?;
    if d.mod_u(4) == 1 {
        second = shape.sum(&one, &second)?;
        shape.halve(&mut second);
    }
    Ok(Order::of_reduced(
        embeddings,
        Lattice::new(shape, vec![one, second])?,
    ))
}

/// The basis of O, and then each part with half its trace. All are shorter by a factor √2.
fn whole_triangle(below: &Order, parts: &Parts) -> Triangle {
    let (n, first, lengths) = (
        parts.basis.len(),
        &below.frame().lower,
        &below.lattice.lengths,
    );
    let (mut lower, mut spreads) = (vec![0.0; 4 * n * n], Vec::with_capacity(2 * n));
    spreads.extend(lengths);
    for (k, &trace) in parts.traces.iter().enumerate() {
        lower[k * 2 * n..][..n].copy_from_slice(&first[k * n..][..n]);
        let (half, along) = lower[(n + k) * 2 * n..][..2 * n].split_at_mut(n);
        along.copy_from_slice(&parts.triangle.lower[k * n..][..n]);
        set_bits(trace).for_each(|i| subtract(half, -0.5, &first[i * n..][..n]));
        spreads.push(set_bits(trace).fold(parts.triangle.spread(k), |sum, i| sum + lengths[i]));
    }
    Triangle::of_rows(lower, spreads)
}
