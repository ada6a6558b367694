//! A computing command on one machine: the usual coordinator and worker, joined by calls instead of
//! a network.

use std::time::Duration;

use ecgrid_coordinator::Coordinator;
use ecgrid_proto::v1;
use ecgrid_worker::Worker;

use super::{compute_command, export, log_from, runtime};
use crate::cli::LocalRun;
use crate::failure::{Failure, Result};
use crate::jobs::Job;
use crate::{progress, signals};

/// How often results that turn out to be damaged are computed again before the disk is blamed.
const ROUNDS: u32 = 3;

pub fn run(job: &dyn Job, run: &LocalRun) -> Result<()> {
    log_from(tracing::Level::WARN);
    let message = match run.store {
        Some(_) => "interrupted; the same command carries on from here",
        None => "interrupted; with --store DIR a run can be resumed",
    };
    signals::exit_on_interrupt(message, 1)?;

    let spec = job.spec()?;
    // Once before the input is read, which may take seconds, and once knowing it.
    export::check_format(run.format.into(), Some(&spec), true)?;
    let (job, origin) = job.prepare()?;
    export::check_format(run.format.into(), Some(&spec), origin.labelled)?;

    let job = job.with_limits(run.limits.into());
    let id = job.id().to_owned();
    let coordinator = match &run.store {
        Some(root) => Coordinator::resume(root, job)?,
        None => Coordinator::temporary(job)?,
    };
    compute(&coordinator, &id, run)?;
    let job = coordinator
        .status(&v1::StatusRequest { job: id })?
        .jobs
        .swap_remove(0);
    export::print_rows(
        &job,
        |shard| Ok(coordinator.fetch(&shard)?),
        run.format.into(),
    )
}

/// Returns once every item has a sound record and the compute processes are gone.
fn compute(coordinator: &Coordinator, id: &str, run: &LocalRun) -> Result<()> {
    let wait = async |time: Duration| {
        Ok(coordinator
            .wait(&v1::WaitRequest {
                job: id.into(),
                millis: time.as_millis() as u64,
            })
            .await?)
    };
    let finish = async {
        for _ in 0..ROUNDS {
            progress::follow(wait).await?;
            if coordinator.check(id)? {
                return Ok(());
            }
        }
        Err(Failure::incomplete(
            "results keep being damaged after they are written; check the disk",
        ))
    };
    let worker = Worker::new(run.cores.count(), compute_command()?);
    runtime()?.block_on(async {
        tokio::select! {
            biased;
            finished = finish => finished,
            ended = worker.run(coordinator.clone(), std::future::pending()) => Ok(ended?),
        }
    })
}
