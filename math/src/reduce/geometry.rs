//! The lattice of an order as the search measures it: in floats, or in fixed point where the basis
//! vectors differ too much in length for that.

use rug::{Complete, Integer};

use super::conjugates::{Conjugates, Shape, squared_distance};
use super::frame::dot;
use super::order::Order;
use super::{Attempt, Obstacle};

/// The squared distance between two conjugates of an element.
pub(super) type Distances<'a> = &'a dyn Fn(usize, usize) -> f64;

/// Coordinates are small integers, held as floats.
pub(super) trait Geometry {
    type Real: Clone + Default + PartialOrd;

    /// Conjugates at a smaller squared distance are taken to be equal, and must then be proved so.
    /// Those that are equal always come out nearer than this.
    const NEAR: f64;

    fn shape(&self) -> Shape;

    /// The best real value for coordinate k, given the later ones; and about how large it is.
    fn centre(&self, k: usize, coordinates: &[f64]) -> (Self::Real, f64);

    /// `forced`, plus what the value `x` of coordinate k adds to the norm.
    fn norm(&self, k: usize, forced: &Self::Real, x: f64, centre: &Self::Real) -> Self::Real;

    /// A little more than `norm`: well beyond its rounding error.
    fn with_slack(&self, norm: &Self::Real) -> Self::Real;

    fn element(&self, coordinates: &[f64]) -> Attempt<Conjugates>;

    fn with_distances<T>(
        &self,
        coordinates: &[f64],
        read: impl FnOnce(Distances) -> T,
    ) -> Attempt<T>;
}

/// Also above the 2⁻²⁴ within which PARI, at its lowest precision, does not tell two norms apart.
pub(super) const RELATIVE_SLACK: f64 = 1.0 / (1 << 22) as f64;

pub(super) struct Floating<'a>(&'a Order);

impl<'a> Floating<'a> {
    /// `None` if floats cannot hold the conjugates of the basis to a few decimal places.
    pub fn new(order: &'a Order) -> Option<Self> {
        order
            .frame
            .rows
            .iter()
            .all(|row| dot(row, row) < 1e18)
            .then_some(Self(order))
    }
}

impl Geometry for Floating<'_> {
    type Real = f64;

    const NEAR: f64 = 1e-8;

    fn shape(&self) -> Shape {
        self.0.shape
    }

    fn centre(&self, k: usize, coordinates: &[f64]) -> (f64, f64) {
        let later = coordinates.iter().zip(&self.0.frame.mu).skip(k + 1);
        let centre = later.map(|(x, mu)| -x * mu[k]).sum();
        (centre, centre)
    }

    fn norm(&self, k: usize, forced: &f64, x: f64, centre: &f64) -> f64 {
        forced + (x - centre).powi(2) * self.0.frame.norms[k]
    }

    fn with_slack(&self, norm: &f64) -> f64 {
        norm * (1.0 + RELATIVE_SLACK)
    }

    fn element(&self, coordinates: &[f64]) -> Attempt<Conjugates> {
        Conjugates::with_float_coefficients(coordinates, &self.0.basis)
    }

    fn with_distances<T>(
        &self,
        coordinates: &[f64],
        read: impl FnOnce(Distances) -> T,
    ) -> Attempt<T> {
        let values = self.0.shape.complex(&self.0.frame.combination(coordinates));
        Ok(read(&|i, j| squared_distance(values[i], values[j])))
    }
}

/// Gram–Schmidt data in the fixed point of the conjugates.
pub(super) struct Fixed {
    shape: Shape,
    basis: Vec<Conjugates>,
    mu: Vec<Vec<Integer>>,
    norms: Vec<Integer>,
}

impl Fixed {
    /// Norms within 2^-this of each other are all kept.
    const SLACK_PLACES: u32 = 96;

    /// Also finishes the size reduction, which floats leave undone for the longest vectors.
    pub fn new(order: &Order) -> Attempt<Self> {
        let (shape, bits) = (order.shape, order.shape.bits);
        let mut fixed = Self {
            shape,
            basis: Vec::new(),
            mu: Vec::new(),
            norms: Vec::new(),
        };
        for row in &order.basis {
            let mut row = row.clone();
            let mut mu = fixed.projections(&row);
            for j in (0..mu.len()).rev() {
                let times = ((&mu[j] >> (bits - 1)).complete() + 1u32) >> 1u32;
                mu.iter_mut()
                    .zip(&fixed.mu[j])
                    .for_each(|(x, y)| *x -= y * &times);
                row = Conjugates::combination(&[1.into(), -times], [&row, &fixed.basis[j]]);
            }
            // Errors grow with the squared lengths, and by a bounded factor with each vector.
            let size = order
                .basis
                .iter()
                .map(Conjugates::size)
                .fold(bits, u32::max)
                - bits;
            shape.require(
                &row,
                3 * size + 4 * shape.degree as u32 + Self::SLACK_PLACES + 64,
            )?;
            let mu = fixed.projections(&row);
            let along = mu
                .iter()
                .zip(&fixed.norms)
                .map(|(mu, norm)| (mu.square_ref().complete() * norm) >> (2 * bits));
            let norm = (shape.inner_product(&row, &row) >> bits) - along.sum::<Integer>();
            if !norm.is_positive() {
                return Err(Obstacle::Precision);
            }
            fixed.basis.push(row);
            fixed.mu.push(mu);
            fixed.norms.push(norm);
        }
        Ok(fixed)
    }

    /// The coefficients of `row` on the orthogonal vectors so far.
    fn projections(&self, row: &Conjugates) -> Vec<Integer> {
        let mut products: Vec<Integer> = Vec::new();
        for (earlier, mu) in self.basis.iter().zip(&self.mu) {
            let product = self.shape.inner_product(row, earlier)
                - Integer::from(Integer::dot(mu.iter().zip(&products)));
            products.push(product >> self.shape.bits);
        }
        products
            .into_iter()
            .zip(&self.norms)
            .map(|(product, norm)| (product << self.shape.bits) / norm)
            .collect()
    }
}

impl Geometry for Fixed {
    type Real = Integer;

    const NEAR: f64 = 1e-80;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn centre(&self, k: usize, coordinates: &[f64]) -> (Integer, f64) {
        let later = coordinates.iter().zip(&self.mu).skip(k + 1);
        let centre = later.fold(Integer::new(), |sum, (x, mu)| sum - &mu[k] * *x as i64);
        let approximation = self.shape.float(&centre);
        (centre, approximation)
    }

    fn norm(&self, k: usize, forced: &Integer, x: f64, centre: &Integer) -> Integer {
        let offset = (Integer::from(x as i64) << self.shape.bits) - centre;
        ((offset.square() * &self.norms[k]) >> (2 * self.shape.bits)) + forced
    }

    fn with_slack(&self, norm: &Integer) -> Integer {
        (Integer::from(1) << (self.shape.bits - Self::SLACK_PLACES)) + norm
    }

    fn element(&self, coordinates: &[f64]) -> Attempt<Conjugates> {
        Conjugates::with_float_coefficients(coordinates, &self.basis)
    }

    fn with_distances<T>(
        &self,
        coordinates: &[f64],
        read: impl FnOnce(Distances) -> T,
    ) -> Attempt<T> {
        let x = self.element(coordinates)?;
        Ok(read(&|i, j| self.shape.squared_distance(&x, i, j)))
    }
}
