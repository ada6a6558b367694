//! Square roots in a tower.

use rug::{Complete, Integer};

use super::factor::{PRIMES_BEFORE_PARI, PRIMES_BEFORE_SEARCH};
use super::{DegreeSet, Element, Field, Result};

/// How many split primes may show a non-square before the exact descent, which is cheap.
const PRIMES: usize = 2;

fn rational_root(a: &Element) -> Option<Element> {
    let n = (a.coordinates().first().unwrap_or(&Integer::ZERO) * a.denominator()).complete();
    n.is_perfect_square()
        .then(|| Element::from(n.sqrt()).divided_like(a))
}

impl Field {
    /// A square root of `a` in this field, if it has one.
    pub fn square_root(&self, a: &Element) -> Result<Option<Element>> {
        let Some(step) = self.step().filter(|_| !a.is_zero()) else {
            return Ok(rational_root(a));
        };
        let (base, width) = (&step.base, step.base.degree());
        let in_base = a.coordinates().len() <= width;
        if in_base && step.degree() % 2 == 1 {
            return base.square_root(a);
        }
        if let [d, _] = step.relation.as_slice()
            && in_base
            && let Some(root) = a.rational_ratio(d).and_then(|ratio| rational_root(&ratio))
        {
            return Ok(Some(root.shifted(width)));
        }
        if self.degree() > 2 && self.is_locally_nonsquare(a, PRIMES) {
            return Ok(None);
        }
        if in_base && let Some(root) = base.square_root(a)? {
            return Ok(Some(root));
        }
        let [d, _] = step.relation.as_slice() else {
            return self.square_root_above_other_step(a);
        };
        // (x + yθ)² = u + vθ means x² + dy² = u and 2xy = v; then x² - dy² is a root of the norm.
        if in_base {
            let root = base.square_root(&base.multiply(a, d))?;
            return Ok(root.map(|dy| base.divide(&dy, d).shifted(width)));
        }
        let (u, v) = (a.part(0, width), a.part(1, width));
        let norm = base.square(&u) - &base.multiply(d, &base.square(&v));
        let Some(root) = base.square_root(&norm)? else {
            return Ok(None);
        };
        for twice_square in [u.clone() + &root, u - &root] {
            if let Some(twice_x) = base.square_root(&twice_square.times(2))? {
                let y = base.divide(&v, &twice_x);
                return Ok(Some(y.shifted(width) + &twice_x.divided(2)));
            }
        }
        Ok(None)
    }

    fn square_root_above_other_step(&self, a: &Element) -> Result<Option<Element>> {
        let f = [-a.clone(), 0.into(), 1.into()];
        if self.is_locally_nonsquare(a, PRIMES_BEFORE_SEARCH) {
            return Ok(None);
        }
        if let Some((there, back)) = self.with_square_roots_last() {
            let root = there.target.square_root(&there.element(self, a))?;
            return Ok(root.map(|root| back.element(&there.target, &root)));
        }
        if let Some(root) = self.find_roots(&f, 1)?.pop() {
            return Ok(Some(root));
        }
        if self.is_locally_nonsquare(a, PRIMES_BEFORE_PARI) {
            return Ok(None);
        }
        let mut factors = self.factor_with_pari(&f)?;
        Ok((factors.len() == 2).then(|| factors[0].swap_remove(0)))
    }

    fn is_locally_nonsquare(&self, a: &Element, primes: usize) -> bool {
        self.any_reduction(std::slice::from_ref(a), primes, |p, value| {
            p.square_root(value[0]).is_none()
        })
    }

    /// What [`Self::adjoin_roots`] gives for x² - a.
    pub(super) fn adjoin_square_roots(
        &self,
        a: &Element,
        wanted: DegreeSet,
    ) -> Result<Vec<(Self, Element)>> {
        Ok(match self.adjoin_square_root(a, wanted)? {
            Some((field, _)) if !wanted.contains(field.degree()) => Vec::new(),
            Some((field, root)) if field.is(self) => {
                vec![(field.clone(), root.clone()), (field, -root)]
            }
            found => Vec::from_iter(found),
        })
    }

    /// The field that a square root of `a` generates, and that root, unless its degree is not wanted.
    pub fn adjoin_square_root(
        &self,
        a: &Element,
        wanted: DegreeSet,
    ) -> Result<Option<(Self, Element)>> {
        Ok(match self.square_root(a)? {
            Some(root) => Some((self.clone(), root)),
            None => wanted
                .contains(2 * self.degree())
                .then(|| self.adjoin_nonsquare(a)),
        })
    }
}
