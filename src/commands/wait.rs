//! `wait`: returns when a job has finished, with status 0 only if every item has an answer.

use std::time::Duration;

use ecgrid_coordinator::StoreReader;
use ecgrid_proto::v1;
use ecgrid_shared::Tally;

use super::runtime;
use crate::cli::JobChoice;
use crate::failure::{Failure, Result};
use crate::progress::follow;
use crate::source::{RESTART_PATIENCE, Source, patiently};

/// Nothing tells a reader that a store has changed, so it looks this often.
const LOOK_PERIOD: Duration = Duration::from_millis(200);

pub fn run(choice: &JobChoice) -> Result<()> {
    let mut source = Source::open(choice)?;
    let job = source.job(choice.job.as_deref())?.job;
    let request = |time: Duration| v1::WaitRequest {
        job: job.clone(),
        millis: time.as_millis() as u64,
    };
    let progress = match &mut source {
        Source::Store(reader) => {
            runtime()?.block_on(follow(async |time| watch(reader, &job, time)))
        }
        Source::Remote(client, runtime) => runtime.block_on(follow(async |time| {
            patiently(RESTART_PATIENCE, async || client.wait(request(time)).await).await
        })),
    };
    Failure::unless_complete(progress?.into())
}

/// The job's progress once it has finished or `time` has passed. It is an error if nothing is
/// working on the store.
fn watch(reader: &mut StoreReader, job: &str, time: Duration) -> Result<v1::Progress> {
    let started = std::time::Instant::now();
    loop {
        let in_use = reader.is_in_use();
        let status = reader.status(&v1::StatusRequest { job: job.into() })?;
        let progress = status
            .jobs
            .first()
            .and_then(|job| job.progress)
            .unwrap_or_default();
        let tally = Tally::from(progress);
        if tally.missing > 0 && !in_use {
            let advice = "nothing is running on the store; repeat the command that made it";
            return Err(Failure::incomplete(format!(
                "the job is incomplete: {tally}; {advice}"
            )));
        }
        if tally.missing == 0 || started.elapsed() >= time {
            return Ok(progress);
        }
        std::thread::sleep(LOOK_PERIOD);
    }
}
