//! An order of a number field, as a reduced lattice of conjugates.

use std::cell::OnceCell;

use ecgrid_pari::NumberField;
use rug::Integer;

use super::conjugates::{Conjugates, Shape, integers};
use super::embeddings::Embeddings;
use super::frame::{Frame, dot};
use super::lll;
use super::{Attempt, Obstacle};
use crate::tower::Field;

pub(super) struct Order {
    pub shape: Shape,
    pub basis: Vec<Conjugates>,
    pub frame: Frame,
    pub embeddings: Embeddings,
    table: OnceCell<Table>,
}

/// The multiplication of an order, exactly.
pub(super) struct Table {
    pub one: Vec<Integer>,
    /// Coordinate k of basis element i times basis element j, at (i·n + j)·n + k.
    pub constants: Vec<i64>,
}

impl Table {
    /// The products of `x` with the basis.
    pub fn matrix(&self, x: &[Integer]) -> Vec<Vec<Integer>> {
        let n = self.one.len();
        let row = |products: &[i64]| {
            let mut sum = vec![Integer::new(); n];
            for (c, product) in x
                .iter()
                .zip(products.chunks(n))
                .filter(|(c, _)| !c.is_zero())
            {
                sum.iter_mut()
                    .zip(product)
                    .filter(|(_, k)| **k != 0)
                    .for_each(|(total, k)| *total += c * k);
            }
            sum
        };
        self.constants.chunks(n * n).map(row).collect()
    }
}

impl Order {
    pub fn new(embeddings: Embeddings, basis: Vec<Conjugates>) -> Attempt<Self> {
        let lll::Reduced { basis, frame, .. } = lll::reduce(embeddings.shape, basis)?;
        Ok(Self {
            shape: embeddings.shape,
            basis,
            frame,
            embeddings,
            table: OnceCell::new(),
        })
    }

    /// The order that a tower's basis spans, made maximal at `primes` by PARI.
    pub fn of_tower(field: &Field, primes: &[Integer], bits: u32) -> Attempt<Self> {
        let embeddings = Embeddings::new(field, bits)?;
        let shape = embeddings.shape;
        let mut monomials = vec![shape.constant(Integer::ONE)];
        if field.degree() == 1 {
            return Self::new(embeddings, monomials);
        }
        for (step, generator) in field.steps().into_iter().zip(&embeddings.generators) {
            for lower in 0..step.base.degree() * (step.degree() - 1) {
                monomials.push(shape.product(&monomials[lower], generator));
            }
        }
        if monomials
            .iter()
            .any(|x| x.size() > bits + lll::LARGEST_SIZE)
        {
            return Err(Obstacle::Unsuitable);
        }
        let (numerators, denominator) = field.absolute()?.maximal_order(primes)?;
        let mut basis: Vec<_> = numerators
            .iter()
            .map(|x| Conjugates::combination(x, &monomials))
            .collect();
        basis.iter_mut().for_each(|x| x.divide(&denominator));
        Self::new(embeddings, basis)
    }

    /// The field as PARI takes it, with this order's basis and the given generator.
    pub fn with_generator(&self, x: &Conjugates) -> Attempt<NumberField> {
        let powers = std::iter::successors(Some(self.shape.constant(Integer::ONE)), |power| {
            Some(self.shape.product(power, x))
        });
        let powers = powers
            .take(self.shape.degree + 1)
            .map(|power| self.coordinates(power));
        Ok(NumberField::from_powers(powers.collect::<Attempt<_>>()?)?)
    }

    /// The coordinates of an element of the order. They are exact, because an algebraic integer
    /// with all its conjugates below 1 is 0.
    pub fn coordinates(&self, mut x: Conjugates) -> Attempt<Vec<Integer>> {
        let mut coordinates = vec![Integer::new(); self.shape.degree];
        let mut before = f64::INFINITY;
        loop {
            self.shape.require(&x, 16)?;
            let mut floats = self.shape.floats(&x);
            let norm = dot(&floats, &floats);
            if norm < 0.25 {
                return Ok(coordinates);
            } else if norm >= before {
                return Err(Obstacle::Unsuitable);
            }
            before = norm;
            let step: Vec<_> = integers(&self.frame.round(&mut floats))?
                .into_iter()
                .map(|c| -c)
                .collect();
            x.add(&Conjugates::combination(&step, &self.basis));
            coordinates
                .iter_mut()
                .zip(step)
                .for_each(|(c, step)| *c -= step);
        }
    }

    pub fn table(&self) -> Attempt<&Table> {
        if let Some(known) = self.table.get() {
            return Ok(known);
        }
        let n = self.shape.degree;
        let mut constants = vec![0; n * n * n];
        for i in 0..n {
            for j in 0..=i {
                let product =
                    self.coordinates(self.shape.product(&self.basis[i], &self.basis[j]))?;
                for (k, c) in product.iter().enumerate() {
                    let c = c.to_i64().ok_or(Obstacle::Unsuitable)?;
                    (
                        constants[(i * n + j) * n + k],
                        constants[(j * n + i) * n + k],
                    ) = (c, c);
                }
            }
        }
        let one = self.coordinates(self.shape.constant(Integer::ONE))?;
        Ok(self.table.get_or_init(|| Table { one, constants }))
    }
}
