//! Products and inverses in a tower, by recursion on its top step.

use rug::Integer;

use super::element::trimmed;
use super::{Element, Field, Step, polynomial};
use crate::arith::integer::zeros;

impl Field {
    /// The lowest level of the tower that has this many coordinates.
    pub(super) fn level_holding(&self, length: usize) -> &Self {
        match self.step() {
            Some(step) if length <= step.base.degree() => step.base.level_holding(length),
            _ => self,
        }
    }

    pub fn multiply(&self, a: &Element, b: &Element) -> Element {
        let level = self.level_holding(a.coordinates().len().max(b.coordinates().len()));
        let mut product = zeros(level.degree());
        level.add_product(&mut product, a.coordinates(), b.coordinates());
        Element::integral(product).divided_like(a).divided_like(b)
    }

    pub fn square(&self, a: &Element) -> Element {
        self.multiply(a, a)
    }

    /// The quotient by a nonzero `b`.
    pub fn divide(&self, a: &Element, b: &Element) -> Element {
        self.multiply(a, &self.inverse(b))
    }

    fn add_product(&self, sum: &mut [Integer], a: &[Integer], b: &[Integer]) {
        let (a, b) = (trimmed(a), trimmed(b));
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        match (short, self.level_holding(long.len()).step()) {
            ([], _) => {}
            ([_, _, ..], Some(step)) => step.add_product(sum, long, short),
            ([scalar, ..], _) => {
                let terms = sum.iter_mut().zip(long).filter(|(_, c)| !c.is_zero());
                terms.for_each(|(total, c)| *total += c * scalar);
            }
        }
    }

    /// The inverse of a nonzero element.
    pub fn inverse(&self, a: &Element) -> Element {
        assert!(!a.is_zero(), "division by zero in a number field");
        let Some(step) = self.level_holding(a.coordinates().len()).step() else {
            return Element::from(a.denominator().clone()).divided(&a.coordinates()[0]);
        };
        let (base, width) = (&step.base, step.base.degree());
        if step.degree() == 2 {
            let conjugate = a.part(0, width) - &a.part(1, width).shifted(width);
            return self.divide(&conjugate, &self.multiply(a, &conjugate));
        }
        // Euclid's algorithm, keeping `multiplier`·a = `remainder` at θ.
        let parts = (0..a.coordinates().len().div_ceil(width)).map(|i| a.part(i, width));
        let mut before = (step.polynomial(), Element::default());
        let (mut remainder, mut multiplier) = (parts.collect::<Vec<_>>(), Element::from(1));
        loop {
            let scale = base.inverse(remainder.last().expect("the step is irreducible"));
            multiplier = self.multiply(&multiplier, &scale);
            if remainder.len() == 1 {
                return multiplier;
            }
            remainder = polynomial::scaled(base, &remainder, &scale);
            let (quotient, rest) = polynomial::divide(base, before.0, &remainder);
            let quotient = polynomial::evaluate(self, &quotient, &step.generator());
            let next = before.1 - &self.multiply(&quotient, &multiplier);
            before = (remainder, multiplier);
            (remainder, multiplier) = (rest, next);
        }
    }
}

impl Step {
    fn add_product(&self, sum: &mut [Integer], a: &[Integer], b: &[Integer]) {
        let (width, m) = (self.base.degree(), self.degree());
        let blocks = a.len().div_ceil(width) + b.len().div_ceil(width) - 1;
        // The coefficients of θ^m and above, until the relation folds them back.
        let mut high = zeros(blocks.saturating_sub(m) * width);
        let mut add = |high: &mut [Integer], power: usize, x: &[Integer], y: &[Integer]| {
            let target = match power.checked_sub(m) {
                None => &mut sum[power * width..],
                Some(excess) => &mut high[excess * width..],
            };
            self.base.add_product(target, x, y);
        };
        for (i, x) in a.chunks(width).enumerate() {
            for (j, y) in b.chunks(width).enumerate() {
                add(&mut high, i + j, x, y);
            }
        }
        for excess in (0..blocks.saturating_sub(m)).rev() {
            let (lower, top) = high.split_at_mut(excess * width);
            for (i, c) in self
                .relation
                .iter()
                .enumerate()
                .filter(|(_, c)| !c.is_zero())
            {
                add(lower, excess + i, &top[..width], c.coordinates());
            }
        }
    }
}
