//! Vectors modulo 2, each as the bits of one word.

use std::borrow::Cow;

use super::vectors::Vectors;
use crate::polredabs::ring::{ResidueRing, Residues};
use crate::polredabs::table::{MultiplicationTable, set_bits};

pub(in crate::polredabs) struct Bits {
    n: usize,
}

impl Bits {
    pub fn new<R: ResidueRing>(field: &R, n: usize) -> Option<Self> {
        (!R::is_odd(field.modulus())).then_some(Self { n })
    }
}

impl<R: ResidueRing> Vectors<R> for Bits {
    type Entry = u64;

    fn stride(&self) -> usize {
        1
    }

    fn reduce(&self, coordinates: &[R::Residue]) -> Vec<u64> {
        coordinates.chunks(self.n).map(R::parities).collect()
    }

    fn lift(&self, x: &[u64]) -> Residues<R> {
        R::of_bits(x[0], self.n)
    }

    fn identity(&self) -> Vec<u64> {
        (0..self.n).map(|i| 1 << i).collect()
    }

    fn products<'a>(&self, table: &'a MultiplicationTable) -> Cow<'a, [u64]> {
        table.parities().into()
    }

    fn images(&self, space: &[u64], matrix: &[u64], width: usize) -> Vec<u64> {
        if width == 1 {
            let image = |x: &u64| {
                let terms = matrix.iter().enumerate();
                terms.fold(0, |sum, (i, row)| sum ^ (row * (x >> i & 1)))
            };
            return space.iter().map(image).collect();
        }
        let mut images = vec![0; space.len() * width];
        for (image, &x) in images.chunks_mut(width).zip(space) {
            for i in set_bits(x) {
                let row = matrix.get(i * width..).unwrap_or_default();
                image.iter_mut().zip(row).for_each(|(sum, y)| *sum ^= y);
            }
        }
        images
    }

    fn kernel(&self, space: &[u64], images: &[u64]) -> Vec<u64> {
        let mut rows = Vec::from_iter(images.iter().zip(space).map(|(&y, &x)| [y, x]));
        let mut kernel = Vec::with_capacity(space.len());
        for i in 0..rows.len() {
            let [image, source] = rows[i];
            if image == 0 {
                kernel.push(source);
                continue;
            }
            let pivot = image.trailing_zeros();
            for [y, x] in &mut rows[i + 1..] {
                let times = *y >> pivot & 1;
                (*y, *x) = (*y ^ (times * image), *x ^ (times * source));
            }
        }
        kernel
    }
}
