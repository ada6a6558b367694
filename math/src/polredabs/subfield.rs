//! Proper subfields, each as the partition of the embeddings by their restriction to it.
//!
//! Two conjugates of an algebraic integer x are proved different when their computed distance is
//! well beyond the bound on its error. If all are different, x generates the field.
//!
//! The others fall into clusters, which must all have one size. Every value of a conjugate is taken
//! equally often, so each cluster holds the same number of different values. Were that two or more,
//! each root of the minimal polynomial f would have another within the clusters' diameter δ, and
//! every conjugate of the nonzero algebraic integer f′(x) would be at most δ·(2R)ⁿ⁻², where R ≥ 1
//! bounds the conjugates. The precision is required to put this below 1. So the clusters are exact.

use super::automorphisms::Automorphism;
use super::conjugates::{Conjugates, Shape};
use super::distances::{gap, near, radius};
use super::frame::dot;
use super::lattice::Lattice;
use super::obstacle::{Attempt, Obstacle};
use super::table::set_bits;

/// Conjugates that are called different are this many bits further apart than their error.
pub(super) const SEPARATION: u32 = 64;

/// A generator is known to this many places, so that conjugates which floats tell apart are that far
/// apart.
pub(super) const KNOWN_PLACES: u32 = SEPARATION + 42;

/// If the lengths of at most 64 terms add up to less than this, floats give their sum to 2⁻¹⁴.
const ACCURATE_SPREAD: f64 = (1u64 << 32) as f64;

pub(super) struct Subfield {
    /// For each embedding, the first one that agrees with it on the subfield.
    leaders: Vec<usize>,
    /// The degree of the whole field over the subfield.
    pub index: usize,
}

impl Subfield {
    /// The field that an involution fixes, or else Q.
    pub fn known(degree: usize, involution: Option<&Automorphism>) -> Self {
        let leader = |i| involution.map_or(0, |involution| involution.image(i).min(i));
        Self {
            leaders: (0..degree).map(leader).collect(),
            index: involution.map_or(degree, |_| 2),
        }
    }

    /// The automorphism that fixes it, if its index is 2.
    pub fn involution(&self) -> Option<Automorphism> {
        (self.index == 2).then(|| Automorphism::of_pairs(&self.leaders))
    }

    /// The field that an algebraic integer generates, or `None` if that is the whole field.
    pub fn generated_by(shape: Shape, x: &Conjugates) -> Attempt<Option<Self>> {
        let (n, points) = (shape.degree, shape.points(x));
        let radius = radius(&points);
        // The floats are right to 2⁻⁴⁹ of the radius, so they may call distant conjugates different.
        shape.require(x, KNOWN_PLACES)?;
        let distant = radius * 2f64.powi(-40);

        let (mut leaders, mut members) = (Vec::from_iter(0..n), vec![0; n]);
        let mut first = 0;
        for i in 0..n {
            for j in set_bits(near(&points[..i], points[i], distant) & first) {
                let size = shape.size_of_difference((x, i), (x, j), false);
                if size <= x.noise + 2 {
                    leaders[i] = j;
                    break;
                } else if size <= x.noise + SEPARATION {
                    return Err(Obstacle::Precision);
                }
            }
            members[leaders[i]] += 1;
            first |= u64::from(leaders[i] == i) << i;
        }
        let index = members[0];
        if members.iter().any(|&count| count != 0 && count != index) {
            return Err(Obstacle::Precision);
        } else if index == 1 {
            return Ok(None);
        }
        // δ is below 2⁵ times the error.
        shape.require(x, ((n - 2) as f64 * (2.0 * radius).log2()) as u32 + 7)?;
        Ok(Some(Self { leaders, index }))
    }
}

/// Tells which vectors of a lattice of algebraic integers lie in a subfield.
pub(super) struct Membership {
    subfield: Subfield,
    /// The values on the basis of a linear form that is 0 on the subfield, and seldom elsewhere.
    form: Vec<f64>,
    tolerance: f64,
}

impl Membership {
    pub fn new(subfield: Subfield, lattice: &Lattice) -> Self {
        let shape = lattice.shape;
        let weights = &mut [0.0; 64][..shape.degree];
        for (i, &leader) in subfield.leaders.iter().enumerate().filter(|(i, j)| i != *j) {
            let irregular = (i as f64 + 2.7).sqrt();
            for (j, weight) in [(i, irregular), (leader, -irregular)] {
                match shape.locate(j) {
                    (at, None) => weights[at] += weight * std::f64::consts::SQRT_2,
                    (at, Some(negated)) => {
                        weights[at] += weight;
                        weights[at + 1] += weight * if negated { -0.7 } else { 0.7 };
                    }
                }
            }
        }
        let rows = lattice.rows.chunks_exact(shape.degree);
        Self {
            subfield,
            form: rows.map(|row| dot(row, weights)).collect(),
            tolerance: lattice.lengths.iter().sum::<f64>() * 1e-10,
        }
    }

    /// For a vector y whose coordinates are 0 before `first`. A yes is proved; a wrong no would only
    /// cost time.
    #[inline]
    pub fn holds(&self, lattice: &Lattice, first: usize, coordinates: &[f64]) -> Attempt<bool> {
        let form = &self.form[first..][..coordinates.len()];
        match dot(form, coordinates).abs() > self.tolerance {
            true => Ok(false),
            false => self.prove(lattice, first, coordinates),
        }
    }

    /// If y is not in the subfield, then index·y - Tr(y) is not 0 and so has a conjugate of size 1
    /// or more. Then some conjugate of y is 1/(2·index) or more from its leader's.
    fn prove(&self, lattice: &Lattice, first: usize, coordinates: &[f64]) -> Attempt<bool> {
        let (shape, Subfield { leaders, index }) = (lattice.shape, &self.subfield);
        let mut pairs = leaders.iter().enumerate().filter(|(i, j)| i != *j);
        let y = &mut [0.0; 64][..shape.degree];
        if lattice.subtract_from(y, first, coordinates) < ACCURATE_SPREAD {
            let limit = 0.125 / *index as f64;
            return Ok(pairs.all(|(i, &j)| gap(shape.point(y, i), shape.point(y, j)) < limit));
        }
        let y = lattice.element(first, coordinates)?;
        shape.require(&y, 16)?;
        Ok(pairs
            .all(|(i, &j)| shape.size_of_difference((&y, i), (&y, j), false) + 12 < shape.bits()))
    }
}
