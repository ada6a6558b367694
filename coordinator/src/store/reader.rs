//! Reads a store without changing or locking it. Files appear whole and never change, so this is
//! safe during a run.

use std::path::{Path, PathBuf};

use ecgrid_proto::v1;

use super::{StoredJob, directory};
use crate::error::{Error, Result};
use crate::standing::{FEW, Standing};

pub struct StoreReader {
    root: PathBuf,
    jobs: Vec<(StoredJob, Standing)>,
}

impl StoreReader {
    pub fn open(root: &Path) -> Result<Self> {
        directory::is_initialised(root)?;
        let jobs = directory::jobs(root)?.into_iter().map(|job| {
            let standing = Standing::new(&job);
            (job, standing)
        });
        Ok(Self {
            root: root.into(),
            jobs: jobs.collect(),
        })
    }

    /// Whether a coordinator or a run is at work on the store.
    pub fn is_in_use(&self) -> bool {
        directory::is_in_use(&self.root)
    }

    /// Checks every result segment that an earlier call has not found sound.
    pub fn status(&mut self, request: &v1::StatusRequest) -> Result<v1::StatusResponse> {
        let chosen = if request.job.is_empty() {
            0..self.jobs.len()
        } else {
            self.find(&request.job).map(|n| n..n + 1)?
        };
        let jobs = self.jobs[chosen]
            .iter_mut()
            .map(|(job, standing)| status(job, standing));
        Ok(v1::StatusResponse {
            jobs: jobs.collect::<Result<_>>()?,
        })
    }

    pub fn fetch(&self, shard: &v1::ShardId) -> Result<v1::ShardData> {
        let (job, _) = &self.jobs[self.find(&shard.job)?];
        job.check_shard(shard.index)?;
        job.data(shard.index)
    }

    fn find(&self, id: &str) -> Result<usize> {
        self.jobs
            .iter()
            .position(|(job, _)| job.id() == id)
            .ok_or_else(|| Error::no_such_job(id))
    }
}

fn status(job: &StoredJob, standing: &mut Standing) -> Result<v1::JobStatus> {
    let mut damage = Vec::new();
    for index in job.shards() {
        if !standing.has(index) {
            match job.summary(index) {
                Ok(Some(summary)) => standing.add(job, summary),
                Ok(None) => {}
                Err(error @ Error::Damaged { .. }) => damage.push(error.to_string()),
                Err(error) => return Err(error),
            }
        }
    }
    damage.truncate(FEW);
    Ok(v1::JobStatus {
        damage,
        ..standing
            .highlights()
            .into_status(job, standing.progress())?
    })
}
