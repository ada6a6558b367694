//! A curve's reductions at primes of degree one.
//!
//! A simple root of the field's polynomial modulo p ≥ 5 embeds the field in Q_p. Where the curve
//! has good reduction, all its torsion injects into the points over F_p.

use std::collections::BTreeSet;

use ecgrid_pari::fields;
use rug::Integer;

use super::{Element, FieldError};
use crate::modular::Modulus;

/// A point of the short model over F_p; `None` is the point at infinity.
pub(super) type Residue = Option<(u64, u64)>;

pub(super) struct Place {
    pub p: Modulus,
    /// The residue of a.
    pub root: u64,
    a: u64,
    b: u64,
    /// A square root of each residue, and 0 where there is none.
    square_roots: Vec<u32>,
    /// The number of points.
    pub count: u64,
}

/// The places of good reduction above the next prime after `after` that has any, at most `most`.
pub(super) fn next_places(
    model: &[Element; 2],
    mut after: u32,
    most: usize,
) -> Result<Vec<Place>, FieldError> {
    loop {
        let (p, roots) = fields::next_simple_roots(model[0].field().polynomial(), after)?;
        let too_large = || FieldError::Failed("no small prime of good reduction".into());
        let p = p.to_u32().and_then(Modulus::new).ok_or_else(too_large)?;
        let place = |root: &Integer| Place::new(model, p, p.residue(root));
        let places: Vec<Place> = roots.iter().filter_map(place).take(most).collect();
        if !places.is_empty() {
            return Ok(places);
        }
        after = p.get();
    }
}

fn residue(p: &Modulus, root: u64, element: &Element) -> Option<u64> {
    let step = |value: u64, c: &Integer| p.reduce(value * root + p.residue(c));
    let top = element.numerator().iter().rev().fold(0, step);
    let bottom = p.residue(element.denominator());
    (bottom != 0).then(|| p.reduce(top * p.inverse(bottom)))
}

impl Place {
    fn new([a, b]: &[Element; 2], p: Modulus, root: u64) -> Option<Self> {
        let (a, b) = (residue(&p, root, a)?, residue(&p, root, b)?);
        if p.reduce(4 * p.reduce(a * a) * a + 27 * b * b) == 0 {
            return None;
        }
        let mut square_roots = vec![0; p.get() as usize];
        for y in 1..=p.get() / 2 {
            square_roots[p.reduce(u64::from(y) * u64::from(y)) as usize] = y;
        }
        let mut place = Self {
            p,
            root,
            a,
            b,
            square_roots,
            count: 0,
        };
        let above = |(_, y)| if y == 0 { 1 } else { 2 };
        place.count = 1 + place.points_up_to_sign().map(above).sum::<u64>();
        Some(place)
    }

    fn points_up_to_sign(&self) -> impl Iterator<Item = (u64, u64)> {
        (0..u64::from(self.p.get())).filter_map(|x| {
            let value = self.p.reduce(self.p.reduce(x * x + self.a) * x + self.b);
            let y = self.square_roots[value as usize];
            (y != 0 || value == 0).then_some((x, y.into()))
        })
    }

    /// The reduction of a point of the short model, unless p divides a denominator. That never
    /// happens to a torsion point, since Z[a] is maximal at p.
    pub fn reduce(&self, [x, y]: &[Element; 2]) -> Option<(u64, u64)> {
        residue(&self.p, self.root, x).zip(residue(&self.p, self.root, y))
    }

    pub fn add(&self, first: Residue, second: Residue) -> Residue {
        let (Some((x1, y1)), Some((x2, y2))) = (first, second) else {
            return first.or(second);
        };
        let p = &self.p;
        let (rise, run) = if x1 == x2 {
            (3 * x1 * x1 + self.a, y1 + y2)
        } else {
            (y2 + p.negate(y1), x2 + p.negate(x1))
        };
        let run = Some(p.reduce(run)).filter(|&run| run != 0)?;
        let slope = p.reduce(p.reduce(rise) * p.inverse(run));
        let x = p.reduce(slope * slope + p.negate(x1) + p.negate(x2));
        Some((x, p.reduce(slope * (x1 + p.negate(x)) + p.negate(y1))))
    }

    pub fn multiple(&self, point: Residue, n: u64) -> Residue {
        let bits = (0..u64::BITS - n.leading_zeros()).rev();
        bits.fold(None, |sum, bit| {
            self.add(self.add(sum, sum), point.filter(|_| n >> bit & 1 == 1))
        })
    }

    pub fn order(&self, point: Residue) -> u64 {
        let mut order = self.count;
        for (prime, _) in crate::small::factor(self.count) {
            while order.is_multiple_of(prime) && self.multiple(point, order / prime).is_none() {
                order /= prime;
            }
        }
        order
    }

    /// The points whose order is a power of `prime`.
    pub fn primary_part(&self, prime: u64) -> BTreeSet<Residue> {
        let mut cofactor = self.count;
        while cofactor.is_multiple_of(prime) {
            cofactor /= prime;
        }
        let mut group = BTreeSet::from([None]);
        let mut points = self.points_up_to_sign();
        while (group.len() as u64) < self.count / cofactor {
            let step = self.multiple(points.next(), cofactor);
            let (old, mut shift) = (group.clone(), step);
            while !old.contains(&shift) {
                group.extend(old.iter().map(|&member| self.add(member, shift)));
                shift = self.add(shift, step);
            }
        }
        group
    }
}
