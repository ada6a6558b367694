//! Proper subfields, each as the partition of the embeddings by their restriction to it.

use rug::Integer;

use super::conjugates::{Conjugates, Shape};
use super::geometry::{Distances, Geometry};
use super::polynomial::characteristic;
use super::{Attempt, Obstacle};

pub(super) struct Subfield {
    /// For each embedding, the first one that agrees with it on the subfield.
    leaders: Vec<usize>,
    /// The degree of the whole field over the subfield.
    index: usize,
}

impl Subfield {
    /// The field that an element generates, or `None` if that is the whole field.
    pub fn generated_by<G: Geometry>(geometry: &G, coordinates: &[f64]) -> Attempt<Option<Self>> {
        let shape = geometry.shape();
        let n = shape.degree;
        let leaders: Vec<usize> = geometry.with_distances(coordinates, |distance| {
            (0..n)
                .map(|i| (0..i).find(|&j| distance(i, j) < G::NEAR).unwrap_or(i))
                .collect()
        })?;
        let distinct: Vec<usize> = (0..n).filter(|&i| leaders[i] == i).collect();
        if distinct.len() == n {
            return Ok(None);
        }
        // There are at least this many different conjugates. There are no more if the characteristic
        // polynomial is a power of the polynomial that they give.
        let x = geometry.element(coordinates)?;
        let is_real = |&i: &usize| i < shape.real || leaders[i + 1] == i;
        let places = distinct
            .iter()
            .copied()
            .filter(|&i| i < shape.real || (i - shape.real).is_multiple_of(2));
        let (real, complex): (Vec<usize>, Vec<usize>) = places.partition(is_real);
        let positions = real
            .iter()
            .copied()
            .chain(complex.iter().flat_map(|&i| [i, i + 1]));
        let within = Conjugates {
            values: positions.map(|i| x.values[i].clone()).collect(),
            noise: x.noise,
        };
        let minimal = characteristic(
            Shape {
                degree: within.values.len(),
                real: real.len(),
                ..shape
            },
            &within,
        )?;
        let index = n / distinct.len();
        let power = (1..index).fold(minimal.clone(), |power, _| product(&power, &minimal));
        if minimal.len() != distinct.len() + 1 || power != characteristic(shape, &x)? {
            return Err(Obstacle::Unsuitable);
        }
        Ok(Some(Self { leaders, index }))
    }

    /// Whether the algebraic integer y with these distances is in the subfield. If it is not, then
    /// index·y - Tr(y) is not 0 and so has a conjugate of size 1 or more: rounding cannot blur the two.
    pub fn contains(&self, distance: Distances) -> bool {
        let limit = (0.25 / self.index as f64).powi(2);
        self.leaders
            .iter()
            .enumerate()
            .all(|(i, &leader)| i == leader || distance(i, leader) < limit)
    }
}

fn product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let mut result = vec![Integer::new(); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        result[i..]
            .iter_mut()
            .zip(g)
            .for_each(|(total, b)| *total += a * b);
    }
    result
}
