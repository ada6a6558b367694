//! The formats of `growth` and `export`. The text for a row depends on that row alone, and never on
//! its timing.

mod csv;
mod dot;
mod ecdata;
mod ecdata_tree;
mod jsonl;
mod lmfdb;
mod script;
mod script_fields;
mod table;
mod text;

use std::io::{self, Write};

use ecgrid_report::rows::{Cell, RowWriter, Style};

use super::entry::Entry;
use super::job::GrowthJob;
use super::options::{FieldForm, GrowthOptions};
use crate::{Format, Tally};

pub use ecdata_tree::EcdataTree;

/// Whether a growth job can be written in `format`, and if not, why.
pub(super) fn check_format(
    format: Format,
    options: GrowthOptions,
    is_listed: bool,
) -> Result<(), String> {
    let (needs, advice) = match (format, options.fields) {
        (Format::Table | Format::Jsonl | Format::Csv, _) => return Ok(()),
        (Format::Ecdata | Format::Lmfdb, FieldForm::Canonical) if !is_listed => (
            "names curves by LMFDB or Cremona label, and curves by height, family or twist have none",
            "list the curves, or give --conductors",
        ),
        (Format::Ecdata | Format::Lmfdb, FieldForm::Reduced | FieldForm::None) => (
            "needs canonical polynomials",
            "compute with --fields canonical",
        ),
        (_, FieldForm::None) => ("needs polynomials", "compute without --fields none"),
        _ => return Ok(()),
    };
    let name = format!("{format:?}").to_lowercase();
    Err(format!(
        "the {name} format {needs}; {advice}, or choose --format jsonl"
    ))
}

/// Writes the rows of a growth job in one format.
pub struct FormatWriter {
    format: Format,
    rows: RowWriter,
    has_invariants: bool,
    /// How many groups a script asserts.
    groups: usize,
}

impl FormatWriter {
    /// A writer with CSV's columns for this job, and one for the `origin` of its curves.
    pub(crate) fn new(format: Format, job: &GrowthJob, origin: Option<&'static str>) -> Self {
        let mut columns = csv::COLUMNS.to_vec();
        columns.extend(csv::BASE_COLUMNS.iter().filter(|_| job.over_fields));
        columns.extend(csv::INVARIANT_COLUMNS.iter().filter(|_| job.invariants));
        columns.extend((job.invariants && job.over_fields).then_some("relative_field"));
        columns.extend(origin);
        let rows = match format {
            Format::Csv => RowWriter::new(Style::Csv, &columns),
            _ => RowWriter::new(Style::Jsonl, &[]),
        };
        Self {
            format,
            rows,
            has_invariants: job.invariants,
            groups: 0,
        }
    }

    /// Writes what comes before the first row.
    pub fn begin(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Lmfdb => lmfdb::header(out),
            format if format.is_script() => script::begin(out, format),
            _ => self.rows.begin(out),
        }
    }

    /// The part of an entry's text that depends on its answer alone, in the formats that have one.
    pub(crate) fn answer_text(&self, entry: &Entry) -> Option<String> {
        let (growth, mut text) = (entry.answer().ok()?, Vec::new());
        match self.format {
            Format::Table => table::write_answer(&mut text, entry, growth).ok()?,
            Format::Jsonl => jsonl::fields(entry, growth).write(&mut text, Style::Jsonl),
            _ => return None,
        }
        String::from_utf8(text).ok()
    }

    pub(crate) fn write_entry(&mut self, out: &mut dyn Write, entry: &Entry) -> io::Result<()> {
        self.groups += entry.answer().map_or(0, |growth| 1 + growth.fields.len());
        match self.format {
            Format::Table => table::write(out, entry),
            Format::Jsonl => jsonl::write(out, &mut self.rows, entry),
            Format::Csv | Format::Parquet => {
                csv::write(out, &mut self.rows, entry, self.has_invariants)
            }
            Format::Ecdata => ecdata::write(out, entry),
            Format::Lmfdb => lmfdb::write(out, entry),
            Format::Gp | Format::Sage | Format::Magma => script::write(out, self.format, entry),
            Format::Dot => dot::write(out, entry),
        }
    }

    /// Writes what comes after the rows that `tally` counts.
    pub fn end(&self, out: &mut dyn Write, tally: Tally) -> io::Result<()> {
        match self.format.is_script() {
            true => script::end(out, self.format, self.groups, tally),
            false => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests;
