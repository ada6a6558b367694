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
        let top = self.evaluate(&step.base, parts.next().unwrap_or_default())?;
        parts.try_fold(top, |value, part| {
            let product = self.shape.product(&value, generator)?;
            match part.iter().all(Integer::is_zero) {
                true => Ok(product),
                false => self.shape.sum(&product, &self.evaluate(&step.base, part)?),
            }
        })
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
