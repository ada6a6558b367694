//! What a coordinator holds in memory: the scheduler, and the standing of each job, kept in step.

use std::sync::Arc;
use std::time::Duration;

use ecgrid_proto::v1;

use crate::error::{Error, Result};
use crate::scheduler::{Scheduler, ShardKey, Time};
use crate::standing::{Highlights, Standing};
use crate::store::StoredJob;

pub(super) struct State {
    pub scheduler: Scheduler,
    /// Indexed by [`ShardKey::job`].
    jobs: Vec<(Arc<StoredJob>, Standing)>,
}

impl State {
    pub fn new(lease_time: Duration) -> Self {
        Self {
            scheduler: Scheduler::new(lease_time),
            jobs: Vec::new(),
        }
    }

    pub fn add_job(&mut self, job: StoredJob, standing: Standing) {
        for index in job.shards().filter(|&index| !standing.has(index)) {
            self.scheduler.on_unfinished(ShardKey {
                job: self.jobs.len(),
                index,
            });
        }
        self.jobs.push((Arc::new(job), standing));
    }

    pub fn next_sequence(&self) -> u32 {
        self.jobs
            .last()
            .map_or(0, |(job, _)| job.manifest().sequence + 1)
    }

    pub fn job(&self, position: usize) -> Arc<StoredJob> {
        self.jobs[position].0.clone()
    }

    pub fn find(&self, id: &str) -> Result<(usize, Arc<StoredJob>)> {
        let position = self
            .jobs
            .iter()
            .position(|(job, _)| job.id() == id)
            .ok_or_else(|| Error::no_such_job(id))?;
        Ok((position, self.job(position)))
    }

    pub fn locate(&self, shard: &v1::ShardId) -> Result<(ShardKey, Arc<StoredJob>)> {
        let (position, job) = self.find(&shard.job)?;
        job.check_shard(shard.index)?;
        Ok((
            ShardKey {
                job: position,
                index: shard.index,
            },
            job,
        ))
    }

    pub fn is_recorded(&self, key: ShardKey) -> bool {
        self.jobs[key.job].1.has(key.index)
    }

    pub fn is_finished(&self, position: usize) -> bool {
        self.jobs[position].1.is_finished()
    }

    /// Says whether the shard's job is now finished.
    pub fn on_recorded(&mut self, key: ShardKey, summary: v1::ResultSummary) -> bool {
        let (job, standing) = &mut self.jobs[key.job];
        standing.add(job, summary);
        self.scheduler.on_recorded(key);
        standing.is_finished()
    }

    pub fn on_lost(&mut self, key: ShardKey) {
        let (job, standing) = &mut self.jobs[key.job];
        standing.remove(job, key.index);
        self.scheduler.on_unfinished(key);
    }

    pub fn progress(&mut self, position: usize, now: Time) -> v1::Progress {
        self.scheduler.on_tick(now);
        let (job, standing) = &self.jobs[position];
        let running = self
            .scheduler
            .leased(position)
            .map(|index| u64::from(job.entry(index).items))
            .sum();
        v1::Progress {
            running,
            ..standing.progress()
        }
    }

    /// What a status needs of the job `id`, or of every job if `id` is empty.
    pub fn snapshots(
        &mut self,
        id: &str,
        now: Time,
    ) -> Result<Vec<(Arc<StoredJob>, Highlights, v1::Progress)>> {
        let chosen = if id.is_empty() {
            0..self.jobs.len()
        } else {
            self.find(id).map(|(n, _)| n..n + 1)?
        };
        Ok(chosen
            .map(|n| {
                (
                    self.job(n),
                    self.jobs[n].1.highlights(),
                    self.progress(n, now),
                )
            })
            .collect())
    }
}
