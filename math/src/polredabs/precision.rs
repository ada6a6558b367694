//! How many words a tower is likely to need. A wrong guess costs only a second attempt.

use rug::Integer;

use super::conjugates::Precision;
use crate::tower::Field;

/// A first step above this degree loses so much that it pays to go on with fewer words.
pub(super) const LONG_STEP: usize = 4;

/// So many needless words cost less than a second order.
const SPARE: usize = 8;

/// The precision for a tower.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Plan {
    pub precision: Precision,
    /// The words before the point that the steps after the first need.
    pub later_whole: usize,
}

impl Plan {
    pub fn for_tower(field: &Field, primes: &[Integer]) -> Self {
        // The sizes in bits of the tower's basis, and of the largest equation.
        let (mut monomials, mut largest, mut later, mut lost) = (vec![0], 0, 0, 0);
        for step in field.steps() {
            let m = step.degree() as u32;
            let sizes = (1..=m).rev().zip(&step.relation).flat_map(|(weight, c)| {
                let terms = c
                    .coordinates()
                    .iter()
                    .zip(&monomials)
                    .filter(|(c, _)| !c.is_zero());
                terms.map(move |(c, monomial)| (c.significant_bits() + monomial).div_ceil(weight))
            });
            let (root, width) = (sizes.max().unwrap_or(0), monomials.len());
            for lower in 0..width * (step.degree() - 1) {
                monomials.push(monomials[lower] + root);
            }
            largest = largest.max(root * m);
            if width > 1 {
                later = later.max(root * m);
            }
            lost += match m {
                2 => 0,
                ..20 => root * m,
                _ => 2 * root * m,
            };
        }
        // The discriminant, and so the polynomial, grows with the primes.
        let radical: u32 = primes.iter().map(|p| p.significant_bits() - 1).sum();
        let polynomial =
            radical.min(3 * largest).saturating_sub(16) as usize * field.degree().max(8) / 2;
        let for_degree =
            4 + field.degree().saturating_sub(8) / 12 + usize::from(field.degree() >= 20);
        let whole = |bits: u32| (bits as usize + 32).div_ceil(64).max(2);
        let precision = Precision {
            whole: whole(largest),
            fraction: for_degree + lost.max(largest) as usize / 96 + polynomial / 64,
        };
        Self {
            precision,
            later_whole: whole(later),
        }
    }

    /// Whether it has enough words for `other`, and not so many more that starting afresh is quicker.
    pub fn serves(&self, other: &Self) -> bool {
        let (mine, theirs) = (self.precision, other.precision);
        mine.whole >= theirs.whole
            && (theirs.fraction..=raised(theirs.fraction) + SPARE).contains(&mine.fraction)
            && self.later_whole >= other.later_whole
    }

    /// With more words before the point.
    pub fn widened(mut self) -> Self {
        self.precision.whole = raised(self.precision.whole);
        self.later_whole = raised(self.later_whole);
        self
    }

    /// With more words on both sides of it.
    pub fn raised(mut self) -> Self {
        self.precision.fraction = raised(self.precision.fraction);
        self.widened()
    }
}

/// Half as much again.
fn raised(words: usize) -> usize {
    words + words / 2
}
