//! A worker's dealings with the coordinator: taking leases, renewing them, and delivering results.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use ecgrid_proto::v1;
use ecgrid_shared::{Link, LinkError, SOFTWARE};

use crate::Error;

const FIRST_PAUSE: Duration = Duration::from_millis(100);
const LONGEST_PAUSE: Duration = Duration::from_secs(3);
const RENEWALS_PER_LEASE: u32 = 4;

pub(crate) struct Leases<L> {
    link: L,
    worker: u64,
    renewals: Mutex<Renewals>,
    /// So that an outage is logged once, not once a core and attempt.
    in_outage: AtomicBool,
}

struct Renewals {
    shards: Vec<v1::ShardId>,
    period: Duration,
}

impl<L: Link> Leases<L> {
    pub fn new(link: L) -> Self {
        let renewals = Mutex::new(Renewals {
            shards: Vec::new(),
            period: FIRST_PAUSE,
        });
        Self {
            link,
            worker: RandomState::new().hash_one(std::process::id()),
            renewals,
            in_outage: false.into(),
        }
    }

    /// Waits for a lease.
    pub async fn take(&self) -> Result<v1::Lease, Error> {
        let request = v1::LeaseRequest {
            worker: self.worker,
            prefetch: false,
        };
        loop {
            if let Some(lease) = self.patiently(|| self.link.lease(request)).await? {
                return Ok(self.hold(lease));
            }
        }
    }

    /// A lease for a core that is still busy, if one is to be had at once.
    pub async fn prefetch(&self) -> Result<Option<v1::Lease>, Error> {
        let answer = self
            .link
            .lease(v1::LeaseRequest {
                worker: self.worker,
                prefetch: true,
            })
            .await;
        Ok(self
            .unless_unavailable(answer)?
            .flatten()
            .map(|lease| self.hold(lease)))
    }

    /// Returns once the records, if there are any, are durable.
    pub async fn deliver(&self, finished: Option<(v1::Lease, v1::Records)>) -> Result<(), Error> {
        let Some((lease, records)) = finished else {
            return Ok(());
        };
        let (shard, first_item) = (lease.shard, lease.first_item);
        let result = v1::ShardResult {
            shard,
            first_item,
            records: Some(records),
            software: SOFTWARE.into(),
        };
        self.patiently(|| self.link.complete(result.clone()))
            .await?;
        self.renewals()
            .shards
            .retain(|shard| Some(shard) != result.shard.as_ref());
        Ok(())
    }

    pub async fn keep_renewing(&self) -> Error {
        loop {
            let period = self.renewals().period;
            tokio::time::sleep(period).await;
            let request = v1::RenewRequest {
                worker: self.worker,
                shards: self.renewals().shards.clone(),
            };
            if !request.shards.is_empty()
                && let Err(error) = self.unless_unavailable(self.link.renew(request).await)
            {
                return error;
            }
        }
    }

    /// From now on the lease is renewed, until it is passed to [`Self::deliver`].
    fn hold(&self, lease: v1::Lease) -> v1::Lease {
        let mut renewals = self.renewals();
        renewals.shards.extend(lease.shard.clone());
        renewals.period =
            (Duration::from_millis(lease.millis) / RENEWALS_PER_LEASE).max(FIRST_PAUSE);
        lease
    }

    async fn patiently<T, F: Future<Output = Result<T, LinkError>>>(
        &self,
        call: impl Fn() -> F,
    ) -> Result<T, Error> {
        let mut pause = FIRST_PAUSE;
        loop {
            if let Some(answer) = self.unless_unavailable(call().await)? {
                return Ok(answer);
            }
            tokio::time::sleep(pause).await;
            pause = LONGEST_PAUSE.min(2 * pause);
        }
    }

    fn unless_unavailable<T>(&self, answer: Result<T, LinkError>) -> Result<Option<T>, Error> {
        match answer {
            Ok(answer) => {
                if self.in_outage.swap(false, Ordering::Relaxed) {
                    tracing::info!("the coordinator answers again");
                }
                Ok(Some(answer))
            }
            Err(LinkError::Unavailable(why)) => {
                if !self.in_outage.swap(true, Ordering::Relaxed) {
                    tracing::warn!("{why}; trying again until it answers");
                }
                Ok(None)
            }
            Err(refusal) => Err(Error::Refused(refusal.to_string())),
        }
    }

    fn renewals(&self) -> MutexGuard<'_, Renewals> {
        self.renewals.lock().expect("no holder of this lock panics")
    }
}
