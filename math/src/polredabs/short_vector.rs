//! A vector that the search meets. Floats settle most questions about it, so its conjugates are
//! computed in full only when they are asked for.

use std::cell::OnceCell;

use super::automorphisms::{Generator, Group};
use super::conjugates::Conjugates;
use super::distances::{gap, near};
use super::lattice::Lattice;
use super::obstacle::Attempt;
use super::subfield::KNOWN_PLACES;

pub(super) struct ShortVector<'a> {
    lattice: &'a Lattice,
    coordinates: Vec<f64>,
    /// The conjugates of its negative.
    points: Vec<[f64; 2]>,
    /// The error of a point is below a quarter of this.
    tolerance: f64,
    exact: OnceCell<Conjugates>,
}

impl<'a> ShortVector<'a> {
    pub fn new(lattice: &'a Lattice, coordinates: &[f64]) -> Self {
        let floats = &mut [0.0; 64][..coordinates.len()];
        // A sum of at most 64 multiples of the rows is right to 2⁻⁴⁶ of their lengths.
        let spread = lattice.subtract_from(floats, 0, coordinates);
        Self {
            lattice,
            coordinates: coordinates.to_vec(),
            points: lattice.shape.points_of(floats),
            tolerance: spread * 2f64.powi(-42),
            exact: OnceCell::new(),
        }
    }

    pub fn exact(&self) -> Attempt<&Conjugates> {
        if let Some(known) = self.exact.get() {
            return Ok(known);
        }
        let x = self.lattice.element(0, &self.coordinates)?;
        self.lattice.shape.require(&x, KNOWN_PLACES)?;
        Ok(self.exact.get_or_init(|| x))
    }

    pub fn into_exact(mut self) -> Attempt<Conjugates> {
        self.exact()?;
        Ok(self.exact.take().unwrap_or_default())
    }

    /// Whether floats prove that it generates the field. An element of a proper subfield takes each
    /// of its values more than once, so it is enough that the first conjugate is like no other.
    pub fn clearly_generates(&self) -> bool {
        near(&self.points[1..], self.points[0], self.tolerance) == 0
    }

    /// Whether an automorphism takes this generator to the generator `other`, or to its negative. A
    /// yes is proved, and the automorphism is then in `group`. A wrong no would only cost time.
    pub fn is_conjugate_to(&self, other: &Self, group: &mut Group) -> bool {
        let (shape, tolerance) = (self.lattice.shape, self.tolerance + other.tolerance);
        [1.0, -1.0].into_iter().any(|sign| {
            let target = |j: usize| other.points[j].map(|part| sign * part);
            let partners = near(&self.points, target(0), tolerance);
            if partners == 0 {
                return false;
            }
            // The difference is an algebraic integer, so it is 0 if all its conjugates are below 1.
            let mut known = group
                .members()
                .iter()
                .filter(|map| partners >> map.image(0) & 1 == 1);
            let is_proved = known.any(|map| {
                (0..shape.degree)
                    .all(|j| gap(self.points[map.image(j)], target(j)) + tolerance < 0.5)
            });
            let exactly = || {
                let (x, y) = (self.exact().ok()?, other.exact().ok()?);
                let (x, y) = (Generator::new(shape, x), Generator::new(shape, y));
                x.map_to(shape, &y, sign < 0.0).ok()?
            };
            is_proved || exactly().map(|map| group.insert(map)).is_some()
        })
    }
}
