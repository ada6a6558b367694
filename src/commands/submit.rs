//! `submit`: reads the input here, and sends the coordinator the finished job.

use std::io::Write;
use std::path::Path;

use ecgrid_proto::v1;

use super::{print, runtime};
use crate::failure::{Failure, Result};
use crate::jobs::Job;
use crate::source::{FIRST_PATIENCE, connect, patiently};

pub fn run(access: &Path, job: &dyn Job) -> Result<()> {
    let id = runtime()?.block_on(async {
        let client = connect(access).await?;
        let (job, _) = job.prepare()?;
        // The submission itself cannot be repeated, so first see that the coordinator is there.
        patiently(FIRST_PATIENCE, async || {
            client.status(v1::StatusRequest::default()).await
        })
        .await?;

        // An error ends the stream early, and the coordinator discards what it has.
        let (report, errors) = std::sync::mpsc::channel();
        let parts = job
            .into_submission()
            .map_while(move |part| part.map_err(|error| report.send(error)).ok());
        let answer = client.submit(tokio_stream::iter(parts)).await;
        errors.try_recv().map_or_else(
            |_| answer.map_err(Failure::from),
            |error| Err(Failure::from(error)),
        )
    })?;
    print(|out| writeln!(out, "{id}"))
}
