//! The primes of degree one of a tower, found one rational prime at a time.
//!
//! A place is a choice of a *simple* root modulo p at each step. By Hensel's lemma it lifts to an
//! embedding of the field into Q_p, so whatever fails modulo the place fails in the field.

use std::cell::Ref;

use super::field::FoundPlaces;
use super::{Element, Field};
use crate::arith::modular::{SmallPrime, polynomial, small_primes};

/// Room is made for the places above this many primes at once.
const USUAL_PRIMES: usize = 24;

/// Appends the value of `a` at each place. Fails if p divides its denominator.
fn reduce_at(
    p: &SmallPrime,
    places: &[u16],
    degree: usize,
    a: &Element,
    values: &mut Vec<u64>,
) -> bool {
    let scale = match a.is_integral() {
        true => 1,
        false => match p.residue(a.denominator()) {
            0 => return false,
            denominator => p.inverse(denominator),
        },
    };
    let (start, mut at) = (values.len(), 0);
    while at < places.len() {
        values.push(0);
        at += degree;
    }
    for (k, c) in a
        .coordinates()
        .iter()
        .enumerate()
        .filter(|(_, c)| !c.is_zero())
    {
        let c = p.residue(c);
        for (i, value) in values[start..].iter_mut().enumerate() {
            *value += c * u64::from(places[i * degree + k]);
        }
    }
    (values[start..].iter_mut()).for_each(|value| *value = p.reduce(*value * scale));
    true
}

impl Field {
    /// The places above `small_primes()[index]`, and whether they are all the primes of degree one.
    #[inline]
    fn places(&self, index: usize) -> (Ref<'_, [u16]>, bool) {
        while self.0.places.borrow().primes.len() <= index {
            self.find_next_places();
        }
        let places = self.0.places.borrow();
        let (range, complete) = places.primes[index].clone();
        (
            Ref::map(places, |all| {
                &all.residues[range.start as usize..range.end as usize]
            }),
            complete,
        )
    }

    #[inline(never)]
    fn find_next_places(&self) {
        let FoundPlaces {
            residues,
            primes,
            scratch: [values, roots],
        } = &mut *self.0.places.borrow_mut();
        if primes.is_empty() {
            primes.reserve(USUAL_PRIMES);
            residues.reserve(USUAL_PRIMES * self.degree());
        }
        let start = residues.len() as u32;
        let Some(step) = self.step() else {
            residues.push(1);
            return primes.push((start..start + 1, true));
        };
        let (p, width, m) = (
            &small_primes()[primes.len()],
            step.base.degree(),
            step.degree(),
        );
        let (below, mut complete) = step.base.places(primes.len());
        let mut push = |i: usize, root: u64| {
            let first = residues.len();
            residues.extend_from_slice(&below[i * width..][..width]);
            for lower in first..first + self.degree() - width {
                residues.push(p.reduce(u64::from(residues[lower]) * root) as u16);
            }
        };
        values.clear();
        match step.relation.as_slice() {
            _ if below.is_empty() => {}
            [d, _] => {
                let reduced = &mut [0; 32][..d.coordinates().len()];
                (reduced.iter_mut().zip(d.coordinates()))
                    .for_each(|(x, c)| *x = p.residue(c) as u16);
                for i in (0..).take_while(|i| i * width < below.len()) {
                    let terms = reduced.iter().zip(&below[i * width..]);
                    let value = p.reduce(terms.map(|(&c, &x)| u64::from(c) * u64::from(x)).sum());
                    complete &= value != 0;
                    if let Some(root @ 1..) = p.square_root(value) {
                        push(i, root);
                        push(i, p.negate(root));
                    }
                }
            }
            relation => {
                relation
                    .iter()
                    .for_each(|c| _ = reduce_at(p, &below, width, c, values));
                let (count, mut f) = (below.len() / width, [1; 64]);
                for i in 0..count {
                    (0..m).for_each(|j| f[j] = p.negate(values[j * count + i]));
                    roots.clear();
                    complete &= polynomial::simple_roots(p, &f[..=m], roots);
                    roots.iter().for_each(|&root| push(i, root));
                }
            }
        }
        primes.push((start..residues.len() as u32, complete));
    }

    /// The indices of the small primes that have a place above them. If the field is ramified at
    /// nearly all of them, exact arithmetic decides.
    pub fn split_primes(&self) -> impl Iterator<Item = usize> {
        (0..small_primes().len()).filter(|&index| !self.places(index).0.is_empty())
    }

    pub(super) fn splits_completely(&self, index: usize) -> bool {
        self.places(index).0.len() == self.degree() * self.degree()
    }

    /// Whether `f` has no repeated root at any place above `small_primes()[index]`.
    pub(super) fn has_simple_roots_only(&self, index: usize, f: &[Element]) -> bool {
        let repeated = |p: &SmallPrime, f: &[u64]| !polynomial::simple_roots(p, f, &mut Vec::new());
        !self.any_reduction_above([index].into_iter(), f, repeated)
    }

    /// Whether `test` holds for the residues of `elements` at some place above the first
    /// `primes` split primes.
    pub(super) fn any_reduction(
        &self,
        elements: &[Element],
        primes: usize,
        test: impl FnMut(&SmallPrime, &[u64]) -> bool,
    ) -> bool {
        self.any_reduction_above(self.split_primes().take(primes), elements, test)
    }

    pub(super) fn any_reduction_above(
        &self,
        mut indices: impl Iterator<Item = usize>,
        elements: &[Element],
        mut test: impl FnMut(&SmallPrime, &[u64]) -> bool,
    ) -> bool {
        let (mut values, mut residues) =
            (Vec::with_capacity(32), Vec::with_capacity(elements.len()));
        indices.any(|index| {
            let (p, (places, _)) = (&small_primes()[index], self.places(index));
            let count = places.len() / self.degree();
            values.clear();
            elements
                .iter()
                .all(|a| reduce_at(p, &places, self.degree(), a, &mut values))
                && (0..count).any(|place| {
                    residues.clear();
                    residues.extend((0..elements.len()).map(|j| values[j * count + place]));
                    test(p, &residues)
                })
        })
    }

    /// Whether one of the first `primes` split primes has no prime of degree one in `other`, which is
    /// then no subfield.
    pub(super) fn has_place_missing_in(&self, other: &Self, primes: usize) -> bool {
        self.split_primes().take(primes).any(|index| {
            let (theirs, complete) = other.places(index);
            complete && theirs.is_empty()
        })
    }

    /// Whether some prime splits differently in two fields of one degree, looking until `primes`
    /// split primes have agreed. If so, they are not isomorphic over the ground field.
    pub(super) fn splits_unlike(&self, other: &Self, primes: usize) -> bool {
        let (n, ground) = (self.degree(), self.ground_degree());
        let differs = |index| {
            // Both lists are made before either is held, since the towers may share a level.
            let complete = self.places(index).1;
            let (theirs, also_complete) = other.places(index);
            let mine = self.places(index).0;
            let telling = complete && also_complete && mine.len() + theirs.len() > 0;
            // The places come in the order of those of the ground field, whose residues begin them.
            let mut pairs = mine.chunks(n).zip(theirs.chunks(n));
            telling.then(|| {
                mine.len() != theirs.len() || pairs.any(|(a, b)| a[1..ground] != b[1..ground])
            })
        };
        let mut verdicts = (0..small_primes().len()).filter_map(differs).take(primes);
        verdicts.any(|differs| differs)
    }
}
