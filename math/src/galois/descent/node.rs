//! One group on the way down, with what is needed to test its maximal subgroups.

use std::cell::LazyCell;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::polynomials::Polynomials;
use super::probe::Probe;
use super::resolvent::Resolvent;
use crate::arith::modular::Modulus;
use crate::arith::modular::linear::Subspace;
use crate::galois::ImageError;
use crate::galois::group::{Character, Matrix, Presentation, Split, Subgroup};
use crate::galois::square_classes::Relations;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(pub(super) usize);

/// A way from a group down to a subgroup.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// To the one at this position in `maximal`.
    Maximal(usize),
    /// To where these sums of quadratic characters vanish.
    Relations(Relations),
}

pub(crate) struct Node {
    /// Modulo a little more than its level.
    pub group: Subgroup,
    /// A basis of the characters of order 2. The fields of the first are known from the way here.
    pub quadratic: Vec<Character>,
    /// For the others, in order.
    resolvents: Vec<Resolvent>,
    /// The maximal subgroups of an index above 2 that could hold the image.
    pub(super) maximal: Vec<Maximal>,
    pub(super) children: FxHashMap<Step, NodeId>,
}

pub(super) struct Maximal {
    pub split: Split,
    polynomials: Option<Polynomials>,
    resolvent: Option<Resolvent>,
}

impl Node {
    /// `known` are independent characters of order 2, which may be all. If the group has several primes,
    /// the image must be known to map onto it at each.
    pub(super) fn new(group: Subgroup, known: Vec<Character>, are_all: bool) -> Self {
        let presentation = LazyCell::new(|| Presentation::new(&group));
        let (mut quadratic, mut resolvents) = (known, Vec::new());
        if !are_all {
            let two = Modulus::new(2).expect("2 is small");
            let mut span = Subspace::span(two, quadratic.iter().map(|c| c.values.clone()));
            for character in presentation.characters(2) {
                span.extend([character.values.clone()]);
                if span.dimension() > quadratic.len() {
                    resolvents.push(Resolvent::new(&group, &character.kernel(&group)));
                    quadratic.push(character);
                }
            }
        }
        let primes = Vec::from_iter(group.ambient.factors.iter().map(|f| f.prime()));
        let orders = Vec::from_iter(primes.iter().map(|&l| group.order_at(l)));
        // A subgroup that maps onto the image at one prime does not hold the kernel of that map. If the
        // group is a 2-group at all the other primes, that leaves only subgroups of index 2.
        let others = orders.iter().filter(|order| !order.is_power_of_two());
        let mut splits = match others.count() <= usize::from(primes.len() > 1) {
            true => Vec::new(),
            false => maximal_beyond_index_2(&group, &presentation),
        };
        if primes.len() > 1 {
            let is_onto = |h: &Subgroup| primes.iter().map(|&l| h.order_at(l)).eq(orders.clone());
            splits.retain(|split| is_onto(&split.subgroup));
        }
        let maximal = |split| Maximal {
            split,
            polynomials: None,
            resolvent: None,
        };
        Self {
            maximal: splits.into_iter().map(maximal).collect(),
            group,
            quadratic,
            resolvents,
            children: FxHashMap::default(),
        }
    }

    /// Adds the square classes of the characters that were not known.
    pub(super) fn complete(
        &mut self,
        classes: &mut Vec<Integer>,
        basis: &Matrix,
        probe: &mut Probe,
    ) -> Result<(), ImageError> {
        for resolvent in &mut self.resolvents {
            classes.push(resolvent.square_class(basis, probe)?);
        }
        Ok(())
    }

    /// The first of `maximal` with a conjugate that holds the image, and the element that conjugates.
    pub(super) fn holder(
        &mut self,
        basis: &Matrix,
        probe: &mut Probe,
    ) -> Result<Option<(usize, Matrix)>, ImageError> {
        for (position, maximal) in self.maximal.iter_mut().enumerate() {
            let Maximal {
                split,
                polynomials,
                resolvent,
            } = maximal;
            if self.group.ambient.factors.len() == 1 {
                let polynomials =
                    polynomials.get_or_insert_with(|| Polynomials::new(&split.subgroup));
                // The values cost more at a high level, so more primes are worth trying.
                let mut reductions = probe
                    .traces
                    .reductions()
                    .take(16 + 4 * polynomials.level as usize);
                if reductions.any(|reduction| polynomials.excludes(&reduction)) {
                    continue;
                }
            }
            let resolvent = resolvent.get_or_insert_with(|| Resolvent::new(&self.group, split));
            if let Some(coset) = resolvent.fixed_coset(basis, probe)? {
                return Ok(Some((position, split.cosets[coset])));
            }
        }
        Ok(None)
    }
}

/// Up to conjugacy, the maximal subgroups of an index above 2 with the same determinants as the group.
pub(crate) fn maximal_beyond_index_2(group: &Subgroup, presentation: &Presentation) -> Vec<Split> {
    let mut splits = presentation.complements();
    let mut odd = Vec::from_iter(group.step_orders().filter(|&q| q > 2));
    odd.sort_unstable();
    odd.dedup();
    if !odd.is_empty() {
        let special = group.special();
        odd.retain(|&q| special.step_orders().any(|other| other == q));
        splits.extend(odd.iter().flat_map(|&q| presentation.kernels(q, &special)));
    }
    splits
}
