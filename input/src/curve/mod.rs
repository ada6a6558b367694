//! Curves as they are written (`name`), and as they are once checked: `Curve` over Q, and `AnyCurve`
//! over any field.

pub(crate) mod any;
pub(crate) mod check;
pub(crate) mod label;
pub(crate) mod name;
pub mod number_field;
pub(crate) mod resolve;
pub(crate) mod subject;

use std::fmt;

use rug::{Integer, Rational};

use crate::curve::label::Label;
use crate::error::abridged;

/// A Weierstrass equation over Q, with what the input said about it. Nothing here checks that it is
/// nonsingular.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Curve {
    /// Its label, if the input gave one.
    pub label: Option<Label>,
    /// Its conductor, if that is known.
    pub conductor: Option<Integer>,
    /// a1, a2, a3, a4 and a6.
    pub ainvs: [Rational; 5],
}

impl Curve {
    /// A curve of which the input says nothing more.
    #[doc(hidden)]
    pub fn unlabelled(ainvs: [Rational; 5]) -> Self {
        Self {
            label: None,
            conductor: None,
            ainvs,
        }
    }

    /// The curve with this label, whose conductor it takes.
    #[doc(hidden)]
    pub fn labelled(label: Label, ainvs: [Rational; 5]) -> Self {
        Self {
            conductor: (label.conductor().parse::<u64>().ok().map(Integer::from))
                .or_else(|| label.conductor().parse().ok()),
            label: Some(label),
            ainvs,
        }
    }

    /// The coefficients as `[a1,a2,a3,a4,a6]`.
    pub fn coefficients(&self) -> String {
        let [a1, a2, a3, a4, a6] = &self.ainvs;
        format!("[{a1},{a2},{a3},{a4},{a6}]")
    }

    /// The library's curve, unless this is singular.
    pub(crate) fn checked(&self) -> Option<ecgrid_math::Curve> {
        ecgrid_math::Curve::new(self.ainvs.clone()).ok()
    }

    /// The j-invariant, unless the curve is singular.
    pub fn j_invariant(&self) -> Option<Rational> {
        Some(self.checked()?.j_invariant())
    }

    /// Whether it has complex multiplication.
    pub fn has_cm(&self) -> bool {
        (self.checked()).is_some_and(|curve| ecgrid_math::galois::cm_discriminant(&curve).is_some())
    }

    /// Whether the two are models of one elliptic curve over Q.
    pub(crate) fn is_isomorphic(&self, other: &Self) -> bool {
        self.ainvs == other.ainvs
            || Option::zip(self.checked(), other.checked())
                .is_some_and(|(e, f)| e.is_isomorphic(&f))
    }
}

/// A short name for messages: the label, or else the coefficients, abridged if long.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.label {
            Some(label) => f.pad(label.as_str()),
            None => f.pad(&abridged(&self.coefficients())),
        }
    }
}
