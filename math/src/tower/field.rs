//! A tower and its steps, with what is remembered about each level.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::Element;

pub(crate) type Result<T> = std::result::Result<T, ecgrid_pari::PariError>;

#[derive(Clone)]
pub(crate) struct Field(pub(super) Rc<Level>);

pub(super) struct Level {
    pub degree: usize,
    pub ground_degree: usize,
    pub step: Option<Step>,
    pub places: RefCell<FoundPlaces>,
    pub absolute: OnceCell<(ecgrid_pari::NumberField, Element)>,
}

/// The primes of degree one that have been found.
#[derive(Default)]
pub(super) struct FoundPlaces {
    /// For each place, the residues of the basis.
    pub residues: Vec<u16>,
    /// For each prime looked at: its part of `residues`, and whether no repeated root was met, so
    /// that these are all the primes of degree one above it.
    pub primes: Vec<(Range<u32>, bool)>,
    pub scratch: [Vec<u64>; 2],
}

/// The top step of a tower: θ^m = Σ relation[i]·θ^i over `base`.
pub(crate) struct Step {
    pub base: Field,
    pub relation: Vec<Element>,
}

impl Step {
    pub fn degree(&self) -> usize {
        self.relation.len()
    }

    pub fn generator(&self) -> Element {
        Element::monomial(self.base.degree())
    }

    pub(super) fn polynomial(&self) -> Vec<Element> {
        let lower = self.relation.iter().map(|c| -c.clone());
        lower.chain([Element::from(1)]).collect()
    }
}

impl Field {
    pub fn rationals() -> Self {
        Self::new(1, None)
    }

    pub(super) fn new(degree: usize, step: Option<Step>) -> Self {
        Self(Rc::new(Level {
            degree,
            ground_degree: step.as_ref().map_or(1, |step| step.base.ground_degree()),
            step,
            places: RefCell::default(),
            absolute: OnceCell::new(),
        }))
    }

    pub fn degree(&self) -> usize {
        self.0.degree
    }

    /// `None` for Q.
    pub fn step(&self) -> Option<&Step> {
        self.0.step.as_ref()
    }

    /// The number of steps.
    pub fn height(&self) -> usize {
        std::iter::successors(self.step(), |step| step.base.step()).count()
    }

    /// The steps, from Q upwards.
    pub fn steps(&self) -> Vec<&Step> {
        let mut steps: Vec<_> =
            std::iter::successors(self.step(), |step| step.base.step()).collect();
        steps.reverse();
        steps
    }

    /// Whether the two are one tower, not merely isomorphic.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}
