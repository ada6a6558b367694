//! The report of a CM job: its groups by degree, its curves, and the time that each pair took.

use std::io::{self, Write};

use ecgrid_proto::v1::{self, record::Outcome};
use ecgrid_shared::kinds::cm::{CmOptions, DegreeList, Item, Roll, Value};
use ecgrid_shared::{Group, Tally, Unreadable};
use serde::Serialize;

use crate::Format;
use crate::render::{self, Document, Table};

/// Takes a job's items in order. Its fields are the keys of the JSON form.
#[derive(Serialize)]
pub struct CmReport {
    complete: bool,
    items: Tally,
    job: String,
    description: String,
    degrees: Vec<DegreeList>,
    pairs: Vec<PairSummary>,
    #[serde(skip)]
    roll: Roll,
}

#[derive(Serialize)]
struct PairSummary {
    order: u32,
    discriminant: i64,
    seconds: f64,
    /// The degree and torsion of each curve found.
    curves: Vec<ecgrid_shared::kinds::cm::Occurrence>,
}

impl CmReport {
    pub fn new(job: String, description: String, options: CmOptions) -> Self {
        Self {
            complete: true,
            items: Tally::default(),
            job,
            description,
            degrees: Vec::new(),
            pairs: Vec::new(),
            roll: Roll::new(options),
        }
    }

    pub fn add(&mut self, item: &[u8], record: Option<&v1::Record>) -> Result<(), Unreadable> {
        match record.and_then(|record| Some((record.outcome.as_ref()?, record.nanos))) {
            None => self.items.missing += 1,
            Some((Outcome::Failure(_), _)) => self.items.failed += 1,
            Some((Outcome::Value(value), nanos)) => {
                let (item, value) = (Item::decode(item)?, Value::decode(value)?);
                if let Item::Pair(pair) = &item {
                    self.pairs.push(PairSummary {
                        order: pair.order,
                        discriminant: pair.discriminant,
                        seconds: nanos as f64 / 1e9,
                        curves: value
                            .curves
                            .iter()
                            .map(|curve| curve.occurrence())
                            .collect(),
                    });
                }
                self.degrees.extend(self.roll.add(&item, value));
                self.items.done += 1;
            }
        }
        self.complete = self.items.is_complete() && self.roll.disagreement().is_none();
        Ok(())
    }

    pub fn tally(&self) -> Tally {
        self.items
    }

    /// Where the lists and the curves of a finished job differ.
    pub fn disagreement(&self) -> Option<String> {
        self.roll
            .disagreement()
            .filter(|_| self.items.is_complete())
    }

    pub fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        render::write(out, format, self, Self::document)
    }

    fn document(&self) -> Document<'_> {
        let unfinished = (!self.items.is_complete()).then(|| {
            format!(
                "INCOMPLETE JOB: {}. The tables leave out the rest.",
                self.items
            )
        });
        let tables = [
            self.groups_table(),
            self.witnesses_table(),
            self.pairs_table(),
        ];
        Document {
            title: "Torsion of elliptic curves with complex multiplication",
            warning: unfinished.or(self.disagreement()),
            introduction: vec![format!("Job {}: {}.", self.job, self.description)],
            summary: tables
                .into_iter()
                .filter(|table| !table.rows.is_empty())
                .collect(),
            plots: None,
            details: Vec::new(),
        }
    }

    fn groups_table(&self) -> Table {
        let row = |list: &DegreeList| {
            let counts = [list.degree as usize, list.groups.len(), list.new.len()];
            let new = list.new.iter().map(Group::to_string).collect::<Vec<_>>();
            counts
                .iter()
                .map(usize::to_string)
                .chain([new.join(", ")])
                .collect()
        };
        Table {
            title: "Groups by degree".into(),
            note: "A degree has its new groups and those of its proper divisors.".into(),
            columns: vec!["degree", "groups", "new", "new groups"],
            ends_in_list: true,
            rows: self.degrees.iter().map(row).collect(),
        }
    }

    fn witnesses_table(&self) -> Table {
        let witnesses = self
            .degrees
            .iter()
            .flat_map(|list| list.witnesses.iter().flatten());
        let rows = witnesses.map(|found| {
            let curve = &found.curve;
            let (degree, discriminant) = (curve.degree.to_string(), found.discriminant.to_string());
            vec![
                degree,
                curve.torsion.to_string(),
                discriminant,
                curve.polynomial(),
            ]
        });
        Table {
            title: "Witnesses".into(),
            note: "The torsion was computed from each curve. The export has the curves and points."
                .into(),
            columns: vec!["degree", "group", "D", "field"],
            ends_in_list: true,
            rows: rows.collect(),
        }
    }

    fn pairs_table(&self) -> Table {
        let row = |pair: &PairSummary| {
            let curves = pair
                .curves
                .iter()
                .map(|c| format!("{} in degree {}", c.torsion, c.degree));
            vec![
                pair.order.to_string(),
                pair.discriminant.to_string(),
                format!("{:.3}", pair.seconds),
                curves.collect::<Vec<_>>().join(", "),
            ]
        };
        let total: f64 = self.pairs.iter().map(|pair| pair.seconds).sum();
        Table {
            title: "Pairs (N, D)".into(),
            note: format!(
                "Pairs: {}, in {total:.1} seconds. Those with no curve have no row.",
                self.pairs.len()
            ),
            columns: vec!["N", "D", "seconds", "curves"],
            ends_in_list: true,
            rows: self
                .pairs
                .iter()
                .filter(|pair| !pair.curves.is_empty())
                .map(row)
                .collect(),
        }
    }
}
