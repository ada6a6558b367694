//! The fields of the subgroups of ℓ-power order.
//!
//! Such a subgroup is E\[ℓʲ\] + C, with C cyclic of order ℓᵏ ≥ ℓʲ, and it is determined by j and ℓʲC.
//! The cyclic subgroups form a tree, along which the degree only grows by multiples; so dividing
//! points by ℓ until the degree is no longer wanted visits every one that matters. The field of the
//! subgroup is the compositum of Q(C) with the Galois field Q(E\[ℓʲ\]).

use super::candidates::Candidate;
use crate::TorsionGroup;
use crate::curve::over_tower::{TowerPoint, Weierstrass};
use crate::tower::{Composita, Compositum, DegreeSet, Element, Field, Result};

/// A point with the field that it generates over the field it was found from.
pub(crate) type Found<P> = (Field, P);

/// The arithmetic of one prime ℓ. Fields whose degree is not wanted are left out of every answer.
pub(crate) trait Division {
    type Point: Clone;

    fn curve(&self) -> &Weierstrass;

    fn prime(&self) -> u32;

    /// A generator of each subgroup of order ℓ, up to conjugacy. Repeats do no harm.
    fn of_prime_order(&self, rationals: &Field) -> Result<Vec<Found<Self::Point>>>;

    /// A point of order ℓ that is independent of the given one.
    fn independent(&self, found: &Found<Self::Point>) -> Result<Option<Found<Self::Point>>>;

    /// For each cyclic group with index ℓ over that of `point`, up to conjugacy over `field`, a
    /// generator.
    fn divide(&self, field: &Field, point: &Self::Point) -> Result<Vec<Found<Self::Point>>>;

    /// The point or its negative, on twist·y² = x³ + ax + b.
    fn coordinates(&self, field: &Field, point: &Self::Point) -> TowerPoint;

    /// The abscissa of a multiple of the point that has order ℓ.
    fn bottom(&self, point: &Self::Point) -> Element;
}

/// A cyclic subgroup of order ℓ^depth. The trivial one is its own parent, and has no generator.
struct Node<P> {
    parent: usize,
    depth: u32,
    field: Field,
    generator: Option<P>,
}

/// Q(E\[ℓʲ\]), and a basis of E\[ℓʲ\].
type DivisionField<P> = (Field, [P; 2]);

/// The compositum of Q(C) and Q(E\[ℓʲ\]), with the map from each.
struct Joined {
    cyclic: Compositum,
    full: Compositum,
}

impl Joined {
    /// Where both are levels of `field`.
    fn level(field: &Field) -> Self {
        Self {
            cyclic: Compositum::with_level(field),
            full: Compositum::with_level(field),
        }
    }

    /// With the tower of Q(C) below. Its orders are needed anyway, and for ℓ = 2 little is left to
    /// add: mostly one square root.
    fn on_cyclic(cyclic: &Field, full: &Field, wanted: DegreeSet) -> Result<Option<Self>> {
        let full = Composita::of_galois(cyclic, wanted).with(full)?.pop();
        Ok(full.map(|full| Self {
            cyclic: Compositum::with_level(&full.field),
            full,
        }))
    }

    /// With the tower of Q(E\[ℓʲ\]) below, whose composita these are.
    fn on_full(cyclic: &Field, composita: &mut Composita) -> Result<Option<Self>> {
        Ok(composita.with(cyclic)?.pop().map(|cyclic| Self {
            full: Compositum::with_level(&cyclic.field),
            cyclic,
        }))
    }
}

/// Candidates that include E(K)\[ℓ^∞\] for every K of wanted degree over which it grows primitively,
/// and E(Q)\[ℓ^∞\].
pub(crate) fn candidates<D: Division>(
    division: &D,
    rationals: &Field,
    wanted: DegreeSet,
    keeps_points: bool,
) -> Result<Vec<Candidate>> {
    let first = division.of_prime_order(rationals)?;
    let full = division_fields(division, &first)?;
    let nodes = cyclic_subgroups(division, rationals, first)?;

    // fields[j][i] is the field of E[ℓʲ] + (node i), for nodes of depth at least j.
    let mut fields = vec![
        nodes
            .iter()
            .map(|node| Some(Joined::level(&node.field)))
            .collect::<Vec<_>>(),
    ];
    for (j, (base, _)) in (1..).zip(&full) {
        let mut composita = Composita::of_galois(base, wanted);
        let mut row: Vec<Option<Joined>> = Vec::new();
        for node in &nodes {
            row.push(match node.depth {
                depth if depth == j => Some(Joined::level(base)),
                depth if depth > j && row[node.parent].is_some() => match division.prime() {
                    2 => Joined::on_cyclic(&node.field, base, wanted)?,
                    _ => Joined::on_full(&node.field, &mut composita)?,
                },
                _ => None,
            });
        }
        fields.push(row);
    }

    let degree = |j: usize, i: usize| Some(fields.get(j)?[i].as_ref()?.cyclic.field.degree());
    let mut found = Vec::new();
    for (j, row) in fields.iter().enumerate() {
        let subgroup = |i: usize| (nodes[i].depth, (0..j).fold(i, |i, _| nodes[i].parent));
        // A subgroup is of no interest if a larger one has the same field.
        let absorbed = |i: usize| {
            let mut children = (i + 1..nodes.len()).filter(|&child| nodes[child].parent == i);
            degree(j + 1, i) == degree(j, i)
                || children.any(|child| degree(j, child) == degree(j, i))
        };
        let present = row
            .iter()
            .enumerate()
            .filter_map(|(i, field)| Some((i, field.as_ref()?)));
        let mut seen: Vec<_> = present
            .clone()
            .filter(|(i, _)| absorbed(*i))
            .map(|(i, _)| subgroup(i))
            .collect();
        for (i, joined) in present {
            if !seen.contains(&subgroup(i)) {
                seen.push(subgroup(i));
                let l = division.prime();
                let group = TorsionGroup::new(l.pow(j as u32), l.pow(nodes[i].depth));
                found.push(Candidate {
                    field: joined.cyclic.field.clone(),
                    group,
                    points: match keeps_points {
                        true => generators(division, &full[..j], &nodes[i], joined),
                        false => Default::default(),
                    },
                });
            }
        }
    }
    Ok(found)
}

/// Generators of E\[ℓʲ\] + C, from the first j division fields and the node of C.
///
/// If C is larger than ℓʲ, its generator is one. The other is a point of the basis of E\[ℓʲ\] whose
/// multiples meet C only in 0, and that is decided by the points of order ℓ.
fn generators<D: Division>(
    division: &D,
    full: &[DivisionField<D::Point>],
    node: &Node<D::Point>,
    joined: &Joined,
) -> [Vec<TowerPoint>; 2] {
    let Some(generator) = &node.generator else {
        return Default::default();
    };
    let largest = || {
        let point = division.coordinates(&node.field, generator);
        vec![point.map(|c| joined.cyclic.image(&c))]
    };
    let Some((field, basis)) = full.last() else {
        return [Vec::new(), largest()];
    };
    if node.depth as usize == full.len() {
        return (basis.each_ref()).map(|point| vec![division.coordinates(field, point)]);
    }
    let line = (division.curve()).multiples(field, &division.bottom(&basis[0]), division.prime());
    let bottom = joined.cyclic.image(&division.bottom(generator));
    let meets_first = line.iter().any(|x| joined.full.image(x) == bottom);
    let other = division.coordinates(field, &basis[usize::from(meets_first)]);
    let other = other.map(|c| joined.full.image(&c));
    [vec![other], largest()]
}

/// The tree of cyclic subgroups, parents before children.
fn cyclic_subgroups<D: Division>(
    division: &D,
    rationals: &Field,
    first: Vec<Found<D::Point>>,
) -> Result<Vec<Node<D::Point>>> {
    let mut nodes = vec![Node {
        parent: 0,
        depth: 0,
        field: rationals.clone(),
        generator: None,
    }];
    let mut pending: Vec<_> = first.into_iter().map(|found| (0, found)).collect();
    while let Some((parent, (field, point))) = pending.pop() {
        pending.extend(
            division
                .divide(&field, &point)?
                .into_iter()
                .map(|found| (nodes.len(), found)),
        );
        nodes.push(Node {
            parent,
            depth: nodes[parent].depth + 1,
            field,
            generator: Some(point),
        });
    }
    Ok(nodes)
}

/// Q(E\[ℓ\]), Q(E\[ℓ²\]), … while the degree is wanted. Any two points above a basis are a basis.
fn division_fields<D: Division>(
    division: &D,
    first: &[Found<D::Point>],
) -> Result<Vec<DivisionField<D::Point>>> {
    let mut fields = Vec::new();
    let Some(start) = first.iter().min_by_key(|(field, _)| field.degree()) else {
        return Ok(fields);
    };
    let Some((mut field, mut q)) = division.independent(start)? else {
        return Ok(fields);
    };
    let mut p = start.1.clone();
    loop {
        let mut above = None;
        if let Some((between, next_p)) = division.divide(&field, &p)?.pop() {
            let next = division.divide(&between, &q)?.pop();
            above = next.map(|(top, next_q)| (top, next_p, next_q));
        }
        fields.push((field, [p, q]));
        let Some(next) = above else {
            return Ok(fields);
        };
        (field, p, q) = next;
    }
}
