//! A curve as the user named it: the item of a growth job.

use std::fmt;

use ecgrid_proto::v1;
use prost::Message;
use rug::{Integer, Rational};

use crate::error::abridged;
use crate::label::Label;
use crate::packed;
use crate::unreadable::Unreadable;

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

    /// The bytes of the item. They go into the job's id, so they never change for a given curve.
    pub fn encode(&self) -> Vec<u8> {
        let integral = self.ainvs.iter().all(Rational::is_integer);
        v1::CurveItem {
            label: self
                .label
                .as_ref()
                .map_or_else(String::new, |label| label.as_str().into()),
            conductor: packed::pack(&self.conductor),
            numerators: packed::pack(self.ainvs.iter().map(Rational::numer)),
            denominators: if integral {
                Vec::new()
            } else {
                packed::pack(self.ainvs.iter().map(Rational::denom))
            },
        }
        .encode_to_vec()
    }

    /// The inverse of [`Self::encode`].
    pub fn decode(bytes: &[u8]) -> Result<Self, Unreadable> {
        v1::CurveItem::decode(bytes)
            .ok()
            .and_then(Self::from_item)
            .ok_or(Unreadable("a curve"))
    }

    fn from_item(item: v1::CurveItem) -> Option<Self> {
        let (mut numerators, mut denominators) = (&item.numerators[..], &item.denominators[..]);
        let mut next = || {
            let numerator = packed::take(&mut numerators)?;
            if item.denominators.is_empty() {
                return Some(Rational::from(numerator));
            }
            Some(Rational::from((
                numerator,
                packed::take(&mut denominators).filter(Integer::is_positive)?,
            )))
        };
        let ainvs = [next()?, next()?, next()?, next()?, next()?];
        let label = if item.label.is_empty() {
            None
        } else {
            Some(Label::new(item.label)?)
        };
        Some(Self {
            label,
            conductor: packed::optional(&item.conductor)?,
            ainvs,
        })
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
