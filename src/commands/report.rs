//! `report`: the tables of a growth job, from one pass over its results.

use ecgrid_report::{Census, Format, Subject};
use ecgrid_shared::job::describe;
use ecgrid_shared::{ConductorRange, Curve, GrowthOptions};

use super::print;
use crate::cli::{ReportArguments, ReportFormat};
use crate::failure::{Failure, Result};
use crate::rows::for_each_row;
use crate::source::Source;

pub fn run(arguments: &ReportArguments) -> Result<()> {
    let mut source = Source::open(&arguments.job)?;
    let job = source.job(arguments.job.job.as_deref())?;
    let options = GrowthOptions::from_spec(job.spec.as_ref())?;
    let computed = job
        .origin
        .as_ref()
        .and_then(|origin| origin.conductors)
        .map(ConductorRange::from);
    if let Some((computed, asked)) = computed
        .zip(arguments.conductors)
        .filter(|(computed, asked)| !computed.covers(*asked))
    {
        return Err(Failure::usage(format!(
            "the job covers the conductors {computed}, not all of {asked}; narrow --conductors"
        )));
    }

    let mut census = Census::default();
    let fetch = |shard| source.fetch(shard);
    for_each_row(&job, fetch, |row| {
        if arguments
            .conductors
            .map_or(Ok(true), |range| is_in(range, &row.curve))?
        {
            census.add(row);
        }
        Ok(())
    })?;
    let tally = census.tally();
    if let Some(range) = arguments.conductors.filter(|_| tally.total() == 0) {
        return Err(Failure::usage(format!(
            "no curve of the job has its conductor in {range}; widen --conductors"
        )));
    }

    let description = describe(job.spec.as_ref(), job.origin.as_ref());
    let report = census.into_report(Subject::new(
        job.job,
        description,
        options,
        arguments.conductors,
    ));
    let format = match arguments.format {
        ReportFormat::Text => Format::Text,
        ReportFormat::Json => Format::Json,
        ReportFormat::Latex => Format::Latex,
        ReportFormat::Html => Format::Html,
    };
    match print(|out| report.write(format, out)) {
        Ok(()) | Err(Failure::ClosedPipe) => Failure::unless_complete(tally),
        failed => failed,
    }
}

fn is_in(range: ConductorRange, curve: &Curve) -> Result<bool> {
    let conductor = curve.conductor.as_ref().ok_or_else(|| {
        Failure::usage(format!(
            "the conductor of {curve} is not known; report without --conductors"
        ))
    })?;
    Ok(range.contains(conductor))
}
