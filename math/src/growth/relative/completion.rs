//! Small factors of a polynomial over K, from its factors at one place of degree one.
//!
//! A factor over K is a product of p-adic factors (Zassenhaus). Its coefficients are algebraic
//! integers of known size, so times T′(θ) they are short vectors of Z\[θ\]. A residue modulo pᵉ
//! determines a vector up to a lattice, and rounding against a reduced basis finds the short one
//! (Lenstra, "Factoring polynomials over algebraic number fields"). The precision is raised until
//! the dual basis proves that rounding cannot miss, so a product that is refused is no factor.

use rug::ops::{DivRounding, RemRounding};
use rug::{Complete, Integer};

use super::base::{Base, BasePlace};
use crate::arith::integer::Lifting;
use crate::arith::integer::zeros;
use crate::arith::polynomial::{derivative, length, value_modulo};
use crate::arith::polynomial_product;
use crate::tower::polynomial::Polynomial;
use crate::tower::{Element, Result};

/// The vectors that are sought round with an error below 2 to minus this power.
const MARGIN: u32 = 24;

/// K inside Q_p, to a precision that tells small algebraic integers apart.
pub(super) struct Completion<'a> {
    base: &'a Base,
    p: u32,
    exponent: u32,
    pub modulus: Integer,
    /// The images of θ and of T′(θ).
    root: Integer,
    different: Integer,
    /// The coordinates of the vectors that are sought have at most this many bits.
    bits: u32,
    /// A reduced basis of the vectors with image 0, and the first coordinates of its dual basis,
    /// times the modulus.
    basis: Vec<Vec<Integer>>,
    dual: Vec<Integer>,
}

impl<'a> Completion<'a> {
    /// For algebraic integers whose conjugates are below 2^`size`.
    pub fn new(base: &'a Base, place: BasePlace, size: u32) -> Result<Self> {
        let (f, n, p) = (&base.polynomial, base.degree() as u32, place.prime.get());
        // T′(θ)·c = Σ σ(c)·T(x)/(x - σθ) at x = θ, and Mignotte's bound holds for each quotient.
        let bits = size + (n - 1) + (length(f) * n).significant_bits();
        let mut precision = n * (bits + MARGIN + n / 2 + 4);
        loop {
            let lifting = Lifting::new(place.prime, precision);
            let (exponent, modulus) = (lifting.exponent, lifting.modulus().clone());
            let root = lifting.root(f, place.root).rem_euc(&modulus);
            let (basis, dual) =
                ecgrid_pari::fields::reduce_vanishing_lattice(&root, &modulus, n as usize)?;
            let widest = dual.iter().flatten().map(Integer::significant_bits).max();
            let needed = widest.unwrap_or(0) + n.ilog2() + 1 + bits + MARGIN + 1;
            if needed <= modulus.significant_bits() {
                return Ok(Self {
                    different: value_modulo(&derivative(f), &root, &modulus),
                    dual: dual.into_iter().map(|mut row| row.swap_remove(0)).collect(),
                    base,
                    p,
                    exponent,
                    modulus,
                    root,
                    bits,
                    basis,
                });
            }
            precision += precision / 4;
        }
    }

    /// The image of an element of Z\[θ\].
    pub fn image(&self, a: &Element) -> Integer {
        value_modulo(a.coordinates(), &self.root, &self.modulus)
    }

    /// The monic divisors over K of the polynomial with the monic image `f`, which is squarefree
    /// modulo p. They are sought in each of the rising `degrees`, coprime to those found before.
    /// Every divisor of such a degree, times `lead`, must have small integral coefficients.
    /// `divides` is the exact test.
    pub fn divisors(
        &self,
        f: &[Integer],
        lead: u32,
        degrees: std::ops::RangeInclusive<usize>,
        divides: impl Fn(&[Element]) -> bool,
    ) -> Result<Vec<Polynomial>> {
        let scale = (&self.different * lead).complete();
        let local = ecgrid_pari::local::small_factors(f, self.p, self.exponent, *degrees.end())?;
        let with_trace = |factor: Vec<Integer>| {
            let trace = (&factor[factor.len() - 2] * &scale).complete() * &self.dual[0];
            let fraction = (trace.rem_euc(&self.modulus) << 64u32) / &self.modulus;
            (factor, fraction.to_u64_wrapping())
        };
        let mut local: Vec<LocalFactor> = local.into_iter().map(with_trace).collect();
        let attempt = |local: &[LocalFactor], chosen: &[usize]| {
            let factors = chosen.iter().map(|&i| &local[i].0);
            let product = factors.fold(vec![scale.clone()], |f, g| self.product(&f, g));
            let coefficient = |c| Some(self.recognise(c)?.divided(lead));
            let divisor: Polynomial = product.iter().map(coefficient).collect::<Option<_>>()?;
            divides(&divisor).then_some(divisor)
        };
        let mut found = Vec::new();
        for degree in degrees {
            let mut chosen = Vec::new();
            while let Some(divisor) = search(&local, &mut chosen, degree, 0, &attempt) {
                found.push(divisor);
                chosen.drain(..).rev().for_each(|i| drop(local.remove(i)));
            }
        }
        Ok(found)
    }

    fn product(&self, f: &[Integer], g: &[Integer]) -> Vec<Integer> {
        let product = polynomial_product::product(f, g);
        product.into_iter().map(|c| c % &self.modulus).collect()
    }

    /// The small algebraic integer c for which T′(θ)·c has this image, if there is one.
    fn recognise(&self, image: &Integer) -> Option<Element> {
        let mut vector = zeros(self.basis.len());
        vector[0].clone_from(image);
        let half = (&self.modulus >> 1u32).complete();
        for (row, dual) in self.basis.iter().zip(&self.dual) {
            let times = ((image * dual).complete() + &half).div_floor(&self.modulus);
            (vector.iter_mut().zip(row)).for_each(|(c, r)| *c -= &times * r);
        }
        let small = vector.iter().all(|c| c.significant_bits() <= self.bits);
        let (field, inverse) = (&self.base.field, &self.base.inverse_different);
        small.then(|| field.multiply(&Element::integral(vector), inverse))
    }
}

/// A p-adic factor, and the first 64 bits of what rounding leaves of its second coefficient. These
/// add up along a product, so most products are refused without being formed.
type LocalFactor = (Vec<Integer>, u64);

/// Extends `chosen`, whose fractions add up to `sum`, by later factors of total degree `left` until
/// `attempt` succeeds. The factors come by rising degree.
fn search(
    local: &[LocalFactor],
    chosen: &mut Vec<usize>,
    left: usize,
    sum: u64,
    attempt: &impl Fn(&[LocalFactor], &[usize]) -> Option<Polynomial>,
) -> Option<Polynomial> {
    if left == 0 {
        let is_near_integer = (sum as i64).unsigned_abs() <= 2 << (64 - MARGIN);
        return is_near_integer.then(|| attempt(local, chosen)).flatten();
    }
    for i in chosen.last().map_or(0, |last| last + 1)..local.len() {
        let (factor, fraction) = &local[i];
        let left = left.checked_sub(factor.len() - 1)?;
        chosen.push(i);
        let found = search(local, chosen, left, sum.wrapping_add(*fraction), attempt);
        if found.is_some() {
            return found;
        }
        chosen.pop();
    }
    None
}
