//! Counts curves by their pattern of growth. Every table depends on a curve only through its
//! pattern and conductor, and millions of curves have a few thousand patterns, so memory does not
//! grow with the job.

use std::collections::{BTreeSet, HashMap};

use ecgrid_shared::output::curve_json;
use ecgrid_shared::{Curve, Group, Outcome, Row, Tally};
use rug::Integer;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::degree::Degree;
use crate::timing::Histogram;
use crate::{Report, Subject};

/// The torsion over Q, and the degree and group of every field of primitive growth.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    pub torsion: Group,
    pub fields: Vec<(u32, Group)>,
}

/// Some curves: how many, and the least of them.
#[derive(Clone, Serialize)]
pub(crate) struct Curves {
    #[serde(rename = "curves")]
    pub count: u64,
    #[serde(serialize_with = "serialize_curve")]
    pub least: Curve,
    #[serde(skip)]
    position: u64,
}

impl Curves {
    /// Curves are ordered by conductor, unknown ones last, and then by their place in the input.
    pub fn rank(&self) -> Rank<'_> {
        rank(&self.least, self.position)
    }

    pub fn merge(&mut self, other: &Self) {
        self.add(other.count, &other.least, other.position);
    }

    fn add(&mut self, count: u64, curve: &Curve, position: u64) {
        self.count += count;
        if rank(curve, position) < self.rank() {
            (self.least, self.position) = (curve.clone(), position);
        }
    }
}

type Rank<'a> = (bool, Option<&'a Integer>, u64);

fn rank(curve: &Curve, position: u64) -> Rank<'_> {
    (
        curve.conductor.is_none(),
        curve.conductor.as_ref(),
        position,
    )
}

#[derive(Default)]
pub struct Census {
    tally: Tally,
    patterns: HashMap<Pattern, Curves>,
    without_conductor: u64,
    greatest_conductor: Option<Integer>,
    times: Histogram,
}

impl Census {
    pub fn add(
        &mut self,
        Row {
            curve,
            outcome,
            nanos,
        }: &Row,
    ) {
        self.tally.add(outcome);
        let Outcome::Done(growth) = outcome else {
            return;
        };
        let fields = growth
            .fields
            .iter()
            .map(|field| (field.degree, field.torsion))
            .collect();
        let position = self.tally.total();
        self.patterns
            .entry(Pattern {
                torsion: growth.torsion,
                fields,
            })
            .and_modify(|curves| curves.add(1, curve, position))
            .or_insert_with(|| Curves {
                count: 1,
                least: curve.clone(),
                position,
            });
        self.without_conductor += u64::from(curve.conductor.is_none());
        if curve.conductor > self.greatest_conductor {
            self.greatest_conductor.clone_from(&curve.conductor);
        }
        self.times.add(*nanos, curve);
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    pub fn into_report(self, subject: Subject) -> Report {
        let rational_torsion: BTreeSet<_> = self
            .patterns
            .keys()
            .map(|pattern| pattern.torsion)
            .collect();
        Report {
            complete: self.tally.is_complete(),
            curves: self.tally,
            job: subject.job,
            description: subject.description,
            conductors: subject.conductors.map(|range| [range.first, range.last]),
            curves_without_conductor: self.without_conductor,
            greatest_conductor: self.greatest_conductor.map(Conductor),
            rational_torsion: rational_torsion.into_iter().collect(),
            degrees: subject
                .options
                .degrees()
                .skip(1)
                .map(|degree| Degree::new(degree, &self.patterns))
                .collect(),
            timing: self.times.summary(),
        }
    }
}

/// In JSON, a bare number of any size.
pub(crate) struct Conductor(pub Integer);

impl Serialize for Conductor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize_raw(self.0.to_string(), serializer)
    }
}

pub(crate) fn serialize_curve<S: Serializer>(
    curve: &Curve,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serialize_raw(curve_json(curve), serializer)
}

fn serialize_raw<S: Serializer>(json: String, serializer: S) -> Result<S::Ok, S::Error> {
    RawValue::from_string(json)
        .map_err(serde::ser::Error::custom)?
        .serialize(serializer)
}
