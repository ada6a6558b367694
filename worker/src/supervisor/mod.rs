//! Keeps one compute process alive, so that a crash or an overrun costs at most the item that
//! caused it.
//!
//! After either, the items without a record are computed again in a new process, which sends its
//! records in smaller batches and at last one by one. An item fails only if it keeps being the one in hand, so a stray kill changes no
//! result. The counts die with the worker: losing a worker is never held against an item.
//! Nor is a fault of the machine: if one keeps ending the process, the worker stops.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use ecgrid_proto::v1;
use ecgrid_proto::v1::record::Outcome;
use ecgrid_shared::limits::{DEFAULT_ITEM, overlay};
use ecgrid_shared::runs::Joiner;
use ecgrid_shared::{items, kind_of, lock};

use crate::Error;
use crate::diagnosis::ProcessFailure;
use crate::process::{ComputeCommand, Process};

/// How often an item may crash a process.
const MAX_CRASHES: u32 = 3;
/// How often it may run over the memory limit. The second time, no earlier item shares the blame.
const MAX_MEMORY_OVERRUNS: u32 = 2;
/// The items that may have caused a failure are computed again in at most so many batches.
const BATCHES: u32 = 8192;

pub(crate) struct Supervisor {
    command: ComputeCommand,
    on_stop: OnStop,
    /// Started when it is first needed.
    process: Option<Process>,
}

/// What becomes of the records so far if the work is stopped. Only those that are kept are worth sending
/// early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OnStop {
    Kept,
    Dropped,
}

/// Crashes and overruns counted against the next unfinished item.
#[derive(Default)]
struct Strikes {
    crashes: u32,
    overtimes: u32,
    memory_overruns: u32,
    machine_faults: u32,
}

impl Supervisor {
    pub fn new(command: ComputeCommand, on_stop: OnStop) -> Self {
        Self {
            command,
            on_stop,
            process: None,
        }
    }

    /// Adds to `records` those of the items of `lease`: of all, unless its time runs out first.
    /// Dropping the future kills the process, and leaves the records so far.
    pub async fn compute(
        &mut self,
        lease: &v1::Lease,
        records: &Mutex<Joiner>,
    ) -> Result<(), Error> {
        let computer = || kind_of(lease.spec.as_ref())?.computer();
        _ = computer().map_err(|cause| Error::UnknownJob(cause.to_string()))?;
        let (limits, none) = (overlay(lease.limits, DEFAULT_ITEM), v1::Items::default());
        let items = lease.items.as_ref().unwrap_or(&none);
        let (count, started) = (items::count(items) as u32, Instant::now());
        // The items up to `end` are asked for in batches of at most `batch`.
        let (mut end, mut batch, mut strikes) = (count, u32::MAX, Strikes::default());
        loop {
            let before = lock(records).items();
            let request = v1::ComputeRequest {
                spec: lease.spec.clone(),
                items: Some(items::slice(items, before..end)),
                batch,
                millis: time_left(lease, started),
                early: self.on_stop == OnStop::Kept,
            };
            let mut process = match self.process.take() {
                Some(process) => process,
                None => Process::start(&self.command).await?,
            };
            let exchanged = process.exchange(&request, limits, records).await;
            let mut done = lock(records).items();
            if done > before {
                strikes = Strikes::default();
            }
            match exchanged {
                Ok(()) => {
                    self.process = Some(process);
                    if done < end {
                        return Ok(());
                    }
                }
                Err(_) if done == end => {}
                Err(failure) => {
                    let suspects = batch.min(end - done);
                    if let Some(failure) = strikes.add(&failure, suspects == 1, limits)? {
                        lock(records).add_answer(failure);
                        (strikes, done) = (Strikes::default(), done + 1);
                    } else if batch > 1 {
                        (end, batch) = (done + suspects, suspects.div_ceil(BATCHES));
                    }
                }
            }
            if done == count {
                return Ok(());
            } else if done == end {
                (end, batch) = (count, u32::MAX);
            }
        }
    }
}

/// The milliseconds that are left of a lease, but at least one; or 0 if it has no time limit.
fn time_left(lease: &v1::Lease, started: Instant) -> u64 {
    let left = lease
        .millis
        .saturating_sub(started.elapsed().as_millis() as u64);
    left.max(lease.millis.min(1))
}

impl Strikes {
    /// Counts a failure if its item is `known`, and returns the item's failure if that was the last
    /// chance. It is an error if it was the machine's last.
    fn add(
        &mut self,
        failure: &ProcessFailure,
        known: bool,
        limits: v1::Limits,
    ) -> Result<Option<v1::Record>, Error> {
        let time = Duration::from_millis(limits.millis);
        let (count, most, nanos, reason) = match failure {
            ProcessFailure::Crash(ending) => {
                tracing::warn!("a compute process ended ({ending}); starting another");
                let reason = format!(
                    "the compute process ended {MAX_CRASHES} times on this item ({ending})"
                );
                (&mut self.crashes, MAX_CRASHES, 0, reason)
            }
            ProcessFailure::Machine(fault) => {
                self.machine_faults += 1;
                return match self.machine_faults {
                    MAX_CRASHES => Err(Error::UnfitMachine(fault.clone())),
                    _ => Ok(None),
                };
            }
            ProcessFailure::Time => {
                let limit = humantime::format_duration(time);
                let reason = format!("it ran over the time limit of {limit}; raise --item-time");
                (&mut self.overtimes, 1, time.as_nanos() as u64, reason)
            }
            ProcessFailure::Memory => {
                let limit = ByteSize(limits.bytes);
                let reason =
                    format!("it ran over the memory limit of {limit}; raise --item-memory");
                (&mut self.memory_overruns, MAX_MEMORY_OVERRUNS, 0, reason)
            }
        };
        *count += u32::from(known);
        Ok((*count == most).then(|| v1::Record {
            nanos,
            ..Outcome::Failure(reason).into()
        }))
    }
}

#[cfg(test)]
mod tests;
