//! Torsion growth without the fields: which primes matter, and the answer of each image.
//!
//! Without CM, the least degrees of points of prime order are those of González-Jiménez and Najman,
//! "Growth of torsion of elliptic curves upon base change". A prime ℓ ≥ 11 with no isogeny has only
//! points of degree at least (ℓ² - 1)/3.

use std::sync::Arc;

use rug::Integer;

use super::action::Action;
use super::cm::{CmImage, Order};
use super::descent::Probe;
use super::group::{Factor, Kind, Subgroup};
use super::local::{LocalImage, LocalImages};
use super::memory::Memory;
use super::names::{Name, Names};
use super::witnesses::{FULL_THREE_TORSION, Witnesses};
use super::{ImageError, torsion_fields};
use crate::arith::modular::primes_between;
use crate::curve::model::Model;
use crate::growth::{Degrees, Growth, MAX_DEGREE_WITHOUT_FIELDS};

// Z/3 × Z/9 has degree 432 where 3 is large, and 29 could have points of degree 280.
const _: () = assert!(MAX_DEGREE_WITHOUT_FIELDS < 280);

/// Finds degrees and groups, and keeps those that other curves will share.
pub(crate) struct Patterns {
    degrees: Degrees,
    images: LocalImages,
    names: Names,
    by_name: Memory<Name, Arc<Growth>>,
    by_image: Memory<LocalImage, Arc<Growth>>,
}

impl Patterns {
    pub fn new(degrees: Degrees) -> Self {
        Self {
            degrees,
            images: LocalImages::default(),
            names: Names::default(),
            by_name: Memory::default(),
            by_image: Memory::default(),
        }
    }

    pub fn growth(&mut self, model: &Model) -> Result<Arc<Growth>, ImageError> {
        let (probe, largest) = (&mut Probe::new(model), self.degrees.largest());
        let doubtful = Witnesses::of_large_primes(largest).doubtful_primes(&probe.traces);
        let Some(name) = self.names.of(model, &probe.traces, &doubtful, largest) else {
            return self.by_descent(probe, doubtful);
        };
        Ok(self.by_name.get(&name).unwrap_or_else(|| {
            let group = name.group(&mut self.images.tree.tops);
            let growth = self.of_group(&group, &[2, 3, 5]);
            self.by_name.keep(name, Arc::new(growth))
        }))
    }

    /// The growth of the curves whose image is all of GL₂ at the primes that matter.
    pub fn generic(&mut self) -> Growth {
        let whole = Factor::new(self.images.tree.tops.get(2, Kind::Whole), 1);
        self.of_group(&Subgroup::whole(whole), &[2])
    }

    /// The way that serves for any curve. The primes above 3 that matter are large, but for the `doubtful`.
    fn by_descent(
        &mut self,
        probe: &mut Probe,
        doubtful: Vec<u64>,
    ) -> Result<Arc<Growth>, ImageError> {
        let largest = self.degrees.largest();
        let mut primes = match Order::of(probe.model) {
            Some(order) => cm_primes(order, probe.model, largest),
            None => [vec![2, 3], doubtful].concat(),
        };
        // Where 3 is large, only Q(E[3]) holds a root of unity.
        let mut image = self.images.local_image(probe, &primes, |l| {
            u32::from(l == 3 && largest >= FULL_THREE_TORSION)
        })?;
        if let LocalImage::Cm(cm) = &mut image {
            primes = cm_primes_with_points(cm, largest);
            *cm = cm.restricted(|p| primes.iter().any(|l| p == l));
        }
        if let Some(known) = self.by_image.get(&image) {
            return Ok(known);
        }
        let growth = match &image {
            LocalImage::Open(node) => {
                let group = self.images.tree.node(*node).group.clone();
                self.of_group(&group, &primes)
            }
            LocalImage::Cm(cm) => {
                let power = |&l: &u64| (l, cm_exponent(cm.order, l, largest.into()));
                let action = cm.action(&Vec::from_iter(primes.iter().map(power)));
                torsion_fields::growth(&action, &[], self.degrees)
            }
        };
        Ok(self.by_image.keep(image, Arc::new(growth)))
    }

    /// For an image without CM, which is large but at some of these `primes`.
    fn of_group(&mut self, group: &Subgroup, primes: &[u64]) -> Growth {
        let largest = u64::from(self.degrees.largest());
        let level = |l: u64| {
            let position = group.ambient.factor_at(l)?;
            (!group.ambient.factors[position].is_determinant())
                .then(|| group.level_at(position).max(1))
        };
        // Beyond the level, each division by ℓ multiplies the degree by ℓ².
        let power = |&l: &u64| Some((l, level(l)? + largest.ilog(l * l) + 1));
        let mut powers = Vec::from_iter(primes.iter().filter_map(power));
        let mut large = Vec::from_iter(
            [3, 5, 7, 11, 13]
                .into_iter()
                .filter(|&l| level(l).is_none()),
        );
        // From degree 48 a large 3 gives more than the points of order 3, so its SL₂ is written out.
        let mut special = Vec::new();
        if self.degrees.largest() >= FULL_THREE_TORSION && large.first() == Some(&3) {
            let exponent = (largest / 8).ilog(9) + 2;
            powers.insert(1, (large.remove(0), exponent));
            special = Subgroup::whole(Factor::new(
                self.images.tree.tops.get(3, Kind::Whole),
                exponent,
            ))
            .special()
            .generators;
        }
        let mut action = Action::of(group, &powers);
        special
            .into_iter()
            .for_each(|g| action.push(action.embed(1, g)));
        torsion_fields::growth(&action, &large, self.degrees)
    }
}

/// An e ≥ 2 for which no point of order ℓᵉ has degree at most `largest`. The image holds the w-th powers
/// of the scalars, which are at least 1/w of them, or 1/2w for ℓ = 2.
fn cm_exponent(order: Order, l: u64, largest: u64) -> u32 {
    let most_units = largest * u64::from(order.units()) * if l == 2 { 2 } else { 1 };
    (most_units / (l - 1)).checked_ilog(l).unwrap_or(0) + 2
}

/// The primes that can be the order of a point of degree at most `largest`. An unramified ℓ ≥ 5 has no
/// stable line, so its points have degree at least 2(ℓ - 1); or 2(ℓ - 1)/w, if the reduction is bad.
fn cm_primes(order: Order, model: &Model, largest: u32) -> Vec<u64> {
    let (w, bad) = (order.units(), model.discriminant() * &model.twist);
    let may_occur = |&l: &u32| match order.large_ramified_prime() == Some(l.into()) {
        true => l <= 2 * largest + 1,
        false => l <= 3 || 2 * (l - 1) <= largest * if bad.is_divisible_u(l) { w } else { 1 },
    };
    let primes = primes_between(2, 3 * largest + 2).into_iter();
    primes.filter(may_occur).map(u64::from).collect()
}

/// Those of an image's primes that are still in question, now that its index k at each is known. In the whole
/// normaliser at an unramified ℓ, a point has degree at least 2(ℓ - 1), and ℓ² - 1 if ℓ is inert.
fn cm_primes_with_points(image: &CmImage, largest: u32) -> Vec<u64> {
    let may_occur = |&(l, k): &(u64, u32)| {
        let least = match Integer::from(image.order.discriminant).kronecker(&l.into()) {
            0 => 1,
            1 => 2 * (l - 1),
            _ => l * l - 1,
        };
        l == 2 || least <= u64::from(largest * k)
    };
    let primes = image.local_indices().into_iter().filter(may_occur);
    primes.map(|(l, _)| l).collect()
}

#[cfg(test)]
impl Patterns {
    /// The growth by the descent, even if the image has a name.
    pub fn growth_without_names(&mut self, model: &Model) -> Arc<Growth> {
        let (probe, largest) = (&mut Probe::new(model), self.degrees.largest());
        let doubtful = Witnesses::of_large_primes(largest).doubtful_primes(&probe.traces);
        self.by_descent(probe, doubtful).unwrap()
    }
}
