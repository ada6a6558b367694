//! Polynomials over Z, as lists of coefficients with the constant first.

use std::fmt::{Display, Write};

use rug::ops::RemRounding;
use rug::{Complete, Integer, Rational};

use crate::arith::integer::zeros;

/// The numerators over the least common denominator, and that denominator.
pub(crate) fn over_common_denominator(values: &[Rational]) -> (Vec<Integer>, Integer) {
    let common = (values.iter()).fold(Integer::from(1), |d, c| d.lcm(c.denom()));
    let scaled = |c: &Rational| match c.denom() == &common {
        true => c.numer().clone(),
        false => common.div_exact_ref(c.denom()).complete() * c.numer(),
    };
    (values.iter().map(scaled).collect(), common)
}

/// Drops the leading zeros.
pub fn trim<C: PartialEq<u64>>(polynomial: &mut Vec<C>) {
    while polynomial.pop_if(|c| *c == 0).is_some() {}
}

/// The multiple with coprime coefficients and a positive leading one.
pub(crate) fn primitive(mut polynomial: Vec<Integer>) -> Vec<Integer> {
    trim(&mut polynomial);
    let mut content = (polynomial.iter()).fold(Integer::new(), |g, c| g.gcd(c));
    if polynomial.last().is_some_and(Integer::is_negative) {
        content = -content;
    }
    (polynomial.iter_mut()).for_each(|c| c.div_exact_mut(&content));
    polynomial
}

/// The primitive polynomial whose roots are `scale` times those of `f`.
pub(crate) fn with_scaled_roots(f: &[Integer], scale: &Integer) -> Vec<Integer> {
    let (mut scaled, mut power) = (f.to_vec(), Integer::from(1));
    for c in scaled.iter_mut().rev().skip(1) {
        power *= scale;
        *c *= &power;
    }
    primitive(scaled)
}

/// Makes f(x) into ±f(-x), with the same leading coefficient.
pub(crate) fn negate_roots(f: &mut [Integer]) {
    f.iter_mut().rev().skip(1).step_by(2).for_each(|c| *c *= -1);
}

/// f(x + r)
pub(crate) fn shifted(f: &[Integer], r: &Integer) -> Vec<Integer> {
    let mut g = f.to_vec();
    for start in 0..if r.is_zero() { 0 } else { g.len() - 1 } {
        for i in (start..g.len() - 1).rev() {
            let (low, high) = g.split_at_mut(i + 1);
            low[i] += &high[0] * r;
        }
    }
    g
}

/// The sum of the absolute values of the coefficients.
pub(crate) fn length(f: &[Integer]) -> Integer {
    f.iter().map(|c| c.clone().abs()).sum()
}

/// Every root of `f` is below 2 to this power (Fujiwara's bound).
pub(crate) fn root_bound_bits(f: &[Integer]) -> u32 {
    let lead = f[f.len() - 1].significant_bits() - 1;
    let terms = f.iter().rev().zip(0..).skip(1);
    let sizes = terms.map(|(c, k)| c.significant_bits().saturating_sub(lead).div_ceil(k));
    sizes.max().unwrap_or(0) + 1
}

pub(crate) fn derivative(f: &[Integer]) -> Vec<Integer> {
    let terms = f.iter().enumerate().skip(1);
    terms.map(|(i, c)| (c * i).complete()).collect()
}

/// f(x), reduced by `modulus` but of either sign.
pub(crate) fn value_modulo(f: &[Integer], x: &Integer, modulus: &Integer) -> Integer {
    let step = |value: Integer, c| (value * x + c) % modulus;
    f.iter().rev().fold(Integer::new(), step)
}

/// The least residue of top(x) / bottom, unless `bottom` has no inverse.
pub(crate) fn quotient_modulo(
    top: &[Integer],
    bottom: &Integer,
    x: &Integer,
    modulus: &Integer,
) -> Option<Integer> {
    let mut value = value_modulo(top, x, modulus);
    if *bottom != 1 {
        value *= bottom.invert_ref(modulus)?.complete();
    }
    Some(value.rem_euc(modulus))
}

/// f / g, if that is a polynomial over Z.
pub(crate) fn exact_quotient(mut f: Vec<Integer>, g: &[Integer]) -> Option<Vec<Integer>> {
    let mut quotient = zeros((f.len() + 1).checked_sub(g.len())?);
    for (i, term) in quotient.iter_mut().enumerate().rev() {
        *term = f[i + g.len() - 1].clone() / g.last()?;
        (f[i..].iter_mut().zip(g)).for_each(|(c, d)| *c -= &*term * d);
    }
    f.iter().all(|c| *c == 0).then_some(quotient)
}

/// The polynomial as gp, Sage and Magma read it: `x^3 - 2*x + 1`.
pub fn text<C: Display + PartialEq<u8>>(coefficients: &[C], variable: char) -> String {
    let mut text = String::new();
    for (power, coefficient) in coefficients
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| **c != 0)
    {
        let coefficient = coefficient.to_string();
        let size = coefficient.trim_start_matches('-');
        text += match (text.is_empty(), size.len() < coefficient.len()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        _ = match (power, size) {
            (0, _) => write!(text, "{size}"),
            (_, "1") => write!(text, "{variable}"),
            _ => write!(text, "{size}*{variable}"),
        };
        if power > 1 {
            _ = write!(text, "^{power}");
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// A polynomial in `a` over a positive denominator, as in `(a + 1)/2`.
pub(crate) fn fraction_text(top: &[Integer], bottom: &Integer) -> String {
    let numerator = text(top, 'a');
    match top.iter().filter(|c| **c != 0).count() {
        _ if *bottom == 1 => numerator,
        1 => format!("{numerator}/{bottom}"),
        _ => format!("({numerator})/{bottom}"),
    }
}

/// The element of a number field that has these coefficients, as it displays.
pub fn element_text(coefficients: &[Rational]) -> String {
    let (top, bottom) = over_common_denominator(coefficients);
    fraction_text(&top, &bottom)
}
