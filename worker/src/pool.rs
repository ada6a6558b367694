//! Compute processes with no coordinator, for items that are printed and not kept.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::num::NonZeroUsize;
use std::sync::{Mutex, OnceLock};
use std::thread::JoinHandle;

use ecgrid_proto::v1;
use ecgrid_shared::{Computing, Done, Failure, items, lock, runs};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::task::JoinSet;

use crate::Error;
use crate::diagnosis::start_failure;
use crate::held_leases::joiner_for;
use crate::process::ComputeCommand;
use crate::supervisor::{OnStop, Supervisor};

/// After so many milliseconds a core hands back the rest of its items, so that an idle one can share
/// them.
const TURN_MILLIS: u64 = 500;

/// Its thread and its processes start when they are first needed, and end with it.
pub struct Pool {
    cores: usize,
    command: ComputeCommand,
    limits: v1::Limits,
    thread: OnceLock<Result<Thread, String>>,
}

/// Where a pool's orders go, and the thread that takes them.
type Thread = (UnboundedSender<Order>, JoinHandle<()>);

/// Some items, and what takes their records.
type Order = (v1::Lease, Done);

impl Pool {
    /// A pool of up to `cores` processes, each item within `limits`.
    pub fn new(cores: NonZeroUsize, command: ComputeCommand, limits: v1::Limits) -> Self {
        Self {
            cores: cores.get(),
            command,
            limits,
            thread: OnceLock::new(),
        }
    }

    fn start_thread(&self) -> std::io::Result<(UnboundedSender<Order>, JoinHandle<()>)> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?;
        let ((sender, orders), command) = (unbounded_channel(), self.command.clone());
        let idle = (0..self.cores)
            .map(|_| Supervisor::new(command.clone(), OnStop::Dropped))
            .collect();
        let work = move || runtime.block_on(Cores::new(idle).serve(orders));
        Ok((sender, std::thread::Builder::new().spawn(work)?))
    }
}

impl Computing for Pool {
    fn cores(&self) -> usize {
        self.cores
    }

    fn start(&self, spec: &v1::JobSpec, items: v1::Items, done: Done) {
        let lease = v1::Lease {
            spec: Some(spec.clone()),
            items: Some(items),
            limits: Some(self.limits),
            millis: TURN_MILLIS,
            ..Default::default()
        };
        let start = || self.start_thread().map_err(|error| start_failure(&error));
        match self.thread.get_or_init(start) {
            Ok((orders, _)) => _ = orders.send((lease, done)),
            Err(why) => done(Err(Failure::incomplete(format!("cannot start: {why}")))),
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        if let Some(Ok((orders, thread))) = self.thread.take() {
            drop(orders);
            _ = thread.join();
        }
    }
}

/// Some of the items of an order, from position `start` in it on.
struct Piece {
    order: u64,
    start: u32,
    lease: v1::Lease,
}

/// An order that lacks the records of so many items. Those that it has are kept by position.
struct Unfinished {
    lacking: u64,
    records: BTreeMap<u32, Vec<v1::Record>>,
    done: Done,
}

struct Cores {
    idle: Vec<Supervisor>,
    busy: JoinSet<(Supervisor, Piece, Result<Vec<v1::Record>, Error>)>,
    waiting: VecDeque<Piece>,
    unfinished: HashMap<u64, Unfinished>,
}

impl Cores {
    fn new(idle: Vec<Supervisor>) -> Self {
        Self {
            idle,
            busy: JoinSet::new(),
            waiting: VecDeque::new(),
            unfinished: HashMap::new(),
        }
    }

    /// Works until the pool is dropped.
    async fn serve(mut self, mut orders: UnboundedReceiver<Order>) {
        for number in 0.. {
            tokio::select! {
                order = orders.recv() => match order {
                    Some(order) => self.on_order(number, order),
                    None => break,
                },
                Some(ended) = self.busy.join_next() => {
                    let ended = ended.unwrap_or_else(|it| std::panic::resume_unwind(it.into_panic()));
                    self.idle.push(ended.0);
                    self.on_computed(ended.1, ended.2);
                }
            }
            self.hand_out();
        }
        self.busy.shutdown().await;
    }

    fn on_order(&mut self, order: u64, (lease, done): Order) {
        let unfinished = Unfinished {
            lacking: lease.items.as_ref().map_or(0, items::count),
            records: BTreeMap::new(),
            done,
        };
        self.unfinished.insert(order, unfinished);
        self.waiting.push_back(Piece {
            order,
            start: 0,
            lease,
        });
    }

    fn hand_out(&mut self) {
        while !self.idle.is_empty()
            && let Some(piece) = self.waiting.pop_front()
            && let Some(mut supervisor) = self.idle.pop()
        {
            self.busy.spawn(async move {
                let records = Mutex::new(joiner_for(&piece.lease));
                let computed = supervisor.compute(&piece.lease, &records).await;
                let records = lock(&records).take();
                (supervisor, piece, computed.map(|()| records))
            });
        }
    }

    fn on_computed(&mut self, piece: Piece, records: Result<Vec<v1::Record>, Error>) {
        let Some(mut order) = self.unfinished.remove(&piece.order) else {
            return;
        };
        let records = match records {
            Ok(records) => records,
            Err(error) => return (order.done)(Err(error.into())),
        };
        let computed = runs::count(&records);
        order.records.insert(piece.start, records);
        order.lacking -= computed;
        if order.lacking == 0 {
            return (order.done)(Ok(order.records.into_values().flatten().collect()));
        }
        self.unfinished.insert(piece.order, order);
        self.share_out(piece, computed as u32);
    }

    /// Queues first what comes after the `computed` items of `piece`, in a part for each idle core.
    fn share_out(&mut self, mut piece: Piece, computed: u32) {
        let all = piece.lease.items.take().unwrap_or_default();
        let end = items::count(&all) as u32;
        let size = (end - computed).div_ceil(self.idle.len() as u32).max(1);
        for start in (computed..end).step_by(size as usize).rev() {
            let items = Some(items::slice(&all, start..start.saturating_add(size)));
            self.waiting.push_front(Piece {
                order: piece.order,
                start: piece.start + start,
                lease: v1::Lease {
                    items,
                    ..piece.lease.clone()
                },
            });
        }
    }
}
