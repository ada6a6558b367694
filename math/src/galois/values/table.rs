//! The values of one function at all the points of one order. An invariant uses few of them, so each is
//! computed when it is first asked for.

use std::cell::OnceCell;
use std::rc::Rc;

use super::fixed::Fixed;
use super::gaussian::Gaussian;
use super::theta::Theta;
use crate::galois::group::Vector;

/// A function that Galois is known to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Coordinate {
    /// Whether it is a root of unity, given by its exponent, and not λ at a torsion point.
    pub is_root_of_unity: bool,
    /// A power of `prime`.
    pub order: u64,
    pub prime: u64,
    /// The power that λ is raised to.
    pub power: u32,
}

/// Where the values come from.
pub(super) enum Source<T> {
    /// The powers of exp(πi/n).
    Roots(Vec<Gaussian<T>>),
    Theta(Theta<T>),
    /// The table of the first powers.
    Power(Rc<Table<T>>),
}

/// The values of one [`Coordinate`], divided by the power of 2 that bounds them.
pub(crate) struct Table<T> {
    pub(super) coordinate: Coordinate,
    pub places: u32,
    has_negative_nome: bool,
    source: Source<T>,
    /// For λ: by a ≤ n/2 and by half of k ≤ n, as in [`Theta`]. Symmetry gives the others.
    entries: Vec<OnceCell<Gaussian<T>>>,
}

impl<T: Fixed> Table<T> {
    pub(super) fn new(coordinate: Coordinate, source: Source<T>, places: u32) -> Self {
        let side = coordinate.order as usize / 2 + 1;
        let (has_negative_nome, count) = match &source {
            Source::Roots(_) => (false, 0),
            Source::Theta(theta) => (theta.has_negative_nome, side * side),
            Source::Power(first) => (first.has_negative_nome, side * side),
        };
        Self {
            coordinate,
            places,
            has_negative_nome,
            source,
            entries: vec![OnceCell::new(); count],
        }
    }

    /// The value at a point of the right order: an entry, and which of its parts to negate.
    #[inline]
    pub fn at(&self, [a, b]: Vector) -> (&Gaussian<T>, [bool; 2]) {
        let n = self.coordinate.order;
        if self.coordinate.is_root_of_unity {
            return (self.entry(0, 2 * a), [false; 2]);
        }
        let is_opposite = 2 * a > n;
        let (a, b) = if is_opposite { (n - a, n - b) } else { (a, b) };
        let k = 2 * b + if self.has_negative_nome { a } else { 0 };
        let k = if k >= 2 * n { k - 2 * n } else { k };
        let is_negated = is_opposite && self.coordinate.power % 2 == 1;
        let entry = self.entry(a, k.min(2 * n - k));
        (entry, [is_negated, is_negated != (k > n)])
    }

    fn entry(&self, a: u64, k: u64) -> &Gaussian<T> {
        let cell = || &self.entries[(a * (self.coordinate.order / 2 + 1) + k / 2) as usize];
        match &self.source {
            Source::Roots(roots) => &roots[k as usize],
            Source::Theta(theta) => cell().get_or_init(|| theta.quotient(a as usize, k as usize)),
            Source::Power(first) => cell().get_or_init(|| {
                let x = first.entry(a, k);
                (1..self.coordinate.power).fold(x.clone(), |power, _| power.times(x, self.places))
            }),
        }
    }
}
