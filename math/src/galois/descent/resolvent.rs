//! Stauduhar's method. Let the image lie in G, and let H be a subgroup. An [`Invariant`] of H has one
//! value for each coset. These are algebraic integers, and Galois permutes them as it does the cosets.

use fastrand::Rng;
use rug::Integer;

use super::arguments::{self, Argument};
use super::cyclic_field::CyclicField;
use super::invariant::Invariant;
use super::probe::Probe;
use crate::galois::ImageError;
use crate::galois::group::{Matrix, Multiplication, Split, Subgroup};
use crate::galois::values::Approximation;

/// An invariant is of no use if two of its values are equal. So many are tried, of rising weight.
const ATTEMPTS: u32 = 200;
/// From this attempt on, every other one has more arguments than it needs.
const FIRST_LAVISH: u32 = 24;
/// The bits that are kept beyond the point, where a value is to be told from an integer.
const MARGIN: u32 = 24;

pub(crate) struct Resolvent {
    /// G and H, modulo the least number at which they differ. G is absent if it is all of GL₂(F_ℓ).
    group: Option<Subgroup>,
    subgroup: Subgroup,
    cosets: Vec<Matrix>,
    /// Whether -1 is in G and not in H. Only then is an invariant of odd weight needed. Its values are
    /// those of a twist.
    is_odd: bool,
    /// Those that have served.
    invariants: Vec<Invariant>,
}

impl Resolvent {
    pub fn new(group: &Subgroup, split: &Split) -> Self {
        let (mut group, mut subgroup) = (group.clone(), split.subgroup.clone());
        for l in Vec::from_iter(group.ambient.factors.iter().map(|f| f.prime())) {
            while let Some(position) = group.ambient.factor_at(l) {
                let lower = match (l, group.ambient.factors[position].exponent) {
                    (2, 2) => 0,
                    (_, exponent) => exponent - 1,
                };
                if lower == 0 && group.ambient.factors.len() == 1 {
                    break;
                }
                let [larger, smaller] = [&group, &subgroup]
                    .map(|g| g.with_exponents(|f| if f.prime() == l { lower } else { f.exponent }));
                if larger.order() != smaller.order() * split.cosets.len() as u128 {
                    break;
                }
                (group, subgroup) = (larger, smaller);
            }
        }
        let minus_one = group.minus_one();
        Self {
            is_odd: group.contains(&minus_one) && !subgroup.contains(&minus_one),
            cosets: split
                .cosets
                .iter()
                .map(|g| group.ring().reduce(g))
                .collect(),
            group: Some(group),
            subgroup,
            invariants: Vec::new(),
        }
    }

    /// For a subgroup of GL₂(F_ℓ).
    pub fn in_general_group(split: &Split) -> Self {
        Self {
            group: None,
            subgroup: split.subgroup.clone(),
            cosets: split.cosets.clone(),
            is_odd: false,
            invariants: Vec::new(),
        }
    }

    /// The modulus at which the values are taken.
    pub fn level(&self) -> u64 {
        self.subgroup.ring().modulus()
    }

    /// The position of the first coset gH for which the image lies in gHg⁻¹, if there is one.
    ///
    /// A value that is no integer has no such coset, and an integer that differs from the other values
    /// has. To prove that θ is the integer n, θ - n is shown to be so small that its norm is below 1.
    pub fn fixed_coset(
        &mut self,
        basis: &Matrix,
        probe: &mut Probe,
    ) -> Result<Option<usize>, ImageError> {
        self.decide(basis, |invariant, bases| {
            let size = invariant.size(probe);
            let accuracy = size + MARGIN;
            let values = Vec::from_iter(bases.iter().map(|b| invariant.at(b, accuracy, probe)));
            for (position, value) in values.iter().enumerate() {
                let Some(integer) = value.as_integer().map(Approximation::integer) else {
                    continue;
                };
                let mut norm_bits = 0;
                for other in values[..position].iter().chain(&values[position + 1..]) {
                    let difference = other.minus(&integer);
                    norm_bits += difference.is_nonzero().then(|| difference.magnitude())?;
                }
                let precise = match size + norm_bits + MARGIN {
                    needed if needed <= value.accuracy => value,
                    needed => &invariant.at(&bases[position], needed, probe),
                };
                if !precise.minus(&integer).is_nonzero() {
                    return Some(Some(position));
                }
            }
            Some(None)
        })
    }

    /// For H of index 2: an integer whose square root generates the fixed field of H.
    pub fn square_class(
        &mut self,
        basis: &Matrix,
        probe: &mut Probe,
    ) -> Result<Integer, ImageError> {
        let is_odd = self.is_odd;
        self.decide(basis, |invariant, bases| {
            let accuracy = 2 * invariant.size(probe) + 12;
            let mut root = invariant.at(&bases[0], accuracy, probe);
            if !is_odd {
                root = root.minus(&invariant.at(&bases[1], accuracy, probe));
            }
            let square = root.times(&root).known_integer();
            let class = if is_odd {
                square * probe.values.twist()
            } else {
                square
            };
            (!class.is_zero()).then_some(class)
        })
    }

    /// For the kernel H of a character: its fixed field.
    pub fn cyclic_field(
        &mut self,
        basis: &Matrix,
        probe: &mut Probe,
    ) -> Result<CyclicField, ImageError> {
        let twist = if self.is_odd {
            probe.values.twist()
        } else {
            1.into()
        };
        self.decide(basis, |invariant, bases| {
            // The products have as many factors as there are values, so first their real size is found.
            let size = invariant.size(probe);
            let magnitudes = bases
                .iter()
                .map(|b| invariant.at(b, size + MARGIN, probe).magnitude() + 1);
            let real_size = magnitudes.max()?.min(size);
            let accuracy = size + (real_size + 4) * (bases.len() as u32).max(4) + MARGIN;
            let periods = bases
                .iter()
                .map(|b| invariant.at(b, accuracy, probe).known_below(real_size));
            let periods = Vec::from_iter(periods);
            CyclicField::new(&periods, &twist)
        })
    }

    /// The first verdict that an invariant gives, from the bases of the cosets. Any invariant that gives
    /// one gives the same, up to the way it is written.
    fn decide<T>(
        &mut self,
        basis: &Matrix,
        mut verdict: impl FnMut(&Invariant, &[Matrix]) -> Option<T>,
    ) -> Result<T, ImageError> {
        let ring = self.subgroup.ring();
        let basis = ring.reduce(basis);
        let bases = Vec::from_iter(self.cosets.iter().map(|g| ring.product(&basis, g)));
        if let Some(found) = self
            .invariants
            .iter()
            .find_map(|known| verdict(known, &bases))
        {
            return Ok(found);
        }
        for attempt in 0..ATTEMPTS {
            let Some(arguments) = self.arguments(attempt) else {
                continue;
            };
            let invariant = Invariant::new(&self.subgroup, &arguments);
            if let Some(found) = verdict(&invariant, &bases) {
                self.invariants.push(invariant);
                return Ok(found);
            }
        }
        Err(ImageError::NoInvariant {
            level: self.level(),
        })
    }

    fn arguments(&self, attempt: u32) -> Option<Vec<Argument>> {
        let random = &mut Rng::with_seed(attempt.into());
        let is_lavish = attempt >= FIRST_LAVISH && attempt.is_multiple_of(2);
        // At several primes, one of them often matters only through its determinant.
        let has_roots = (self.subgroup.ambient.factors.len() > 1) != (attempt % 3 == 2);
        let mut arguments = match &self.group {
            Some(group) if !is_lavish => {
                let shrunk = |_| {
                    let mut arguments = arguments::at_random(group, has_roots, false, random);
                    (
                        arguments::shrink(&mut arguments, group, &self.subgroup),
                        arguments,
                    )
                };
                let smallest = (0..2 + self.level() / 16)
                    .map(shrunk)
                    .min_by_key(|(size, _)| *size);
                smallest.expect("some were tried").1
            }
            None if attempt == 0 => {
                arguments::standard_basis(&self.subgroup.ambient.factors[0])[..1].into()
            }
            _ => arguments::at_random(&self.subgroup, is_lavish, is_lavish, random),
        };
        // The sum vanishes unless -1 at one prime acts on its terms as it does on the cosets.
        let is_odd = |prime: Option<u64>| {
            let Some(l) = prime else {
                return Some(self.is_odd);
            };
            let ambient = &self.subgroup.ambient;
            let minus_one = ambient.embed(ambient.factor_at(l)?, &ambient.ring.minus_one());
            let is_in_group = self
                .group
                .as_ref()
                .is_none_or(|group| group.contains(&minus_one));
            is_in_group.then(|| !self.subgroup.contains(&minus_one))
        };
        arguments::weigh(&mut arguments, attempt / 2, is_odd, random)?;
        Some(arguments)
    }
}
