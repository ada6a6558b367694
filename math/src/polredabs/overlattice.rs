//! A triangular basis for a lattice that is given by what it adds to Zⁿ at each prime.

use std::ops::Range;

use rug::Integer;

use super::conjugates::{Conjugates, Shape};
use super::integers::Integers;
use super::obstacle::{Attempt, collect_all};
use super::ring::{Large, ResidueRing, Residues};
use super::table::{MultiplicationTable, set_bits};
use super::word::Word;

/// A vector whose denominator is a power of one prime.
pub(super) struct LocalVector {
    pub numerator: Integers,
    pub denominator: Integer,
    /// The value of a homomorphism to F₂ⁿ that is 0 on Zⁿ.
    pub tag: u64,
}

pub(super) struct Overlattice {
    pub denominator: Integer,
    /// The rows, end to end. Row k has k + 1 entries, none larger than the denominator.
    numerators: Integers,
    pub tags: Vec<u64>,
}

impl Overlattice {
    /// What Zⁿ and the fractions span: over Z, or else over the order `over`, whose coordinates
    /// they and their tags are. There is one list for each prime.
    pub fn new(n: usize, lists: &[Vec<LocalVector>], over: Option<&MultiplicationTable>) -> Self {
        let largest = lists.iter().map(|list| list.iter().map(|x| &x.denominator));
        let denominator: Integer = largest.filter_map(Iterator::max).product();
        let (numerators, tags) = match Word::new(&denominator) {
            Some(ring) => triangular(&ring, n, generators(&ring, n, lists, over)),
            None => {
                let ring = Large(denominator.clone());
                triangular(&ring, n, generators(&ring, n, lists, over))
            }
        };
        Self {
            denominator,
            numerators,
            tags,
        }
    }

    /// That of Zⁿ in it.
    pub fn index(&self) -> Integer {
        let entries = self.numerators.clone().into_large();
        let diagonal = (0..self.tags.len()).map(|k| &entries[row(k).end - 1]);
        diagonal.fold(1.into(), |index: Integer, entry| {
            (index * &self.denominator).div_exact(entry)
        })
    }

    /// The numerators as a square matrix, if floats hold them.
    pub fn floats(&self) -> Option<Vec<f64>> {
        let (Integers::Words(entries), ..=53) =
            (&self.numerators, self.denominator.significant_bits())
        else {
            return None;
        };
        let n = self.tags.len();
        let mut matrix = vec![0.0; n * n];
        for k in 0..n {
            (matrix[k * n..].iter_mut().zip(&entries[row(k)])).for_each(|(x, &c)| *x = c as f64);
        }
        Some(matrix)
    }

    /// The basis, given that of Zⁿ over the denominator.
    pub fn basis(&self, shape: Shape, divided: &[Conjugates]) -> Attempt<Vec<Conjugates>> {
        let element = |k| match &self.numerators {
            Integers::Words(entries) => shape.combination(&entries[row(k)], divided),
            Integers::Large(entries) => shape.combination(&entries[row(k)], divided),
        };
        collect_all((0..self.tags.len()).map(element))
    }
}

/// Where a row of a triangle is.
fn row(k: usize) -> Range<usize> {
    k * (k + 1) / 2..(k + 1) * (k + 2) / 2
}

/// Vectors of one length, end to end, and their tags.
type Rows<R> = (Residues<R>, Vec<u64>);

/// A sum of fractions at different primes spans as much as they do together.
fn generators<R: ResidueRing>(
    ring: &R,
    n: usize,
    lists: &[Vec<LocalVector>],
    over: Option<&MultiplicationTable>,
) -> Rows<R> {
    let count = lists.iter().map(Vec::len).max().unwrap_or(0);
    let (mut sums, mut tags) = (vec![Default::default(); count * n], vec![0; count]);
    for (i, x) in lists.iter().flat_map(|list| list.iter().rev().enumerate()) {
        let scale = ring.cofactor(&x.denominator);
        ring.add_multiple(&mut sums[i * n..], &scale, &ring.residues_of(&x.numerator));
        tags[i] ^= x.tag;
    }
    let Some(table) = over else {
        return (sums, tags);
    };
    let mut multiples = (
        Vec::with_capacity(count * n * n),
        Vec::with_capacity(count * n),
    );
    for (x, tag) in sums.chunks(n).zip(tags) {
        multiples.0.extend(table.matrix(ring, x));
        let times_basis = |i| set_bits(tag).fold(0, |sum, j| sum ^ table.parities()[i * n + j]);
        multiples.1.extend((0..n).map(times_basis));
    }
    multiples
}

/// The tag of a multiple.
fn tag_of<R: ResidueRing>(times: &R::Residue, tag: u64) -> u64 {
    u64::from(R::is_odd(times)) * tag
}

/// Hermite's normal form. Each column's pivot starts as the modulus times a unit vector. Those of
/// earlier columns are still to come, so their entries may be reduced.
fn triangular<R: ResidueRing>(
    ring: &R,
    n: usize,
    (mut rows, mut row_tags): Rows<R>,
) -> (Integers, Vec<u64>) {
    let zero = R::Residue::default();
    let (mut basis, mut tags) = (vec![zero.clone(); row(n).start], vec![0; n]);
    for column in (0..n).rev() {
        let (pivot, later) = basis[row(column).start..].split_at_mut(column + 1);
        let (lead, pivot) = pivot
            .split_last_mut()
            .expect("a row has its diagonal entry");
        let (tag, later_tags) = tags[column..].split_first_mut().expect("a row has a tag");
        lead.clone_from(ring.modulus());
        for (row, row_tag) in rows.chunks_mut(n).zip(&mut row_tags) {
            if R::is_zero(&row[column]) {
                continue;
            } else if let (times, true) = R::divide(&row[column], lead) {
                *row_tag ^= tag_of::<R>(&times, *tag);
                ring.add_multiple(row, &-times, pivot);
                continue;
            }
            let [gcd, a, b] = R::bezout(lead, &row[column]);
            let (c, d) = (-R::divide(&row[column], &gcd).0, R::divide(lead, &gcd).0);
            for (x, y) in pivot.iter_mut().zip(row) {
                (*x, *y) = (
                    ring.dot(&zero, [(&a, &*x), (&b, &*y)]),
                    ring.dot(&zero, [(&c, &*x), (&d, &*y)]),
                );
            }
            let mixed = |s, t| tag_of::<R>(s, *tag) ^ tag_of::<R>(t, *row_tag);
            (*tag, *row_tag, *lead) = (mixed(&a, &b), mixed(&c, &d), gcd);
        }
        if lead == ring.modulus() {
            continue;
        }
        for (k, later_tag) in (column + 1..).zip(later_tags) {
            let entries = &mut later[row(k).start - row(column).end..];
            let times = -R::divide(&entries[column], lead).0;
            ring.add_multiple(entries, &times, pivot);
            entries[column] = ring.dot(&entries[column], [(&times, &*lead)]);
            *later_tag ^= tag_of::<R>(&times, *tag);
        }
    }
    (R::lift_all(basis), tags)
}
