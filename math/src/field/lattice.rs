//! Recovers a polynomial in a with small coefficients from its value at a p-adic root.
//!
//! The polynomials of degree below n that vanish at the root modulo pᵏ form a lattice. If each
//! vector of its dual basis takes a value below 1/2 on every small polynomial, rounding in the
//! basis finds the small member of any coset that has one. That condition is checked exactly, so
//! nothing rests on how well the basis was reduced.

use ecgrid_pari::fields::{self, Matrix};
use rug::ops::{Pow, RemRounding};
use rug::{Complete, Integer};

use super::lift::newton;
use super::{Element, FieldError};

pub(super) struct Lattice {
    modulus: Integer,
    root: Integer,
    /// A small coefficient has at most this many bits.
    bits: u32,
    basis: Matrix,
    /// The dual basis, times the modulus.
    dual: Matrix,
}

fn value(f: &[Integer], x: &Integer, modulus: &Integer) -> Integer {
    let step = |value: Integer, c| (value * x + c) % modulus;
    f.iter().rev().fold(Integer::new(), step)
}

impl Lattice {
    /// For the root of `f` above the simple root `root` modulo p.
    pub fn new(f: &[Integer], p: &Integer, root: u64, bits: u32) -> Result<Self, FieldError> {
        let n = f.len() - 1;
        // The basis vectors come out near the n-th root of the modulus, less a loss that grows with n.
        let mut room = bits + 6 + n as u32 / 4;
        loop {
            let digits = f64::from(room) * n as f64 / p.to_f64().log2();
            let modulus = p.clone().pow(digits as u32 + 1);
            let root = newton(root, p, &modulus, |x, modulus| value(f, x, modulus));
            let (basis, dual) = fields::reduce_vanishing_lattice(&root, &modulus, n)?;
            let size = |row: &Vec<Integer>| row.iter().map(|c| c.clone().abs()).sum::<Integer>();
            if dual.iter().all(|row| size(row) << (bits + 1) < modulus) {
                return Ok(Self {
                    modulus,
                    root,
                    bits,
                    basis,
                    dual,
                });
            }
            room += room / 4;
        }
    }

    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The value at the root of an element whose denominator is prime to p.
    pub fn residue(&self, element: &Element) -> Integer {
        let inverse = element.denominator().invert_ref(&self.modulus);
        let inverse = inverse
            .expect("the place divides no denominator")
            .complete();
        (value(element.numerator(), &self.root, &self.modulus) * inverse).rem_euc(&self.modulus)
    }

    /// The small polynomial with this value, if there is one.
    pub fn small_polynomial(&self, value: &Integer) -> Option<Vec<Integer>> {
        let mut polynomial = vec![Integer::new(); self.basis.len()];
        polynomial[0].clone_from(value);
        for (vector, dual) in self.basis.iter().zip(&self.dual) {
            let (times, _) = (value * &dual[0])
                .complete()
                .div_rem_round(self.modulus.clone());
            (polynomial.iter_mut().zip(vector)).for_each(|(c, v)| *c -= &times * v);
        }
        let is_small = polynomial.iter().all(|c| c.significant_bits() <= self.bits);
        is_small.then_some(polynomial)
    }
}
