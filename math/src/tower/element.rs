//! Elements of a tower, and the operations on them that do not need the field.

use std::ops::{Add, Neg, Sub};

use rug::ops::NegAssign;
use rug::{Complete, Integer};

use crate::arith::integer::{sparse_copy, zeros};

/// Integer coordinates over a positive denominator, in lowest terms and without trailing zeros.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Element {
    coordinates: Vec<Integer>,
    /// `None` for 1, the usual case, which then needs no allocation.
    denominator: Option<Integer>,
}

/// The coordinates without trailing zeros.
pub(super) fn trimmed(coordinates: &[Integer]) -> &[Integer] {
    let last = coordinates.iter().rposition(|c| !c.is_zero());
    &coordinates[..last.map_or(0, |last| last + 1)]
}

impl Element {
    pub fn integral(mut coordinates: Vec<Integer>) -> Self {
        coordinates.truncate(trimmed(&coordinates).len());
        Self {
            coordinates,
            denominator: None,
        }
    }

    pub fn monomial(index: usize) -> Self {
        let mut coordinates = zeros(index + 1);
        coordinates[index] += 1;
        Self::integral(coordinates)
    }

    /// The numerator's coordinates.
    pub fn coordinates(&self) -> &[Integer] {
        &self.coordinates
    }

    pub fn denominator(&self) -> &Integer {
        self.denominator.as_ref().unwrap_or(Integer::ONE)
    }

    /// Whether the element is in the order that the basis spans.
    pub fn is_integral(&self) -> bool {
        self.denominator.is_none()
    }

    pub fn is_zero(&self) -> bool {
        self.coordinates.is_empty()
    }

    /// The quotient by a nonzero element, if it is rational and not 0.
    pub fn rational_ratio(&self, other: &Self) -> Option<Self> {
        let (mine, theirs) = (&self.coordinates, &other.coordinates);
        let (top, bottom) = (
            mine.last().filter(|_| mine.len() == theirs.len())?,
            theirs.last()?,
        );
        let is_multiple =
            (mine.iter().zip(theirs)).all(|(x, y)| (x * bottom).complete() == (y * top).complete());
        is_multiple.then(|| {
            Self::from((top * other.denominator()).complete())
                .divided(bottom)
                .divided_like(self)
        })
    }

    /// The coefficient of θ^index, for a top step over a field of degree `base`.
    pub fn part(&self, index: usize, base: usize) -> Self {
        let block = self.coordinates.chunks(base).nth(index).unwrap_or_default();
        Self::integral(sparse_copy(block)).divided_like(self)
    }

    /// Moves the coordinates up: the product with a monomial in higher generators.
    pub fn shifted(mut self, places: usize) -> Self {
        if !self.is_zero() {
            self.coordinates.splice(..0, zeros(places));
        }
        self
    }

    pub fn times<T: Copy>(mut self, factor: T) -> Self
    where
        Integer: std::ops::MulAssign<T>,
    {
        let nonzero = self.coordinates.iter_mut().filter(|c| !c.is_zero());
        nonzero.for_each(|c| *c *= factor);
        self.normalised()
    }

    /// The quotient by a nonzero integer.
    pub fn divided(mut self, divisor: impl Into<Integer>) -> Self {
        let mut denominator = divisor.into();
        if self.is_zero() || denominator == 1 {
            return self;
        }
        match &self.denominator {
            Some(own) => denominator *= own,
            None if self
                .coordinates
                .iter()
                .all(|c| c.is_divisible(&denominator)) =>
            {
                self.coordinates
                    .iter_mut()
                    .for_each(|c| c.div_exact_mut(&denominator));
                return self;
            }
            None => {}
        }
        if denominator.is_negative() {
            self = -self;
        }
        self.denominator = Some(denominator.abs());
        self.normalised()
    }

    /// The quotient by the denominator of `other`.
    pub fn divided_like(self, other: &Self) -> Self {
        match &other.denominator {
            Some(denominator) => self.divided(denominator),
            None => self,
        }
    }

    fn normalised(mut self) -> Self {
        self.coordinates.truncate(trimmed(&self.coordinates).len());
        if let Some(mut denominator) = self.denominator.take() {
            let mut common = denominator.clone();
            for c in &self.coordinates {
                if common == 1 {
                    break;
                }
                common.gcd_mut(c);
            }
            if common != 1 {
                self.coordinates
                    .iter_mut()
                    .for_each(|c| c.div_exact_mut(&common));
                denominator.div_exact_mut(&common);
            }
            self.denominator = Some(denominator).filter(|d| *d != 1);
        }
        self
    }

    fn combine(mut self, other: &Self, subtract: bool) -> Self {
        let length = self.coordinates.len().max(other.coordinates.len());
        self.coordinates.resize_with(length, Integer::new);
        if let Some(theirs) = &other.denominator {
            self.coordinates.iter_mut().for_each(|c| *c *= theirs);
        }
        let pairs = self.coordinates.iter_mut().zip(&other.coordinates);
        for (mine, theirs) in pairs.filter(|(_, theirs)| !theirs.is_zero()) {
            match (&self.denominator, subtract) {
                (None, false) => *mine += theirs,
                (None, true) => *mine -= theirs,
                (Some(scale), false) => *mine += theirs * scale,
                (Some(scale), true) => *mine -= theirs * scale,
            }
        }
        match &other.denominator {
            Some(theirs) => self.divided(theirs),
            None => self.normalised(),
        }
    }
}

impl Clone for Element {
    fn clone(&self) -> Self {
        Self {
            coordinates: sparse_copy(&self.coordinates),
            denominator: self.denominator.clone(),
        }
    }
}

impl From<Integer> for Element {
    fn from(n: Integer) -> Self {
        Self::integral(vec![n])
    }
}

impl From<i32> for Element {
    fn from(n: i32) -> Self {
        match n {
            0 => Self::default(),
            _ => Integer::from(n).into(),
        }
    }
}

impl Add<&Element> for Element {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        self.combine(other, false)
    }
}

impl Sub<&Element> for Element {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self.combine(other, true)
    }
}

impl Neg for Element {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.coordinates.iter_mut().for_each(NegAssign::neg_assign);
        self
    }
}
