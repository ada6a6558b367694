//! From a torsion point modulo p to the point over the field, if there is one.
//!
//! Let (X, Y) have order m on Y² = X³ + AX + B, let d²A and d³B be algebraic integers, and let R
//! bound the roots of the cubic in every embedding.
//!
//! - **Denominators.** d·m·X is integral, as the m-division polynomial has the leading coefficient
//!   m or less, and so is (d·m)²·Y.
//! - **Size.** |X| ≤ 10·m²·R. For z = ∫ dX/2Y from X to ∞ has |z| ≤ (|X| - R)^(-1/2), while m·z is
//!   a nonzero period; and on |X| = 4R the same integral exceeds 0.33/√R, so no period is shorter.
//! - **Coefficients.** If f is the field's polynomial, of degree n, and t is integral, then
//!   f'(a)·t = Σ tᵢ·f(a)/(a - aᵢ) is a polynomial in a over Z with coefficients at most
//!   n·max|tᵢ|·‖f‖₁.
//!
//! So the point is determined by its p-adic digits to a known precision.

use rug::ops::RemRounding;
use rug::{Complete, Integer};

use super::bounds::{integral_scale, root_bound_bits};
use super::lattice::Lattice;
use super::place::Place;
use super::{Element, FieldCurve, FieldError, Point};
use crate::division::{self, Ring};

pub(super) struct Lifter<'a> {
    curve: &'a FieldCurve,
    p: Integer,
    lattice: Lattice,
    /// A and B, modulo the lattice's modulus.
    model: [Integer; 2],
    /// The factors that take X and Y to polynomials in a over Z, and their residues.
    clearing: [(Element, Integer); 2],
}

impl<'a> Lifter<'a> {
    /// For points whose orders divide `bound`, which is prime to the place.
    pub fn new(curve: &'a FieldCurve, place: &Place, bound: u64) -> Result<Self, FieldError> {
        let (field, model) = (curve.field(), curve.short_model());
        let f = field.polynomial();
        let (mut scale, mut root_bits) = (Integer::from(1), 0);
        for (coefficient, weight) in model.iter().zip([2, 3]) {
            let minimal = coefficient.minimal_polynomial()?;
            scale.lcm_mut(&integral_scale(&minimal, weight));
            root_bits = root_bits.max(root_bound_bits(&minimal).div_ceil(weight) + 1);
        }
        // Only points of prime power order are lifted.
        let powers = crate::small::factor(bound)
            .into_iter()
            .map(|(l, e)| l.pow(e));
        let order_bits = powers.max().unwrap_or(1).ilog2() + 1;
        scale *= bound;
        let x_bits = root_bits + 2 * order_bits + 4;
        let y_bits = (3 * x_bits).div_ceil(2) + 2 * scale.significant_bits();
        let norm: Integer = f.iter().map(|c| c.clone().abs()).sum();
        let bits = y_bits + (norm * field.degree()).significant_bits();

        let p = Integer::from(place.p.get());
        let lattice = Lattice::new(f, &p, place.root, bits)?;
        let slope = f.iter().enumerate().skip(1).map(|(i, c)| c.clone() * i);
        let slope = field.fraction((slope.collect(), 1.into()));
        let clearing = [scale.clone(), scale.square()].map(|scale| {
            let factor = &slope * &field.integer(scale);
            let residue = lattice.residue(&factor);
            (factor, residue)
        });
        Ok(Self {
            curve,
            p,
            model: model.each_ref().map(|c| lattice.residue(c)),
            lattice,
            clearing,
        })
    }

    /// The only possible point over the field with this reduction and this order, a prime power.
    /// The caller checks it.
    pub fn lift(&self, (x, y): (u64, u64), order: u64) -> Option<Point> {
        let modulus = self.lattice.modulus();
        let x = newton(x, &self.p, modulus, |x, modulus| {
            division::short_model(&Residues(modulus), &self.model, x, order)
        });
        let cubic = division::short_model(&Residues(modulus), &self.model, &x, 2);
        let x = self.recognise(x, &self.clearing[0])?;
        let y = match y {
            0 => Integer::new(),
            y => newton(y, &self.p, modulus, |y, _| y.clone().square() - &cubic),
        };
        let y = self.recognise(y, &self.clearing[1])?;
        Some(self.curve.point_from_short(&x, &y))
    }

    fn recognise(&self, value: Integer, (factor, residue): &(Element, Integer)) -> Option<Element> {
        let top = self.lattice.small_polynomial(&(value * residue))?;
        (self.curve.field().fraction((top, 1.into()))).checked_div(factor)
    }
}

/// The root modulo `modulus`, a power of p, above a simple root modulo p of a polynomial, which
/// `value` evaluates modulo its second argument.
pub(super) fn newton(
    start: u64,
    p: &Integer,
    modulus: &Integer,
    value: impl Fn(&Integer, &Integer) -> Integer,
) -> Integer {
    let (mut root, mut known) = (Integer::from(start), p.clone());
    while known < *modulus {
        let next = known.square_ref().complete().min(modulus.clone());
        let gain = next.div_exact_ref(&known).complete();
        let here = value(&root, &next);
        let slope = (value(&(&root + &known).complete(), &next) - &here).rem_euc(&next) / &known;
        root -= here * slope.invert(&gain).expect("the root is simple");
        root = root.rem_euc(&next);
        known = next;
    }
    root
}

/// The integers modulo this.
struct Residues<'a>(&'a Integer);

impl Ring for Residues<'_> {
    type Element = Integer;

    fn integer(&self, n: i32) -> Integer {
        n.into()
    }

    fn product(&self, x: &Integer, y: &Integer) -> Integer {
        (x * y).complete() % self.0
    }

    fn difference(&self, x: &Integer, y: &Integer) -> Integer {
        (x - y).complete()
    }
}
