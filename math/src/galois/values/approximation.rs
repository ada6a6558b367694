//! Complex numbers with a bound on their error. Sums and products are exact, so an error can only be
//! inherited.

use rug::{Complete, Integer};

use super::gaussian::Gaussian;

/// A complex number of absolute value at most 2^size, as `value` / 2^scale with an error of at most
/// 2^(size - accuracy). The approximation too is at most 2^size.
#[derive(Clone, Debug)]
pub(crate) struct Approximation {
    pub value: Gaussian,
    pub scale: u32,
    pub size: u32,
    pub accuracy: u32,
}

impl Approximation {
    pub fn integer(n: Integer) -> Self {
        Self {
            size: n.significant_bits(),
            value: Gaussian::real(n),
            scale: 0,
            accuracy: u32::MAX / 2,
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self {
            value: self.value.times(&other.value, 0),
            scale: self.scale + other.scale,
            size: self.size + other.size,
            accuracy: self.accuracy.min(other.accuracy).saturating_sub(1),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.combined(other, false)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.combined(other, true)
    }

    fn combined(&self, other: &Self, is_negated: bool) -> Self {
        let scale = self.scale.max(other.scale);
        let scaled = |x: &Self| x.value.map(|part| (part << (scale - x.scale)).complete());
        let mut value = scaled(self);
        value.add(&scaled(other), [is_negated; 2]);
        Self {
            value,
            scale,
            size: self.size.max(other.size) + 1,
            accuracy: self.accuracy.min(other.accuracy),
        }
    }

    /// The error is at most 2 to this power.
    pub fn error(&self) -> i64 {
        i64::from(self.size) - i64::from(self.accuracy)
    }

    /// Whether it is proved not to be 0. If not, it is below 2^(error + 3).
    pub fn is_nonzero(&self) -> bool {
        let bits = (self.value.re.significant_bits()).max(self.value.im.significant_bits());
        bits > 0 && i64::from(bits) - i64::from(self.scale) > self.error() + 1
    }

    /// A number of bits such that it is below 2 to that power, if it is not 0.
    pub fn magnitude(&self) -> u32 {
        let bits = (self.value.re.significant_bits()).max(self.value.im.significant_bits());
        (bits + 1).saturating_sub(self.scale)
    }

    /// The same number, once it is known to be well below 2^size.
    pub fn known_below(self, size: u32) -> Self {
        Self {
            accuracy: self.accuracy - (self.size - size),
            size,
            ..self
        }
    }

    /// Its value, where theory says that it is an integer.
    pub fn known_integer(&self) -> Integer {
        self.as_integer()
            .expect("Galois fixes this algebraic integer")
    }

    /// The one integer that it may be, unless it is proved to be none. The error must be small.
    pub fn as_integer(&self) -> Option<Integer> {
        assert!(self.error() < -4, "a value has too few digits");
        let twice = (&self.value.re << 1u32).complete() >> self.scale;
        let nearest: Integer = (twice + 1u32) >> 1u32;
        let mut distance = self.clone();
        distance.value.re -= (&nearest << self.scale).complete();
        (!distance.is_nonzero()).then_some(nearest)
    }
}
