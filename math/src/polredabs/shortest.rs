//! From an order to its polynomial: which geometry searches, and when PARI must judge.

use std::borrow::Cow;

use super::automorphisms::Automorphism;
use super::blocks;
use super::blur;
use super::conjugates::{Conjugates, Shape};
use super::fixed::Fixed;
use super::found::Found;
use super::frame::dot;
use super::geometry::Floating;
use super::halves;
use super::lattice::Lattice;
use super::obstacle::{Attempt, Obstacle};
use super::order::Order;
use super::search::{End, Shortest, shortest_generators};
use super::ties::{self, WithRoot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Exactly `polredabs`.
    Canonical,
    /// The best generator that a short search finds.
    Small,
}

/// How many nodes [`Goal::Small`] may visit after its first generator.
const SHORT_SEARCH: u64 = 200_000;

/// A way to search, and the nodes that it may visit.
const ROUNDS: [(Method, u64); 4] = [
    (Method::Plain, 20_000),
    (Method::Blocks(20), 300_000),
    (Method::Halves, 5_000_000),
    (Method::Blocks(30), u64::MAX),
];

#[derive(Clone, Copy)]
enum Method {
    Plain,
    /// After a reduction in blocks of this size.
    Blocks(usize),
    Halves,
}

/// A search that turns out long begins again, in a better way and with the best norm so far.
fn in_floats(order: &Order, goal: Goal) -> Attempt<Option<Shortest>> {
    let (mut lattice, mut known) = (Cow::Borrowed(&order.lattice), None);
    let involution = order.involution();
    for (method, nodes) in ROUNDS {
        let nodes = match goal {
            Goal::Canonical => nodes,
            Goal::Small => SHORT_SEARCH,
        };
        if let Method::Blocks(size) = method {
            lattice = Cow::Owned(blocks::reduce(&lattice, size)?);
        }
        let shortest = match method {
            Method::Halves => match halves::new(order)? {
                Some(halves) => in_halves(&halves, involution.as_ref(), known, nodes)?,
                None => continue,
            },
            _ => match Floating::new(&lattice) {
                Some(floating) => {
                    shortest_generators(&floating, &lattice, involution.as_ref(), known, nodes)?
                }
                None => break,
            },
        };
        if shortest.end != End::OutOfNodes || goal == Goal::Small {
            return Ok(Some(shortest));
        }
        known = least_norm(order.shape(), &shortest).or(known);
    }
    Ok(None)
}

/// It is at least as accurate as the search's.
fn least_norm(shape: Shape, shortest: &Shortest) -> Option<f64> {
    shortest
        .generators
        .iter()
        .map(|x| norm(shape, x))
        .reduce(f64::min)
}

/// The generators of both halves. Those of the first may be longer than the shortest.
pub(super) fn in_halves(
    [first, second]: &[(Lattice, Floating); 2],
    involution: Option<&Automorphism>,
    known: Option<f64>,
    nodes: u64,
) -> Attempt<Shortest> {
    let mut shortest = shortest_generators(&first.1, &first.0, involution, known, nodes)?;
    if shortest.end == End::Complete {
        let known = least_norm(first.0.shape, &shortest).or(known);
        let more = shortest_generators(&second.1, &second.0, involution, known, nodes)?;
        shortest.generators.extend(more.generators);
        shortest.group.insert_all(more.group);
        shortest.end = more.end;
    }
    Ok(shortest)
}

/// The search in fixed point, with enough slack to meet every norm that PARI may confuse with the least.
fn in_fixed_point(lattice: &Lattice, nodes: u64) -> Attempt<Shortest> {
    let (mut fixed, lattice) = Fixed::new(lattice)?;
    let shortest = shortest_generators(&fixed, &lattice, None, None, nodes)?;
    let Some(first) = shortest.generators.first() else {
        return Ok(shortest);
    };
    match blur::resolved_bits(lattice.shape.degree, norm(lattice.shape, first)) {
        Some(bits) if fixed.widen_slack(bits) => {
            shortest_generators(&fixed, &lattice, None, None, nodes)
        }
        _ => Ok(shortest),
    }
}

fn norm(shape: Shape, x: &Conjugates) -> f64 {
    let floats = shape.floats(x);
    dot(&floats, &floats)
}

pub(super) fn polynomial(order: &Order, goal: Goal) -> Attempt<Found> {
    let shape = order.shape();
    let nodes = match goal {
        Goal::Canonical => u64::MAX,
        Goal::Small => SHORT_SEARCH,
    };
    let shortest = match in_floats(order, goal)? {
        Some(shortest) if shortest.end != End::TooCoarse => shortest,
        _ => in_fixed_point(&order.lattice, nodes)?,
    };
    if goal == Goal::Canonical && shortest.end != End::Complete {
        return Err(Obstacle::Unsuitable);
    }
    let (least, gap) = ties::of_least_norm(shape, &shortest.generators)?;
    let is_blurred = gap.is_some_and(|gap| {
        blur::resolved_bits(shape.degree, norm(shape, &least[0])).is_some_and(|bits| gap >= bits)
    });
    let (polynomial, root) = match goal {
        Goal::Canonical if is_blurred => by_pari(order, &least[0], &shortest.generators)?,
        _ => ties::choose(shape, least, &shortest.group)?,
    };
    Ok(Found {
        polynomial,
        root,
        shortest,
    })
}

/// PARI's choice among generators of nearly one norm. The reduced order spares it most of its work.
fn by_pari(order: &Order, shortest: &Conjugates, close: &[Conjugates]) -> Attempt<WithRoot> {
    let chosen = order.with_generator(shortest)?.polredabs(&[])?;
    for x in close {
        let candidate = ties::with_canonical_sign(order.shape(), x.clone())?;
        if candidate.0 == chosen {
            return Ok(candidate);
        }
    }
    Err(Obstacle::Unsuitable)
}
