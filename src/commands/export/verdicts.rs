//! Prints a job of `verify`. It succeeds only if every curve was checked and found right.

use std::io::Write;

use ecgrid_proto::v1::{self, record::Outcome};
use ecgrid_shared::Tally;
use ecgrid_shared::kinds::Printer;
use ecgrid_shared::kinds::verify::Verdicts;
use ecgrid_shared::output::Format;

use crate::commands::stdout;
use crate::failure::{Failure, Result, note};
use crate::rows::for_each_item;

pub fn print(
    job: &v1::JobStatus,
    spec: &v1::VerifySpec,
    fetch: impl Fn(v1::ShardId) -> Result<v1::ShardData>,
    format: Format,
) -> Result<()> {
    let mut verdicts = Verdicts::new(spec, format).map_err(Failure::Usage)?;
    let (mut out, tally) = (stdout(), Tally::from(job.progress.unwrap_or_default()));
    let mut read = Tally::default();
    let mut print = || {
        verdicts.begin(&mut out).map_err(Failure::output)?;
        for_each_item(job, &fetch, |item, record| {
            let (count, answer) = match record.and_then(|record| record.outcome.as_ref()) {
                Some(Outcome::Value(value)) => (&mut read.done, Some(Ok(&value[..]))),
                Some(Outcome::Failure(reason)) => (&mut read.failed, Some(Err(&reason[..]))),
                None => (&mut read.missing, None),
            };
            *count += 1;
            answer
                .map_or(Ok(()), |answer| verdicts.item(&mut out, item, answer))
                .map_err(Failure::output)
        })?;
        verdicts
            .end(&mut out, read)
            .and_then(|()| out.flush())
            .map_err(Failure::output)
    };
    let tally = match print() {
        Ok(()) => {
            if format != Format::Table {
                note(verdicts.summary(read));
            }
            read
        }
        Err(Failure::ClosedPipe) => tally,
        Err(failure) => return Err(failure),
    };
    match (tally.total() - tally.done, verdicts.rejected()) {
        (0, _) => Ok(()),
        (left, 0) => Err(Failure::incomplete(format!(
            "the results are not verified: {left} of {} curves have not passed",
            tally.total()
        ))),
        (left, _) => Err(Failure::incomplete(format!(
            "the results are rejected: {left} of {} curves have not passed",
            tally.total()
        ))),
    }
}
