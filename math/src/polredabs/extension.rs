//! The maximal order of F(θ) from that of F, for a step of any degree.
//!
//! [`super::cubic`] or [`polygon`] gives an order that is at least nearly maximal. Then Zassenhaus's Round 2
//! finishes the work and proves it, by taking rings of [`multipliers`] until none is larger.

use rug::ops::Pow;
use rug::{Complete, Integer};

use super::characteristic::characteristic;
use super::conjugates::{Conjugates, Shape};
use super::cubic::Cubic;
use super::lattice::LARGEST_SIZE;
use super::multipliers::multipliers;
use super::obstacle::{Attempt, Obstacle, collect_all};
use super::order::Order;
use super::overlattice::{LocalVector, Overlattice};
use super::polygon::{self, Polygon};
use super::precision::LONG_STEP;
use super::ring::{Large, ResidueRing, Residues};
use super::subfield::Subfield;
use super::table::MultiplicationTable;
use super::word::Word;
use crate::tower::Step;

/// After this many rounds, PARI's Round 4 is the better method.
const MOST_ROUNDS: usize = 64;

pub(super) fn extend(below: &Order, step: &Step, primes: &[Integer]) -> Attempt<Order> {
    let (embeddings, mut basis) = below.embeddings.extended(step, below.lattice.basis()?)?;
    let shape = embeddings.shape;
    let theta = embeddings.generators.last().expect("a step was added");
    let cubic = (step.degree() == 3)
        .then(|| Cubic::new(below, step, primes))
        .transpose()?;
    let root = match &cubic {
        Some(cubic) => cubic.root(shape, theta, &basis)?,
        None => theta.clone(),
    };
    if root.size > shape.bits() + LARGEST_SIZE / 2 {
        return Err(Obstacle::Unsuitable);
    }
    for lower in 0..shape.degree - basis.len() {
        basis.push(shape.product(&basis[lower], &root)?);
    }
    let mut lists = match cubic {
        Some(cubic) => cubic.fractions(below.table()?, step, primes),
        None => from_polygons(below, step, minimal_polynomial(step, shape, theta)?, primes)?,
    };
    // The powers of θ may be far beyond floats, since the index takes most of their size away.
    let basis = enlarged(shape, &basis, &lists)?;
    if basis.iter().any(|x| x.size > shape.bits() + LARGEST_SIZE) {
        return Err(Obstacle::Unsuitable);
    }
    // A long reduction need not carry the words that the powers of θ have turned to noise.
    let mut order = match below.shape().degree == 1 && step.degree() > LONG_STEP {
        true => {
            let (embeddings, basis) = embeddings.trimmed(&basis, shape.precision.whole)?;
            Order::new(embeddings, basis)?
        }
        false => Order::new(embeddings, basis)?,
    };

    let mut open: Vec<&Integer> = primes.iter().collect();
    for _ in 0..MOST_ROUNDS {
        let table = order.table()?;
        let discriminant = table.small_discriminant();
        lists.clear();
        open.retain(|p| {
            lists.push(multipliers(table, p, discriminant));
            lists.last().is_some_and(|list| !list.is_empty())
        });
        if open.is_empty() {
            return Ok(order);
        }
        let basis = enlarged(order.shape(), order.lattice.basis()?, &lists)?;
        order = Order::new(order.embeddings, basis)?;
    }
    Err(Obstacle::Unsuitable)
}

/// For each prime, what the polygons of the minimal polynomial `f` of θ add to O\[θ\].
fn from_polygons(
    below: &Order,
    step: &Step,
    f: Option<Vec<Integer>>,
    primes: &[Integer],
) -> Attempt<Vec<Vec<LocalVector>>> {
    let Some(f) = f else {
        return Ok(Vec::new());
    };
    let relation =
        (step.relation.iter()).map(|c| below.coordinates_of(&step.base, c.coordinates()));
    let (table, relation) = (below.table()?, collect_all(relation)?);
    let quotients = |polygon: &Polygon, p: &Integer| {
        let modulus = p.pow(polygon.heights[0]).complete();
        match Word::new(&modulus) {
            Some(ring) => quotients(&ring, table, &relation, polygon, p),
            None => quotients(&Large(modulus), table, &relation, polygon, p),
        }
    };
    let at = |p| {
        (polygon::polygons(&f, p)
            .iter()
            .flat_map(|x| quotients(x, p)))
        .collect()
    };
    Ok(primes.iter().map(at).collect())
}

/// That of θ over Q, if it is at hand.
fn minimal_polynomial(
    step: &Step,
    shape: Shape,
    theta: &Conjugates,
) -> Attempt<Option<Vec<Integer>>> {
    if step.relation.iter().all(|c| c.coordinates().len() <= 1) {
        let lower = step.relation.iter();
        let lower = lower.map(|c| -c.coordinates().first().cloned().unwrap_or_default());
        return Ok(Some(lower.chain([1.into()]).collect()));
    }
    match Subfield::generated_by(shape, theta)? {
        Some(_) => Ok(None),
        None => characteristic(shape, theta).map(Some),
    }
}

fn enlarged(
    shape: Shape,
    basis: &[Conjugates],
    lists: &[Vec<LocalVector>],
) -> Attempt<Vec<Conjugates>> {
    let lattice = Overlattice::new(shape.degree, lists, None);
    let divided = basis
        .iter()
        .map(|x| shape.quotient(x, &lattice.denominator));
    lattice.basis(shape, &collect_all(divided)?)
}

/// A polygon's integers times the basis of O, as coordinates in O + Oθ + Oθ² + ….
fn quotients<R: ResidueRing>(
    ring: &R,
    table: &MultiplicationTable,
    relation: &[Vec<Integer>],
    polygon: &Polygon,
    p: &Integer,
) -> Vec<LocalVector> {
    let (width, zero) = (table.degree(), R::Residue::default());
    let matrix = |c: &Vec<Integer>| table.matrix(ring, &ring.residues(c));
    let relation: Vec<Residues<R>> = relation.iter().map(matrix).collect();
    let (a, minus_r) = (
        ring.residues(&polygon.coefficients),
        -ring.residue(&polygon.centre),
    );
    let (one, mut found) = (R::Residue::from(1), Vec::new());
    for index in 0..width {
        let mut x = vec![zero.clone(); width * relation.len()];
        for j in (1..a.len()).rev() {
            // Horner's rule: x becomes (θ - r)·x + aⱼ times this element of the basis.
            let mut next = Vec::with_capacity(x.len());
            for matrix in &relation {
                ring.push_image(&x[x.len() - width..], matrix, &mut next);
            }
            for (k, c) in next.iter_mut().enumerate() {
                let lower = k.checked_sub(width).map_or(&zero, |k| &x[k]);
                let constant = if k == index { &a[j] } else { &zero };
                *c = ring.dot(c, [(&minus_r, &x[k]), (&one, lower), (&one, constant)]);
            }
            x = next;
            found.extend(polygon.heights.get(j - 1).map(|&height| LocalVector {
                numerator: R::lift_all(x.clone()),
                denominator: p.pow(height).complete(),
                tag: 0,
            }));
        }
    }
    found
}
