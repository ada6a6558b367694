//! `export`: a job's results in input order. The exit status comes from the rows that were really
//! read.

mod filter;
mod growth;
mod verdicts;

use ecgrid_proto::v1;
use ecgrid_shared::GrowthOptions;
use ecgrid_shared::output::Format;
use growth::Export;

use super::items;
use crate::cli::{ExportArguments, Filter};
use crate::database;
use crate::failure::{Failure, Result};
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
    database::choose(arguments.elldata.as_deref());
    let (mut source, id) = (Source::open(&arguments.job)?, arguments.job.job.as_deref());
    let job = if arguments.filter.is_look_up() {
        source.outline(id)?
    } else {
        source.job(id)?
    };
    let labelled = job.origin.as_ref().is_some_and(|origin| origin.labelled);
    check_format(format, job.spec.as_ref(), labelled)?;

    let fetch = |shard| source.fetch(shard);
    if arguments.filter == Filter::default() && !arguments.generators && arguments.out.is_none() {
        return print_rows(&job, fetch, format);
    }
    let export = Export::new(&job, &arguments.filter, arguments.generators)?;
    match &arguments.out {
        Some(root) => export.write_tree(fetch, root),
        None => export.print(fetch, format),
    }
}

pub fn check_format(format: Format, spec: Option<&v1::JobSpec>, labelled: bool) -> Result<()> {
    match GrowthOptions::from_spec(spec) {
        Ok(options) => format.check(options, labelled).map_err(Failure::Usage),
        Err(_) => items::printer(spec, format).map(drop),
    }
}

pub fn print_rows(
    job: &v1::JobStatus,
    fetch: impl Fn(v1::ShardId) -> Result<v1::ShardData>,
    format: Format,
) -> Result<()> {
    use v1::job_spec::Kind;
    match job.spec.as_ref().and_then(|spec| spec.kind.as_ref()) {
        Some(Kind::Growth(_)) => Export::new(job, &Filter::default(), false)?.print(fetch, format),
        Some(Kind::Verify(spec)) => verdicts::print(job, spec, fetch, format),
        _ => items::print(job, fetch, items::printer(job.spec.as_ref(), format)?),
    }
}
