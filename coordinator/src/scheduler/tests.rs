use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const LEASE: Duration = Duration::from_secs(10);
const A: WorkerId = WorkerId(1);
const B: WorkerId = WorkerId(2);

fn shard(index: u32) -> ShardKey {
    ShardKey { job: 0, index }
}

fn at(seconds: u64) -> Time {
    Duration::from_secs(seconds)
}

fn with(shards: impl IntoIterator<Item = ShardKey>) -> Scheduler {
    let mut scheduler = Scheduler::new(LEASE);
    shards
        .into_iter()
        .for_each(|shard| scheduler.on_unfinished(shard));
    scheduler
}

#[test]
fn a_lease_lasts_while_renewed_and_is_then_handed_out_again() {
    let mut scheduler = with([shard(0)]);
    assert_eq!(scheduler.on_request(A, false, at(0)), Some(shard(0)));
    scheduler.on_renew(A, shard(0), at(8));
    assert_eq!(scheduler.on_request(B, false, at(17)), None);
    assert_eq!(scheduler.on_request(B, false, at(18)), Some(shard(0)));
    scheduler.on_renew(A, shard(0), at(25));
    assert_eq!(scheduler.next_expiry(), Some(at(28)));
}

#[test]
fn a_renewal_after_a_restart_regains_the_lease() {
    let mut scheduler = with([shard(0), shard(1)]);
    scheduler.on_renew(A, shard(0), at(0));
    assert_eq!(scheduler.on_request(B, false, at(0)), Some(shard(1)));
}

#[test]
fn the_last_shards_are_kept_for_idle_cores() {
    let mut scheduler = with((0..4).map(shard));
    assert_eq!(scheduler.on_request(A, false, at(0)), Some(shard(0)));
    assert_eq!(scheduler.on_request(A, true, at(0)), Some(shard(1)));
    assert_eq!(scheduler.on_request(A, true, at(0)), None);
    assert_eq!(scheduler.on_request(B, false, at(0)), Some(shard(2)));
}

/// One step of a simulated run. Indices are taken modulo the length of what they index.
#[derive(Clone, Debug)]
enum Event {
    Request {
        worker: usize,
        prefetch: bool,
        answer_lost: bool,
    },
    Renew {
        worker: usize,
    },
    Finish {
        worker: usize,
    },
    Deliver {
        message: usize,
        repeat: bool,
    },
    Lose {
        message: usize,
    },
    Pass {
        seconds: u64,
    },
    KillWorker {
        worker: usize,
    },
    Restart,
    Damage {
        shard: usize,
    },
}

fn event() -> impl Strategy<Value = Event> {
    let (worker, index) = (|| 0..WORKERS, || 0..100usize);
    prop_oneof![
        6 => (worker(), any::<bool>(), prop::bool::weighted(0.1))
            .prop_map(|(worker, prefetch, answer_lost)| {
                Event::Request { worker, prefetch, answer_lost }
            }),
        4 => worker().prop_map(|worker| Event::Renew { worker }),
        4 => worker().prop_map(|worker| Event::Finish { worker }),
        8 => (index(), any::<bool>())
            .prop_map(|(message, repeat)| Event::Deliver { message, repeat }),
        1 => index().prop_map(|message| Event::Lose { message }),
        3 => (0..8u64).prop_map(|seconds| Event::Pass { seconds }),
        1 => worker().prop_map(|worker| Event::KillWorker { worker }),
        1 => Just(Event::Restart),
        1 => index().prop_map(|shard| Event::Damage { shard }),
    ]
}

const WORKERS: usize = 3;

#[derive(Clone, Copy)]
enum Message {
    Renewal(WorkerId, ShardKey),
    Result(ShardKey),
}

/// A scheduler among workers, an unreliable network, and a store that outlives restarts.
struct World {
    scheduler: Scheduler,
    now: Time,
    shards: Vec<ShardKey>,
    unfinished: BTreeSet<ShardKey>,
    held: [Vec<ShardKey>; WORKERS],
    network: Vec<Message>,
    /// When each shard was last granted since the last restart.
    granted: BTreeMap<ShardKey, Time>,
}

impl World {
    fn step(&mut self, event: Event) {
        match event {
            Event::Request {
                worker,
                prefetch,
                answer_lost,
            } => {
                let shard = self.request(WorkerId(worker as u64), prefetch);
                self.held[worker].extend(shard.filter(|_| !answer_lost));
            }
            Event::Renew { worker } => {
                let renewals = self.held[worker]
                    .iter()
                    .map(|&shard| Message::Renewal(WorkerId(worker as u64), shard));
                self.network.extend(renewals);
            }
            Event::Finish { worker } => self
                .network
                .extend(self.held[worker].pop().map(Message::Result)),
            Event::Deliver { .. } | Event::Lose { .. } if self.network.is_empty() => {}
            Event::Deliver { message, repeat } => {
                let index = message % self.network.len();
                match if repeat {
                    self.network[index]
                } else {
                    self.network.remove(index)
                } {
                    Message::Renewal(worker, shard) => {
                        self.scheduler.on_renew(worker, shard, self.now)
                    }
                    Message::Result(shard) => self.record(shard),
                }
            }
            Event::Lose { message } => _ = self.network.remove(message % self.network.len()),
            Event::Pass { seconds } => self.now += at(seconds),
            Event::KillWorker { worker } => self.held[worker].clear(),
            Event::Restart => {
                self.scheduler = with(self.unfinished.iter().copied());
                self.granted.clear();
            }
            Event::Damage { shard } => {
                let shard = self.shards[shard % self.shards.len()];
                self.unfinished.insert(shard);
                self.scheduler.on_unfinished(shard);
            }
        }
        let Scheduler {
            waiting,
            leases,
            expiries,
            ..
        } = &self.scheduler;
        let mut known: Vec<_> = waiting.iter().chain(leases.keys()).collect();
        known.sort();
        assert!(
            known.into_iter().eq(&self.unfinished),
            "each unfinished shard is waiting or leased, and no other is"
        );
        assert_eq!(
            &leases
                .iter()
                .map(|(&shard, &(_, expiry))| (expiry, shard))
                .collect::<BTreeSet<_>>(),
            expiries
        );
    }

    fn request(&mut self, worker: WorkerId, prefetch: bool) -> Option<ShardKey> {
        let shard = self.scheduler.on_request(worker, prefetch, self.now)?;
        assert!(
            self.unfinished.contains(&shard),
            "a finished shard was handed out"
        );
        let before = self.granted.insert(shard, self.now);
        assert!(
            before.is_none_or(|before| before + LEASE <= self.now),
            "a live lease was handed out again"
        );
        Some(shard)
    }

    fn record(&mut self, shard: ShardKey) {
        self.unfinished.remove(&shard);
        self.granted.remove(&shard);
        self.scheduler.on_recorded(shard);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 10_000,
        rng_seed: RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_schedule_loses_a_shard_or_hands_one_out_twice(
        count in 1..20u32,
        events in prop::collection::vec(event(), 0..200),
    ) {
        let shards: Vec<_> =
            (0..count).map(|n| ShardKey { job: n as usize % 2, index: n / 2 }).collect();
        let mut world = World {
            scheduler: with(shards.clone()),
            now: at(0),
            unfinished: shards.iter().copied().collect(),
            shards,
            held: Default::default(),
            network: Vec::new(),
            granted: BTreeMap::new(),
        };
        events.into_iter().for_each(|event| world.step(event));

        // Every worker dies. One lease time later, a new one finishes all that is left.
        world.now += LEASE;
        while let Some(shard) = world.request(WorkerId(99), false) {
            world.record(shard);
        }
        prop_assert_eq!(world.unfinished, BTreeSet::new());
    }
}
