//! An order of F(θ) for a cubic step, whose index in the maximal one has a bound that does not depend
//! on θ.
//!
//! Shift θ to γ with γ³ + aγ + b = 0, and let O be the maximal order of F. Where all three conjugates of
//! γ are close at a prime, γ is divisible by it. Where two are close, the same is true of
//! η = 6aγ² - 9bγ + 4a², which is √Δ times the difference of the other two, and so has the equation
//! η³ + 3aΔ·η ± Δ² = 0. [`local`] divides both as far as they go, to γ₀ and η₀.
//!
//! If γ₀ is primitive modulo O in a cubic ring R, then every lattice between O\[γ₀\] and R is a ring.
//! Away from 3, R can be the maximal order, and at 3 it can be O + δ times that order, for a divisor
//! δ of 3. So O\[γ₀\] + 3η₀·O is an order. If (γ ± 1)/3 is integral, its trace is a unit above 3, so it is
//! primitive there and the factor 3 is not needed. Over Z, either that or γ₀ is primitive.

use rug::ops::Pow;
use rug::{Complete, Integer};

use super::conjugates::{Conjugates, Shape};
use super::integers::Integers;
use super::local::{self, Equation};
use super::obstacle::Attempt;
use super::order::Order;
use super::overlattice::LocalVector;
use super::ring::{Large, ResidueRing};
use super::table::MultiplicationTable;
use super::word::Word;
use crate::arith::integer::{remove_prime, zeros};
use crate::tower::{Element, Step};

/// γ³ + aγ + b = 0, for γ = (times·θ - shift)/divisor.
pub(super) struct Cubic {
    /// Coordinates in O.
    a: Vec<Integer>,
    b: Vec<Integer>,
    times: i32,
    shift: Vec<Integer>,
    divisor: Integer,
}

impl Cubic {
    pub fn new(below: &Order, step: &Step, primes: &[Integer]) -> Attempt<Self> {
        let (base, [r0, r1, r2]) = (&step.base, [0, 1, 2].map(|i| step.relation[i].clone()));
        let (a, b, times) = match r2.is_zero() {
            true => (-r1, -r0, 1),
            false => {
                let square = base.square(&r2);
                let middle = square.clone().times(2) + &r1.clone().times(9);
                let b = base.multiply(&r2, &middle) + &r0.times(27);
                ((square + &r1.times(3)).times(-3), -b, 3)
            }
        };
        let in_order = |x: &Element| below.coordinates_of(base, x.coordinates());
        let (mut a, mut b) = (in_order(&a)?, in_order(&b)?);
        let divisor = remove_rational_factor(&mut a, &mut b, primes);
        Ok(Self {
            a,
            b,
            times,
            shift: in_order(&r2)?,
            divisor,
        })
    }

    /// The conjugates of γ, from those of θ and of the basis of O.
    pub fn root(
        &self,
        shape: Shape,
        theta: &Conjugates,
        lower: &[Conjugates],
    ) -> Attempt<Conjugates> {
        let shift = shape.combination(&self.shift, lower)?;
        let multiple = shape.combination(&[self.times.into(), -1.0], [theta, &shift])?;
        shape.quotient(&multiple, &self.divisor)
    }

    /// Whether (γ - k)/3 is integral, for k = ±1.
    fn is_congruent_to(&self, table: &MultiplicationTable, k: i32) -> bool {
        let mut coordinates = self.a.iter().zip(&self.b).zip(&table.one);
        coordinates.all(|((a, b), one)| {
            let [a, b, one] = [a, b, one].map(|c| c.mod_u(27) as i32);
            (3 * one + a) % 9 == 0 && (k * (one + a) + b) % 27 == 0
        })
    }

    /// For each prime, what the order adds to O + Oγ + Oγ².
    pub fn fractions(
        &self,
        table: &MultiplicationTable,
        step: &Step,
        primes: &[Integer],
    ) -> Vec<Vec<LocalVector>> {
        let (a, b) = (&self.a, &self.b);
        let square = table.product(a, a);
        let terms = table
            .product(&square, a)
            .into_iter()
            .zip(table.product(b, b));
        let delta = Vec::from_iter(terms.map(|(cube, square)| cube * -4 - square * 27));
        let (mut eta_a, mut eta_b) = (
            scaled(&table.product(a, &delta), 3),
            table.product(&delta, &delta),
        );
        let divisor = remove_rational_factor(&mut eta_a, &mut eta_b, primes);
        let third = [1, -1]
            .into_iter()
            .find(|&k| self.is_congruent_to(table, k));
        let spare = if third.is_some() || a.len() == 1 {
            1
        } else {
            3
        };
        let eta = [(&square, 4), (b, -9), (a, 6)].map(|(x, c)| scaled(x, c * spare));
        let zero = zeros(a.len());

        let at = |p: &Integer| {
            let wild = local::if_wild(&step.base, p);
            let mut list = Vec::new();
            if matches!(&delta[..], [delta] if !delta.is_divisible(&p.square_ref().complete())) {
                return list;
            }
            // Over Z the rational factors were all there is to divide.
            let divisions = |a, b| match table.degree() {
                1 => Vec::new(),
                _ => local::generators(table, Equation::Cubic(a, b), p, wild),
            };
            for u in divisions(a, b) {
                let numerator = u.numerator.into_large();
                let square = table.product(&numerator, &numerator);
                let denominator = u.denominator.square_ref().complete();
                list.extend(multiples(table, [&zero, &numerator, &zero], &u.denominator));
                list.extend(multiples(table, [&zero, &zero, &square], &denominator));
            }
            if let Some(k) = third.filter(|_| *p == 3) {
                let [minus, twice] = [-k, -2 * k].map(|c| scaled(&table.one, c));
                list.extend(multiples(table, [&minus, &table.one, &zero], p));
                list.extend(multiples(
                    table,
                    [&table.one, &twice, &table.one],
                    &9.into(),
                ));
            }
            let rational = p.pow(remove_prime(&mut divisor.clone(), p)).complete();
            if rational != 1 {
                list.extend(multiples(table, eta.each_ref(), &rational));
            }
            for u in divisions(&eta_a, &eta_b) {
                let numerator = u.numerator.into_large();
                let parts = eta.each_ref().map(|c| table.product(c, &numerator));
                list.extend(multiples(
                    table,
                    parts.each_ref(),
                    &(u.denominator * &rational),
                ));
            }
            list
        };
        primes.iter().map(at).collect()
    }
}

fn scaled(x: &[Integer], factor: i32) -> Vec<Integer> {
    x.iter().map(|c| (c * factor).complete()).collect()
}

/// The basis of O times the element with these coefficients of 1, γ and γ², over a denominator.
fn multiples(
    table: &MultiplicationTable,
    parts: [&Vec<Integer>; 3],
    denominator: &Integer,
) -> Vec<LocalVector> {
    fn over<R: ResidueRing>(
        ring: &R,
        table: &MultiplicationTable,
        parts: [&Vec<Integer>; 3],
    ) -> Vec<Integers> {
        let (n, matrices) = (
            table.degree(),
            parts.map(|x| table.matrix(ring, &ring.residues(x))),
        );
        let row = |i: usize| {
            matrices
                .each_ref()
                .map(|matrix| &matrix[i * n..][..n])
                .concat()
        };
        (0..n).map(|i| R::lift_all(row(i))).collect()
    }
    let numerators = match Word::new(denominator) {
        Some(ring) => over(&ring, table, parts),
        None => over(&Large(denominator.clone()), table, parts),
    };
    let fraction = |numerator| LocalVector {
        numerator,
        denominator: denominator.clone(),
        tag: 0,
    };
    numerators.into_iter().map(fraction).collect()
}

/// Divides a by c² and b by c³, for the largest product c of `primes` that allows it; and returns c.
fn remove_rational_factor(a: &mut [Integer], b: &mut [Integer], primes: &[Integer]) -> Integer {
    let content = |x: &[Integer]| x.iter().fold(Integer::new(), |gcd, c| gcd.gcd(c));
    let (mut in_a, mut in_b, mut factor) = (content(a), content(b), Integer::from(1));
    for p in primes.iter() {
        if in_a.is_divisible(p) && in_b.is_divisible(p) {
            let most = remove_prime(&mut in_b, p) / 3;
            let exponent = match in_a.is_zero() {
                true => most,
                false => most.min(remove_prime(&mut in_a, p) / 2),
            };
            factor *= p.pow(exponent).complete();
        }
    }
    for (x, weight) in [(a, 2), (b, 3)] {
        let power = (&factor).pow(weight).complete();
        x.iter_mut().for_each(|c| c.div_exact_mut(&power));
    }
    factor
}
