//! A finite group of points over the field, kept as their reductions at some places.

use std::collections::BTreeSet;

use super::place::{Place, Residue};
use super::{FieldCurve, FieldError, FieldTorsion, Point};
use crate::TorsionGroup;

struct Member {
    /// How many times each of the group's generators is in it.
    word: Vec<u32>,
    /// One for each place.
    residues: Vec<Residue>,
}

pub(super) struct Subgroup<'a> {
    curve: &'a FieldCurve,
    places: &'a [Place],
    generators: Vec<Point>,
    members: Vec<Member>,
}

impl<'a> Subgroup<'a> {
    pub fn trivial(curve: &'a FieldCurve, places: &'a [Place]) -> Self {
        let zero = Member {
            word: Vec::new(),
            residues: vec![None; places.len()],
        };
        Self {
            curve,
            places,
            generators: Vec::new(),
            members: vec![zero],
        }
    }

    pub fn order(&self) -> u64 {
        self.members.len() as u64
    }

    /// The reductions of the members at one place.
    pub fn at(&self, place: usize) -> BTreeSet<Residue> {
        self.members.iter().map(|m| m.residues[place]).collect()
    }

    /// All the reductions of the member with this reduction at the first place.
    pub fn residues_of(&self, first: Residue) -> Option<&[Residue]> {
        let member = self.members.iter().find(|m| m.residues[0] == first)?;
        Some(&member.residues)
    }

    /// Adds a point, after proving by exact arithmetic that it is a torsion point of the curve.
    pub fn adjoin(&mut self, point: &Point) -> Result<(), FieldError> {
        let Point::Affine(x, y) = point else {
            return Ok(());
        };
        if !self.curve.contains(point) {
            return Err(FieldError::NotTorsion);
        }
        let short = self.curve.to_short(x, y);
        let step: Vec<Residue> = self.places.iter().map(|at| at.reduce(&short)).collect();
        let order = self.places[0].order(step[0]);
        // Unequal orders spare the exact multiple of a point of infinite order, which is huge.
        let mut orders = self.places.iter().zip(&step).map(|(at, &r)| at.order(r));
        if orders.any(|other| other != order || other == 1)
            || self.curve.multiple(point, order as u32) != Point::Zero
        {
            return Err(FieldError::NotTorsion);
        }
        self.generators.push(point.clone());
        self.members.iter_mut().for_each(|m| m.word.push(0));
        let (old, size) = (self.at(0), self.members.len());
        // Each coset is the one before it plus the point.
        for i in 0.. {
            let from = &self.members[i];
            let terms = self.places.iter().zip(from.residues.iter().zip(&step));
            let residues: Vec<Residue> = terms.map(|(at, (&r, &s))| at.add(r, s)).collect();
            if i % size == 0 && old.contains(&residues[0]) {
                break;
            }
            let mut word = from.word.clone();
            word[self.generators.len() - 1] += 1;
            self.members.push(Member { word, residues });
        }
        Ok(())
    }

    /// The invariants, with a point for each.
    pub fn structure(&self) -> FieldTorsion {
        let place = &self.places[0];
        let orders: Vec<u64> = (self.members.iter().map(|m| place.order(m.residues[0]))).collect();
        let of_order = |n| (self.members.iter().zip(&orders)).filter(move |(_, o)| **o == n);
        let multiples = |member: &Member, n: u64| -> BTreeSet<Residue> {
            (1..n)
                .map(|k| place.multiple(member.residues[0], k))
                .collect()
        };
        let n = orders.iter().copied().max().unwrap_or(1);
        let m = self.order() / n;
        let (large, _) = of_order(n).next().expect("the exponent is an order");
        let cyclic = multiples(large, n);
        let (small, _) = (of_order(m)
            .find(|(member, _)| multiples(member, m).is_disjoint(&cyclic)))
        .expect("a cyclic subgroup of the largest order has a complement");
        let generators = [(small, m), (large, n)].into_iter().filter(|g| g.1 > 1);
        FieldTorsion {
            group: TorsionGroup::new(m as u32, n as u32),
            generators: generators.map(|(member, _)| self.point(member)).collect(),
        }
    }

    fn point(&self, member: &Member) -> Point {
        let terms = self.generators.iter().zip(&member.word);
        terms.fold(Point::Zero, |sum, (generator, &times)| {
            self.curve.add(&sum, &self.curve.multiple(generator, times))
        })
    }
}
