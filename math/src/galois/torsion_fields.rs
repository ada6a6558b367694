//! The degrees and groups of primitive torsion growth, from the image alone.
//!
//! The primitive fields are the Q(T), for the finite groups T that hold all the torsion over Q(T); and
//! two are isomorphic exactly when their groups are conjugate. Each is reached from Q by adding one
//! point at a time, whose multiple by a prime is already there, and then all that its stabiliser fixes.
//!
//! At a prime ℓ where the image is large, SL₂ is transitive on the points of order ℓ over any field of the
//! other primes. So each such field gives exactly one more, with ℓ² - 1 times its degree. Two independent
//! points, or one of order ℓ², would need degree 48 for ℓ = 3, and 480 for any other.

use super::action::{Action, Element};
use super::group::{Matrix, Orbit, Vector};
use super::lattice::Lattice;
use crate::TorsionGroup;
use crate::growth::{Degrees, Growth, GrowthField};

/// A field on the way.
struct Field {
    /// Its Galois group.
    stabiliser: Vec<Element>,
    degree: u32,
    /// By part.
    torsion: Vec<Lattice>,
    /// The parts at which it may gain points in a wanted degree.
    open_parts: Vec<usize>,
}

/// The generators of `action` give its whole group, which has no point of full order in a wanted degree.
/// The `large` primes are those that give only points of prime order.
pub(super) fn growth(action: &Action, large: &[u64], degrees: Degrees) -> Growth {
    let mut rationals = Field {
        stabiliser: action.generators.clone(),
        degree: 1,
        torsion: action.parts.iter().map(Lattice::nothing).collect(),
        open_parts: (0..action.parts.len()).collect(),
    };
    rationals.saturate(action);
    // By degree, the torsion of each field so far and of its conjugates.
    let mut seen = vec![Vec::<Vec<Lattice>>::new(); degrees.largest() as usize + 1];
    let (mut pending, mut found) = (vec![rationals], Vec::new());
    while let Some(mut field) = pending.pop() {
        found.push((field.degree, field.group(action)));
        for (position, orbit) in field.extensions(action, degrees) {
            let (degree, point) = (field.degree * orbit.size() as u32, orbit.points[0]);
            let holds = |torsion: &Vec<Lattice>| {
                let mut pairs = torsion.iter().zip(&field.torsion);
                torsion[position].contains(point) && pairs.all(|(t, own)| t.includes(own))
            };
            if seen[degree as usize].iter().any(holds) {
                continue;
            }
            let mut larger = Field {
                stabiliser: orbit.stabiliser(action, &field.stabiliser),
                degree,
                torsion: field.torsion.clone(),
                open_parts: field.open_parts.clone(),
            };
            larger.torsion[position] = field.torsion[position].with(point);
            larger.saturate(action);
            seen[degree as usize].extend(larger.conjugates(action));
            pending.push(larger);
        }
    }
    for &l in large {
        let (factor, cyclic) = ((l * l - 1) as u32, TorsionGroup::new(1, l as u32));
        let more = found
            .iter()
            .map(|&(degree, group)| (degree * factor, group.plus(cyclic)));
        found.extend(Vec::from_iter(
            more.filter(|(degree, _)| degrees.contains(*degree)),
        ));
    }
    let fields = found[1..]
        .iter()
        .map(|&(degree, group)| GrowthField::new(degree, group));
    let mut fields = Vec::from_iter(fields);
    fields.sort_unstable();
    Growth::new(found[0].1, fields)
}

impl Field {
    /// Adds all the points that its Galois group fixes.
    fn saturate(&mut self, action: &Action) {
        for &position in &self.open_parts {
            let (part, torsion) = (&action.parts[position], &mut self.torsion[position]);
            let is_fixed = |v: &Vector| {
                let mut elements = self.stabiliser.iter();
                elements.all(|g| part.ring.apply(&g[position], v) == *v)
            };
            while let Some(point) = torsion.divisions(part.prime).find(is_fixed) {
                *torsion = torsion.with(point);
            }
        }
    }

    fn group(&self, action: &Action) -> TorsionGroup {
        let pairs = self.torsion.iter().zip(&action.parts);
        pairs.fold(TorsionGroup::TRIVIAL, |sum, (t, part)| {
            sum.plus(t.group(part))
        })
    }

    /// For each extension by one point, its part and its orbit. It closes the parts that have none.
    fn extensions(&mut self, action: &Action, degrees: Degrees) -> Vec<(usize, Orbit<Vector>)> {
        let (most, mut extensions) = ((degrees.largest() / self.degree) as usize, Vec::new());
        if most < 2 {
            return extensions;
        }
        self.open_parts.retain(|&position| {
            let (l, torsion) = (action.parts[position].prime, self.torsion[position]);
            let (mut is_done, before) = (vec![false; l as usize + 1], extensions.len());
            let mut left = is_done.len();
            for (direction, point) in torsion.divisions(l).enumerate() {
                if is_done[direction] {
                    continue;
                }
                let orbit = action.orbit(&self.stabiliser, position, point, most);
                for &conjugate in &orbit.points {
                    let done = &mut is_done[torsion.direction(conjugate, l) as usize];
                    left -= usize::from(!std::mem::replace(done, true));
                    if left == 0 {
                        break;
                    }
                }
                if degrees.contains(self.degree * orbit.size() as u32) {
                    extensions.push((position, orbit));
                }
            }
            extensions.len() > before
        });
        extensions
    }

    fn conjugates(&self, action: &Action) -> Vec<Vec<Lattice>> {
        let pairs = self.torsion.iter().zip(&action.parts);
        let exponents = Vec::from_iter(pairs.map(|(t, part)| t.group(part).exponent()));
        // What is scalar modulo the group's exponent fixes every conjugate.
        let is_scalar = |(m, &n): (&Matrix, &u32)| {
            let n = u64::from(n);
            n == 1 || (m[1].is_multiple_of(n) && m[2].is_multiple_of(n) && m[0] % n == m[3] % n)
        };
        let moves = |g: &&Element| !g.iter().zip(&exponents).all(is_scalar);
        let movers = Vec::from_iter(action.generators.iter().filter(moves));
        let act = |i: usize, torsion: &Vec<Lattice>| {
            let triples = torsion.iter().zip(&**movers[i]).zip(&action.parts);
            triples.map(|((t, g), part)| t.moved(g, part)).collect()
        };
        Orbit::new(movers.len(), self.torsion.clone(), act).points
    }
}
