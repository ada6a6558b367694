//! A subgroup of an [`Ambient`] group, in echelon form: at most one generator for each depth.
//!
//! Every element is one product of powers of the generators, in their order, so the order, membership
//! and inclusion take a few dozen multiplications.

use std::sync::Arc;

use super::ambient::{Ambient, Factor};
use super::matrix::{IDENTITY, Matrices, Matrix, general_order};
use super::orbit::{Multiplication, Orbit};
use super::top::Kind;

/// Positions of generators, each with an exponent.
pub(super) type Word = Vec<(usize, u64)>;

#[derive(Clone)]
pub(crate) struct Subgroup {
    pub ambient: Arc<Ambient>,
    /// A polycyclic sequence by rising depth. Each has the exponent 1 at its depth.
    pub generators: Vec<Matrix>,
    pub(super) depths: Vec<usize>,
    /// By depth, the inverse of the generator there.
    inverses: Vec<Option<Matrix>>,
}

impl Subgroup {
    /// The group of a polycyclic sequence.
    pub fn from_sequence(ambient: &Arc<Ambient>, sequence: &[Matrix]) -> Self {
        let mut group = Self {
            ambient: ambient.clone(),
            generators: Vec::with_capacity(sequence.len()),
            depths: Vec::with_capacity(sequence.len()),
            inverses: vec![None; ambient.depths()],
        };
        for &g in sequence.iter().rev() {
            let mut rest = g;
            while let Some((added, order)) = group.insert(&rest) {
                rest = ambient.ring.power(&added, order);
            }
        }
        group
    }

    /// All of the ambient group.
    pub fn whole(factor: Factor) -> Self {
        let sequence = factor.layers_from(0);
        Self::from_sequence(&Ambient::new(vec![factor]), &sequence)
    }

    /// The direct product of groups at different primes, in rising order.
    pub fn product(groups: &[&Self]) -> Self {
        let factors = groups.iter().flat_map(|g| g.ambient.factors.clone());
        let ambient = Ambient::new(factors.collect());
        let mut sequence = Vec::new();
        for group in groups {
            let generators = group.generators.iter();
            sequence.extend(generators.map(|g| ambient.import(&group.ambient, g)));
        }
        Self::from_sequence(&ambient, &sequence)
    }

    /// The image or the whole preimage at each prime, for other exponents. With 0 a prime is left out.
    pub fn with_exponents(&self, exponent: impl Fn(&Factor) -> u32) -> Self {
        let old = &self.ambient;
        if old.factors.iter().all(|f| exponent(f) == f.exponent) {
            return self.clone();
        }
        let kept = || old.factors.iter().filter(|f| exponent(f) > 0);
        let changed = |f: &Factor| Factor::new(f.top.clone(), exponent(f));
        let new = Ambient::new(kept().map(changed).collect());
        let mut sequence = Vec::from_iter(self.generators.iter().map(|g| new.import(old, g)));
        for (position, before) in kept().enumerate() {
            let kernel = new.factors[position].layers_from(before.exponent);
            sequence.extend(kernel.iter().map(|g| new.embed(position, g)));
        }
        Self::from_sequence(&new, &sequence)
    }

    /// The image at one prime.
    pub fn at_prime(&self, l: u64) -> Self {
        self.with_exponents(|f| if f.prime() == l { f.exponent } else { 0 })
    }

    /// The group that this one and `g` generate.
    pub fn adjoin(&mut self, g: &Matrix) {
        let (ring, mut pending) = (self.ring(), vec![*g]);
        while let Some(g) = pending.pop() {
            if let Some((added, order)) = self.insert(&g) {
                pending.push(ring.power(&added, order));
                pending.extend(self.generators.iter().map(|h| ring.commutator(&added, h)));
            }
        }
    }

    /// Makes what is left of `g` a generator, if it is not 1. Returns that, and the order of its step.
    fn insert(&mut self, g: &Matrix) -> Option<(Matrix, u64)> {
        let (rest, depth, exponent) = self.sift(*g, |_, _| {})?;
        let (ring, order) = (self.ring(), self.ambient.order_at(depth));
        let generator = match exponent {
            1 => rest,
            _ => ring.power(&rest, Matrices::new(order).unit_inverse(exponent)),
        };
        let position = self.depths.partition_point(|&other| other < depth);
        self.generators.insert(position, generator);
        self.depths.insert(position, depth);
        self.inverses[depth] = Some(ring.inverse(&generator));
        Some((rest, order))
    }

    /// Divides `g` by generators, each of which is `used` with its depth and exponent. Returns what is
    /// left if that is not 1, with its own depth and exponent.
    #[inline]
    fn sift(
        &self,
        mut g: Matrix,
        mut used: impl FnMut(usize, u64),
    ) -> Option<(Matrix, usize, u64)> {
        let ring = self.ring();
        loop {
            let (depth, exponent) = self.ambient.leading(&g)?;
            let Some(inverse) = &self.inverses[depth] else {
                return Some((g, depth, exponent));
            };
            used(depth, exponent);
            g = match exponent {
                1 => ring.product(inverse, &g),
                _ => ring.product(&ring.power(inverse, exponent), &g),
            };
        }
    }

    #[inline]
    pub fn ring(&self) -> Matrices {
        self.ambient.ring
    }

    /// Whether an element of the ambient group is in this one.
    pub fn contains(&self, g: &Matrix) -> bool {
        self.sift(*g, |_, _| {}).is_none()
    }

    /// -1, but 1 where only the determinant is followed.
    pub fn minus_one(&self) -> Matrix {
        self.ambient
            .compose(|factor| match factor.is_determinant() {
                true => IDENTITY,
                false => factor.ring.minus_one(),
            })
    }

    /// A member as a product of generators.
    pub(super) fn word(&self, g: &Matrix) -> Word {
        let mut word = Word::new();
        let position = |depth| self.depths.partition_point(|&other| other < depth);
        let rest = self.sift(*g, |depth, exponent| word.push((position(depth), exponent)));
        assert!(rest.is_none(), "{g:?} is not in the group");
        word
    }

    /// By generator, the prime order of its step.
    pub fn step_orders(&self) -> impl Iterator<Item = u64> {
        self.depths.iter().map(|&d| self.ambient.order_at(d))
    }

    pub fn order(&self) -> u128 {
        self.step_orders().map(u128::from).product()
    }

    /// The order of the image at one prime. At the first, the generators show it.
    pub fn order_at(&self, l: u64) -> u128 {
        let first = &self.ambient.factors[0];
        if first.prime() != l {
            return self.at_prime(l).order();
        }
        let own = self.depths.partition_point(|&depth| depth < first.depths());
        self.step_orders().take(own).map(u128::from).product()
    }

    /// The index in GL₂. Where only the determinant is followed, the group holds all of SL₂.
    pub fn index(&self) -> u64 {
        let whole = |f: &Factor| match f.is_determinant() {
            true => u128::from(f.ring.modulus() / f.prime() * (f.prime() - 1)),
            false => general_order(f.prime(), f.exponent),
        };
        (self.ambient.factors.iter().map(whole).product::<u128>() / self.order()) as u64
    }

    /// The least k for which the group has every matrix that is 1 modulo ℓᵏ and at the other primes.
    pub fn level_at(&self, position: usize) -> u32 {
        self.level_where(position, |g| self.contains(g))
    }

    /// The same for the subgroup of those members for which `holds`.
    pub fn level_where(&self, position: usize, holds: impl Fn(&Matrix) -> bool) -> u32 {
        let factor = &self.ambient.factors[position];
        let has = |g: Matrix| holds(&self.ambient.embed(position, &g));
        let proper_layer = (1..factor.exponent).rfind(|&k| !factor.layer(k).all(has));
        let is_whole = matches!(factor.top.kind, Kind::Whole | Kind::Determinant);
        match proper_layer {
            Some(k) => k + 1,
            None => u32::from(!is_whole || !factor.top.steps.iter().all(|s| has(s.generator))),
        }
    }

    /// For a subgroup of `group` at one prime: the least k for which it has all of that which is 1 modulo ℓᵏ.
    pub fn level_relative_to(&self, group: &Self) -> u32 {
        let factor = &self.ambient.factors[0];
        let is_one =
            |g: &Matrix, k: u32| Matrices::new(factor.prime().pow(k)).reduce(g) == IDENTITY;
        let has_kernel = |&k: &u32| {
            group
                .generators
                .iter()
                .all(|g| !is_one(g, k) || self.contains(g))
        };
        (1..factor.exponent)
            .find(has_kernel)
            .unwrap_or(factor.exponent)
    }

    /// The same open group, modulo one power more than its level, and at least 8 at 2. Then every
    /// maximal subgroup of it can be seen, since the next layer consists of ℓ-th powers.
    pub fn beyond_level(&self) -> Self {
        self.with_exponents(|factor| {
            let position = self.ambient.factor_at(factor.prime());
            let least = if factor.prime() == 2 { 2 } else { 1 };
            match factor.is_determinant() {
                true => factor.exponent,
                false => self.level_at(position.expect("it is a factor")).max(least) + 1,
            }
        })
    }

    /// The orbit of a point, where `act` applies an element.
    pub fn orbit<P: Eq>(&self, start: P, act: impl Fn(&Matrix, &P) -> P) -> Orbit<P> {
        let generators = &self.generators;
        Orbit::new(generators.len(), start, |i, p| act(&generators[i], p))
    }

    pub fn stabiliser<P: Eq>(&self, orbit: &Orbit<P>) -> Self {
        let sequence = orbit.stabiliser(&self.ring(), &self.generators);
        Self::from_sequence(&self.ambient, &sequence)
    }

    /// The determinants modulo one factor, as an orbit.
    pub fn determinants(&self, factor: &Factor) -> Orbit<u64> {
        let ring = factor.ring;
        self.orbit(1, |g, &d| ring.times(ring.determinant(&ring.reduce(g)), d))
    }

    /// The elements of determinant 1.
    pub fn special(&self) -> Self {
        let factors = self.ambient.factors.iter();
        factors.fold(self.clone(), |group, factor| {
            group.stabiliser(&group.determinants(factor))
        })
    }

    /// The commutator subgroup. The commutators of a polycyclic sequence generate it.
    pub fn derived(&self) -> Self {
        let (ring, mut derived) = (self.ring(), Self::from_sequence(&self.ambient, &[]));
        for (i, g) in self.generators.iter().enumerate() {
            for h in &self.generators[..i] {
                derived.adjoin(&ring.commutator(g, h));
            }
        }
        derived
    }

    /// Some generators, of which none lies in the group of the earlier ones.
    pub fn few_generators(&self) -> Vec<Matrix> {
        let mut so_far = Self::from_sequence(&self.ambient, &[]);
        let mut is_new = |g: &Matrix| {
            let is_new = !so_far.contains(g);
            so_far.adjoin(g);
            is_new
        };
        self.generators
            .iter()
            .copied()
            .filter(|g| is_new(g))
            .collect()
    }

    /// The one member of gH whose coordinates vanish at the depths of this group H.
    pub(super) fn least_in_coset(&self, mut g: Matrix) -> Matrix {
        let ring = self.ring();
        for &depth in &self.depths {
            let exponent = self.ambient.coordinate(&g, depth);
            if let Some(inverse) = self.inverses[depth].as_ref().filter(|_| exponent != 0) {
                g = ring.product(&g, &ring.power(inverse, exponent));
            }
        }
        g
    }

    /// The products of powers of the first `count` generators: one element of each coset of the rest.
    pub fn words_in(&self, count: usize) -> Vec<Matrix> {
        self.words(|position| position < count)
    }

    /// One element of each coset of a normal subgroup.
    pub fn cosets_of(&self, normal: &Self) -> Vec<Matrix> {
        self.words(|position| !normal.depths.contains(&self.depths[position]))
    }

    fn words(&self, uses: impl Fn(usize) -> bool) -> Vec<Matrix> {
        let (ring, mut elements) = (self.ring(), vec![IDENTITY]);
        for position in (0..self.generators.len())
            .rev()
            .filter(|&position| uses(position))
        {
            let order = self.ambient.order_at(self.depths[position]) as usize;
            for earlier in 0..elements.len() * (order - 1) {
                elements.push(ring.product(&self.generators[position], &elements[earlier]));
            }
        }
        elements
    }
}
