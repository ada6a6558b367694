//! The calls that wait: for work, for the disk, or for a job to finish. Each is woken by the event,
//! not by polling.

use std::time::Duration;

use ecgrid_proto::v1;
use ecgrid_shared::{Link, LinkError};
use tokio::time::timeout;

use super::Coordinator;
use crate::error::{Error, Result};
use crate::scheduler::WorkerId;

/// The longest that a call waits before it answers that nothing has happened.
const LONGEST_WAIT: Duration = Duration::from_secs(15);

impl Coordinator {
    pub(crate) async fn grant(&self, request: v1::LeaseRequest) -> Result<Option<v1::Lease>> {
        let deadline = self.now() + LONGEST_WAIT;
        let (key, job) = loop {
            let work_arrived = self.0.work_arrived.notified();
            let now = self.now();
            let wake = {
                let mut state = self.state();
                if let Some(key) =
                    state
                        .scheduler
                        .on_request(WorkerId(request.worker), request.prefetch, now)
                {
                    break (key, state.job(key.job));
                }
                state
                    .scheduler
                    .next_expiry()
                    .map_or(deadline, |expiry| expiry.min(deadline))
            };
            if request.prefetch || now >= deadline {
                return Ok(None);
            }
            _ = timeout(wake.saturating_sub(now), work_arrived).await;
        };
        self.blocking(move |coordinator| {
            Ok(Some(v1::Lease {
                shard: Some(v1::ShardId {
                    job: job.id().into(),
                    index: key.index,
                }),
                first_item: job.first_item(key.index),
                spec: job.manifest().spec.clone(),
                items: Some(job.items(key.index)?),
                millis: coordinator.0.lease_time.as_millis() as u64,
            }))
        })
        .await
    }

    pub(crate) fn extend(&self, request: &v1::RenewRequest) {
        let mut state = self.state();
        for shard in &request.shards {
            if let Ok((key, _)) = state.locate(shard) {
                state
                    .scheduler
                    .on_renew(WorkerId(request.worker), key, self.now());
            }
        }
    }

    pub(crate) async fn accept(&self, result: v1::ShardResult) -> Result<()> {
        self.blocking(|coordinator| coordinator.record(result))
            .await
    }

    /// A job's progress, once every item has a record or the time is up.
    pub async fn wait(&self, request: &v1::WaitRequest) -> Result<v1::Progress> {
        let (position, _) = self.state().find(&request.job)?;
        let finished = async {
            loop {
                let job_finished = self.0.job_finished.notified();
                if self.state().is_finished(position) {
                    return;
                }
                job_finished.await;
            }
        };
        if request.millis > 0 {
            _ = timeout(
                Duration::from_millis(request.millis).min(LONGEST_WAIT),
                finished,
            )
            .await;
        }
        Ok(self.state().progress(position, self.now()))
    }

    /// Runs `work` on a thread that may block. It runs to its end even if the caller goes away.
    pub(crate) async fn blocking<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let coordinator = self.clone();
        let outcome = tokio::task::spawn_blocking(move || work(&coordinator)).await;
        outcome.map_err(|error| Error::Server(error.to_string()))?
    }
}

/// For a worker in the same process. There is nothing to wait out, so every error ends the run.
impl Link for Coordinator {
    async fn lease(&self, request: v1::LeaseRequest) -> Result<Option<v1::Lease>, LinkError> {
        self.grant(request).await.map_err(refused)
    }

    async fn renew(&self, request: v1::RenewRequest) -> Result<(), LinkError> {
        self.extend(&request);
        Ok(())
    }

    async fn complete(&self, result: v1::ShardResult) -> Result<(), LinkError> {
        self.accept(result).await.map_err(refused)
    }
}

fn refused(error: Error) -> LinkError {
    LinkError::Refused(error.to_string())
}
