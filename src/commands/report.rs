//! `report`: the tables of a growth job or a CM job, from one pass over its results.

use ecgrid_proto::v1::{self, job_spec::Kind};
use ecgrid_report::{Census, CmReport, Format, Report, Subject};
use ecgrid_shared::job::describe;
use ecgrid_shared::kinds::cm::CmOptions;
use ecgrid_shared::{ConductorRange, Curve, GrowthOptions, Tally};

use super::print;
use crate::cli::{ReportArguments, ReportFormat};
use crate::failure::{Failure, Result};
use crate::rows::{for_each_item, for_each_row};
use crate::source::Source;

pub fn run(arguments: &ReportArguments) -> Result<()> {
    let mut source = Source::open(&arguments.job)?;
    let job = source.job(arguments.job.job.as_deref())?;
    let description = describe(job.spec.as_ref(), job.origin.as_ref());
    let format = match arguments.format {
        ReportFormat::Text => Format::Text,
        ReportFormat::Json => Format::Json,
        ReportFormat::Latex => Format::Latex,
        ReportFormat::Html => Format::Html,
    };
    let (printed, tally) = match job.spec.as_ref().and_then(|spec| spec.kind.as_ref()) {
        Some(Kind::Growth(_)) => {
            let (report, tally) = growth(&source, &job, description, arguments)?;
            (print(|out| report.write(format, out)), tally)
        }
        Some(Kind::Cm(_)) if arguments.conductors.is_some() => {
            return Err(Failure::usage(
                "--conductors is for growth jobs; leave it out",
            ));
        }
        Some(Kind::Cm(spec)) => {
            let mut report =
                CmReport::new(job.job.clone(), description, CmOptions::from_spec(spec)?);
            let fetch = |shard| source.fetch(shard);
            for_each_item(&job, fetch, |item, record| Ok(report.add(item, record)?))?;
            let printed = print(|out| report.write(format, out));
            if let Some(disagreement) = report.disagreement() {
                return Err(Failure::incomplete(disagreement));
            }
            (printed, report.tally())
        }
        _ => {
            return Err(Failure::usage(format!(
                "there are reports for growth and CM jobs, but none for {description}; use `export`"
            )));
        }
    };
    match printed {
        Ok(()) | Err(Failure::ClosedPipe) => Failure::unless_complete(tally),
        failed => failed,
    }
}

fn growth(
    source: &Source,
    job: &v1::JobStatus,
    description: String,
    arguments: &ReportArguments,
) -> Result<(Report, Tally)> {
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
    for_each_row(job, fetch, |row| {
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

    let subject = Subject::new(job.job.clone(), description, options, arguments.conductors);
    Ok((census.into_report(subject), tally))
}

fn is_in(range: ConductorRange, curve: &Curve) -> Result<bool> {
    let conductor = curve.conductor.as_ref().ok_or_else(|| {
        Failure::usage(format!(
            "the conductor of {curve} is not known; report without --conductors"
        ))
    })?;
    Ok(range.contains(conductor))
}
