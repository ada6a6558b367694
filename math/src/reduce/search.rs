//! The shortest elements of an order that generate its field.
//!
//! This is Schnorr and Euchner's enumeration. Most short vectors lie in subfields, so each subfield
//! is remembered when first met: if it holds the first k basis vectors and the part of a vector
//! beyond them, it holds every completion, and the whole branch is skipped.

use super::conjugates::Conjugates;
use super::frame::nearest;
use super::geometry::Geometry;
use super::subfield::Subfield;
use super::{Attempt, Goal};

const MOST_TIES: usize = 2000;
/// How many nodes [`Goal::Small`] may visit after its first generator.
const SHORT_SEARCH: u64 = 200_000;

pub(super) struct Shortest {
    /// Generators whose T₂ norm is least, within the geometry's slack: one of each pair ±x, and at
    /// least one.
    pub generators: Vec<Conjugates>,
    /// Whether the search ran to its end, so that these are all of them.
    pub complete: bool,
}

struct Search<'a, G: Geometry> {
    geometry: &'a G,
    coordinates: Vec<f64>,
    /// The known subfields, by how many of the first basis vectors they hold.
    subfields: Vec<Vec<Subfield>>,
    bound: Option<G::Real>,
    found: Vec<(G::Real, Vec<f64>)>,
    nodes_left: u64,
}

pub(super) fn shortest_generators(geometry: &impl Geometry, goal: Goal) -> Attempt<Shortest> {
    let n = geometry.shape().degree;
    let mut search = Search {
        geometry,
        coordinates: vec![0.0; n],
        subfields: (0..n).map(|_| Vec::new()).collect(),
        bound: None,
        found: Vec::new(),
        nodes_left: if goal == Goal::Small {
            SHORT_SEARCH
        } else {
            u64::MAX
        },
    };
    search.visit(n - 1, &Default::default())?;
    let complete = search.nodes_left > 0;
    let kept = if complete && goal == Goal::Canonical {
        MOST_TIES
    } else {
        1
    };
    let generators = search
        .found
        .iter()
        .take(kept)
        .map(|(_, x)| geometry.element(x));
    Ok(Shortest {
        generators: generators.collect::<Attempt<_>>()?,
        complete,
    })
}

impl<G: Geometry> Search<'_, G> {
    /// Tries each value of coordinate k, given the later ones and the norm that they force.
    /// Returns the coordinate at which to go on, if that is a later one.
    fn visit(&mut self, k: usize, forced: &G::Real) -> Attempt<usize> {
        let (centre, approximation) = self.geometry.centre(k, &self.coordinates);
        // Two runs, upwards and downwards from the centre; only upwards while the vector is zero.
        let below = nearest(approximation - 0.5);
        let mut runs = match *forced == G::Real::default() {
            true => [Some((0.0, 1.0)), None],
            false => [Some((below + 1.0, 1.0)), Some((below, -1.0))],
        };
        if approximation - below < 0.5 {
            runs.reverse();
        }
        while runs != [None, None] && self.nodes_left > 0 {
            if let Some((x, step)) = runs[0].take() {
                let norm = self.geometry.norm(k, forced, x, &centre);
                if self.bound.as_ref().is_none_or(|bound| norm <= *bound) {
                    runs[0] = Some((x + step, step));
                    let resume = self.enter(k, x, norm)?;
                    if resume > k {
                        return Ok(resume);
                    }
                }
            }
            runs.reverse();
        }
        Ok(0)
    }

    fn enter(&mut self, k: usize, x: f64, norm: G::Real) -> Attempt<usize> {
        self.nodes_left -= u64::from(self.bound.is_some());
        self.coordinates[k] = x;
        if !self.subfields[k].is_empty() {
            self.coordinates[..k].fill(0.0);
            let known = &self.subfields[k];
            if self.geometry.with_distances(&self.coordinates, |d| {
                known.iter().any(|subfield| subfield.contains(d))
            })? {
                return Ok(0);
            }
        }
        if k == 0 {
            self.leaf(norm)
        } else {
            self.visit(k - 1, &norm)
        }
    }

    fn leaf(&mut self, norm: G::Real) -> Attempt<usize> {
        if let Some(subfield) = Subfield::generated_by(self.geometry, &self.coordinates)? {
            let mut unit = vec![0.0; self.coordinates.len()];
            let mut held = 0;
            unit[0] = 1.0;
            while self
                .geometry
                .with_distances(&unit, |d| subfield.contains(d))?
            {
                unit.rotate_right(1);
                held += 1;
            }
            self.subfields[held].push(subfield);
            return Ok(held);
        }
        let place = self.found.partition_point(|(other, _)| *other <= norm);
        self.found.insert(place, (norm, self.coordinates.clone()));
        let bound = self.geometry.with_slack(&self.found[0].0);
        self.found.retain(|(norm, _)| *norm <= bound);
        self.bound = Some(bound);
        if self.found.len() > MOST_TIES {
            self.nodes_left = 0;
        }
        Ok(0)
    }
}
