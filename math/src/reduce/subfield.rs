//! Proper subfields, each as the partition of the embeddings by their restriction to it.

use rug::Integer;

use super::conjugates::{Conjugates, Shape, squared_distance};
use super::order::Order;
use super::polynomial::characteristic;
use super::{Attempt, Obstacle};

/// Conjugates nearer than this are taken to be equal, and must then be proved so.
const NEAR: f64 = 1e-4;

pub(super) struct Subfield {
    /// For each embedding, the first one that agrees with it on the subfield.
    leaders: Vec<usize>,
    /// The degree of the whole field over the subfield.
    index: usize,
}

impl Subfield {
    /// The field that an element generates, or `None` if that is the whole field.
    pub fn generated_by(
        order: &Order,
        coordinates: &[f64],
        values: &[[f64; 2]],
    ) -> Attempt<Option<Self>> {
        let leader = |i: usize| {
            (0..i)
                .find(|&j| squared_distance(values[i], values[j]) < NEAR * NEAR)
                .unwrap_or(i)
        };
        let leaders: Vec<usize> = (0..values.len()).map(leader).collect();
        let distinct: Vec<usize> = (0..values.len()).filter(|&i| leaders[i] == i).collect();
        if distinct.len() == values.len() {
            return Ok(None);
        }
        // There are at least this many different conjugates. There are no more if the characteristic
        // polynomial is a power of the polynomial that they give.
        let (shape, x) = (order.shape, order.element(coordinates)?);
        let is_real = |i: &usize| *i < shape.real || values[*i][1].abs() < NEAR / 2.0;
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
        let index = values.len() / distinct.len();
        let power = (1..index).fold(minimal.clone(), |power, _| product(&power, &minimal));
        if minimal.len() != distinct.len() + 1 || power != characteristic(shape, &x)? {
            return Err(Obstacle::Unsuitable);
        }
        Ok(Some(Self { leaders, index }))
    }

    /// Whether the algebraic integer y with these conjugates is in the subfield. If it is not, then
    /// index·y - Tr(y) is not 0 and so has a conjugate of size 1 or more: rounding cannot blur the two.
    pub fn contains(&self, values: &[[f64; 2]]) -> bool {
        let limit = (0.25 / self.index as f64).powi(2);
        values
            .iter()
            .zip(&self.leaders)
            .all(|(&value, &leader)| squared_distance(value, values[leader]) < limit)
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
