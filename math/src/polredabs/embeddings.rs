//! The conjugates of the generators of a tower.

use rug::Integer;

use super::complex::Complex;
use super::conjugates::{Conjugates, Precision, Shape};
use super::obstacle::{Attempt, Obstacle, collect_all};
use super::roots::roots;
use crate::tower::{Field, Step};

#[derive(Clone)]
pub(super) struct Embeddings {
    pub shape: Shape,
    /// From the lowest step up.
    pub generators: Vec<Conjugates>,
}

impl Embeddings {
    pub fn new(field: &Field, precision: Precision) -> Attempt<Self> {
        let rationals = Self {
            shape: Shape {
                degree: 1,
                real: 1,
                precision,
            },
            generators: Vec::new(),
        };
        let mut steps = field.steps().into_iter();
        steps.try_fold(rationals, |below, step| Ok(below.extended(step, &[])?.0))
    }

    /// The element with these coordinates in `level`, a level of the tower.
    pub fn evaluate(&self, level: &Field, coordinates: &[Integer]) -> Attempt<Conjugates> {
        let last = coordinates.iter().rposition(|c| !c.is_zero());
        let (Some(step), Some(last @ 1..)) = (level.step(), last) else {
            return (self.shape).constant(coordinates.first().unwrap_or(&Integer::ZERO));
        };
        let generator = &self.generators[step.base.height()];
        let mut parts = coordinates[..=last].chunks(step.base.degree()).rev();
        // A rational coefficient at the top needs no product.
        let mut value = match parts.next().unwrap_or_default() {
            _ if last < step.base.degree() => {
                return self.evaluate(&step.base, &coordinates[..=last]);
            }
            top @ [_] => self.shape.combination(top, [generator])?,
            top => self
                .shape
                .product(&self.evaluate(&step.base, top)?, generator)?,
        };
        for (left, part) in (0..parts.len()).rev().zip(parts) {
            if !part.iter().all(Integer::is_zero) {
                value = self.shape.sum(&value, &self.evaluate(&step.base, part)?)?;
            }
            if left > 0 {
                value = self.shape.product(&value, generator)?;
            }
        }
        Ok(value)
    }

    /// These embeddings and some elements, with this many words before the point, and without the
    /// last words, in which the worst of the elements has only noise.
    pub fn trimmed(
        &self,
        elements: &[Conjugates],
        whole: usize,
    ) -> Attempt<(Self, Vec<Conjugates>)> {
        let noise = elements.iter().fold(0, |most, x| x.noise.max(most));
        let fraction = self
            .shape
            .precision
            .fraction
            .checked_sub(noise.saturating_sub(32) as usize / 64);
        let fraction = fraction
            .filter(|&words| words > 0)
            .ok_or(Obstacle::Precision)?;
        let shape = Shape {
            precision: Precision { whole, fraction },
            ..self.shape
        };
        let converted =
            |all: &[Conjugates]| collect_all(all.iter().map(|x| self.shape.converted(x, shape)));
        let generators = converted(&self.generators)?;
        Ok((Self { shape, generators }, converted(elements)?))
    }

    /// The embeddings of the next level, and the given elements there.
    pub fn extended(
        &self,
        step: &Step,
        elements: &[Conjugates],
    ) -> Attempt<(Self, Vec<Conjugates>)> {
        let below @ Shape { degree, real, .. } = self.shape;
        let relation = step.relation.iter();
        let relation = relation.map(|c| self.evaluate(&step.base, c.coordinates()));
        let relation = collect_all(relation)?;
        let at = |x: &Conjugates, i: usize| Complex {
            re: below.integer(x, i),
            im: match i < real {
                true => Integer::new(),
                false => below.integer(x, i + 1),
            },
            noise: x.noise,
        };
        // The new places, each with the position of the old place under it and its root.
        let (mut reals, mut complexes) = (Vec::new(), Vec::new());
        let is_rational = step.relation.iter().all(|c| c.coordinates().len() <= 1);
        let mut found = Vec::new();
        for i in (0..real).chain((real..degree).step_by(2)) {
            if !is_rational || i == 0 || i == real {
                let relation: Vec<_> = relation.iter().map(|c| at(c, i)).collect();
                found = roots(&relation, below.bits(), i < real)?;
            }
            for root in found.iter().cloned() {
                if i < real && root.im.significant_bits() <= root.noise {
                    reals.push((i, root));
                } else if i >= real || root.im.is_positive() {
                    complexes.push((i, root));
                }
            }
        }
        let shape = Shape {
            degree: degree * step.degree(),
            real: reals.len(),
            ..below
        };
        if reals.len() + 2 * complexes.len() != shape.degree {
            return Err(Obstacle::Precision);
        }
        let lift = |x: &Conjugates| {
            let parts = complexes
                .iter()
                .flat_map(|&(i, _)| [Some(i), (i >= real).then_some(i + 1)]);
            let sources = reals.iter().map(|&(i, _)| Some(i)).chain(parts);
            let mut words = shape.zeros();
            for (target, source) in words.chunks_exact_mut(shape.width()).zip(sources) {
                if let Some(i) = source {
                    target.copy_from_slice(below.value(x, i));
                }
            }
            shape.checked(words, x.size, x.noise)
        };
        let parts = complexes.iter().flat_map(|(_, z)| [&z.re, &z.im]);
        let values = reals.iter().map(|(_, z)| &z.re).chain(parts);
        let noise = reals.iter().chain(&complexes).map(|(_, z)| z.noise).max();
        let root = shape.conjugates(values, noise.unwrap_or(0));
        let generators = self.generators.iter().map(lift).chain([root]);
        let generators = collect_all(generators)?;
        let elements = elements.iter().map(lift).collect::<Attempt<_>>()?;
        Ok((Self { shape, generators }, elements))
    }
}
