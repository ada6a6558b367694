//! A curve as the database holds it. Most are read only to find another, so this form is cheap to make.

use rug::Rational;

use crate::curve::Curve;
use crate::curve::label::Label;

pub(crate) struct StoredCurve {
    pub label: Label,
    /// Those of Cremona's tables have fewer than 30 digits.
    pub ainvs: [i128; 5],
}

impl StoredCurve {
    pub fn curve(&self) -> Curve {
        Curve::labelled(self.label.clone(), self.ainvs.map(Rational::from))
    }

    /// Whether `curve` has the same coefficients.
    pub fn is_written_as(&self, curve: &Curve) -> bool {
        let mut pairs = self.ainvs.iter().zip(&curve.ainvs).rev();
        pairs.all(|(own, other)| other.is_integer() && other.numer().to_i128() == Some(*own))
    }

    /// Whether `curve` is a model of it.
    pub fn is_isomorphic(&self, curve: &Curve) -> bool {
        self.is_written_as(curve) || self.curve().is_isomorphic(curve)
    }
}
