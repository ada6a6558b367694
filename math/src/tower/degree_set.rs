//! Sets of degrees.

/// A set of integers from 1 to 63.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DegreeSet(u64);

impl DegreeSet {
    pub const ALL: Self = Self(!1);

    pub fn from_bits(bits: u64) -> Self {
        Self(bits & !1)
    }

    pub fn matching(wanted: impl Fn(usize) -> bool) -> Self {
        Self(
            (1..64)
                .filter(|&d| wanted(d))
                .fold(0, |bits, d| bits | 1 << d),
        )
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    pub fn contains(self, degree: usize) -> bool {
        degree < 64 && self.0 >> degree & 1 == 1
    }

    /// The largest member, or 0 for the empty set.
    pub fn largest(self) -> usize {
        self.0.checked_ilog2().unwrap_or(0) as usize
    }

    /// The m for which `degree`·m is a member: the degrees of the extensions that are of interest.
    pub fn over(self, degree: usize) -> Self {
        let multiples = 1..=self.largest() / degree;
        Self(multiples.fold(0, |bits, m| bits | (self.0 >> (m * degree) & 1) << m))
    }
}
