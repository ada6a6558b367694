//! The shortest elements of an order that generate its field.
//!
//! This is Schnorr and Euchner's enumeration. Most short vectors lie in subfields, so each subfield
//! is remembered when first met: if it holds the first k basis vectors and the part of a vector
//! beyond them, it holds every completion, and the whole branch is skipped.

use super::frame::nearest;
use super::order::Order;
use super::subfield::Subfield;
use super::{Attempt, Goal};

/// Generators within this factor of the least norm are all kept. It is far above the rounding
/// error here, and above the 2⁻²⁴ within which PARI may not tell two norms apart.
const SLACK: f64 = 1.0 + 1.0 / (1 << 22) as f64;
const MOST_TIES: usize = 5_000;
/// How many nodes [`Goal::Small`] may visit after its first generator.
const SHORT_SEARCH: u64 = 200_000;

struct Search<'a> {
    order: &'a Order,
    coordinates: Vec<f64>,
    /// The known subfields, by how many of the first basis vectors they hold.
    subfields: Vec<Vec<Subfield>>,
    bound: f64,
    found: Vec<(f64, Vec<f64>)>,
    nodes_left: u64,
}

pub(super) struct Shortest {
    /// The coordinates of generators of nearly least T₂ norm, one of each pair ±x; at least one.
    pub generators: Vec<Vec<f64>>,
    /// Whether the search ran to its end, so that these are all of them.
    pub complete: bool,
}

pub(super) fn shortest_generators(order: &Order, goal: Goal) -> Attempt<Shortest> {
    let n = order.shape.degree;
    let mut search = Search {
        order,
        coordinates: vec![0.0; n],
        subfields: (0..n).map(|_| Vec::new()).collect(),
        bound: f64::INFINITY,
        found: Vec::new(),
        nodes_left: if goal == Goal::Small {
            SHORT_SEARCH
        } else {
            u64::MAX
        },
    };
    search.visit(n - 1, 0.0)?;
    search.found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let generators = search.found.into_iter().map(|(_, x)| x).collect();
    Ok(Shortest {
        generators,
        complete: search.nodes_left > 0,
    })
}

impl Search<'_> {
    /// Tries each value of coordinate k, given the later ones and the norm that they force.
    /// Returns the coordinate at which to go on, if that is a later one.
    fn visit(&mut self, k: usize, forced: f64) -> Attempt<usize> {
        let frame = &self.order.frame;
        let later = self.coordinates.iter().zip(&frame.mu).skip(k + 1);
        let centre: f64 = later.map(|(x, mu)| -x * mu[k]).sum();
        let mut x = nearest(centre);
        let mut jump = 1f64.copysign(centre - x);
        loop {
            let norm = forced + (x - centre).powi(2) * frame.norms[k];
            if norm > self.bound || self.nodes_left == 0 {
                return Ok(0);
            }
            self.nodes_left -= u64::from(!self.found.is_empty());
            self.coordinates[k] = x;
            if !self.is_in_known_subfield(k) {
                let resume = if k == 0 {
                    self.leaf(norm)?
                } else {
                    self.visit(k - 1, norm)?
                };
                if resume > k {
                    return Ok(resume);
                }
            }
            // Outwards from the centre; only upwards while the vector is zero so far.
            x += if forced == 0.0 { 1.0 } else { jump };
            jump = -jump - jump.signum();
        }
    }

    /// The conjugates of the part of the current vector from coordinate k on.
    fn conjugates(&mut self, k: usize) -> Vec<[f64; 2]> {
        self.coordinates[..k].fill(0.0);
        self.order
            .shape
            .complex(&self.order.frame.combination(&self.coordinates))
    }

    fn is_in_known_subfield(&mut self, k: usize) -> bool {
        !self.subfields[k].is_empty() && {
            let values = self.conjugates(k);
            self.subfields[k]
                .iter()
                .any(|subfield| subfield.contains(&values))
        }
    }

    fn leaf(&mut self, norm: f64) -> Attempt<usize> {
        let values = self.conjugates(0);
        if let Some(subfield) = Subfield::generated_by(self.order, &self.coordinates, &values)? {
            let Order { shape, frame, .. } = self.order;
            let held = frame
                .rows
                .iter()
                .take_while(|row| subfield.contains(&shape.complex(row)))
                .count();
            self.subfields[held].push(subfield);
            return Ok(held);
        }
        self.bound = self.bound.min(norm * SLACK);
        self.found.retain(|(norm, _)| *norm <= self.bound);
        self.found.push((norm, self.coordinates.clone()));
        if self.found.len() > MOST_TIES {
            self.nodes_left = 0;
        }
        Ok(0)
    }
}
