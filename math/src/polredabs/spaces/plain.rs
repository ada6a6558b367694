//! Vectors modulo any prime, as residues.

use std::borrow::Cow;

use super::vectors::Vectors;
use crate::polredabs::ring::{ResidueRing, Residues};
use crate::polredabs::table::MultiplicationTable;

pub(in crate::polredabs) struct Plain<'a, R> {
    field: &'a R,
    n: usize,
}

impl<'a, R> Plain<'a, R> {
    pub fn new(field: &'a R, n: usize) -> Self {
        Self { field, n }
    }
}

impl<R: ResidueRing> Vectors<R> for Plain<'_, R> {
    type Entry = R::Residue;

    fn stride(&self) -> usize {
        self.n
    }

    fn reduce(&self, coordinates: &[R::Residue]) -> Residues<R> {
        coordinates.iter().map(|c| self.field.reduce(c)).collect()
    }

    fn lift(&self, x: &[R::Residue]) -> Residues<R> {
        x.to_vec()
    }

    fn identity(&self) -> Residues<R> {
        (0..self.n)
            .flat_map(|i| R::of_bits(1 << i, self.n))
            .collect()
    }

    fn products<'a>(&self, table: &'a MultiplicationTable) -> Cow<'a, [R::Residue]> {
        table.residues(self.field).into()
    }

    fn images(&self, space: &[R::Residue], matrix: &[R::Residue], width: usize) -> Residues<R> {
        let mut images = Vec::with_capacity(space.len() / self.n * width);
        for x in space.chunks_exact(self.n) {
            (self.field).push_image(&x[..matrix.len() / width], matrix, &mut images);
        }
        images
    }

    fn kernel(&self, space: &[R::Residue], images: &[R::Residue]) -> Residues<R> {
        let Self { field, n } = *self;
        // Rows in echelon form, each an image and then its source; their pivots, with -1/pivot.
        let mut echelon: Residues<R> = Vec::with_capacity(2 * space.len());
        let mut pivots: Vec<(usize, R::Residue)> = Vec::with_capacity(n);
        let (mut kernel, mut multipliers) = (Vec::new(), Vec::with_capacity(n));
        for (source, image) in space.chunks_exact(n).zip(images.chunks_exact(n)) {
            let entry = |start: &R::Residue, k: usize, multipliers: &[_], echelon: &[_]| {
                let terms = multipliers.iter().enumerate();
                field.dot(start, terms.map(|(i, c)| (c, &echelon[2 * n * i + k])))
            };
            multipliers.clear();
            for (k, scale) in &pivots {
                let left = entry(&image[*k], *k, &multipliers, &echelon);
                multipliers.push(field.product(&left, scale));
            }
            let start = echelon.len();
            for (k, x) in image.iter().chain(source).enumerate() {
                echelon.push(entry(x, k, &multipliers, &echelon));
            }
            match echelon[start..][..n].iter().position(|c| !R::is_zero(c)) {
                Some(k) => pivots.push((k, -field.inverse(&echelon[start + k]))),
                None => kernel.extend(echelon.drain(start..).skip(n)),
            }
        }
        kernel
    }
}
