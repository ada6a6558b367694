//! Frobenius elements that prove a Galois representation surjective.
//!
//! Each witness is a property of one good reduction. The tests check, over all subgroups, that only
//! the whole of GL₂ has every witness of its level.
//!
//! Modulo 4, a proper image has no element of order 3, or makes Δ or -Δ a square, or normalises a
//! non-split Cartan subgroup, which has no element of trace 2 and determinant 3.
//!
//! Modulo 3, a nonzero trace with determinant 2 means an element of order 8. If Δ is not a cube
//! modulo p, then 3 divides the order of Frobenius, since Q(E\[3\]) contains the cube roots of Δ.
//!
//! Modulo 9, a proper image that maps onto GL₂(F₃) has only scalars that are 1 modulo 3. The eighth power
//! of an element of order 8 modulo 3 is then scalar, which makes its trace² twice its determinant.
//!
//! Modulo a larger prime the witnesses are the three [`signs`] of Serre. The determinant is always
//! surjective.

use std::sync::OnceLock;

use super::surjectivity::{NO_EIGENVALUE, signs};
use crate::arith::small::split_power;
use crate::curve::frobenius::{Reduction, Traces, divides_counts};

/// A set of witnesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Witnesses(pub u64);

/// The degree of Q(E\[3\]) where 3 is large.
pub(super) const FULL_THREE_TORSION: u32 = 48;

/// How many good primes may supply the witnesses. A curve that lacks one takes the general path.
const PRIMES: usize = 48;
/// How many are searched for an element that separates 3 from other odd primes.
const PRIMES_TO_SEPARATE: usize = 200;

/// The primes above 3 that can be the order of a point of degree below 280 without CM. Each has the least
/// degree that an isogeny allows, if it can have one.
const ORDERS: [(u64, Option<u32>); 8] = [
    (5, Some(1)),
    (7, Some(1)),
    (11, Some(5)),
    (13, Some(3)),
    (17, Some(8)),
    (19, None),
    (23, None),
    (37, Some(12)),
];
/// From this bit on, each of those has three.
const FIRST_SIGN: usize = 16;

/// The d for which a witness shows that dΔ is no square, from the bit `FIRST_RADICAND` on.
const RADICANDS: [i64; 5] = [1, -1, 2, -2, -3];
const FIRST_RADICAND: usize = 2;

impl Witnesses {
    pub const NONE: Self = Self(0);
    /// An element of order 3 modulo 2. There is none exactly when the curve has a 2-isogeny.
    pub const ORDER_3: Self = Self(1);
    const OUTSIDE_NORMALISER: Self = Self(1 << 1);
    const NONSQUARES: Self = Self(0b11111 << FIRST_RADICAND);
    /// An element of order 8 modulo 3. There is none if the curve has a 3-isogeny.
    pub const ORDER_8: Self = Self(1 << 7);
    /// An element whose order is divisible by 3 modulo 3, and not modulo 2.
    const NONCUBE: Self = Self(1 << 8);
    const NONSCALAR_POWER: Self = Self(1 << 9);

    pub const MODULO_4: Self = Self(0b1111);
    pub const MODULO_3: Self = Self::ORDER_8.and(Self::NONCUBE);
    const MODULO_9: Self = Self::MODULO_3.and(Self::NONSCALAR_POWER);
    pub const MODULO_5: Self = Self(0b111 << FIRST_SIGN);
    pub const MODULO_7: Self = Self(0b111 << (FIRST_SIGN + 3));

    /// Those that show each prime above 3 to be large, or to have no point of degree up to `largest`.
    /// With no isogeny, a point of order ℓ has degree at least ℓ - 1, and for ℓ ≥ 11 at least (ℓ² - 1)/3.
    pub fn of_large_primes(largest: u32) -> Self {
        let bits = |(i, &(l, with_isogeny)): (usize, &(u64, Option<u32>))| {
            let without_isogeny = if l < 11 { l - 1 } else { (l * l - 1) / 3 };
            let signs = match with_isogeny {
                _ if without_isogeny <= u64::from(largest) => 0b111,
                Some(least) if least <= largest => NO_EIGENVALUE,
                _ => 0,
            };
            signs << (FIRST_SIGN + 3 * i)
        };
        Self(ORDERS.iter().enumerate().map(bits).sum())
    }

    /// Those that show the 2-power torsion to grow as for the whole of GL₂, up to this degree. Up to
    /// degree 48, neither the image modulo 8 nor a square root of Δ in Q(E\[3\]) changes that growth.
    pub fn generic_at_two(largest: u32) -> Self {
        match largest {
            ..=48 => Self::MODULO_4,
            _ => Self::MODULO_4.and(Self::NONSQUARES),
        }
    }

    /// Those that show a curve to have the growth of the whole of GL₂. The image modulo 9 matters only
    /// from degree 72.
    pub fn of_generic_growth(largest: u32) -> Self {
        let at_three = if largest < 72 {
            Self::MODULO_3
        } else {
            Self::MODULO_9
        };
        Self::generic_at_two(largest)
            .and(at_three)
            .and(Self::of_large_primes(largest))
    }

    /// The primes above 3 for which a curve lacks one of these witnesses.
    pub fn doubtful_primes(self, traces: &Traces) -> Vec<u64> {
        let missing = self.missing(traces, PRIMES).0 >> FIRST_SIGN;
        let doubtful = ORDERS
            .iter()
            .enumerate()
            .filter(|(i, _)| missing >> (3 * i) & 0b111 != 0);
        doubtful.map(|(_, (l, _))| *l).collect()
    }

    /// Those of these witnesses that one reduction is not.
    #[inline]
    pub fn missing_at(self, reduction: &Reduction) -> Self {
        let (modulus, trace) = (reduction.p, reduction.trace);
        let (p, residue) = (modulus.get(), u64::from(reduction.discriminant));
        let mut found = tabled_by_trace(p, trace);
        if self.meets(Self::NONSQUARES) {
            // Bit i tells whether -d is a square, for the i-th radicand d; and Δ = -16·residue.
            let squares = [
                p % 4 == 1,
                true,
                matches!(p % 8, 1 | 3),
                matches!(p % 8, 1 | 7),
                matches!(p % 12, 1 | 11),
            ];
            let is_square = reduction.is_power(residue, 2);
            let bits = (0..RADICANDS.len()).map(|i| u64::from(squares[i] != is_square) << i);
            found |= bits.sum::<u64>() << FIRST_RADICAND;
        }
        // Then Δ is a cube exactly when 2·residue is.
        if self.meets(Self::NONCUBE) && p % 3 == 1 && trace % 2 == 0 && trace % 3 != 0 {
            let is_cube = reduction.is_power(modulus.reduce(2 * residue), 3);
            found |= Self::NONCUBE.0 * u64::from(!is_cube);
        }
        Self(self.0 & !found)
    }

    /// Those of these witnesses that a curve's reductions do not supply, of which at least the first
    /// `primes` are tried. Each is looked at once, for all witnesses.
    pub fn missing(self, traces: &Traces, primes: usize) -> Self {
        let (mut seen, mut found) = traces.witnessed.get();
        while self.0 & !found != 0 && seen < primes {
            found = !Self(!found).missing_at(&traces.reduction(seen)).0;
            seen += 1;
        }
        traces.witnessed.set((seen, found));
        Self(self.0 & !found)
    }

    /// Whether a curve has all these witnesses.
    pub fn hold(self, traces: &Traces) -> bool {
        self.missing(traces, PRIMES) == Self::NONE
    }

    /// Whether the two sets have a witness in common.
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The witnesses of both sets.
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Whether the image is proved to hold SL₂(Z₃), with 1 at 2, at the `others`, which are above 3, and at
/// any primes above 3 with an isogeny.
///
/// The part of the image that is 1 at those primes is normal in GL₂(Z₃), so it holds SL₂(Z₃) if 3 divides
/// its order modulo 3. If it does not, the image at those primes maps onto the S₃ of GL₂(F₃). A prime with
/// an isogeny has no part in that, since its chief factors of order 3 are central. And one Frobenius
/// element refutes it, if 3 divides its order modulo 3 and not modulo any of the remaining primes q, since
/// the rest of the q-adic image is a pro-q group.
pub(crate) fn three_is_large(traces: &Traces, others: &[u32]) -> bool {
    let separates = |reduction: Reduction| {
        Witnesses::NONCUBE.missing_at(&reduction) == Witnesses::NONE
            && others.iter().all(|&l| has_order_prime_to_3(l, &reduction))
    };
    Witnesses::MODULO_9.hold(traces)
        && (others.is_empty() || traces.reductions().take(PRIMES_TO_SEPARATE).any(separates))
}

/// Whether the order of Frobenius modulo a prime ℓ > 3 is proved prime to 3: both eigenvalues are
/// roots of unity of an order that divides the part of ℓ² - 1 prime to 3.
fn has_order_prime_to_3(l: u32, reduction: &Reduction) -> bool {
    let (p, (_, order)) = (reduction.p.get(), split_power((l * l - 1).into(), 3));
    (0..order).fold(1, |power, _| power * (p % l) % l) == 1
        && divides_counts(l, p, reduction.trace).nth(order as usize - 1) == Some(true)
}

#[inline]
fn tabled_by_trace(p: u32, trace: i32) -> u64 {
    // By p/2 and the trace plus 32, for p below 256.
    static KNOWN: [[OnceLock<u64>; 64]; 128] = [const { [const { OnceLock::new() }; 64] }; 128];
    match KNOWN.get(p as usize / 2) {
        Some(row) => *row[(trace + 32) as usize].get_or_init(|| by_trace(p, trace)),
        None => by_trace(p, trace),
    }
}

/// The witnesses that the trace and the determinant show.
fn by_trace(p: u32, trace: i32) -> u64 {
    let has_order_8 = p % 3 == 2 && trace % 3 != 0;
    let small = [
        (Witnesses::ORDER_3, trace % 2 != 0),
        (Witnesses::OUTSIDE_NORMALISER, p % 4 == 3 && trace & 3 == 2),
        (Witnesses::ORDER_8, has_order_8),
        (
            Witnesses::NONSCALAR_POWER,
            has_order_8 && trace.unsigned_abs().pow(2) % 9 != 2 * p % 9,
        ),
    ];
    let large = ORDERS
        .iter()
        .enumerate()
        .map(|(i, (l, _))| signs(*l, p, trace) << (FIRST_SIGN + 3 * i));
    small
        .iter()
        .map(|(witness, holds)| witness.0 * u64::from(*holds))
        .chain(large)
        .sum()
}

#[cfg(test)]
mod tests {
    use super::super::listed::{General, Matrix};
    use super::*;

    #[test]
    fn only_the_whole_group_has_the_witnesses_modulo_4() {
        let all = General(4);
        let witnessed = |group: &Vec<Matrix>| {
            let has = |test: &dyn Fn(Matrix) -> bool| group.iter().any(|&m| test(m));
            has(&|m| all.trace(m) % 2 == 1)
                && has(&|m| (all.trace(m), all.determinant(m)) == (2, 3))
                && has(&|m| all.is_odd_modulo_2(m))
                && has(&|m| all.is_odd_modulo_2(m) != (all.determinant(m) == 3))
        };
        let groups = all.subgroups().into_iter().filter(witnessed);
        assert_eq!(groups.map(|g| g.len()).collect::<Vec<_>>(), [96]);
    }

    #[test]
    fn only_the_whole_group_has_the_witnesses_modulo_3() {
        let all = General(3);
        let witnessed = |group: &Vec<Matrix>| {
            let order_8 = |&m: &Matrix| all.trace(m) != 0 && all.determinant(m) == 2;
            group.len().is_multiple_of(3) && group.iter().any(order_8)
        };
        let groups = all.subgroups().into_iter().filter(witnessed);
        assert_eq!(groups.map(|g| g.len()).collect::<Vec<_>>(), [48]);
    }

    /// Adds each missing witness in every way, up to conjugacy for the first.
    fn serres_witnesses_generate_the_special_group<const L: u32>() {
        let all = General(L);
        let elements = all.elements();
        let bits = |m: Matrix| signs(L.into(), all.determinant(m), all.trace(m) as i32);
        let companions = elements.iter().filter(|m| m[0] == 0 && m[2] == 1);
        let irrational = companions.filter(|&&m| bits(m) & 2 != 0);
        let mut pending: Vec<Vec<Matrix>> = irrational.map(|&m| vec![m]).collect();
        assert!(!pending.is_empty());
        let mut proper = std::collections::BTreeSet::new();
        while let Some(generators) = pending.pop() {
            let group = all.generated(&generators);
            let special = group.iter().filter(|&&m| all.determinant(m) == 1).count();
            if special as u32 != L * (L * L - 1) && proper.insert(group.clone()) {
                let missing = group.iter().fold(7, |missing, &m| missing & !bits(m));
                assert_ne!(missing, 0, "{generators:?}");
                let witnesses = elements
                    .iter()
                    .filter(|&&m| bits(m) >> missing.trailing_zeros() & 1 == 1);
                pending.extend(witnesses.map(|&m| [&generators[..], &[m]].concat()));
            }
        }
    }

    #[test]
    fn only_the_whole_group_has_the_witnesses_modulo_5_and_7() {
        serres_witnesses_generate_the_special_group::<5>();
        serres_witnesses_generate_the_special_group::<7>();
    }

    #[test]
    fn the_conjugates_of_an_element_of_order_divisible_by_3_generate_the_special_group_modulo_3() {
        let all = General(3);
        let elements = all.elements();
        let order = |m: Matrix| all.generated(&[m]).len();
        for &m in elements.iter().filter(|&&m| order(m).is_multiple_of(3)) {
            let conjugate = |&n: &Matrix| {
                let carries = |&g: &Matrix| all.product(g, m) == all.product(n, g);
                elements.iter().any(carries)
            };
            let class: Vec<Matrix> = elements.iter().copied().filter(conjugate).collect();
            assert_eq!(all.generated(&class).len(), 24, "{m:?}");
        }
    }
}
