//! `export`: a job's results in input order. The exit status comes from the rows that were really
//! read.

use std::io::{self, Write};
use std::path::Path;

use ecgrid_proto::v1;
use ecgrid_shared::output::{EcdataTree, Format, check_ecdata};
use ecgrid_shared::{GrowthOptions, Tally};

use super::{items, stdout};
use crate::cli::ExportArguments;
use crate::failure::{Failure, Result, note};
use crate::rows::for_each_row;
use crate::source::Source;

pub fn run(arguments: &ExportArguments) -> Result<()> {
    let format = match (arguments.format.map(Format::from), &arguments.out) {
        (None | Some(Format::Ecdata), Some(_)) => Format::Ecdata,
        (Some(_), Some(_)) => {
            return Err(Failure::usage(
                "--out is for --format ecdata; redirect the other formats with >",
            ));
        }
        (format, None) => format.unwrap_or(Format::Table),
    };
    let mut source = Source::open(&arguments.job)?;
    let job = source.job(arguments.job.job.as_deref())?;
    let labelled = job.origin.as_ref().is_some_and(|origin| origin.labelled);
    check_format(format, job.spec.as_ref(), labelled)?;
    match &arguments.out {
        Some(root) => write_tree(&source, &job, root),
        None => print_rows(&job, |shard| source.fetch(shard), format),
    }
}

pub fn check_format(format: Format, spec: Option<&v1::JobSpec>, labelled: bool) -> Result<()> {
    let Ok(options) = GrowthOptions::from_spec(spec) else {
        return items::printer(spec, format).map(drop);
    };
    if format == Format::Ecdata {
        check_ecdata(options, labelled).map_err(Failure::usage)
    } else {
        Ok(())
    }
}

pub fn print_rows(
    job: &v1::JobStatus,
    fetch: impl Fn(v1::ShardId) -> Result<v1::ShardData>,
    format: Format,
) -> Result<()> {
    if GrowthOptions::from_spec(job.spec.as_ref()).is_err() {
        return items::print(job, fetch, items::printer(job.spec.as_ref(), format)?);
    }
    let (mut out, mut tally) = (stdout(), Tally::default());
    let mut print = || {
        format.begin(&mut out).map_err(Failure::output)?;
        for_each_row(job, &fetch, |row| {
            tally.add(&row.outcome);
            format.write(&mut out, row).map_err(Failure::output)
        })?;
        out.flush().map_err(Failure::output)
    };
    let tally = match print() {
        Ok(()) => tally,
        Err(Failure::ClosedPipe) => job.progress.unwrap_or_default().into(),
        Err(failure) => return Err(failure),
    };
    for item in &job.failures {
        note(format!("{} failed: {}", item.name, item.failure));
    }
    Failure::unless_complete(tally)
}

/// The tree has no way to show a missing curve, so it is written only for a complete job.
fn write_tree(source: &Source, job: &v1::JobStatus, root: &Path) -> Result<()> {
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::AlreadyExists => {
            Failure::usage(format!("cannot write under {}: {error}", root.display()))
        }
        _ => Failure::incomplete(format!("cannot write under {}: {error}", root.display())),
    };
    let (mut tree, mut tally) = (EcdataTree::new(root).map_err(failed)?, Tally::default());
    let fetch = |shard| source.fetch(shard);
    for_each_row(job, fetch, |row| {
        tally.add(&row.outcome);
        tree.write(row).map_err(failed)
    })?;
    Failure::unless_complete(tally).inspect_err(|_| note("no file was written"))?;
    let files = tree.publish().map_err(failed)?;
    let curves = job.origin.as_ref().map_or("", |origin| &origin.description);
    note(format!(
        "wrote {files} files under {}, covering only {curves}",
        root.join("growth").display()
    ));
    Ok(())
}
