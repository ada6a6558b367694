//! A curve together with what a store holds for it: what exports and reports consume.

use ecgrid_input::{AnyCurve, Curve, Subject, Unreadable};
use ecgrid_proto::v1;

use super::base_roots::{self, BaseRoots};
use super::value::Growth;
use crate::{Answer, Tally, answer_of};

/// What became of a curve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Its answer.
    Done(Growth),
    /// Why it has none.
    Failed(String),
    /// Not computed yet, or lost with a damaged segment.
    Missing,
}

/// A curve and its outcome.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// With its conductor if either the input or the computation gave it.
    pub curve: Curve,
    /// What became of it.
    pub outcome: Outcome,
    /// Time spent computing. It differs from run to run, so no export shows it.
    pub nanos: u64,
}

impl Row {
    /// The row of an item and its record.
    pub fn decode(item: &[u8], record: Option<&v1::Record>) -> Result<Self, Unreadable> {
        let row = AnyRow::decode(false, item, record)?;
        let Subject::Rational(curve) = row.curve.subject else {
            return Err(Unreadable("a curve"));
        };
        Ok(Self {
            curve,
            outcome: row.outcome,
            nanos: row.nanos,
        })
    }
}

/// The same for a curve over any field. Degrees are counted over that field.
pub(crate) struct AnyRow {
    pub curve: AnyCurve,
    pub outcome: Outcome,
    pub base_roots: BaseRoots,
    pub nanos: u64,
}

impl AnyRow {
    /// The row of an item and its record, in a job that is `over_fields`, or else over Q.
    pub fn decode(
        over_fields: bool,
        item: &[u8],
        record: Option<&v1::Record>,
    ) -> Result<Self, Unreadable> {
        if record.is_some_and(|record| record.outcome.is_none()) {
            return Err(Unreadable("a record"));
        }
        let nanos = record.map_or(0, |record| record.nanos);
        Self::of_answer(over_fields, item, answer_of(record)).map(|row| Self { nanos, ..row })
    }

    pub fn of_answer(
        over_fields: bool,
        item: &[u8],
        answer: Option<Answer>,
    ) -> Result<Self, Unreadable> {
        let (mut curve, mut base_roots) = (AnyCurve::decode(over_fields, None, item)?, Vec::new());
        let outcome = match answer {
            None => Outcome::Missing,
            Some(Err(reason)) => Outcome::Failed(reason.into()),
            Some(Ok(value)) => {
                let growth;
                (growth, base_roots) = read_value(&mut curve, value)?;
                Outcome::Done(growth)
            }
        };
        Ok(Self {
            curve,
            outcome,
            base_roots,
            nanos: 0,
        })
    }
}

/// What the `value` of `curve` holds. The curve gets the conductor, if that was computed.
pub(crate) fn read_value(
    curve: &mut AnyCurve,
    value: &[u8],
) -> Result<(Growth, BaseRoots), Unreadable> {
    let Subject::Rational(curve) = &mut curve.subject else {
        return base_roots::decode(value, curve.base_degree());
    };
    let (growth, conductor) = Growth::decode(value)?;
    curve.conductor = curve.conductor.take().or(conductor);
    Ok((growth, Vec::new()))
}

impl From<Row> for AnyRow {
    fn from(row: Row) -> Self {
        Self {
            curve: row.curve.into(),
            outcome: row.outcome,
            base_roots: Vec::new(),
            nanos: row.nanos,
        }
    }
}

impl Tally {
    /// Counts a row.
    pub fn add(&mut self, outcome: &Outcome) {
        match outcome {
            Outcome::Done(_) => self.done += 1,
            Outcome::Failed(_) => self.failed += 1,
            Outcome::Missing => self.missing += 1,
        }
    }
}
