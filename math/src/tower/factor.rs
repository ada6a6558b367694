//! Factoring a polynomial over a tower, by the cheapest argument that settles it.

use super::polynomial::{self, Polynomial};
use super::{DegreeSet, Element, Field, Result, Step};
use crate::arith::modular::polynomial::divisor_degrees;
use crate::arith::small::gcd;

/// How many split primes are tried before each dearer method.
const PRIMES_AT_FIRST: usize = 5;
pub(super) const PRIMES_BEFORE_SEARCH: usize = 8;
pub(super) const PRIMES_BEFORE_PARI: usize = 30;

/// Above this degree, factoring modulo primes here would only repeat PARI's work.
const LARGEST_LOCAL_DEGREE: usize = 48;

impl Field {
    /// For each irreducible factor of a monic squarefree `f`, the field that a root generates and
    /// that root, where the field's degree over Q is wanted.
    pub fn adjoin_roots(&self, f: &[Element], wanted: DegreeSet) -> Result<Vec<(Self, Element)>> {
        let factors = self.factor(f, wanted.over(self.degree()))?;
        Ok(factors.iter().map(|factor| self.adjoin(factor)).collect())
    }

    /// The monic irreducible factors of a monic squarefree `f` that have a wanted degree.
    pub fn factor(&self, f: &[Element], wanted: DegreeSet) -> Result<Vec<Polynomial>> {
        let mut factors = match f {
            [_] => Vec::new(),
            [_, _] => vec![f.to_vec()],
            [constant, linear, _] => {
                let half = linear.clone().divided(2);
                match self.square_root(&(self.square(&half) - constant))? {
                    Some(root) => vec![
                        vec![half.clone() - &root, 1.into()],
                        vec![half + &root, 1.into()],
                    ],
                    None => vec![f.to_vec()],
                }
            }
            _ => self.split(f, wanted)?,
        };
        factors.retain(|factor| wanted.contains(factor.len() - 1));
        Ok(factors)
    }

    /// For `f` of degree 3 or more: divisors, among which those of a wanted degree are exactly its
    /// irreducible factors of a wanted degree.
    fn split(&self, f: &[Element], wanted: DegreeSet) -> Result<Vec<Polynomial>> {
        let whole = || Ok(vec![f.to_vec()]);
        if let Some(roots) = self.rational_roots(f) {
            if !roots.is_empty() {
                return self.factor_given_roots(f, &roots, wanted);
            } else if f.len() == 4 {
                return whole();
            }
        } else if self.degree() > 1 {
            let generators = self.generators_that_solve(f);
            if !generators.is_empty() {
                return self.factor_given_roots(f, &generators, wanted);
            } else if self.has_no_wanted_divisor(f, wanted, PRIMES_AT_FIRST) {
                return whole();
            } else if let Some(factors) = self.factor_from_below(f, wanted)? {
                return Ok(factors);
            } else if self.has_no_wanted_divisor(f, wanted, PRIMES_BEFORE_SEARCH) {
                return whole();
            }
            let roots = self.find_roots(f, f.len() - 1)?;
            if !roots.is_empty() {
                return self.factor_given_roots(f, &roots, wanted);
            }
        }
        // Over Q, PARI begins with the same tests modulo primes, and a call costs little.
        let primes = match self.degree() {
            1 if f.len() > 5 => 0,
            1 => PRIMES_BEFORE_SEARCH,
            _ => PRIMES_BEFORE_PARI,
        };
        if self.has_no_wanted_divisor(f, wanted, primes) {
            return whole();
        }
        self.factor_with_pari(f)
    }

    /// Whether the places prove that the answer is `f` itself or nothing.
    fn has_no_wanted_divisor(&self, f: &[Element], wanted: DegreeSet, primes: usize) -> bool {
        let degree = f.len() - 1;
        if degree > LARGEST_LOCAL_DEGREE {
            return false;
        }
        let proper = (1 << degree) - 2;
        let mut open = if wanted.contains(degree) {
            proper
        } else {
            proper & wanted.bits()
        };
        self.any_reduction(f, primes, |p, reduced| {
            open &= divisor_degrees(p, reduced);
            open == 0
        })
    }

    /// All the roots of a cubic or a quartic over Q.
    fn rational_roots(&self, f: &[Element]) -> Option<Vec<Element>> {
        if self.degree() > 1 || f.len() > 5 {
            return None;
        }
        let (g, scale) = polynomial::integral_form(f.to_vec());
        let g = polynomial::cleared(&g, 1).concat();
        let roots = crate::arith::integer::roots(&g)?.into_iter();
        Some(
            roots
                .map(|root| Element::from(root).divided(&scale))
                .collect(),
        )
    }

    fn factor_given_roots(
        &self,
        f: &[Element],
        roots: &[Element],
        wanted: DegreeSet,
    ) -> Result<Vec<Polynomial>> {
        let mut factors: Vec<Polynomial> = roots.iter().map(polynomial::linear).collect();
        let rest = factors.iter().fold(f.to_vec(), |rest, factor| {
            polynomial::divide(self, rest, factor).0
        });
        factors.extend(self.factor(&rest, wanted)?);
        Ok(factors)
    }

    /// The generators of the tower's cubic steps whose polynomial is `f`.
    fn generators_that_solve(&self, f: &[Element]) -> Vec<Element> {
        let steps = std::iter::successors(self.step(), |step| step.base.step());
        let cubic = steps.filter(|step| step.degree() == 3 && f.len() == 4);
        Vec::from_iter(
            cubic
                .filter(|step| step.polynomial() == f)
                .map(Step::generator),
        )
    }

    /// Uses that `f` comes from a lower level.
    fn factor_from_below(
        &self,
        f: &[Element],
        wanted: DegreeSet,
    ) -> Result<Option<Vec<Polynomial>>> {
        let Some(step) = self.step() else {
            return Ok(None);
        };
        let degree = f.len() - 1;
        if f.iter().any(|c| c.coordinates().len() > step.base.degree()) {
            return Ok(None);
        }
        let below = step.base.factor(f, DegreeSet::ALL)?;
        if below.iter().map(|g| g.len() - 1).sum::<usize>() < degree {
            return Ok(None);
        }
        if below.len() == 1 {
            // An irreducible polynomial stays so over an extension of coprime degree.
            return Ok((gcd(degree as u64, step.degree() as u64) == 1).then_some(below));
        }
        let parts: Result<Vec<_>> = below.iter().map(|g| self.factor(g, wanted)).collect();
        Ok(Some(parts?.concat()))
    }
}
