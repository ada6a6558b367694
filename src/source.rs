//! Where a job's status and results are read: a store on disk, or a coordinator.

use std::path::Path;
use std::time::{Duration, Instant};

use ecgrid_coordinator::StoreReader;
use ecgrid_proto::v1;
use ecgrid_shared::{Client, LinkError};
use tokio::runtime::Runtime;

use crate::cli::JobChoice;
use crate::commands::runtime;
use crate::failure::{Failure, Result, note};

/// How long a command waits for a coordinator that has not answered yet, and for one that was
/// answering.
pub const FIRST_PATIENCE: Duration = Duration::from_secs(2);
pub const RESTART_PATIENCE: Duration = Duration::from_secs(120);
const RETRY_PAUSE: Duration = Duration::from_millis(100);

pub enum Source {
    Store(StoreReader),
    Remote(Box<Client>, Runtime),
}

impl Source {
    pub fn open(choice: &JobChoice) -> Result<Self> {
        match (&choice.store, &choice.access) {
            (Some(root), _) => Ok(Self::Store(StoreReader::open(root)?)),
            (None, Some(access)) => {
                let runtime = runtime()?;
                Ok(Self::Remote(
                    Box::new(runtime.block_on(connect(access))?),
                    runtime,
                ))
            }
            (None, None) => Err(Failure::usage("give --store DIR or --access FILE")),
        }
    }

    /// The status of the job `id`, or of every job.
    pub fn jobs(&mut self, id: Option<&str>) -> Result<Vec<v1::JobStatus>> {
        let request = v1::StatusRequest {
            job: id.unwrap_or_default().into(),
        };
        let response = match self {
            Self::Store(reader) => reader.status(&request)?,
            Self::Remote(client, runtime) => runtime
                .block_on(patiently(FIRST_PATIENCE, async || {
                    client.status(request.clone()).await
                }))?,
        };
        Ok(response.jobs)
    }

    /// The status of the job `id`, or of the only job.
    pub fn job(&mut self, id: Option<&str>) -> Result<v1::JobStatus> {
        match <[_; 1]>::try_from(self.jobs(id)?) {
            Ok([job]) => Ok(job),
            Err(jobs) if jobs.is_empty() => {
                Err(Failure::usage("there is no job yet; submit one first"))
            }
            Err(jobs) => {
                let ids: Vec<_> = jobs.into_iter().map(|job| job.job).collect();
                Err(Failure::usage(format!(
                    "there are several jobs; name one of {}",
                    ids.join(", ")
                )))
            }
        }
    }

    pub fn fetch(&self, shard: v1::ShardId) -> Result<v1::ShardData> {
        Ok(match self {
            Self::Store(reader) => reader.fetch(&shard)?,
            Self::Remote(client, runtime) => runtime
                .block_on(patiently(RESTART_PATIENCE, async || {
                    client.fetch(shard.clone()).await
                }))?,
        })
    }
}

/// A client for the coordinator of `access_file`. One that was started just now gets a moment to
/// write the file.
pub async fn connect(access_file: &Path) -> Result<Client> {
    let started = Instant::now();
    while !access_file.exists() && started.elapsed() < FIRST_PATIENCE {
        tokio::time::sleep(RETRY_PAUSE).await;
    }
    Ok(Client::new(access_file)?)
}

/// Repeats `call` while the coordinator is unavailable, for up to `patience` after the first
/// failure.
pub async fn patiently<T>(
    patience: Duration,
    call: impl AsyncFn() -> Result<T, LinkError>,
) -> Result<T> {
    let mut failing_since = None;
    loop {
        match call().await {
            Err(LinkError::Unavailable(why))
                if failing_since.is_none_or(|since: Instant| since.elapsed() < patience) =>
            {
                if failing_since.is_none() && patience > FIRST_PATIENCE {
                    note(format!("{why}; trying again for {} s", patience.as_secs()));
                }
                failing_since.get_or_insert_with(Instant::now);
                tokio::time::sleep(RETRY_PAUSE).await;
            }
            answer => return Ok(answer?),
        }
    }
}
