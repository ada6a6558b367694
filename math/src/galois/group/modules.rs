//! The irreducible modules that can be chief factors of a group.

use super::matrix::Matrix;
use super::orbit::Multiplication;
use super::subgroup::Subgroup;
use crate::arith::modular::Modulus;
use crate::arith::modular::linear::Subspace;

/// F_q^d with an action of a group's generators.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Module {
    pub q: u64,
    pub dimension: usize,
    /// For each generator, the images of the basis.
    actions: Vec<Vec<Vec<u64>>>,
}

impl Module {
    /// The conjugation of the matrices modulo the prime of one factor. Every chief factor among the
    /// matrices that are 1 modulo that prime is a composition factor of it.
    pub fn adjoint(group: &Subgroup, position: usize) -> Self {
        let field = group.ambient.factors[position].top.field;
        let conjugation = |g: &Matrix| {
            let g = field.reduce(g);
            let inverse = field.inverse(&g);
            let image = |entry| {
                let unit = [0, 1, 2, 3].map(|i| u64::from(i == entry));
                field.product(&field.product(&g, &unit), &inverse).to_vec()
            };
            (0..4).map(image).collect()
        };
        Self {
            q: field.modulus(),
            dimension: 4,
            actions: group.generators.iter().map(conjugation).collect(),
        }
    }

    /// The layers that the group has in the tops, each with its factor's prime.
    pub fn top_layers(group: &Subgroup) -> Vec<(u64, Self)> {
        let (ring, ambient) = (group.ring(), &group.ambient);
        let layer = |&i: &usize| ambient.top_layer(group.depths[i]);
        let positions = Vec::from_iter((0..group.depths.len()).filter(|i| layer(i).is_some()));
        let inverses = Vec::from_iter(group.generators.iter().map(|g| ring.inverse(g)));
        let module = |members: &[usize]| {
            let conjugation = |(g, inverse): (&Matrix, &Matrix)| {
                let image = |&member: &usize| {
                    let moved = ring.product(&ring.product(g, &group.generators[member]), inverse);
                    let word = group.word(&moved);
                    let exponent = |i| word.iter().find(|(j, _)| j == i).map_or(0, |term| term.1);
                    members.iter().map(exponent).collect()
                };
                members.iter().map(image).collect()
            };
            let (factor, _) = layer(&members[0]).expect("it is in a top");
            let module = Self {
                q: ambient.order_at(group.depths[members[0]]),
                dimension: members.len(),
                actions: group
                    .generators
                    .iter()
                    .zip(&inverses)
                    .map(conjugation)
                    .collect(),
            };
            (ambient.factors[factor].prime(), module)
        };
        let layers = positions.chunk_by(|i, j| layer(i) == layer(j));
        layers.map(module).collect()
    }

    pub fn apply(&self, generator: usize, v: &[u64]) -> Vec<u64> {
        self.combined(&self.actions[generator], v)
    }

    /// The images of the basis under a generator, followed by the map with these `images`, if any.
    pub fn after(&self, images: Option<&[Vec<u64>]>, generator: usize) -> Vec<Vec<u64>> {
        let own = self.actions[generator].iter();
        own.map(|v| images.map_or_else(|| v.clone(), |images| self.combined(images, v)))
            .collect()
    }

    fn combined(&self, images: &[Vec<u64>], v: &[u64]) -> Vec<u64> {
        let entry = |i: usize| {
            images
                .iter()
                .zip(v)
                .map(|(image, x)| image[i] * x)
                .sum::<u64>()
        };
        (0..self.dimension).map(|i| entry(i) % self.q).collect()
    }

    pub fn basis(&self) -> impl Iterator<Item = Vec<u64>> + use<> {
        let d = self.dimension;
        (0..d).map(move |i| (0..d).map(|j| u64::from(i == j)).collect())
    }

    pub fn is_trivial(&self) -> bool {
        (0..self.actions.len()).all(|generator| self.fixes_all(generator))
    }

    pub fn fixes_all(&self, generator: usize) -> bool {
        let mut images = self.actions[generator].iter().enumerate();
        images.all(|(i, image)| {
            image
                .iter()
                .enumerate()
                .all(|(j, &x)| x == u64::from(i == j))
        })
    }

    /// Adds to `found` the composition factors on which the group acts, unless they are there.
    pub fn split_into(self, found: &mut Vec<Self>) {
        if self.is_trivial() || found.contains(&self) {
            return;
        }
        let spans = lines(self.q, self.dimension).map(|v| self.submodule(v));
        let Some(proper) = { spans }.find(|span| span.dimension() < self.dimension) else {
            return found.push(self);
        };
        let rows = Vec::from_iter(proper.rows().map(|(_, row)| row.to_vec()));
        let is_free = |i: &usize| proper.rows().all(|(pivot, _)| pivot != *i);
        let free = Vec::from_iter((0..self.dimension).filter(is_free));
        let rest = self.basis().enumerate().filter(|(i, _)| is_free(i));
        let in_quotient = |mut v: Vec<u64>| {
            proper.reduce(&mut v);
            free.iter().map(|&i| v[i]).collect()
        };
        self.on_basis(&rows, |v| proper.coordinates(v))
            .split_into(found);
        self.on_basis(&Vec::from_iter(rest.map(|(_, v)| v)), in_quotient)
            .split_into(found);
    }

    fn on_basis(&self, basis: &[Vec<u64>], coordinates: impl Fn(Vec<u64>) -> Vec<u64>) -> Self {
        let action = |g| {
            basis
                .iter()
                .map(|v| coordinates(self.apply(g, v)))
                .collect()
        };
        Self {
            q: self.q,
            dimension: basis.len(),
            actions: (0..self.actions.len()).map(action).collect(),
        }
    }

    fn submodule(&self, v: Vec<u64>) -> Subspace {
        let q = Modulus::new(self.q as u32).expect("the prime is small");
        let moving = Vec::from_iter((0..self.actions.len()).filter(|&g| !self.fixes_all(g)));
        let (mut span, mut pending) = (Subspace::span(q, []), vec![v]);
        while let Some(v) = pending.pop() {
            let before = span.dimension();
            span.extend([v.clone()]);
            if span.dimension() > before {
                pending.extend(moving.iter().map(|&g| self.apply(g, &v)));
            }
        }
        span
    }
}

/// One vector on each line of F_q^d: those whose last entry other than 0 is 1.
pub(super) fn lines(q: u64, dimension: usize) -> impl Iterator<Item = Vec<u64>> {
    let digits = move |n: u64| (0..dimension as u32).map(|i| n / q.pow(i) % q).collect();
    (0..dimension as u32).flat_map(move |last| (q.pow(last)..2 * q.pow(last)).map(digits))
}
