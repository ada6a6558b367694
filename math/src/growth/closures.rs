//! The polynomials of the latest fields Q(E\[2\]) of degree 6.
//!
//! Such a field is the Galois closure of the cubic field of a point of order 2, so its canonical
//! polynomial depends only on that of the cubic field. Curves of one conductor often share it,
//! though their towers differ.

use std::collections::VecDeque;

use rug::Integer;

use super::answer::GrowthField;
use super::candidates::Candidate;
use crate::TorsionGroup;

const KEPT: usize = 64;

/// Pairs of a cubic and the polynomial of its closure.
#[derive(Default)]
pub(super) struct Closures(VecDeque<[Vec<Integer>; 2]>);

impl Closures {
    /// The cubic whose closure the field of `candidate` is, if it is among those `named` so far.
    ///
    /// Over a cubic field the torsion can gain a point of order 2 only if Q has none. If it gains just
    /// one, the three together generate the closure, which has degree 6.
    pub fn cubic_under<'a>(
        candidate: &Candidate,
        ground: &Candidate,
        mut named: impl Iterator<Item = &'a GrowthField>,
    ) -> Option<&'a [Integer]> {
        let rank = |group: TorsionGroup| group.pair().iter().filter(|&&n| n % 2 == 0).count();
        let is_over_q = ground.field.degree() == 1 && rank(ground.group) == 0;
        if !is_over_q || candidate.field.degree() != 6 || rank(candidate.group) < 2 {
            return None;
        }
        let cubic = named.find(|field| field.degree == 3 && rank(field.torsion) == 1)?;
        cubic.polynomial.as_deref()
    }

    pub fn get(&self, cubic: &[Integer]) -> Option<&Vec<Integer>> {
        let known = self.0.iter().rev().find(|[other, _]| other == cubic);
        known.map(|[_, sextic]| sextic)
    }

    pub fn insert(&mut self, cubic: &[Integer], sextic: &[Integer]) {
        self.0.push_back([cubic.to_vec(), sextic.to_vec()]);
        if self.0.len() > KEPT {
            self.0.pop_front();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::Curve;
    use crate::growth::{Degrees, Fields, Solver};

    /// Many of these curves share a cubic field. Some have a cyclic one, or other fields of degree 6.
    #[test]
    fn a_solver_that_remembers_closures_agrees_with_a_new_one() {
        let new = || Solver::new(Degrees::up_to(6).unwrap(), Fields::Canonical);
        let (mut solver, mut cubics, mut repeats) = (new(), BTreeSet::new(), 0);
        for code in 0..600 {
            let ainvs = [
                code % 2,
                code / 2 % 3 - 1,
                code / 6 % 2,
                code / 12 % 7 - 3,
                code / 84 - 3,
            ];
            let Ok(curve) = Curve::new(ainvs.map(Into::into)) else {
                continue;
            };
            let fields = solver.growth(&curve).unwrap().fields;
            assert_eq!(fields, new().growth(&curve).unwrap().fields, "{ainvs:?}");
            let cubic = fields.into_iter().find(|field| field.degree == 3);
            repeats += usize::from(cubic.is_some_and(|field| !cubics.insert(field.polynomial)));
        }
        assert!(repeats > 50);
    }
}
