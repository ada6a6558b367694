//! An order of a number field, as a reduced lattice of conjugates.
//!
//! Coordinates are found by rounding, and proved by this: an algebraic integer with all its
//! conjugates below 1 is 0.

use std::cell::OnceCell;
use std::f64::consts::SQRT_2;
use std::rc::Rc;

use ecgrid_pari::NumberField;
use rug::Integer;

use super::automorphisms::Automorphism;
use super::conjugates::{Conjugates, Precision, Shape};
use super::embeddings::Embeddings;
use super::found::Found;
use super::frame::{Frame, dot, multiply, nearest, small_integer, subtract};
use super::lattice::{LARGEST_SIZE, Lattice};
use super::lll;
use super::obstacle::{Attempt, Obstacle};
use super::overlattice::Overlattice;
use super::table::MultiplicationTable;
use super::vector::unrolled;
use crate::arith::integer::zeros;
use crate::arith::matrix::Matrix;
use crate::tower::Field;

/// A sum of at most 64 products of floats, each within 2⁻⁴⁸ of the truth, is right to 1/8 if the
/// terms' lengths add up to less than this.
const ACCURATE_SPREAD: f64 = (1u64 << 43) as f64;

pub(super) struct Order {
    pub lattice: Lattice,
    pub embeddings: Embeddings,
    frame: OnceCell<Frame>,
    inverse: OnceCell<Vec<f64>>,
    table: OnceCell<MultiplicationTable>,
    discriminant: OnceCell<Integer>,
    /// It is kept if it is small, since several curves may ask.
    pub found: OnceCell<Found>,
    /// A quicker way to the discriminant than the table.
    pub quadratic: Option<QuadraticStep>,
}

/// An order of F(√d) that holds O + O√d, where O is an order of F.
pub(super) struct QuadraticStep {
    pub below: Rc<Order>,
    /// The coordinates of d in O.
    pub radicand: Vec<Integer>,
    /// The multipliers of √d.
    pub multipliers: Overlattice,
}

impl Order {
    pub fn new(embeddings: Embeddings, basis: Vec<Conjugates>) -> Attempt<Self> {
        let lattice = lll::reduce(embeddings.shape, basis, &mut [])?;
        Ok(Self::of_reduced(embeddings, lattice))
    }

    pub fn of_reduced(embeddings: Embeddings, lattice: Lattice) -> Self {
        Self {
            lattice,
            embeddings,
            frame: OnceCell::new(),
            inverse: OnceCell::new(),
            table: OnceCell::new(),
            discriminant: OnceCell::new(),
            found: OnceCell::new(),
            quadratic: None,
        }
    }

    /// The order that a tower's basis spans, made maximal at `primes` by PARI.
    pub fn of_tower(field: &Field, primes: &[Integer], precision: Precision) -> Attempt<Self> {
        let embeddings = Embeddings::new(field, precision)?;
        let shape = embeddings.shape;
        let mut monomials = vec![shape.constant(Integer::ONE)?];
        if field.degree() == 1 {
            return Self::new(embeddings, monomials);
        }
        for (step, generator) in field.steps().into_iter().zip(&embeddings.generators) {
            for lower in 0..step.base.degree() * (step.degree() - 1) {
                let monomial = shape.product(&monomials[lower], generator)?;
                if monomial.size > shape.bits() + LARGEST_SIZE {
                    return Err(Obstacle::Unsuitable);
                }
                monomials.push(monomial);
            }
        }
        let (numerators, denominator) = field.absolute()?.maximal_order(primes)?;
        let divided = monomials.iter().map(|x| shape.quotient(x, &denominator));
        let divided = divided.collect::<Attempt<Vec<_>>>()?;
        let basis = numerators.iter().map(|x| shape.combination(x, &divided));
        Self::new(embeddings, basis.collect::<Attempt<_>>()?)
    }

    /// The same order without the words that hold only noise, and with few before the point.
    pub fn trimmed(self, whole: usize) -> Attempt<Self> {
        let (shape, basis) = (self.shape(), self.lattice.basis()?);
        let size = basis.iter().fold(0, |most, x| x.size.max(most));
        let for_products = (2 * size.saturating_sub(shape.bits()) as usize + 32).div_ceil(64);
        let generators = self.embeddings.generators.iter();
        let for_generators =
            generators.map(|x| (x.size.saturating_sub(shape.bits()) as usize + 8).div_ceil(64));
        let whole = for_generators.fold(whole.max(for_products), usize::max);
        let (embeddings, basis) = self.embeddings.trimmed(basis, whole)?;
        Ok(Self {
            lattice: Lattice::new(embeddings.shape, basis)?,
            embeddings,
            ..self
        })
    }

    pub fn shape(&self) -> Shape {
        self.lattice.shape
    }

    pub fn frame(&self) -> &Frame {
        (self.frame).get_or_init(|| Frame::new(&self.lattice.rows, &self.lattice.lengths))
    }

    /// The field as PARI takes it, with this order's basis and the given generator.
    pub fn with_generator(&self, x: &Conjugates) -> Attempt<NumberField> {
        let (shape, mut powers) = (self.shape(), Vec::new());
        let mut power = shape.constant(Integer::ONE)?;
        for _ in 0..shape.degree {
            let next = shape.product(&power, x)?;
            powers.push(self.coordinates(std::mem::replace(&mut power, next))?);
        }
        powers.push(self.coordinates(power)?);
        Ok(NumberField::from_powers(powers)?)
    }

    /// Sets `rounded` to the coordinates of a lattice vector near `target`, which is an algebraic
    /// integer as floats, right to 2⁻⁴⁸ of `spread`. Returns whether floats prove that it is that vector.
    #[inline(always)]
    fn round(&self, n: usize, target: &mut [f64], spread: f64, rounded: &mut [f64]) -> bool {
        let Lattice { rows, lengths, .. } = &self.lattice;
        let inverse = self.inverse.get_or_init(|| self.frame().inverse());
        let (target, rounded) = (&mut target[..n], &mut rounded[..n]);
        rounded.fill(0.0);
        for (x, row) in target.iter().zip(inverse[..n * n].chunks_exact(n)) {
            subtract(rounded, -x, row);
        }
        rounded.iter_mut().for_each(|c| *c = nearest(*c));
        let mut spread = spread;
        for ((c, row), length) in rounded
            .iter()
            .zip(rows[..n * n].chunks_exact(n))
            .zip(&lengths[..n])
        {
            subtract(target, *c, row);
            spread += c.abs() * length;
        }
        spread < ACCURATE_SPREAD && dot(target, target) < 0.25
    }

    /// The coordinates of an algebraic integer. It is unsuitable if it is not in the order.
    pub fn coordinates(&self, mut x: Conjugates) -> Attempt<Vec<Integer>> {
        let shape = self.shape();
        let mut coordinates = zeros(shape.degree);
        let (mut step, mut before) = (vec![0.0; shape.degree], u32::MAX);
        loop {
            shape.require(&x, 16)?;
            if x.size < shape.bits() {
                return Ok(coordinates);
            }
            let mut floats = shape.floats(&x);
            let length = dot(&floats, &floats).sqrt();
            let is_proved = self.round(shape.degree, &mut floats, length, &mut step);
            if x.size >= before || !step.iter().all(|c| c.is_finite()) {
                return Err(Obstacle::Unsuitable);
            }
            for (total, &c) in coordinates
                .iter_mut()
                .zip(&step)
                .filter(|(_, c)| **c != 0.0)
            {
                match c.abs() < 1e18 {
                    true => *total += c as i64,
                    false => *total += Integer::from_f64(c).unwrap_or_default(),
                }
            }
            if is_proved {
                return Ok(coordinates);
            }
            before = x.size;
            x = shape.combination(&[1.0, -1.0], [&x, &self.lattice.element(0, &step)?])?;
        }
    }

    /// The coordinates of an element of the order that the basis of its tower, `field`, spans.
    pub fn coordinates_of(&self, field: &Field, x: &[Integer]) -> Attempt<Vec<Integer>> {
        match x {
            [] => Ok(zeros(field.degree())),
            [c] => Ok(self
                .table()?
                .one
                .iter()
                .map(|one| (one * c).into())
                .collect()),
            _ => self.coordinates(self.embeddings.evaluate(field, x)?),
        }
    }

    /// The automorphism of a quadratic top step.
    pub fn involution(&self) -> Option<Automorphism> {
        let step = self.quadratic.as_ref()?;
        Some(Automorphism::of_square_root(
            self.shape(),
            step.below.shape(),
        ))
    }

    /// The coordinates of 1.
    pub fn one(&self) -> Attempt<Vec<Integer>> {
        self.coordinates(self.shape().constant(Integer::ONE)?)
    }

    pub fn discriminant(&self) -> Attempt<&Integer> {
        if let Some(known) = self.discriminant.get() {
            return Ok(known);
        }
        let found = match &self.quadratic {
            Some(QuadraticStep {
                below,
                radicand,
                multipliers,
            }) => {
                let norm = below.table()?.norm(radicand) << self.shape().degree;
                (below.discriminant()?.clone().square() * norm)
                    .div_exact(&multipliers.index().square())
            }
            None => self.table()?.discriminant(),
        };
        Ok(self.discriminant.get_or_init(|| found))
    }

    /// Sets `rounded` to the coordinates of an element of the order times the first elements of the
    /// basis, and returns a bit for each product that floats prove. The element is given as the rows
    /// of the lattice are.
    fn round_products(&self, row: &[f64], length: f64, rounded: &mut [f64]) -> u64 {
        let (lattice, n) = (&self.lattice, row.len());
        unrolled!(n in [2, 3, 4, 6, 8, 9, 12, 24], {
            let (mut proved, product) = (0, &mut vec![0.0; n][..]);
            for (j, rounded) in rounded.chunks_exact_mut(n).enumerate() {
                multiply(lattice.shape.real, &row[..n], &lattice.rows[j * n..][..n], product);
                let spread = SQRT_2 * length * lattice.lengths[j];
                proved |= u64::from(self.round(n, product, spread, rounded)) << j;
            }
            proved
        })
    }

    /// The coordinates of an element of the order times each element of the basis.
    pub fn multiplication(&self, x: &Conjugates) -> Attempt<Matrix> {
        let (shape, floats) = (self.shape(), self.shape().floats(x));
        shape.require(x, 64)?;
        let mut rounded = vec![0.0; shape.degree.pow(2)];
        let proved = self.round_products(&floats, dot(&floats, &floats).sqrt(), &mut rounded);
        let row = |(j, rounded): (usize, &[f64])| match proved >> j & 1 {
            1 => Ok(rounded.iter().map(|&c| Integer::from(c as i64)).collect()),
            _ => self.coordinates(shape.product(x, &self.lattice.basis()?[j])?),
        };
        rounded.chunks(shape.degree).enumerate().map(row).collect()
    }

    /// It is unsuitable if the lattice is not a ring.
    pub fn table(&self) -> Attempt<&MultiplicationTable> {
        if let Some(known) = self.table.get() {
            return Ok(known);
        }
        let (shape, lattice) = (self.shape(), &self.lattice);
        let n = shape.degree;
        let (mut constants, mut rounded, mut excess) =
            (vec![0; n * n * n], vec![0.0; n * n], Vec::new());
        for i in 0..n {
            let rounded = &mut rounded[..(i + 1) * n];
            let proved = self.round_products(lattice.row(i), lattice.lengths[i], rounded);
            for j in 0..=i {
                let mut set = |k: usize, c: i64| {
                    constants[(i * n + j) * n + k] = c;
                    constants[(j * n + i) * n + k] = c;
                };
                if proved >> j & 1 == 1 {
                    (0..n).for_each(|k| set(k, small_integer(rounded[j * n + k])));
                    continue;
                }
                let product = shape.product(&lattice.basis()?[i], &lattice.basis()?[j])?;
                for (k, mut c) in self.coordinates(product)?.into_iter().enumerate() {
                    let small = c.to_i64().filter(|c| {
                        (-MultiplicationTable::LIMIT..MultiplicationTable::LIMIT).contains(c)
                    });
                    set(k, small.unwrap_or(c.is_odd().into()));
                    if small.is_none() {
                        c -= u8::from(c.is_odd());
                        excess.extend((i != j).then(|| ((j * n + i) * n + k, c.clone())));
                        excess.push(((i * n + j) * n + k, c));
                    }
                }
            }
        }
        let one = self.one()?;
        Ok(self
            .table
            .get_or_init(|| MultiplicationTable::new(one, constants, excess)))
    }
}
