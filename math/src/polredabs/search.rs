//! The shortest elements of an order that generate its field.
//!
//! This is Schnorr and Euchner's enumeration. Most short vectors lie in subfields, so each subfield
//! is remembered when first met: if it holds the first k basis vectors and the part of a vector
//! beyond them, it holds every completion, and the whole branch is skipped.

use super::automorphisms::{Automorphism, Group};
use super::conjugates::Conjugates;
use super::geometry::Geometry;
use super::lattice::Lattice;
use super::obstacle::{Attempt, Obstacle, collect_all};
use super::short_vector::ShortVector;
use super::subfield::{Membership, Subfield};

/// With more ties than this in a coarse geometry, a finer one takes over.
const FEW_TIES: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    /// The search ran to its end, so no shortest generator is missing.
    Complete,
    OutOfNodes,
    /// The slack lets in many generators that a finer geometry would tell apart.
    TooCoarse,
}

pub(super) struct Shortest {
    /// Generators whose T₂ norm is least, within the geometry's slack: one of each pair ±x, and
    /// seldom two that are conjugate. The first is the shortest as computed.
    pub generators: Vec<Conjugates>,
    /// It leads to the conjugates that were dropped.
    pub group: Group,
    pub end: End,
}

struct Search<'a, G: Geometry> {
    geometry: &'a G,
    lattice: &'a Lattice,
    n: usize,
    coordinates: Vec<f64>,
    /// At k·(n + 1) + j, the centre for coordinate k that the coordinates from j on would give.
    centres: Vec<G::Real>,
    /// For each k, the last coordinate that has changed since its centres were computed.
    changed: Vec<usize>,
    /// The known subfields, by how many of the first basis vectors they hold.
    subfields: Vec<Vec<Membership>>,
    bound: Option<G::Real>,
    /// By rising norm.
    found: Vec<(G::Real, ShortVector<'a>)>,
    group: Group,
    nodes_left: u64,
    end: Result<End, Obstacle>,
}

/// As a coordinate at which to go on, this ends the search.
const STOP: usize = usize::MAX;

/// Gives up after `nodes` more nodes than it takes to find a first generator. If `known` is the
/// computed norm of a generator, longer ones are ignored, so that giving up may leave none. An
/// `involution` of the field shows a large subfield in advance.
pub(super) fn shortest_generators<G: Geometry>(
    geometry: &G,
    lattice: &Lattice,
    involution: Option<&Automorphism>,
    known: Option<G::Real>,
    nodes: u64,
) -> Attempt<Shortest> {
    let n = lattice.shape.degree;
    let mut search = Search {
        geometry,
        lattice,
        n,
        coordinates: vec![0.0; n],
        centres: vec![Default::default(); n * (n + 1)],
        changed: vec![0; n],
        subfields: (0..n).map(|_| Vec::new()).collect(),
        bound: known.map(|norm| geometry.with_slack(&norm)),
        found: Vec::new(),
        group: Group::trivial(n),
        nodes_left: nodes,
        end: Ok(End::Complete),
    };
    search.remember(Subfield::known(n, involution))?;
    search.visit(n - 1, &Default::default(), true);
    Ok(Shortest {
        end: search.end?,
        generators: collect_all(search.found.into_iter().map(|(_, x)| x.into_exact()))?,
        group: search.group,
    })
}

impl<G: Geometry> Search<'_, G> {
    /// Tries each value of coordinate k, given the later ones and the norm that they force; if they
    /// are all `zero`, only the positive values. Returns the coordinate at which to go on, if that
    /// is a later one.
    fn visit(&mut self, k: usize, forced: &G::Real, zero: bool) -> usize {
        let last = std::mem::replace(&mut self.changed[k], k + 1)
            .max(k + 1)
            .min(self.n - 1);
        let centres = &mut self.centres[k * (self.n + 1)..][..=self.n];
        for j in (k + 1..=last).rev() {
            centres[j] = (self.geometry).moved(&centres[j + 1], self.coordinates[j], j, k);
        }
        let centre = centres[k + 1].clone();
        if k > 0 {
            self.changed[k - 1] = self.changed[k - 1].max(last);
        }
        let (mut x, mut step) = self.geometry.nearest(&centre);
        if zero {
            x = f64::from(u8::from(k == 0));
        }
        loop {
            let norm = self.geometry.norm(k, forced, x, &centre);
            if let Some(bound) = &self.bound {
                if self.geometry.exceeds(k, &norm, bound) {
                    return 0;
                } else if self.nodes_left == 0 {
                    return self.stop(Ok(End::OutOfNodes));
                }
                self.nodes_left -= 1;
            }
            self.coordinates[k] = x;
            let resume = if k > 0 && self.subfields[k].is_empty() {
                self.visit(k - 1, &norm, zero && x == 0.0)
            } else {
                self.enter(k, norm, zero && x == 0.0)
            };
            if resume > k {
                return resume;
            }
            // Each side of the centre in turn, so that the norm only grows.
            x += if zero { 1.0 } else { step };
            step = -step - 1f64.copysign(step);
        }
    }

    fn stop(&mut self, end: Attempt<End>) -> usize {
        self.end = end;
        STOP
    }

    #[inline(never)]
    fn enter(&mut self, k: usize, norm: G::Real, zero: bool) -> usize {
        for subfield in &self.subfields[k] {
            match subfield.holds(self.lattice, k, &self.coordinates[k..]) {
                Ok(true) => return 0,
                Ok(false) => {}
                Err(obstacle) => return self.stop(Err(obstacle)),
            }
        }
        match k {
            0 => self
                .leaf(norm)
                .unwrap_or_else(|error| self.stop(Err(error))),
            _ => self.visit(k - 1, &norm, zero),
        }
    }

    /// Returns how many of the first basis vectors the subfield holds.
    fn remember(&mut self, subfield: Subfield) -> Attempt<usize> {
        if let Some(involution) = subfield.involution() {
            self.group.insert(involution);
        }
        let (subfield, mut held) = (Membership::new(subfield, self.lattice), 0);
        while subfield.holds(self.lattice, held, &[1.0])? {
            held += 1;
        }
        self.subfields[held].push(subfield);
        Ok(held)
    }

    fn leaf(&mut self, norm: G::Real) -> Attempt<usize> {
        let x = ShortVector::new(self.lattice, &self.coordinates);
        if !x.clearly_generates()
            && let Some(subfield) = Subfield::generated_by(self.lattice.shape, x.exact()?)?
        {
            return self.remember(subfield);
        }
        if self.found.first().is_none_or(|(least, _)| norm < *least) {
            let bound = self.geometry.with_slack(&norm);
            self.found.retain(|(norm, _)| *norm <= bound);
            self.bound = Some(bound);
        }
        // Automorphisms and roots of unity keep the norm, so true ties come by the thousand.
        let is_conjugate = |(_, y): &(_, ShortVector)| y.is_conjugate_to(&x, &mut self.group);
        match self.found.iter().position(is_conjugate) {
            Some(at) if self.found[at].0 <= norm => return Ok(0),
            Some(at) => drop(self.found.remove(at)),
            None => {}
        }
        let place = self.found.partition_point(|(other, _)| *other <= norm);
        self.found.insert(place, (norm, x));
        if self.found.len() > FEW_TIES && !self.geometry.is_sharp(&self.found[0].0) {
            return Ok(self.stop(Ok(End::TooCoarse)));
        }
        Ok(0)
    }
}
