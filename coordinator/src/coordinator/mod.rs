//! Joins the scheduler to the store. The methods here block on the disk; `leasing` has the
//! asynchronous ones.

mod leasing;
mod state;

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use ecgrid_proto::v1;
use ecgrid_shared::job::describe;
use tokio::sync::Notify;

use crate::error::{Error, Result};
use crate::scheduler::ShardKey;
use crate::standing::{Standing, summarise};
use crate::store::{Ledger, PreparedJob, Store, StoredJob};
use state::State;

/// How long a shard stays with a worker that has stopped renewing its lease.
pub const DEFAULT_LEASE: Duration = Duration::from_secs(20);

/// A handle on one coordinator. Its clones are the same coordinator.
#[derive(Clone)]
pub struct Coordinator(Arc<Inner>);

struct Inner {
    /// Before `store`, so that it closes while the store is still locked.
    ledger: Ledger,
    store: Option<Store>,
    lease_time: Duration,
    started: Instant,
    /// Never held while a file is read or written.
    state: Mutex<State>,
    /// Held while a job is added, so that two equal submissions make one job.
    adding: Mutex<()>,
    work_arrived: Notify,
    job_finished: Notify,
}

impl Coordinator {
    /// Coordinates every job in the store at `root`, making the store if need be.
    pub(crate) fn open(root: &Path, lease_time: Duration) -> Result<Self> {
        let store = Store::open(root)?;
        let jobs = store.jobs()?;
        Self::start(Some(store), jobs, lease_time)
    }

    /// Coordinates `job` alone, from where it stands in the store at `root`. Refuses a store of
    /// other jobs.
    pub fn resume(root: &Path, job: PreparedJob) -> Result<Self> {
        let store = Store::open(root)?;
        let (same, others): (Vec<_>, Vec<_>) = store
            .jobs()?
            .into_iter()
            .partition(|stored| stored.id() == job.id());
        let job = match (same.into_iter().next(), others.first()) {
            (Some(stored), _) => stored,
            (None, None) => store.add(job, 0)?,
            (None, Some(other)) => {
                return Err(Error::Refused(format!(
                    "the store {} holds a different job ({}); repeat that command with the same \
                     curves to resume it, or choose another --store",
                    root.display(),
                    describe(
                        other.manifest().spec.as_ref(),
                        other.manifest().origin.as_ref()
                    ),
                )));
            }
        };
        Self::start(Some(store), vec![job], DEFAULT_LEASE)
    }

    /// Coordinates `job` in nameless temporary files, which vanish however the process ends.
    pub fn temporary(job: PreparedJob) -> Result<Self> {
        Self::start(None, vec![job.0], DEFAULT_LEASE)
    }

    fn start(store: Option<Store>, jobs: Vec<StoredJob>, lease_time: Duration) -> Result<Self> {
        let coordinator = Self(Arc::new(Inner {
            ledger: store
                .as_ref()
                .map(|store| Ledger::open(store.root()))
                .unwrap_or_default(),
            store,
            lease_time,
            started: Instant::now(),
            state: Mutex::new(State::new(lease_time)),
            adding: Mutex::default(),
            work_arrived: Notify::new(),
            job_finished: Notify::new(),
        }));
        jobs.into_iter().try_for_each(|job| coordinator.load(job))?;
        Ok(coordinator)
    }

    fn load(&self, job: StoredJob) -> Result<()> {
        let mut standing = Standing::new(&job);
        for index in job.shards() {
            match self.0.ledger.summary(&job, index) {
                Ok(Some(summary)) => standing.add(&job, summary),
                Ok(None) => {}
                Err(Error::Damaged { .. }) => discard(&job, index)?,
                Err(error) => return Err(error),
            }
        }
        self.state().add_job(job, standing);
        self.0.work_arrived.notify_waiters();
        Ok(())
    }

    pub(crate) fn store(&self) -> Result<&Store> {
        self.0
            .store
            .as_ref()
            .ok_or_else(|| Error::Refused("this coordinator has no store".into()))
    }

    /// Adds a job, unless it is already there.
    pub(crate) fn add(&self, job: PreparedJob) -> Result<()> {
        let _adding = self.0.adding.lock().expect("no holder of this lock panics");
        if self.state().find(job.id()).is_ok() {
            return Ok(());
        }
        let sequence = self.state().next_sequence();
        let job = self.store()?.add(job, sequence)?;
        tracing::info!(
            "job {}: {}",
            job.id(),
            describe(job.manifest().spec.as_ref(), job.manifest().origin.as_ref())
        );
        self.load(job)
    }

    /// Makes a result durable, unless its shard has one already.
    fn record(&self, result: v1::ShardResult) -> Result<()> {
        let (key, job) = self
            .state()
            .locate(&result.shard.clone().unwrap_or_default())?;
        let summary = summarise(&job, key.index, &result)?;
        if self.state().is_recorded(key) {
            return Ok(());
        }
        let summary = job.record(summary, &result.records.unwrap_or_default())?;
        self.0.ledger.note(&job, &summary);
        if self.state().on_recorded(key, summary) {
            tracing::info!("job {}: every item has a record", job.id());
            self.0.job_finished.notify_waiters();
        }
        Ok(())
    }

    pub fn status(&self, request: &v1::StatusRequest) -> Result<v1::StatusResponse> {
        let snapshots = self.state().snapshots(&request.job, self.now())?;
        let jobs = snapshots
            .into_iter()
            .map(|(job, highlights, progress)| highlights.into_status(&job, progress));
        Ok(v1::StatusResponse {
            jobs: jobs.collect::<Result<_>>()?,
        })
    }

    /// A shard's items and records. If its result turns out to be damaged or gone, it is scheduled
    /// again.
    pub fn fetch(&self, shard: &v1::ShardId) -> Result<v1::ShardData> {
        let (key, job) = self.state().locate(shard)?;
        let recorded = self.state().is_recorded(key);
        let mut data = job.data(key.index)?;
        if recorded && data.records.is_none() {
            self.reopen(key, &job)?;
            data.damage = format!(
                "the result of shard {} was damaged and will be computed again",
                key.index
            );
        }
        Ok(data)
    }

    /// Checks every stored result of a job, schedules the damaged ones again, and says whether all
    /// were sound.
    pub fn check(&self, id: &str) -> Result<bool> {
        let (position, job) = self.state().find(id)?;
        let mut sound = true;
        for index in job.shards() {
            match job.summary(index) {
                Ok(Some(_)) => continue,
                Ok(None) | Err(Error::Damaged { .. }) => self.reopen(
                    ShardKey {
                        job: position,
                        index,
                    },
                    &job,
                )?,
                Err(error) => return Err(error),
            }
            sound = false;
        }
        Ok(sound)
    }

    fn reopen(&self, key: ShardKey, job: &StoredJob) -> Result<()> {
        discard(job, key.index)?;
        self.state().on_lost(key);
        self.0.work_arrived.notify_waiters();
        Ok(())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.state.lock().expect("no holder of this lock panics")
    }

    fn now(&self) -> Duration {
        self.0.started.elapsed()
    }
}

fn discard(job: &StoredJob, index: u32) -> Result<()> {
    tracing::warn!(
        "job {}: the result of shard {index} is damaged or gone, and will be computed again",
        job.id()
    );
    job.discard(index)
}

#[cfg(test)]
mod tests;
