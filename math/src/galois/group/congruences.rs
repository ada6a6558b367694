//! Homogeneous linear equations modulo a prime power.

use super::matrix::Matrices;
use crate::arith::small::gcd;

/// Generators for the solutions of the equations imposed so far. The last place at which a generator
/// is not 0 never moves back, so the earliest generators use the fewest unknowns.
pub(crate) struct Solutions {
    residues: Matrices,
    pub generators: Vec<Vec<u64>>,
}

impl Solutions {
    /// All vectors of this length.
    pub fn new(modulus: u64, unknowns: usize) -> Self {
        let unit = |i| (0..unknowns).map(|j| u64::from(i == j)).collect();
        Self::spanned_by(modulus, (0..unknowns).map(unit).collect())
    }

    pub fn spanned_by(modulus: u64, generators: Vec<Vec<u64>>) -> Self {
        assert!(modulus < 1 << 20, "the terms of an equation fit a word");
        Self {
            residues: Matrices::new(modulus),
            generators,
        }
    }

    /// Keeps the solutions of Σ c·xᵢ = 0, over the `terms` (i, c). Tells whether any was lost.
    pub fn impose(&mut self, terms: &[(usize, u64)]) -> bool {
        let (residues, n) = (self.residues, self.residues.modulus());
        let value = |x: &[u64]| residues.residue(terms.iter().map(|&(i, c)| c * x[i]).sum());
        let divisors = self.generators.iter().map(|x| value(x)).enumerate();
        let divisors = divisors
            .filter(|&(_, v)| v != 0)
            .map(|(i, v)| (gcd(v, n), i, v));
        let Some((divisor, position, pivot_value)) = divisors.min() else {
            return false;
        };
        let pivot = self.generators[position].clone();
        let scale = residues.unit_inverse(pivot_value / divisor);
        for (i, x) in self.generators.iter_mut().enumerate() {
            let times = match i == position {
                true => n / divisor - 1,
                false => residues.negative(residues.times(value(x) / divisor, scale)),
            };
            if times != 0 {
                let pairs = x.iter_mut().zip(&pivot);
                pairs.for_each(|(x, &p)| *x = residues.dot(times, p, *x, 1));
            }
        }
        self.generators.retain(|x| x.iter().any(|&c| c != 0));
        true
    }
}
