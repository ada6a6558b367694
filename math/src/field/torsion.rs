//! The torsion subgroup of a curve over a number field.
//!
//! The group injects into the points modulo each place, so its order divides their counts. A known
//! subgroup G is the whole ℓ-part unless some Q outside G has ℓQ in G. Such a Q reduces to a point
//! of the same kind at every place, which excludes most candidates at the first place. Each one
//! left is lifted p-adically, and is then either found in the field or proved not to lie in it.

use std::collections::BTreeSet;

use super::lift::Lifter;
use super::place::{Place, Residue, next_places};
use super::subgroup::Subgroup;
use super::{FieldCurve, FieldError, Point};
use crate::TorsionGroup;
use crate::small::{factor, gcd};

/// How many primes to reduce at, and how many places to take above each. Only the speed depends
/// on these.
const PRIMES: usize = 16;
const PLACES_A_PRIME: usize = 2;

/// The torsion subgroup of a [`FieldCurve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldTorsion {
    /// Its structure.
    pub group: TorsionGroup,
    /// Independent points whose orders are the group's invariants, smallest first.
    pub generators: Vec<Point>,
}

impl FieldCurve {
    /// The whole torsion subgroup over the curve's field. The result is unconditional.
    pub fn torsion(&self) -> Result<FieldTorsion, FieldError> {
        self.torsion_containing(&[])
    }

    /// The same group, found faster from some of its points. They are checked, not trusted.
    pub fn torsion_containing(&self, known: &[Point]) -> Result<FieldTorsion, FieldError> {
        let (places, bound) = self.places()?;
        let mut group = Subgroup::trivial(self, &places);
        for point in known {
            group.adjoin(point)?;
        }
        let mut lifter = None;
        for (prime, _) in factor(bound / group.order()) {
            let parts: Vec<_> = places.iter().map(|at| at.primary_part(prime)).collect();
            let mut excluded = BTreeSet::new();
            while bound.is_multiple_of(group.order() * prime) {
                let Some(residue) = candidate(&group, &places, &parts, prime, &excluded) else {
                    break;
                };
                let lifter = match &mut lifter {
                    Some(lifter) => lifter,
                    empty => empty.insert(Lifter::new(self, &places[0], bound)?),
                };
                let point = lifter.lift(residue, places[0].order(Some(residue)));
                if point.is_none_or(|point| group.adjoin(&point).is_err()) {
                    // These generate the same group as the candidate does, together with G.
                    let members = group.at(0);
                    for k in 1..prime {
                        let multiple = places[0].multiple(Some(residue), k);
                        excluded.extend(members.iter().map(|&m| places[0].add(m, multiple)));
                    }
                }
            }
        }
        Ok(group.structure())
    }

    /// A multiple of the order of the torsion subgroup, from counts of points.
    pub(crate) fn torsion_bound(&self) -> Result<u64, FieldError> {
        Ok(self.places()?.1)
    }

    /// Some places, and the gcd of their counts. The first one's prime does not divide the gcd.
    fn places(&self) -> Result<(Vec<Place>, u64), FieldError> {
        let model = self.short_model();
        let (mut places, mut bound, mut prime) = (Vec::new(), 0, 3);
        for primes in 1.. {
            for place in next_places(&model, prime, PLACES_A_PRIME)? {
                (bound, prime) = (gcd(bound, place.count), place.p.get());
                places.push(place);
            }
            let can_lift = |place: &Place| !bound.is_multiple_of(place.p.get().into());
            if let Some(first) = places.iter().position(can_lift)
                && (bound == 1 || primes >= PRIMES)
            {
                places.swap(0, first);
                break;
            }
        }
        Ok((places, bound))
    }
}

/// A point Q at the first place, outside G and `excluded`, such that ℓQ is in G and is ℓ times a
/// point outside G at every place. `parts` holds the ℓ-primary points of each place.
fn candidate(
    group: &Subgroup,
    places: &[Place],
    parts: &[BTreeSet<Residue>],
    prime: u64,
    excluded: &BTreeSet<Residue>,
) -> Option<(u64, u64)> {
    let outside = |i: usize| parts[i].difference(&group.at(i)).copied().collect();
    let outside: Vec<Vec<Residue>> = (0..places.len()).map(outside).collect();
    let images: Vec<BTreeSet<Residue>> = (places.iter().zip(&outside))
        .map(|(at, points)| points.iter().map(|&q| at.multiple(q, prime)).collect())
        .collect();
    let survives = |q: &Residue| {
        let residues = group.residues_of(places[0].multiple(*q, prime));
        residues.is_some_and(|all| all.iter().zip(&images).all(|(r, image)| image.contains(r)))
    };
    let fresh = outside[0].iter().copied().filter(|q| !excluded.contains(q));
    fresh.into_iter().find(survives).flatten()
}
