//! The primes of a maximal order O above p, by linear algebra in O/p (the method of Buchmann and
//! Lenstra). The elements that Frobenius fixes are spanned by one idempotent for each prime.

use rug::Integer;

use super::order::Table;
use crate::modular::Modulus;
use crate::modular::linear::{Subspace, relations};

pub(super) struct Prime {
    pub residue_degree: usize,
    /// An element τ such that τ/p has valuation -1 at this prime and is integral at all others.
    pub tau: Vec<Integer>,
}

/// A commutative algebra over F_p, with its constants laid out as in [`Table`].
pub(super) struct Algebra {
    p: Modulus,
    one: Vec<u64>,
    constants: Vec<u32>,
}

pub(super) fn residues(p: Modulus, x: &[Integer]) -> Vec<u64> {
    x.iter().map(|c| p.residue(c)).collect()
}

impl Algebra {
    pub fn new(table: &Table, p: Modulus) -> Self {
        let residue = |c: &i64| {
            let magnitude = p.reduce(c.unsigned_abs());
            (if *c < 0 {
                p.negate(magnitude)
            } else {
                magnitude
            }) as u32
        };
        Self {
            p,
            one: residues(p, &table.one),
            constants: table.constants.iter().map(residue).collect(),
        }
    }

    fn dimension(&self) -> usize {
        self.one.len()
    }

    fn unit_vector(&self, i: usize) -> Vec<u64> {
        (0..self.dimension()).map(|j| u64::from(i == j)).collect()
    }

    /// Σ x\[i\]·(row i), for rows of the given width laid end to end.
    fn combination<T: Copy + Into<u64>>(&self, x: &[u64], rows: &[T], width: usize) -> Vec<u64> {
        let mut sum = vec![0; width];
        for (&c, row) in x.iter().zip(rows.chunks(width)).filter(|(c, _)| **c != 0) {
            sum.iter_mut()
                .zip(row)
                .for_each(|(total, &r)| *total += u64::from(c as u32) * r.into());
        }
        sum.iter_mut().for_each(|c| *c = self.p.reduce(*c));
        sum
    }

    /// The products of `x` with the basis, end to end.
    fn matrix(&self, x: &[u64]) -> Vec<u64> {
        self.combination(x, &self.constants, self.dimension().pow(2))
    }

    fn product(&self, x: &[u64], y: &[u64]) -> Vec<u64> {
        self.combination(y, &self.matrix(x), self.dimension())
    }

    pub fn power(&self, x: &[u64], exponent: u64) -> Vec<u64> {
        (0..exponent.ilog2()).rev().fold(x.to_vec(), |value, bit| {
            let square = self.product(&value, &value);
            if exponent >> bit & 1 == 1 {
                self.product(&square, x)
            } else {
                square
            }
        })
    }

    fn difference(&self, x: &[u64], y: &[u64]) -> Vec<u64> {
        x.iter()
            .zip(y)
            .map(|(x, y)| self.p.reduce(x + self.p.negate(*y)))
            .collect()
    }

    /// The kernel of the trace form, which is the radical when p exceeds the dimension.
    fn trace_kernel(&self) -> Vec<Vec<u64>> {
        let n = self.dimension();
        let traces: Vec<u64> = self
            .constants
            .chunks(n * n)
            .map(|m| {
                self.p
                    .reduce(m.iter().step_by(n + 1).map(|&c| u64::from(c)).sum())
            })
            .collect();
        let trace = |x: &[u32]| {
            self.p
                .reduce(x.iter().zip(&traces).map(|(&c, t)| u64::from(c) * t).sum())
        };
        relations(
            self.p,
            self.constants
                .chunks(n * n)
                .map(|m| m.chunks(n).map(trace).collect())
                .collect(),
        )
    }

    /// The primes that contain an ideal.
    pub fn primes_containing(&self, mut ideal: Subspace) -> Vec<Prime> {
        let n = self.dimension();
        if self.p.get() as usize > n {
            ideal.extend(self.trace_kernel());
        }
        let free: Vec<usize> = (0..n).filter(|&i| !ideal.has_pivot(i)).collect();
        let project = |mut x: Vec<u64>| {
            ideal.reduce(&mut x);
            free.iter().map(move |&i| x[i])
        };
        let pairs = free
            .iter()
            .flat_map(|i| free.iter().map(move |j| (i * n + j) * n));
        let products = pairs.flat_map(|at| {
            project(
                self.constants[at..at + n]
                    .iter()
                    .map(|&c| c.into())
                    .collect(),
            )
        });
        let quotient = Self {
            p: self.p,
            one: project(self.one.clone()).collect(),
            constants: products.map(|c| c as u32).collect(),
        };
        let lift = |x: Vec<u64>| {
            let mut lifted = vec![0; n];
            free.iter().zip(x).for_each(|(&i, c)| lifted[i] = c);
            lifted
        };
        let prime = |maximal: Vec<Vec<u64>>| {
            let basis: Vec<_> = ideal
                .basis()
                .cloned()
                .chain(maximal.into_iter().map(lift))
                .collect();
            Prime {
                residue_degree: n - basis.len(),
                tau: self
                    .annihilator(&basis)
                    .into_iter()
                    .map(Integer::from)
                    .collect(),
            }
        };
        quotient.maximal_ideals().into_iter().map(prime).collect()
    }

    /// A nonzero element that kills a proper ideal.
    fn annihilator(&self, ideal: &[Vec<u64>]) -> Vec<u64> {
        let n = self.dimension();
        let mut space: Vec<Vec<u64>> = (0..n).map(|i| self.unit_vector(i)).collect();
        // The annihilator of an ideal of O/p has the complementary dimension, so this can stop early.
        for x in ideal {
            if space.len() + ideal.len() == n {
                break;
            }
            let (matrix, flat) = (self.matrix(x), space.concat());
            let images = space
                .iter()
                .map(|y| self.combination(y, &matrix, n))
                .collect();
            space = relations(self.p, images)
                .iter()
                .map(|c| self.combination(c, &flat, n))
                .collect();
        }
        space.swap_remove(0)
    }

    /// A basis of each maximal ideal.
    fn maximal_ideals(&self) -> Vec<Vec<Vec<u64>>> {
        let (n, p) = (self.dimension(), u64::from(self.p.get()));
        if n <= 1 {
            return vec![Vec::new(); n];
        }
        let mut images: Vec<_> = (0..n)
            .map(|i| self.power(&self.unit_vector(i), p))
            .collect();
        let moved = images
            .iter()
            .enumerate()
            .map(|(i, x)| self.difference(x, &self.unit_vector(i)));
        let idempotents = self.idempotents(&relations(self.p, moved.collect()));
        // A power of Frobenius that reaches the dimension kills exactly the nilpotents.
        let frobenius = images.concat();
        for _ in 0..(n as u64 - 1).ilog(p) {
            images = images
                .iter()
                .map(|x| self.combination(x, &frobenius, n))
                .collect();
        }
        let ideal = |idempotent: &Vec<u64>| {
            let matrix = self.matrix(idempotent);
            relations(
                self.p,
                images
                    .iter()
                    .map(|x| self.combination(x, &matrix, n))
                    .collect(),
            )
        };
        idempotents.iter().map(ideal).collect()
    }

    /// The primitive idempotents, from a basis of the subalgebra F_p × … × F_p that they span.
    fn idempotents(&self, fixed: &[Vec<u64>]) -> Vec<Vec<u64>> {
        let p = u64::from(self.p.get());
        let mut found = vec![self.one.clone()];
        // Some shift of some basis element is a nonzero square in one factor and not in another.
        for (shift, x) in (0..p).flat_map(|shift| fixed.iter().map(move |x| (shift, x))) {
            if found.len() == fixed.len() {
                break;
            }
            let shifted: Vec<u64> = x
                .iter()
                .zip(&self.one)
                .map(|(x, one)| self.p.reduce(x + shift * one))
                .collect();
            let mut splitter = self.power(&shifted, p / 2);
            if p > 2 {
                let square = self.product(&splitter, &splitter);
                splitter
                    .iter_mut()
                    .zip(square)
                    .for_each(|(c, s)| *c = self.p.reduce((*c + s) * p.div_ceil(2)));
            }
            let parts = found.iter().flat_map(|e| {
                let part = self.product(e, &splitter);
                [self.difference(e, &part), part]
            });
            found = parts.filter(|e| e.iter().any(|&c| c != 0)).collect();
        }
        found
    }
}
