//! A function of a basis of the torsion that a subgroup H leaves unchanged.
//!
//! It is a sum, over H's orbit of a few arguments, of the product of their values. The part of H that is
//! 1 at all primes but one gives a sum at that prime alone, so the whole is a short sum of products of
//! those. Each is nested as the stabilisers are, so that most of the work is additions.

use std::rc::Rc;

use rug::Integer;

use super::arguments::{Argument, standard_basis};
use super::probe::Probe;
use crate::arith::small::bit_length;
use crate::galois::group::{Matrices, Matrix, Multiplication, Subgroup, Vector};
use crate::galois::values::{Approximation, Fixed, Gaussian, Table, Words, doubtful_places};

pub(super) struct Invariant {
    ring: Matrices,
    /// The cosets in H of the product of those parts.
    cosets: Vec<Matrix>,
    /// For each prime that has arguments.
    sums: Vec<OrbitSum>,
}

impl Invariant {
    pub fn new(subgroup: &Subgroup, arguments: &[Argument]) -> Self {
        let (ring, ambient) = (subgroup.ring(), &subgroup.ambient);
        let (mut sums, mut all_parts) = (Vec::new(), Vec::new());
        for (position, factor) in ambient.factors.iter().enumerate() {
            let others = ambient
                .factors
                .iter()
                .filter(|f| f.prime() != factor.prime());
            let part = others
                .flat_map(standard_basis)
                .fold(subgroup.generators.clone(), |generators, argument| {
                    argument.orbit(&generators).stabiliser(&ring, &generators)
                });
            let own = Vec::from_iter(
                arguments
                    .iter()
                    .copied()
                    .filter(|a| a.coordinate.prime == factor.prime()),
            );
            all_parts.extend(&part);
            if !own.is_empty() {
                let has_minus_one = !factor.is_determinant()
                    && subgroup.contains(&ambient.embed(position, &ring.minus_one()));
                sums.push(OrbitSum::new(factor.ring, &part, own, has_minus_one));
            }
        }
        Self {
            ring,
            cosets: subgroup.cosets_of(&Subgroup::from_sequence(ambient, &all_parts)),
            sums,
        }
    }

    /// Its values are below 2 to this power.
    pub fn size(&self, probe: &Probe) -> u32 {
        let terms =
            self.sums.iter().map(OrbitSum::terms).product::<u64>() * self.cosets.len() as u64;
        self.size_of_term(probe) + bit_length(terms - 1)
    }

    /// Its value at the basis whose vectors are the columns of a matrix, with at least this accuracy.
    pub fn at(&self, basis: &Matrix, accuracy: u32, probe: &Probe) -> Approximation {
        // Each factor of a term is below 1, and adds its error and that of a product, which is less.
        let weight: u32 = self.arguments().map(|a| a.coordinate.power).sum();
        let order = self.arguments().fold(0, |n, a| n.max(a.coordinate.order));
        let lost = |places| doubtful_places(order, places) + bit_length(weight.into()) + 1;
        let is_enough = |places: u32| places - lost(places) >= accuracy;
        let (value, places) = if is_enough(Words::<4>::PLACES) {
            self.sum::<Words<4>>(basis, Words::<4>::PLACES, probe)
        } else if is_enough(Words::<7>::PLACES) {
            self.sum::<Words<7>>(basis, Words::<7>::PLACES, probe)
        } else {
            let places = (accuracy + lost(2 * accuracy)).next_multiple_of(128);
            self.sum::<Integer>(basis, places, probe)
        };
        Approximation {
            value,
            scale: places - self.size_of_term(probe),
            size: self.size(probe),
            accuracy: places - lost(places),
        }
    }

    /// That value over the bound on a term, with its number of places.
    fn sum<T: Fixed>(&self, basis: &Matrix, places: u32, probe: &Probe) -> (Gaussian, u32) {
        let table = |a: &Argument| probe.values.table::<T>(a.coordinate, places);
        let tables = Vec::from_iter(self.arguments().map(table));
        let mut value = Gaussian::<T>::ZERO;
        for coset in &self.cosets {
            let (basis, mut rest) = (self.ring.product(basis, coset), &tables[..]);
            let factors = self.sums.iter().map(|sum| {
                let own = rest
                    .split_off(..sum.arguments.len())
                    .expect("each argument has a table");
                sum.at(0, &sum.ring.reduce(&basis), own)
            });
            let product = factors.reduce(|x, y| x.times(&y, places));
            value.add(&product.expect("there is an argument"), [false; 2]);
        }
        (value.map(T::scaled), places)
    }

    fn size_of_term(&self, probe: &Probe) -> u32 {
        let sizes = self.arguments().map(|a| probe.values.size(&a.coordinate));
        sizes.sum()
    }

    fn arguments(&self) -> impl Iterator<Item = &Argument> {
        self.sums.iter().flat_map(|sum| &sum.arguments)
    }
}

/// The sum over the orbit of some arguments at one prime.
struct OrbitSum {
    ring: Matrices,
    arguments: Vec<Argument>,
    /// For each argument but the last, what carries it through its orbit while the earlier ones stay.
    carriers: Vec<Vec<Matrix>>,
    /// That orbit of the last one.
    last_orbit: Vec<Vector>,
}

impl OrbitSum {
    fn new(
        ring: Matrices,
        generators: &[Matrix],
        mut arguments: Vec<Argument>,
        has_minus_one: bool,
    ) -> Self {
        arguments.sort_by_key(|a| (!a.coordinate.is_root_of_unity, a.coordinate.order));
        let mut generators = Vec::from_iter(generators.iter().map(|g| ring.reduce(g)));
        let (last, earlier) = arguments.split_last().expect("there is an argument");
        let mut carriers = Vec::new();
        for argument in earlier {
            let orbit = argument.orbit(&generators);
            carriers.push(orbit.transversal(&ring, &generators));
            generators = orbit.stabiliser(&ring, &generators);
        }
        // With -1 and an even weight, the terms come in equal pairs, and one of each is enough.
        let points = || {
            arguments
                .iter()
                .enumerate()
                .filter(|(_, a)| !a.coordinate.is_root_of_unity)
        };
        if has_minus_one
            && points().map(|(_, a)| a.coordinate.power).sum::<u32>() % 2 == 0
            && let Some((stage, first)) = points().next()
            && let Some(carriers) = carriers.get_mut(stage)
        {
            carriers.retain(|g| {
                let v = first.moved(g, &first.vector);
                v < v.map(|x| first.ring.negative(x))
            });
        }
        Self {
            ring,
            last_orbit: last.orbit(&generators).points,
            carriers,
            arguments,
        }
    }

    fn terms(&self) -> u64 {
        (self.carriers.iter().map(Vec::len).product::<usize>() * self.last_orbit.len()) as u64
    }

    /// The sum over the arguments from `stage` on.
    fn at<T: Fixed>(&self, stage: usize, basis: &Matrix, tables: &[Rc<Table<T>>]) -> Gaussian<T> {
        let (argument, table) = (&self.arguments[stage], &tables[stage]);
        let mut sum = Gaussian::ZERO;
        let Some(carriers) = self.carriers.get(stage) else {
            let basis = argument.ring.reduce(basis);
            for v in &self.last_orbit {
                let (entry, negated) = table.at(argument.moved_by_reduced(&basis, v));
                sum.add(entry, negated);
            }
            return sum;
        };
        for carrier in carriers {
            let basis = self.ring.product(basis, carrier);
            let (entry, negated) = table.at(argument.moved(&basis, &argument.vector));
            let rest = self.at(stage + 1, &basis, tables);
            sum.add_product(entry, negated, &rest, table.places);
        }
        sum
    }
}
