//! Decides which worker computes which shard: a synchronous state machine with events and a clock
//! as its only inputs.
//!
//! An unfinished shard is either waiting or leased to one worker; a finished one is forgotten.
//! Leases only save effort. Correctness never rests on them, because a shard's records do not
//! depend on who computes them and the store keeps the first result. So leases are not stored, and
//! after a restart they are rebuilt from renewals.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

/// Shards are handed out in this order: by job as submitted, then by position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ShardKey {
    pub job: usize,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WorkerId(pub u64);

/// Time since an arbitrary start.
pub(crate) type Time = Duration;

pub(crate) struct Scheduler {
    lease_time: Duration,
    waiting: BTreeSet<ShardKey>,
    leases: BTreeMap<ShardKey, (WorkerId, Time)>,
    /// `leases` in order of expiry.
    expiries: BTreeSet<(Time, ShardKey)>,
}

impl Scheduler {
    pub fn new(lease_time: Duration) -> Self {
        Self {
            lease_time,
            waiting: BTreeSet::new(),
            leases: BTreeMap::new(),
            expiries: BTreeSet::new(),
        }
    }

    /// The store has no result for `shard`.
    pub fn on_unfinished(&mut self, shard: ShardKey) {
        if !self.leases.contains_key(&shard) {
            self.waiting.insert(shard);
        }
    }

    /// The store has a durable result for `shard`, whoever computed it.
    pub fn on_recorded(&mut self, shard: ShardKey) {
        self.waiting.remove(&shard);
        self.end_lease(shard);
    }

    /// A core asks for a shard. One that is still busy (`prefetch`) gets none near the end of the
    /// work, when the shard would sit in its queue while other cores idle.
    pub fn on_request(&mut self, worker: WorkerId, prefetch: bool, now: Time) -> Option<ShardKey> {
        self.on_tick(now);
        if prefetch && self.waiting.len() <= self.leases.len() {
            return None;
        }
        let shard = self.waiting.pop_first()?;
        self.start_lease(shard, worker, now);
        Some(shard)
    }

    /// `worker` is still computing `shard`. It keeps or regains the lease, unless another worker
    /// has it by now.
    pub fn on_renew(&mut self, worker: WorkerId, shard: ShardKey, now: Time) {
        if self.waiting.remove(&shard)
            || self
                .leases
                .get(&shard)
                .is_some_and(|&(holder, _)| holder == worker)
        {
            self.end_lease(shard);
            self.start_lease(shard, worker, now);
        }
    }

    /// Ends the leases that have expired by `now`.
    pub fn on_tick(&mut self, now: Time) {
        while let Some(&(_, shard)) = self.expiries.first().filter(|&&(expiry, _)| expiry <= now) {
            self.end_lease(shard);
            self.waiting.insert(shard);
        }
    }

    pub fn next_expiry(&self) -> Option<Time> {
        self.expiries.first().map(|&(expiry, _)| expiry)
    }

    /// The positions of the leased shards of `job`.
    pub fn leased(&self, job: usize) -> impl Iterator<Item = u32> {
        self.leases
            .range(
                ShardKey { job, index: 0 }..=ShardKey {
                    job,
                    index: u32::MAX,
                },
            )
            .map(|(shard, _)| shard.index)
    }

    fn start_lease(&mut self, shard: ShardKey, worker: WorkerId, now: Time) {
        self.leases.insert(shard, (worker, now + self.lease_time));
        self.expiries.insert((now + self.lease_time, shard));
    }

    fn end_lease(&mut self, shard: ShardKey) {
        if let Some((_, expiry)) = self.leases.remove(&shard) {
            self.expiries.remove(&(expiry, shard));
        }
    }
}

#[cfg(test)]
mod tests;
