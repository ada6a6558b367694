//! A curve over any field with all that is known of it: what exports, reports and `verify` consume.

use ecgrid_input::{AnyCurve, Label, Subject};
use ecgrid_math::growth::{Growth, Point};
use ecgrid_shared::{Answer, Unreadable};
use rug::Rational;

use super::value::GrowthValue;
use crate::curves::item::CurveItem;
use crate::curves::origin::CurveOrigin;

/// What became of a curve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Its answer, with degrees counted over the curve's field.
    Done(Growth),
    /// Why it has none.
    Failed(String),
    /// Not computed yet, or lost with a damaged segment.
    Missing,
}

/// A curve and its outcome.
#[derive(Clone, Debug)]
pub struct Entry {
    /// With its conductor if either the input or the computation gave it.
    pub curve: AnyCurve,
    /// What became of it.
    pub outcome: Outcome,
    pub(crate) details: Details,
}

/// What is printed about a curve beyond its record.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub lmfdb_label: Option<Label>,
    /// For the `dot` format, every pair of positions (i, j) with field i a proper subfield of field
    /// j.
    pub inclusions: Vec<(usize, usize)>,
    pub origin: Option<CurveOrigin>,
    /// What the format makes of the answer alone, if that is printed for many curves.
    pub answer_text: Option<String>,
}

impl Entry {
    pub(crate) fn new(
        CurveItem { mut curve, origin }: CurveItem,
        answer: Option<Answer>,
    ) -> Result<Self, Unreadable> {
        let outcome = match answer {
            None => Outcome::Missing,
            Some(Err(reason)) => Outcome::Failed(reason.into()),
            Some(Ok(value)) => {
                let value = GrowthValue::decode(value)?;
                if value.base_degree.unwrap_or(1) != curve.base_degree() {
                    return Err(Unreadable("a growth record"));
                }
                if let Subject::Rational(curve) = &mut curve.subject {
                    curve.conductor = curve.conductor.take().or(value.conductor);
                }
                Outcome::Done(value.growth)
            }
        };
        let details = Details {
            origin,
            ..Details::default()
        };
        Ok(Self {
            curve,
            outcome,
            details,
        })
    }

    /// The growth of the curve, or the reason why it has none.
    pub fn answer(&self) -> Result<&Growth, &str> {
        match &self.outcome {
            Outcome::Done(growth) => Ok(growth),
            Outcome::Failed(reason) => Err(reason),
            Outcome::Missing => Err("it is yet to be computed"),
        }
    }

    /// The curve's labels, as in `11a1 (11.a2)`.
    pub(crate) fn labels(&self) -> Option<String> {
        let label = self.curve.label()?;
        Some(match &self.details.lmfdb_label {
            Some(other) if other != label => format!("{} ({})", label.as_str(), other.as_str()),
            _ => label.as_str().into(),
        })
    }

    /// The curve's labels over Q, or else its short name.
    pub(crate) fn name(&self) -> String {
        let labels = self.labels().filter(|_| self.curve.base.is_none());
        labels.unwrap_or_else(|| self.curve.to_string())
    }

    /// The generators over the field at `position`, or over the curve's own for `None`.
    pub(crate) fn generators(&self, position: Option<usize>) -> Option<&[Point]> {
        let growth = self.answer().ok()?;
        match position {
            Some(position) => growth.fields.get(position)?.generators.as_deref(),
            None => growth.generators.as_deref(),
        }
    }

    /// The generator of the curve's field, as an element of the field at `position`.
    pub(crate) fn base_root(&self, position: usize) -> Option<&Vec<Rational>> {
        self.answer().ok()?.fields.get(position)?.base_root.as_ref()
    }
}
