//! An order modulo a prime p: its radical, and annihilators of ideals.
//!
//! A subspace is a basis, laid end to end.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::ring::{ResidueRing, Residues};
use super::spaces::Vectors;
use super::table::MultiplicationTable;

pub(super) struct Algebra<'a, R: ResidueRing, V: Vectors<R>> {
    pub table: &'a MultiplicationTable,
    /// The integers modulo p.
    pub field: &'a R,
    pub vectors: V,
    pub everything: Vec<V::Entry>,
    /// For each element of the basis, its products with the basis.
    products: Cow<'a, [V::Entry]>,
    weights: OnceCell<Vec<V::Entry>>,
}

impl<'a, R: ResidueRing, V: Vectors<R>> Algebra<'a, R, V> {
    pub fn new(table: &'a MultiplicationTable, field: &'a R, vectors: V) -> Self {
        Self {
            table,
            field,
            everything: vectors.identity(),
            products: vectors.products(table),
            weights: OnceCell::new(),
            vectors,
        }
    }

    pub fn basis<'b>(&self, space: &'b [V::Entry]) -> std::slice::Chunks<'b, V::Entry> {
        space.chunks(self.vectors.stride())
    }

    /// Whether a subspace has a dimension of 2 or more.
    pub fn exceeds_line(&self, space: &[V::Entry]) -> bool {
        space.len() > self.vectors.stride()
    }

    fn is_zero(x: &[V::Entry]) -> bool {
        x.iter().all(|c| *c == V::Entry::default())
    }

    /// The images of a basis under a square matrix.
    pub fn images(&self, space: &[V::Entry], matrix: &[V::Entry]) -> Vec<V::Entry> {
        self.vectors.images(space, matrix, self.vectors.stride())
    }

    /// The products of `x` with the basis.
    fn multiples(&self, x: &[V::Entry]) -> Vec<V::Entry> {
        self.vectors
            .images(x, &self.products, self.everything.len())
    }

    /// The part of a subspace that a square matrix takes to 0.
    pub fn kernel(&self, space: &[V::Entry], matrix: &[V::Entry]) -> Vec<V::Entry> {
        match space.len() == self.everything.len() {
            true => self.vectors.kernel(&self.everything, matrix),
            false => self.vectors.kernel(space, &self.images(space, matrix)),
        }
    }

    /// The part of a subspace that `x` kills.
    pub fn killed_by(&self, space: &[V::Entry], x: &[V::Entry]) -> Vec<V::Entry> {
        match Self::is_zero(x) {
            true => space.to_vec(),
            false => self.kernel(space, &self.multiples(x)),
        }
    }

    /// A matrix whose kernel is the radical. The trace form will do unless p divides the length of
    /// a local factor. If that may be so, `wild` is p, and a power of Frobenius that reaches the
    /// dimension kills exactly the nilpotents.
    pub fn radical_test(&self, wild: Option<usize>) -> Vec<V::Entry> {
        let Some(p) = wild else {
            return self.vectors.reduce(&self.table.trace_form(self.field));
        };
        let (mut matrix, mut exponent) = (Vec::with_capacity(self.everything.len()), p);
        let matrices = self.products.chunks(self.everything.len());
        for (i, (element, times)) in self.basis(&self.everything).zip(matrices).enumerate() {
            match p {
                // Modulo 2 the products are reduced.
                2 => matrix.extend_from_slice(&times[i * element.len()..][..element.len()]),
                _ => {
                    let square = self.images(element, times);
                    matrix.extend((2..p).fold(square, |power, _| self.images(&power, times)));
                }
            }
        }
        while exponent < self.table.degree() {
            (matrix, exponent) = (self.images(&matrix, &matrix), exponent * exponent);
        }
        matrix
    }

    /// Some member of a nonzero subspace, which is seldom a special one.
    pub fn mixture(&self, space: &[V::Entry]) -> Vec<V::Entry> {
        if !self.exceeds_line(space) {
            return space.to_vec();
        }
        // No small prime divides any of these.
        let weights = || {
            let weight = |i: usize| (1 + 210 * (i * i) as i64).into();
            self.vectors
                .reduce(&Vec::from_iter((0..self.table.degree()).map(weight)))
        };
        self.images(self.weights.get_or_init(weights), space)
    }

    /// For an order that is maximal at p, the ideal that the radical kills.
    ///
    /// O/p is the product of the O/𝔭ᵉ. The radical kills the product of the 𝔭ᵉ⁻¹/𝔭ᵉ, whose dimension
    /// is that of O/p less its own.
    pub fn socle(&self, wild: Option<usize>) -> Vec<V::Entry> {
        // Several steps often stand on one order.
        let (p, socles) = (self.field.modulus(), &self.table.socles);
        let known = socles.borrow().iter().find_map(|known| {
            let (prime, socle) = known.downcast_ref::<(R::Residue, Vec<V::Entry>)>()?;
            (prime == p).then(|| socle.clone())
        });
        known.unwrap_or_else(|| {
            let socle = self.find_socle(wild);
            socles
                .borrow_mut()
                .push(Box::new((p.clone(), socle.clone())));
            socle
        })
    }

    fn find_socle(&self, wild: Option<usize>) -> Vec<V::Entry> {
        let radical = self.kernel(&self.everything, &self.radical_test(wild));
        if radical.is_empty() {
            return self.everything.clone();
        }
        let mut socle = self.killed_by(&self.everything, &self.mixture(&radical));
        for x in self.basis(&radical) {
            if socle.len() + radical.len() > self.everything.len() {
                socle = self.killed_by(&socle, x);
            }
        }
        socle
    }

    /// The part of the socle at the primes that divide `t`.
    pub fn socle_killed_by(&self, t: &[V::Entry], wild: Option<usize>) -> Vec<V::Entry> {
        if Self::is_zero(t) {
            return self.socle(wild);
        }
        let multiples = self.multiples(t);
        let killed = self.kernel(&self.everything, &multiples);
        // Every nonzero ideal meets the socle.
        let socle = self.exceeds_line(&killed).then(|| self.socle(wild));
        match socle.filter(|socle| socle.len() < self.everything.len()) {
            Some(socle) => self.kernel(&socle, &multiples),
            None => killed,
        }
    }

    /// A generator of a nonzero ideal inside the socle: it is nonzero at each of the ideal's primes.
    pub fn generator(&self, ideal: &[V::Entry]) -> Residues<R> {
        if ideal.len() == self.everything.len() {
            return self.field.residues(&self.table.one);
        }
        let mut tau = self.mixture(ideal);
        while self.exceeds_line(ideal) {
            let annihilator = self.killed_by(&self.everything, &tau);
            if annihilator.len() + ideal.len() == self.everything.len() {
                break;
            }
            // The annihilator times the ideal is the ideal's part at the primes where τ is 0.
            let missing = self.basis(ideal).find_map(|x| {
                let products = self.images(&annihilator, &self.multiples(x));
                Some(self.basis(&products).find(|y| !Self::is_zero(y))?.to_vec())
            });
            tau.extend(missing.expect("the socle is a sum of simple ideals"));
            let both = self.vectors.reduce(&R::of_bits(0b11, self.table.degree()));
            tau = self.images(&both, &tau);
        }
        self.vectors.lift(&tau)
    }
}
