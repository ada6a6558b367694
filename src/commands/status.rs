//! `status`: how far each job has come.

use std::io::{self, Write};
use std::time::Duration;

use ecgrid_proto::v1;
use ecgrid_shared::Tally;
use ecgrid_shared::job::describe;

use super::print;
use crate::cli::JobChoice;
use crate::failure::Result;
use crate::source::Source;

pub fn run(choice: &JobChoice) -> Result<()> {
    let jobs = Source::open(choice)?.jobs(choice.job.as_deref())?;
    print(|out| match &jobs[..] {
        [] => writeln!(out, "no job yet"),
        _ => jobs.iter().try_for_each(|job| write(out, job)),
    })
}

fn write(out: &mut impl Write, job: &v1::JobStatus) -> io::Result<()> {
    let progress = job.progress.unwrap_or_default();
    let tally = Tally::from(progress);
    let state = match tally {
        Tally {
            missing: 0,
            failed: 0,
            ..
        } => "complete",
        Tally { missing: 0, .. } => "failed",
        _ => "unfinished",
    };
    writeln!(
        out,
        "job {}: {}",
        job.job,
        describe(job.spec.as_ref(), job.origin.as_ref())
    )?;
    write!(out, "  {state}: {tally}")?;
    if progress.running > 0 {
        write!(out, " ({} of them with workers)", progress.running)?;
    }
    writeln!(
        out,
        "; {:.1?} of computing",
        Duration::from_micros(progress.micros)
    )?;
    for item in &job.failures {
        writeln!(out, "  failed: {}: {}", item.name, item.failure)?;
    }
    if let more @ 1.. = tally.failed.saturating_sub(job.failures.len() as u64) {
        writeln!(out, "  failed: {more} more, which `export` shows")?;
    }
    for damage in &job.damage {
        writeln!(out, "  {damage}")?;
    }
    for item in &job.slowest {
        writeln!(
            out,
            "  slowest: {} ({:.1?})",
            item.name,
            Duration::from_nanos(item.nanos)
        )?;
    }
    Ok(())
}
