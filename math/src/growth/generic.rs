//! The generic case, proved without building a field.
//!
//! Suppose that Galois acts on E\[4\] and on E\[3\] through the whole of GL₂, and that no point of a
//! prime order above 3 has a wanted degree. Then below degree 24 there are exactly four fields:
//! those of a point of order 2, of E\[2\], of a point of order 3 and of a point of order 4.
//!
//! Every other subgroup needs degree 24 or more. That is the index of the stabiliser for
//! Z/2 × Z/4, it is 48 for E\[3\], and a point of order 6 needs both 3 and 8 to divide its degree.
//! A point of order 8 has degree 48, since the squares of I + 2A give all I + 4B with B of trace 0.
//! One of order 9 has degree 72 (González-Jiménez and Najman, "An algorithm for determining torsion
//! growth of elliptic curves", Lemma 2.4).

use rug::Integer;

use crate::TorsionGroup;
use crate::frobenius::Traces;
use crate::model::Model;
use crate::modular::small_primes;

/// The argument above holds up to this degree.
pub(super) const LARGEST_DEGREE: usize = 23;

/// The degrees and groups of the four fields.
pub(super) const FIELDS: [(u32, TorsionGroup); 4] = [
    (3, TorsionGroup::new(1, 2)),
    (6, TorsionGroup::new(2, 2)),
    (8, TorsionGroup::new(1, 3)),
    (12, TorsionGroup::new(1, 4)),
];

/// How many good primes may supply the witnesses. A curve that lacks one takes the general path.
const PRIMES: usize = 48;

/// Whether the representations modulo 4 and modulo 3 are proved surjective.
///
/// Modulo 4, a proper image has no element of order 3, or makes Δ or -Δ a square, or normalises a
/// non-split Cartan subgroup, which has no element of trace 2 and determinant 3. A test below checks
/// this over all subgroups.
///
/// Modulo 3, a nonzero trace with determinant 2 means an element of order 8, and 3 divides the
/// order of the image unless Δ is a cube. No proper subgroup has both.
pub(super) fn is_surjective_modulo_4_and_3(model: &Model, traces: &Traces) -> bool {
    let (mut order_3, mut outside_normaliser, mut order_8) = (false, false, false);
    let witnessed = traces.good().take(PRIMES).any(|(index, trace)| {
        let p = small_primes()[index].get();
        order_3 |= trace % 2 != 0;
        outside_normaliser |= p % 4 == 3 && trace.rem_euclid(4) == 2;
        order_8 |= p % 3 == 2 && trace % 3 != 0;
        order_3 && outside_normaliser && order_8
    });
    witnessed && {
        let size: Integer = model.discriminant().abs();
        !size.is_perfect_square() && (size * 2u32).root_rem(Integer::new(), 3).1 != 0
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    type Matrix = [u8; 4];

    fn determinant([a, b, c, d]: Matrix, n: u8) -> u8 {
        (a * d + n * n - b * c) % n
    }

    fn trace([a, _, _, d]: Matrix, n: u8) -> u8 {
        (a + d) % n
    }

    fn generated(generators: &[Matrix], n: u8) -> BTreeSet<Matrix> {
        let (mut group, mut fresh) = (BTreeSet::from([[1, 0, 0, 1]]), vec![[1, 0, 0, 1]]);
        while let Some([a, b, c, d]) = fresh.pop() {
            let products = generators.iter().map(|&[e, f, g, h]| {
                [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h].map(|x| x % n)
            });
            fresh.extend(products.filter(|&product| group.insert(product)));
        }
        group
    }

    fn subgroups(n: u8) -> BTreeSet<BTreeSet<Matrix>> {
        let matrices = (0..u32::from(n).pow(4))
            .map(|code| [0, 1, 2, 3].map(|i| (code / u32::from(n).pow(i) % u32::from(n)) as u8));
        let units: Vec<Matrix> = matrices
            .filter(|&m| [1, n - 1].contains(&determinant(m, n)))
            .collect();
        let (mut found, mut fresh) = (BTreeSet::new(), vec![Vec::new()]);
        while let Some(generators) = fresh.pop() {
            let larger = units
                .iter()
                .map(|&m| [generators.as_slice(), &[m]].concat());
            fresh.extend(larger.filter(|generators| found.insert(generated(generators, n))));
        }
        found
    }

    #[test]
    fn only_the_whole_group_has_the_witnesses_modulo_4() {
        // The sign of the permutation of E[2], which is the character of √Δ.
        let odd = |m: Matrix| trace(m, 2) == 0 && m.map(|x| x % 2) != [1, 0, 0, 1];
        let witnessed = |group: &BTreeSet<Matrix>| {
            group.iter().any(|&m| trace(m, 2) == 1)
                && group
                    .iter()
                    .any(|&m| (trace(m, 4), determinant(m, 4)) == (2, 3))
                && group.iter().any(|&m| odd(m))
                && group.iter().any(|&m| odd(m) != (determinant(m, 4) == 3))
        };
        let orders: Vec<_> = subgroups(4)
            .into_iter()
            .filter(witnessed)
            .map(|g| g.len())
            .collect();
        assert_eq!(orders, [96]);
    }

    #[test]
    fn only_the_whole_group_has_the_witnesses_modulo_3() {
        let witnessed = |group: &BTreeSet<Matrix>| {
            group.len().is_multiple_of(3)
                && group
                    .iter()
                    .any(|&m| trace(m, 3) != 0 && determinant(m, 3) == 2)
        };
        let orders: Vec<_> = subgroups(3)
            .into_iter()
            .filter(witnessed)
            .map(|g| g.len())
            .collect();
        assert_eq!(orders, [48]);
    }
}
