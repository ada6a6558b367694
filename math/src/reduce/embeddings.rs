//! The conjugates of the generators of a tower.
//!
//! The roots of each step come from Weierstrass's iteration z ← z - W, with W = f(z)/∏(z - other z).
//! If the discs of radius m·|W| about the m approximations are disjoint, each holds one root.

use std::f64::consts::TAU;

use rug::{Complete, Integer};

use super::conjugates::{Conjugates, Shape};
use super::{Attempt, Obstacle};
use crate::tower::{Field, Step};

#[derive(Clone)]
pub(super) struct Embeddings {
    pub shape: Shape,
    /// From the lowest step up.
    pub generators: Vec<Conjugates>,
}

impl Embeddings {
    pub fn new(field: &Field, bits: u32) -> Attempt<Self> {
        let rationals = Self {
            shape: Shape {
                degree: 1,
                real: 1,
                bits,
            },
            generators: Vec::new(),
        };
        field
            .steps()
            .into_iter()
            .try_fold(rationals, |below, step| below.extended(step))
    }

    /// The element with these coordinates in `level`, a level of the tower.
    pub fn evaluate(&self, level: &Field, coordinates: &[Integer]) -> Conjugates {
        let (Some(step), [_, _, ..]) = (level.step(), coordinates) else {
            return self
                .shape
                .constant(coordinates.first().unwrap_or(&Integer::ZERO));
        };
        let generator = &self.generators[step.base.steps().len()];
        let parts = coordinates
            .chunks(step.base.degree())
            .rev()
            .map(|part| self.evaluate(&step.base, part));
        let horner = |value, mut part: Conjugates| {
            part.add(&self.shape.product(&value, generator));
            part
        };
        parts.reduce(horner).expect("there are coordinates")
    }

    fn extended(&self, step: &Step) -> Attempt<Self> {
        let Shape { degree, real, bits } = self.shape;
        let relation: Vec<_> = step
            .relation
            .iter()
            .map(|c| self.evaluate(&step.base, c.coordinates()))
            .collect();
        let at = |x: &Conjugates, i: usize| Conjugates {
            values: vec![
                x.values[i].clone(),
                if i < real {
                    Integer::new()
                } else {
                    x.values[i + 1].clone()
                },
            ],
            noise: x.noise,
        };
        // The new places, each with the position of the old place under it and its root.
        let (mut reals, mut complexes) = (Vec::new(), Vec::new());
        for i in (0..real).chain((real..degree).step_by(2)) {
            for root in roots(&relation.iter().map(|c| at(c, i)).collect::<Vec<_>>(), bits)? {
                if i < real && root.values[1].significant_bits() <= root.noise {
                    reals.push((i, root));
                } else if i >= real || root.values[1].is_positive() {
                    complexes.push((i, root));
                }
            }
        }
        let gather = |value: &dyn Fn(&(usize, Conjugates)) -> Conjugates| {
            let mut all = Conjugates {
                values: Vec::new(),
                noise: 0,
            };
            for (x, parts) in reals
                .iter()
                .map(|p| (value(p), 1))
                .chain(complexes.iter().map(|p| (value(p), 2)))
            {
                all.values.extend(x.values.into_iter().take(parts));
                all.noise = all.noise.max(x.noise);
            }
            all
        };
        let lower = self.generators.iter().map(|x| gather(&|(i, _)| at(x, *i)));
        let generators = lower.chain([gather(&|(_, root)| root.clone())]).collect();
        Ok(Self {
            shape: Shape {
                degree: degree * step.degree(),
                real: reals.len(),
                bits,
            },
            generators,
        })
    }
}

/// The roots of x^m = Σ relation\[i\]·xⁱ, a separable equation over the complex numbers.
fn roots(relation: &[Conjugates], bits: u32) -> Attempt<Vec<Conjugates>> {
    let (m, complex) = (
        relation.len(),
        Shape {
            degree: 2,
            real: 0,
            bits,
        },
    );
    let mut points = first_guesses(relation, bits);
    for _ in 0..4 * bits {
        let mut corrections = Vec::with_capacity(m);
        let (mut converged, mut gap) = (true, u32::MAX);
        for (i, z) in points.iter().enumerate() {
            let value = relation[..m - 1]
                .iter()
                .rev()
                .fold(z.minus(&relation[m - 1]), |value, c| {
                    complex.product(&value, z).minus(c)
                });
            let differences = points
                .iter()
                .enumerate()
                .filter(|(j, _)| *j != i)
                .map(|(_, other)| z.minus(other));
            let differences = differences.inspect(|difference| gap = gap.min(difference.size()));
            let below = differences
                .reduce(|a, b| complex.product(&a, &b))
                .expect("a step has two roots");
            if below.size() < below.noise + 8 {
                return Err(Obstacle::Precision);
            }
            converged &= value.size() <= value.noise + 4;
            // The radius of the disc, for the true polynomial.
            let radius = (value.size() + bits + 4 + m.ilog2() + 1).saturating_sub(below.size()) + 1;
            corrections.push((value, below, radius));
        }
        if converged {
            points
                .iter_mut()
                .zip(&corrections)
                .for_each(|(z, (_, _, radius))| z.noise = *radius);
            return if points.iter().all(|z| z.noise + 8 < gap) {
                Ok(points)
            } else {
                Err(Obstacle::Precision)
            };
        }
        for (z, (value, below, _)) in points.iter_mut().zip(corrections) {
            let ([a, b], [c, d]) = (
                [0, 1].map(|i| &value.values[i]),
                [0, 1].map(|i| &below.values[i]),
            );
            let norm = c.square_ref().complete() + d.square_ref();
            z.values[0] -= (((a * c).complete() + b * d) << bits) / &norm;
            z.values[1] -= (((b * c).complete() - a * d) << bits) / &norm;
        }
    }
    Err(Obstacle::Precision)
}

/// The same iteration in floats, on the equation scaled to have its roots in the unit disc.
fn first_guesses(relation: &[Conjugates], bits: u32) -> Vec<Conjugates> {
    let m = relation.len();
    let weighted = || (1..).zip(relation.iter().rev());
    let scale = weighted()
        .map(|(k, c)| c.size().saturating_sub(bits).div_ceil(k))
        .max()
        .unwrap_or(0)
        + 1;
    let float = |x: &Integer, shift: u32| {
        let (mantissa, exponent) = x.to_f64_exp();
        mantissa * 2f64.powi(exponent as i32 - shift as i32)
    };
    let descending: Vec<_> = weighted()
        .map(|(k, c)| [0, 1].map(|i| float(&c.values[i], bits + k * scale)))
        .collect();
    let times = |a: [f64; 2], b: [f64; 2]| [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
    let minus = |a: [f64; 2], b: [f64; 2]| [a[0] - b[0], a[1] - b[1]];
    let circle = |i: usize| <[f64; 2]>::from((0.4 + TAU * i as f64 / m as f64).sin_cos());
    let mut points: Vec<[f64; 2]> = (0..m).map(|i| circle(i).map(|x| x / 2.0)).collect();
    for _ in 0..20 + 10 * m {
        let mut largest = 0f64;
        for i in 0..m {
            let z = points[i];
            let value = descending
                .iter()
                .fold([1.0, 0.0], |value, &c| minus(times(value, z), c));
            let [c, d] = (0..m)
                .filter(|&j| j != i)
                .fold([1.0, 0.0], |product, j| times(product, minus(z, points[j])));
            let step = times(value, [c, -d]).map(|x| x / (c * c + d * d));
            if step.iter().all(|x| x.is_finite()) {
                points[i] = minus(z, step);
                largest = largest.max(step[0].abs() + step[1].abs());
            }
        }
        if largest < 1e-14 {
            break;
        }
    }
    // A small turn keeps the points apart and off the real axis, where they could get stuck.
    let fixed = |x: f64| Integer::from((x * 2f64.powi(60)) as i64) << (bits + scale - 60);
    let guess = |i: usize| Conjugates {
        values: minus(points[i], circle(i).map(|x| x * 1e-15))
            .map(fixed)
            .into(),
        noise: 0,
    };
    (0..m).map(guess).collect()
}
