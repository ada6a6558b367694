//! Torsion groups as they are stored and printed.

use std::fmt;
use std::str::FromStr;

use ecgrid_math::TorsionGroup;

/// The group Z/m × Z/n with m dividing n. Cyclic groups sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group([u32; 2]);

impl Group {
    /// The group with at most two `invariants`, each dividing the next. Invariants equal to 1 may
    /// be left out.
    pub fn new(invariants: &[u32]) -> Option<Self> {
        let (m, n) = match *invariants {
            [] => (1, 1),
            [n] => (1, n),
            [m, n] => (m, n),
            _ => return None,
        };
        (n > 0 && n.is_multiple_of(m)).then_some(Self([m, n]))
    }

    /// `[m, n]`, including any that are 1.
    pub fn pair(self) -> [u32; 2] {
        self.0
    }

    /// The invariants above 1, smallest first.
    pub fn invariants(&self) -> &[u32] {
        &self.0[self.0.iter().filter(|&&n| n == 1).count()..]
    }
}

impl From<TorsionGroup> for Group {
    fn from(group: TorsionGroup) -> Self {
        Self([group.order() / group.exponent(), group.exponent()])
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&TorsionGroup::name(self.0[0].into(), self.0[1].into()))
    }
}

/// Reads `[4,12]`, `4x12`, `Z/4 × Z/12`, `Z/4Z+Z/12Z`, `C4xC12` or `trivial`. The factors may be
/// any two cyclic groups: `3x2` is Z/6.
impl FromStr for Group {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected a group such as 5, 4x12, [4,12], 'Z/4 × Z/12' or trivial";
        let text = text.trim().to_lowercase();
        let inner = text.strip_prefix('[').and_then(|t| t.strip_suffix(']'));
        if text == "trivial" || inner.is_some_and(|inner| inner.trim().is_empty()) {
            return Ok(Self([1, 1]));
        }
        let order = |factor: &str| {
            let factor = factor.trim().replace('ℤ', "z");
            let digits = factor.trim_start_matches(['z', 'c', '/', '_']);
            let order = digits.trim_end_matches('z').parse::<u16>().ok()?;
            (order > 0).then_some(u32::from(order))
        };
        let factors = inner.unwrap_or(&text).split([',', 'x', '×', '*', '+', '⊕']);
        match factors.map(order).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[n]) => Ok(Self([1, n])),
            Some(&[m, n]) => {
                let gcd = ecgrid_math::small::gcd(m.into(), n.into()) as u32;
                Ok(Self([gcd, m * n / gcd]))
            }
            _ => Err(EXPECTED),
        }
    }
}

impl serde::Serialize for Group {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.invariants().serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_read_as_people_write_it() {
        let pair = |text: &str| text.parse().map(Group::pair).ok();
        for text in [
            "[4, 12]",
            "4x12",
            "12,4",
            "Z/4 × Z/12",
            "Z/4Z+Z/12Z",
            "C4xC12",
        ] {
            assert_eq!(pair(text), Some([4, 12]), "{text}");
        }
        assert_eq!(pair("3x2"), Some([1, 6]));
        assert_eq!([pair("[]"), pair("trivial"), pair("1")], [Some([1, 1]); 3]);
        for text in ["", "0", "2x2x2", "4 12", "-2", "Z", "99999999999"] {
            assert_eq!(pair(text), None, "{text}");
        }
    }
}
