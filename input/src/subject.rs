//! A curve over Q or over a number field: the item of a torsion or CM index job.

use std::fmt;

use ecgrid_proto::v1;
use prost::Message;
use rug::Integer;

use crate::algebraic::is_element;
use crate::curve::Curve;
use crate::error::abridged;
use crate::label::Label;
use crate::packed;
use crate::unreadable::Unreadable;

/// The polynomial of a job's number field, constant first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field(pub Vec<Integer>);

impl Field {
    /// No bytes stand for Q.
    pub fn pack(field: Option<&Self>) -> Vec<u8> {
        packed::pack(field.iter().flat_map(|field| &field.0))
    }

    /// The inverse of [`Self::pack`].
    pub fn unpack(bytes: &[u8]) -> Result<Option<Self>, Unreadable> {
        let polynomial = packed::unpack(bytes).ok_or(Unreadable("a field"))?;
        Ok((!polynomial.is_empty()).then_some(Self(polynomial)))
    }

    /// The option that names it, after a space.
    #[doc(hidden)]
    pub fn flag(field: Option<&Self>) -> String {
        let flag = |field: &Self| format!(" --field '{}'", abridged(&field.to_string()));
        field.map(flag).unwrap_or_default()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&ecgrid_math::polynomial::text(&self.0, 'a'))
    }
}

/// A curve over the field of its job.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The job has no field.
    Rational(Curve),
    /// The coefficients are reduced polynomials in `a`.
    Algebraic(Option<Label>, [String; 5]),
}

impl Subject {
    /// The bytes of the item.
    pub fn encode(&self) -> Vec<u8> {
        match self {
            Self::Rational(curve) => curve.encode(),
            Self::Algebraic(_, ainvs) => v1::FieldCurveItem {
                label: self.label().unwrap_or_default().into(),
                ainvs: ainvs.to_vec(),
            }
            .encode_to_vec(),
        }
    }

    /// The inverse of [`Self::encode`], for a job over `field`.
    pub fn decode(field: Option<&Field>, bytes: &[u8]) -> Result<Self, Unreadable> {
        if field.is_none() {
            return Curve::decode(bytes).map(Self::Rational);
        }
        let item = v1::FieldCurveItem::decode(bytes).map_err(|_| Unreadable("a curve"))?;
        Ok(Self::Algebraic(
            Label::of_any_field(item.label),
            five_elements(item.ainvs)?,
        ))
    }

    #[doc(hidden)]
    pub fn label(&self) -> Option<&str> {
        let (Self::Rational(Curve { label, .. }) | Self::Algebraic(label, _)) = self;
        label.as_ref().map(Label::as_str)
    }

    /// The coefficients as `[a1,a2,a3,a4,a6]`.
    #[doc(hidden)]
    pub fn coefficients(&self) -> String {
        match self {
            Self::Rational(curve) => curve.coefficients(),
            Self::Algebraic(_, ainvs) => format!("[{}]", ainvs.join(",")),
        }
    }
}

/// A short name for messages.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.label() {
            Some(label) => f.pad(label),
            None => f.pad(&abridged(&self.coefficients())),
        }
    }
}

/// `texts`, if they are five elements.
pub fn five_elements(texts: Vec<String>) -> Result<[String; 5], Unreadable> {
    let five = <[String; 5]>::try_from(texts).ok();
    (five.filter(|five| five.iter().all(|text| is_element(text)))).ok_or(Unreadable("a curve"))
}
