//! Prints the rows of a growth job that pass the filter, with what each format needs beyond the
//! store: LMFDB labels, generators, and the inclusions of fields.

use std::io::{self, Write};
use std::path::Path;

use ecgrid_input::Subject;
use ecgrid_input::database::{self, lmfdb_label};
use ecgrid_proto::v1;
use ecgrid_proto::v1::origin::Order;
use ecgrid_shared::note;

use super::entry::Entry;
use super::job::GrowthJob;
use super::options::FieldForm;
use super::output::{EcdataTree, FormatWriter, check_format};
use super::patterns::PatternEntries;
use super::{by_height, details};
use crate::curves::item::CurveItem;
use crate::curves::origin::CurveOrigin;
use crate::curves::selection::Selection;
use crate::curves::source::is_by_height_with_conductors;
use crate::{Answer, Failure, Filter, Format, PrintRequest, Printer, Reading, Result, Tally};

pub(crate) struct GrowthPrinter {
    request: PrintRequest,
    job: GrowthJob,
    /// Generators are printed: the format needs them, the job has them, or they were asked for.
    prints_generators: bool,
    selection: Selection,
    /// The rows of this shard whose details are yet to be computed.
    held: Vec<Entry>,
    writer: FormatWriter,
    /// For a job over Q without fields, whose answers are printed whole.
    patterns: Option<PatternEntries>,
    tree: Option<EcdataTree>,
}

impl GrowthPrinter {
    pub fn new(job: &GrowthJob, request: &PrintRequest) -> Result<Self> {
        let (options, format, origin) = (job.growth, request.format, request.origin.as_ref());
        let is_for_q =
            matches!(request.format, Format::Ecdata | Format::Lmfdb) || request.tree.is_some();
        if job.over_fields && is_for_q {
            return Err(Failure::usage(
                "the ecdata and lmfdb formats are for curves over Q: they have no place for a \
                 base field; choose --format jsonl or csv",
            ));
        }
        check_format(
            format,
            options,
            origin.is_none_or(|origin| origin.order() == Order::Listed),
        )
        .map_err(Failure::Usage)?;
        if request.generators && options.fields == FieldForm::None {
            return Err(Failure::usage(
                "--generators needs the fields; compute without --fields none",
            ));
        }
        request.filter.check(job)?;
        let has_room = matches!(format, Format::Table | Format::Jsonl | Format::Csv);
        let is_searched = |d| request.filter.takes_degree(d) && options.covers(d);
        let tree = |root| {
            let tree = EcdataTree::new(root).map_err(tree_failure(root));
            tree.map(|tree| tree.with_empty_files(is_searched))
        };
        Ok(Self {
            request: request.clone(),
            job: job.clone(),
            prints_generators: format.is_script()
                || (has_room && (request.generators || job.generators)),
            selection: Selection::new(&request.filter, origin)?,
            held: Vec::new(),
            writer: FormatWriter::new(format, job, CurveOrigin::key(origin)),
            patterns: (job.has_only_patterns()
                && request.filter == Filter::default()
                && request.tree.is_none())
            .then(PatternEntries::default),
            tree: request.tree.as_deref().map(tree).transpose()?,
        })
    }

    /// A listed curve that came without a label gets the database's.
    fn entry(&self, item: CurveItem, answer: Option<Answer>) -> Result<Entry> {
        let mut entry = Entry::new(item, answer)?;
        let is_listed =
            (self.request.origin.as_ref()).is_some_and(|origin| origin.order() == Order::Listed);
        if let Subject::Rational(curve) = &mut entry.curve.subject
            && curve.label.is_none()
            && is_listed
        {
            curve.label =
                database::with(|database| database.label_of(curve)).map_err(Failure::usage)?;
        }
        Ok(entry)
    }

    /// The tree has no way to show a missing curve, so it is written only for a complete job.
    fn publish(&self, tree: EcdataTree, root: &Path, tally: Tally) -> Result<()> {
        Failure::unless_complete(tally).inspect_err(|_| note("no file was written"))?;
        let files = tree.publish().map_err(tree_failure(root))?;
        let curves = self.request.origin.clone().unwrap_or_default().description;
        let filtered = if self.request.filter == Filter::default() {
            ""
        } else {
            ", as filtered"
        };
        note(format!(
            "wrote {files} files under {}, covering only {curves}{filtered}",
            root.join("growth").display()
        ));
        Ok(())
    }
}

impl Printer for GrowthPrinter {
    fn wanted_shards(&self, job: &v1::JobStatus) -> Option<Vec<u32>> {
        self.selection.shards(job)
    }

    /// A curve without an answer might have passed the rest of the filter, so it is selected.
    fn selects(&mut self, item: &[u8], answer: Option<Answer>) -> Result<bool> {
        Ok(!self.selection.looks_at_curves() || {
            let curve = self.entry(self.job.item(item)?, answer)?.curve;
            self.selection.takes_curve(&curve)?
        })
    }

    /// Each thread reads the database for its LMFDB labels. A list in no order could make each hold all of
    /// that, so it is left to one.
    fn is_by_item(&self) -> bool {
        let request = &self.request;
        matches!(request.format, Format::Table | Format::Jsonl | Format::Csv)
            && request.origin.as_ref().is_some_and(|origin| {
                origin.order() != Order::Listed || origin.conductors.is_some()
            })
            && request.filter.labels.is_empty()
            && self.prints_generators == self.job.generators
    }

    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.writer.begin(out)
    }

    fn item(&mut self, out: &mut dyn Write, item: &[u8], answer: Answer) -> io::Result<()> {
        let item = self.job.item(item)?;
        let is_complete = item.curve.label().is_some() && item.curve.conductor().is_some();
        if let (Some(patterns), Ok(value), true) = (&mut self.patterns, answer, is_complete) {
            let entry = patterns.of(item, value, &self.writer)?;
            entry.details.lmfdb_label = lmfdb_label(&entry.curve).map_err(Failure::usage)?;
            return self.writer.write_entry(out, entry);
        }
        let mut entry = self.entry(item, Some(answer))?;
        if !self.selection.narrow(&mut entry)? {
            return Ok(());
        }
        if matches!(self.request.format, Format::Ecdata | Format::Lmfdb)
            && entry.curve.label().is_none()
            && entry.answer().is_ok()
        {
            return Err(Failure::usage(format!(
                "this format names curves by LMFDB or Cremona label, and the installed database has \
                 none for {}; give its label with it, or choose --format jsonl",
                entry.curve
            )).into());
        }
        if let Some((tree, root)) = self.tree.as_mut().zip(self.request.tree.as_deref()) {
            return Ok(tree.write_entry(&entry).map_err(tree_failure(root))?);
        }
        if self.request.format != Format::Ecdata {
            entry.details.lmfdb_label = lmfdb_label(&entry.curve).map_err(Failure::usage)?;
        }
        if (self.prints_generators && !self.job.generators) || self.request.format == Format::Dot {
            self.held.push(entry);
            return Ok(());
        }
        self.writer.write_entry(out, &entry)
    }

    fn range(
        &mut self,
        out: &mut dyn Write,
        range: &v1::Range,
        records: &[v1::Record],
    ) -> Option<io::Result<()>> {
        let patterns = self.patterns.as_mut()?;
        is_by_height_with_conductors(range)
            .then(|| by_height::write_rows(out, range, records, patterns, &mut self.writer))
    }

    fn end_shard(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let (generators, inclusions) = (self.prints_generators, self.request.format == Format::Dot);
        let computing = &*self.request.computing;
        details::complete(&self.job, &mut self.held, generators, inclusions, computing)?;
        (self.held.drain(..)).try_for_each(|entry| self.writer.write_entry(out, &entry))
    }

    fn end(&mut self, out: &mut dyn Write, tally: Tally) -> io::Result<()> {
        self.selection.check_labels()?;
        self.writer.end(out, tally)
    }

    fn conclude(&mut self, reading: &Reading) -> Result<()> {
        match self.tree.take().zip(self.request.tree.as_deref()) {
            Some((tree, root)) => self.publish(tree, root, reading.tally),
            None => reading.conclude(),
        }
    }
}

fn tree_failure(root: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| {
        let message = format!("cannot write under {}: {error}", root.display());
        match error.kind() {
            io::ErrorKind::AlreadyExists => Failure::Usage(message),
            _ => Failure::Incomplete(message),
        }
    }
}
