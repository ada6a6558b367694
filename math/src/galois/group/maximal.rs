//! The characters and the maximal subgroups of a soluble group, by linear algebra on its relations.
//!
//! A soluble group acts on the cosets of a maximal subgroup by affine maps of an irreducible module V,
//! which is one of its chief factors. So the subgroup is where a cocycle z with values in V vanishes,
//! and its conjugacy class is that of z in H¹(G, V). If V is trivial, z is a character.

use super::congruences::Solutions;
use super::matrix::{Matrices, Matrix};
use super::modules::{Module, lines};
use super::orbit::{Multiplication, Orbit};
use super::subgroup::{Subgroup, Word};

/// A homomorphism from a group to Z/n, for a prime power n.
#[derive(Clone, Debug)]
pub(crate) struct Character {
    pub modulus: u64,
    /// On the group's generators.
    pub values: Vec<u64>,
}

impl Character {
    /// The character of `group` that a function gives.
    pub fn new(group: &Subgroup, modulus: u64, value: impl Fn(&Matrix) -> u64) -> Self {
        let values = group.generators.iter().map(value).collect();
        Self { modulus, values }
    }

    /// The value at a member of its group.
    pub fn at(&self, group: &Subgroup, g: &Matrix) -> u64 {
        let terms = group.word(g).into_iter();
        terms.map(|(i, e)| self.values[i] * e).sum::<u64>() % self.modulus
    }

    /// This character of `group`, on a group that maps into it.
    pub fn pulled_back(&self, group: &Subgroup, to: &Subgroup) -> Self {
        Self::new(to, self.modulus, |g| {
            self.at(group, &group.ambient.import(&to.ambient, g))
        })
    }

    /// The kernel. If the character is onto, it takes the value i on the i-th coset.
    pub fn kernel(&self, group: &Subgroup) -> Split {
        let add = |i: usize, sum: &u64| (sum + self.values[i]) % self.modulus;
        let orbit = Orbit::new(self.values.len(), 0, add);
        let Split { subgroup, cosets } = Split::of(group, &orbit);
        let mut by_value = Vec::from_iter(orbit.points.iter().zip(cosets));
        by_value.sort_unstable();
        let cosets = by_value.into_iter().map(|(_, g)| g).collect();
        Split { subgroup, cosets }
    }
}

/// A subgroup, and one element of each of its left cosets in a larger group, starting with 1.
pub(crate) struct Split {
    pub subgroup: Subgroup,
    pub cosets: Vec<Matrix>,
}

impl Split {
    fn of<P: Eq>(group: &Subgroup, orbit: &Orbit<P>) -> Self {
        Self {
            subgroup: group.stabiliser(orbit),
            cosets: orbit.transversal(&group.ring(), &group.generators),
        }
    }
}

/// A group with its defining relations: the powers and the products of its generators, as words.
pub(crate) struct Presentation<'a> {
    group: &'a Subgroup,
    relations: Vec<[Word; 2]>,
    /// The pairs of generators that commute, whose relations are left out.
    commuting: Vec<[usize; 2]>,
}

impl<'a> Presentation<'a> {
    pub fn new(group: &'a Subgroup) -> Self {
        let (ring, mut relations, mut commuting) = (group.ring(), Vec::new(), Vec::new());
        for ((i, g), order) in group.generators.iter().enumerate().zip(group.step_orders()) {
            relations.push([vec![(i, order)], group.word(&ring.power(g, order))]);
            for (j, h) in group.generators[..i].iter().enumerate() {
                let product = ring.product(g, h);
                match product == ring.product(h, g) {
                    true => commuting.push([i, j]),
                    false => relations.push([vec![(i, 1), (j, 1)], group.word(&product)]),
                }
            }
        }
        Self {
            group,
            relations,
            commuting,
        }
    }

    /// Generators of the characters modulo a prime power. Those of low level come first.
    pub fn characters(&self, modulus: u64) -> Vec<Character> {
        let residues = Matrices::new(modulus);
        let mut solutions = Solutions::new(modulus, self.group.generators.len());
        let mut terms = Vec::new();
        for [left, right] in self.relations.iter().rev() {
            terms.clear();
            terms.extend(
                left.iter()
                    .map(|&(i, e)| (i, residues.negative(residues.residue(e)))),
            );
            terms.extend(right.iter().map(|&(i, e)| (i, residues.residue(e))));
            solutions.impose(&terms);
        }
        let character = |values| Character { modulus, values };
        solutions.generators.into_iter().map(character).collect()
    }

    /// The normal subgroups of prime index q that have the same determinants as the group.
    pub fn kernels(&self, q: u64, special: &Subgroup) -> Vec<Split> {
        let basis = Vec::from_iter(self.characters(q).into_iter().map(|c| c.values));
        let characters = combinations(q, &basis).map(|values| Character { modulus: q, values });
        let on_special =
            |c: &Character| special.generators.iter().any(|g| c.at(self.group, g) != 0);
        characters
            .filter(on_special)
            .map(|c| c.kernel(self.group))
            .collect()
    }

    /// A subgroup from each class of maximal subgroups that are not normal, some perhaps twice.
    ///
    /// Of a group at several primes, only those that map onto its image at each prime are sure to
    /// be listed. If the index of one is a power of q, it does not contain the kernel of the map to the
    /// image at q. So its module is a chief factor in that kernel, and lies in the top at another prime.
    pub fn complements(&self) -> Vec<Split> {
        let is_local = self.group.ambient.factors.len() == 1;
        let mut modules = Vec::new();
        for (l, layer) in Module::top_layers(self.group) {
            if is_local || l != layer.q {
                layer.split_into(&mut modules);
            }
        }
        // A group of prime power order has only trivial modules.
        let l = self.group.ambient.factors[0].prime();
        if is_local && self.group.step_orders().any(|q| q != l) {
            Module::adjoint(self.group, 0).split_into(&mut modules);
        }
        let classes = modules.iter().flat_map(|m| self.complements_for(m));
        classes.collect()
    }

    fn complements_for(&self, module: &Module) -> Vec<Split> {
        let (q, d, count) = (module.q, module.dimension, self.group.generators.len());
        let mut cocycles = Solutions::new(q, count * d);
        // Each class has one cocycle that vanishes at d places which determine a coboundary.
        let coboundary = |v: Vec<u64>| {
            let moved = (0..count).flat_map(|g| module.apply(g, &v));
            moved
                .zip(v.iter().cycle())
                .map(|(x, y)| (x + q - y) % q)
                .collect()
        };
        let mut coboundaries = Solutions::spanned_by(q, module.basis().map(coboundary).collect());
        for place in 0..count * d {
            if coboundaries.impose(&[(place, 1)]) {
                cocycles.impose(&[(place, 1)]);
            }
        }
        let moves = Vec::from_iter((0..count).map(|g| !module.fixes_all(g)));
        let mut equations = vec![Vec::new(); d];
        let mut impose = |left: &[(usize, u64)], right: &[(usize, u64)]| {
            add_terms(module, &moves, left, q - 1, &mut equations);
            add_terms(module, &moves, right, 1, &mut equations);
            for equation in &mut equations {
                cocycles.impose(equation);
                equation.clear();
            }
        };
        for &[i, j] in self
            .commuting
            .iter()
            .filter(|[i, j]| moves[*i] || moves[*j])
        {
            impose(&[(i, 1), (j, 1)], &[(j, 1), (i, 1)]);
        }
        for [left, right] in self.relations.iter().rev() {
            impose(left, right);
        }
        let stabiliser = |cocycle: Vec<u64>| {
            let act = |g: usize, v: &Vec<u64>| {
                let moved = module.apply(g, v).into_iter();
                moved
                    .zip(&cocycle[g * d..])
                    .map(|(x, z)| (x + z) % q)
                    .collect()
            };
            Split::of(self.group, &Orbit::new(count, vec![0; d], act))
        };
        combinations(q, &cocycles.generators)
            .map(stabiliser)
            .collect()
    }
}

/// Adds `sign` times the value of an unknown cocycle at a word, by z(gh) = z(g) + g·z(h). `moves` tells
/// which generators act on the module.
fn add_terms(
    module: &Module,
    moves: &[bool],
    word: &[(usize, u64)],
    sign: u64,
    equations: &mut [Word],
) {
    let (q, d) = (module.q, module.dimension);
    // The images of the basis under the part of the word so far, unless that acts as 1.
    let mut prefix: Option<Vec<Vec<u64>>> = None;
    for &(g, exponent) in word {
        let (repeats, times) = if moves[g] {
            (exponent, 1)
        } else {
            (1, exponent % q)
        };
        for _ in 0..repeats {
            for (i, equation) in equations.iter_mut().enumerate() {
                let entry = |j: usize| prefix.as_ref().map_or(u64::from(i == j), |m| m[j][i]);
                let terms = (0..d).map(|j| (g * d + j, sign * times * entry(j) % q));
                equation.extend(terms.filter(|&(_, c)| c != 0));
            }
            if moves[g] {
                prefix = Some(module.after(prefix.as_deref(), g));
            }
        }
    }
}

/// The combinations of `basis` other than 0, up to scalars.
fn combinations(q: u64, basis: &[Vec<u64>]) -> impl Iterator<Item = Vec<u64>> {
    lines(q, basis.len()).map(move |weights| {
        let entry = |i: usize| {
            basis
                .iter()
                .zip(&weights)
                .map(|(v, w)| v[i] * w)
                .sum::<u64>()
                % q
        };
        (0..basis[0].len()).map(entry).collect()
    })
}
