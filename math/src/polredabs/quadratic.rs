//! The maximal order of F(√d) from that of F.
//!
//! It is O, together with the [`parts`] along √d, each with half its trace. Both halves are reduced
//! already and are orthogonal, so their triangles of floats give that of the whole.

use std::borrow::Cow;
use std::rc::Rc;

use rug::Integer;

use super::conjugates::{Conjugates, Shape};
use super::embeddings::Embeddings;
use super::frame::subtract;
use super::lattice::Lattice;
use super::limbs::{self, push_sum};
use super::obstacle::{Attempt, collect_all};
use super::order::{Order, QuadraticStep};
use super::parts::{self, Parts};
use super::table::set_bits;
use super::triangle::Triangle;
use super::vector::unrolled;
use crate::tower::Step;

pub(super) fn extend(below: &Rc<Order>, step: &Step, primes: &[Integer]) -> Attempt<Order> {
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

    let element = |coefficients: &[f64]| {
        let (whole, along) = coefficients.split_at(n);
        let x = in_base(&below.lattice, whole, along, &parts.traces)?;
        let y = combination(shape, along, &parts.basis)?;
        join(above, &positive, x.as_deref(), y.as_deref())
    };
    let basis = collect_all(triangle.transformation.chunks(2 * n).map(element))?;
    let mut order = match is_reduced {
        true => Order::of_reduced(embeddings, Lattice::new(above, basis)?),
        false => Order::new(embeddings, basis)?,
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

/// The part in F of the element with these coefficients: `whole` of the basis of O, and `along` of the
/// parts with those `traces`. They add up to less than 2⁵² in size, so twice that is exact.
fn in_base<'a>(
    lower: &'a Lattice,
    whole: &[f64],
    along: &[f64],
    traces: &[u64],
) -> Attempt<Option<Cow<'a, Conjugates>>> {
    let twice = &mut [0.0; 32][..whole.len()];
    subtract(twice, -2.0, whole);
    let terms = along.iter().zip(traces).filter(|(c, _)| **c != 0.0);
    terms.for_each(|(c, &trace)| set_bits(trace).for_each(|i| twice[i] += c));
    if twice.iter().all(|&c| c as i64 % 2 == 0) {
        twice.iter_mut().for_each(|c| *c /= 2.0);
        return combination(lower.shape, twice, &lower.basis);
    }
    let mut x = lower.shape.combination(twice, &lower.basis)?;
    lower.shape.halve(&mut x);
    Ok(Some(Cow::Owned(x)))
}

/// Σ coefficient·row, or `None` for 0. Most are one of the rows.
fn combination<'a>(
    shape: Shape,
    coefficients: &[f64],
    rows: &'a [Conjugates],
) -> Attempt<Option<Cow<'a, Conjugates>>> {
    let mut terms = coefficients.iter().zip(rows).filter(|(c, _)| **c != 0.0);
    Ok(match (terms.next(), terms.next()) {
        (None, _) => None,
        (Some((1.0, row)), None) => Some(Cow::Borrowed(row)),
        _ => Some(Cow::Owned(shape.combination(coefficients, rows)?)),
    })
}

/// The conjugates of x + y, for x in F and y in F·√d. Where d is negative, y is given divided by i.
fn join(
    above: Shape,
    positive: &[bool],
    x: Option<&Conjugates>,
    y: Option<&Conjugates>,
) -> Attempt<Conjugates> {
    let width = above.width();
    let words = unrolled!(width in [6], {
        let mut words = Vec::with_capacity(above.degree * width);
        let real = |sign: bool| (0..positive.len()).filter(move |&i| positive[i] == sign);
        let [x, y] = [x, y].map(|x| x.map(Conjugates::words));
        for i in real(true) {
            push_sum(&mut words, width, [x, y], i, false);
            push_sum(&mut words, width, [x, y], i, true);
        }
        for i in real(false) {
            push_sum(&mut words, width, [x, None], i, false);
            push_sum(&mut words, width, [y, None], i, false);
        }
        for i in positive.len()..above.degree / 2 {
            push_sum(&mut words, width, [x, y], i, false);
        }
        for i in positive.len()..above.degree / 2 {
            push_sum(&mut words, width, [x, y], i, true);
        }
        words
    });
    let carry = u32::from(x.is_some() && y.is_some());
    let larger = |of: fn(&Conjugates) -> u32| x.map(of).max(y.map(of)).unwrap_or(0) + carry;
    above.bounded(words, larger(|x| x.size), larger(|x| x.noise))
}
