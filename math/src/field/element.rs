//! Exact arithmetic in a number field.

use std::fmt::{self, Write};
use std::ops::{Add, Mul, Neg, Sub};

use ecgrid_pari::fields::{self, Fraction};
use rug::{Complete, Integer, Rational};

use super::{FieldError, NumberField, primitive, trim};

/// An element of a [`NumberField`]. It prints as a polynomial in `a` that gp can read.
///
/// Arithmetic is on references, and panics if the two elements are of different fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    field: NumberField,
    /// Of lower degree than the field, and with no leading zero.
    top: Vec<Integer>,
    /// Positive, and coprime to `top`.
    bottom: Integer,
}

impl NumberField {
    /// top(a) / bottom, for a positive `bottom`.
    pub(crate) fn fraction(&self, (mut top, mut bottom): Fraction) -> Element {
        let (lead, rest) = self
            .polynomial()
            .split_last()
            .expect("a field has a degree");
        while top.len() > rest.len() {
            let mut high = top.pop().unwrap_or_default();
            if *lead != 1 {
                let common = high.gcd_ref(lead).complete();
                let scale = lead.div_exact_ref(&common).complete();
                high.div_exact_mut(&common);
                top.iter_mut().for_each(|c| *c *= &scale);
                bottom *= scale;
            }
            let start = top.len() - rest.len();
            (top[start..].iter_mut().zip(rest)).for_each(|(c, r)| *c -= &high * r);
        }
        trim(&mut top);
        let common = top.iter().fold(bottom.clone(), |g, c| g.gcd(c));
        top.iter_mut().for_each(|c| c.div_exact_mut(&common));
        Element {
            field: self.clone(),
            top,
            bottom: bottom.div_exact(&common),
        }
    }
}

impl Element {
    /// The field that it lies in.
    pub fn field(&self) -> &NumberField {
        &self.field
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.top.is_empty()
    }

    /// Its coefficients on 1, a, …, aⁿ⁻¹, where n is the field's degree.
    pub fn coefficients(&self) -> Vec<Rational> {
        let top = |i| self.top.get(i).cloned().unwrap_or_default();
        (0..self.field.degree())
            .map(|i| Rational::from((top(i), self.bottom.clone())))
            .collect()
    }

    /// Its inverse, unless it is 0.
    pub fn inverse(&self) -> Option<Self> {
        self.field.integer(1).checked_div(self)
    }

    /// The quotient, unless `divisor` is 0. This is faster than multiplying by the inverse.
    ///
    /// # Panics
    /// If PARI runs out of memory.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        assert_eq!(self.field, divisor.field, "elements of one field");
        let (mut top, bottom) = match &divisor.top[..] {
            [] => return None,
            _ if self.is_zero() => return Some(self.clone()),
            [n] if *n < 0 => ((-self).top, n.clone().abs()),
            [n] => (self.top.clone(), n.clone()),
            _ => fields::quotient(self.field.polynomial(), &self.top, &divisor.top)
                .unwrap_or_else(|error| panic!("dividing in a number field: {error}")),
        };
        top.iter_mut().for_each(|c| *c *= &divisor.bottom);
        Some(self.field.fraction((top, bottom * &self.bottom)))
    }

    /// Its primitive minimal polynomial over Z, constant first, with a positive leading coefficient.
    pub fn minimal_polynomial(&self) -> Result<Vec<Integer>, FieldError> {
        if let [] | [_] = self.top[..] {
            let top = self.top.first().cloned().unwrap_or_default();
            return Ok(vec![-top, self.bottom.clone()]);
        }
        // The answer is often far smaller than any bound from the coefficients would say.
        let (field, mut primes) = (self.field.polynomial(), 4);
        loop {
            let guess = fields::guess_minimal_polynomial(field, &self.top, &self.bottom, primes)?;
            if !guess.is_empty() && self.substituted_in(&guess).is_zero() {
                return Ok(primitive(guess));
            }
            primes *= 2;
        }
    }

    /// Its minimal polynomial modulo a prime, which divides the true one; or nothing, if the prime
    /// divides a denominator.
    pub(crate) fn minimal_polynomial_modulo(&self, p: u32) -> Result<Vec<Integer>, FieldError> {
        let field = self.field.polynomial();
        Ok(fields::minimal_polynomial_modulo(
            field,
            &self.top,
            &self.bottom,
            p,
        )?)
    }

    /// The value of a polynomial over Z at this element.
    pub(crate) fn substituted_in(&self, polynomial: &[Integer]) -> Self {
        let step = |value: Self, c: &Integer| &(&value * self) + &self.field.integer(c);
        polynomial.iter().rev().fold(self.field.integer(0), step)
    }

    /// The product with top / bottom.
    pub(crate) fn scaled(&self, top: i64, bottom: u64) -> Self {
        self * &self.field.fraction((vec![top.into()], bottom.into()))
    }

    pub(crate) fn square(&self) -> Self {
        self * self
    }

    pub(crate) fn numerator(&self) -> &[Integer] {
        &self.top
    }

    pub(crate) fn denominator(&self) -> &Integer {
        &self.bottom
    }
}

impl Add for &Element {
    type Output = Element;

    fn add(self, other: Self) -> Element {
        assert_eq!(self.field, other.field, "elements of one field");
        let bottom = self.bottom.lcm_ref(&other.bottom).complete();
        let mut top = vec![Integer::new(); self.top.len().max(other.top.len())];
        for term in [self, other] {
            let scale = bottom.div_exact_ref(&term.bottom).complete();
            (top.iter_mut().zip(&term.top)).for_each(|(sum, c)| *sum += c * &scale);
        }
        self.field.fraction((top, bottom))
    }
}

impl Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        Element {
            field: self.field.clone(),
            top: self.top.iter().map(|c| (-c).complete()).collect(),
            bottom: self.bottom.clone(),
        }
    }
}

impl Sub for &Element {
    type Output = Element;

    fn sub(self, other: Self) -> Element {
        self + &-other
    }
}

impl Mul for &Element {
    type Output = Element;

    fn mul(self, other: Self) -> Element {
        assert_eq!(self.field, other.field, "elements of one field");
        let top = crate::kronecker::product(&self.top, &other.top);
        (self.field).fraction((top, (&self.bottom * &other.bottom).complete()))
    }
}

impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (top, bottom) = (written(&self.top), &self.bottom);
        match self.top.iter().filter(|c| **c != 0).count() {
            _ if *bottom == 1 => out.pad(&top),
            1 => out.pad(&format!("{top}/{bottom}")),
            _ => out.pad(&format!("({top})/{bottom}")),
        }
    }
}

/// A polynomial in `a`, from its highest power down.
pub(super) fn written(polynomial: &[Integer]) -> String {
    let mut text = String::new();
    for (power, c) in polynomial.iter().enumerate().rev() {
        if *c == 0 {
            continue;
        }
        text += match (text.is_empty(), *c < 0) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        let size = c.as_abs();
        let _ = match power {
            0 => write!(text, "{}", *size),
            _ if *size == 1 => write!(text, "a"),
            _ => write!(text, "{}*a", *size),
        };
        if power > 1 {
            let _ = write!(text, "^{power}");
        }
    }
    if text.is_empty() { "0".into() } else { text }
}
