//! Prints a job's results through the printer of its kind. The exit status comes from the records
//! that were really read.

use std::io::{self, Write};

use ecgrid_proto::v1::{self, record::Outcome};
use ecgrid_shared::Tally;
use ecgrid_shared::kinds::{self, Printer};
use ecgrid_shared::output::Format;

use super::stdout;
use crate::failure::{Failure, Result, note};
use crate::rows::for_each_item;

pub fn printer(spec: Option<&v1::JobSpec>, format: Format) -> Result<Box<dyn Printer>> {
    kinds::of(spec)?.printer(format).map_err(Failure::Usage)
}

pub fn print(
    job: &v1::JobStatus,
    fetch: impl Fn(v1::ShardId) -> Result<v1::ShardData>,
    mut printer: Box<dyn Printer>,
) -> Result<()> {
    let (mut out, mut tally) = (stdout(), Tally::default());
    let mut print = || {
        printer.begin(&mut out).map_err(failure)?;
        for_each_item(job, &fetch, |item, record| {
            let (count, answer) = match record.and_then(|record| record.outcome.as_ref()) {
                Some(Outcome::Value(value)) => (&mut tally.done, Some(Ok(&value[..]))),
                Some(Outcome::Failure(reason)) => (&mut tally.failed, Some(Err(&reason[..]))),
                None => (&mut tally.missing, None),
            };
            *count += 1;
            answer
                .map_or(Ok(()), |answer| printer.item(&mut out, item, answer))
                .map_err(failure)
        })?;
        printer.end(&mut out, tally).map_err(failure)?;
        out.flush().map_err(failure)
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

/// A printer reports results that are unreadable or inconsistent as invalid data.
fn failure(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::InvalidData => Failure::incomplete(error),
        _ => Failure::output(error),
    }
}
