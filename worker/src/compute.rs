//! The inside of a compute process. Its standard input is a socket to the worker, used in both
//! directions, so nothing that a library prints can be taken for a record.

use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use ecgrid_proto::v1;
use ecgrid_shared::provenance::BUILD;
use ecgrid_shared::runs::{Joiner, Joining};
use ecgrid_shared::{Computation, kinds};

use crate::frame;

/// Records are sent in batches, since most take less time to compute than to send. A crash loses
/// this much work.
pub(crate) const BATCH_TIME: Duration = Duration::from_millis(100);

/// The exit status of a process that was refused memory.
pub const OUT_OF_MEMORY: i32 = 71;

/// After values of so many bytes, the rest of a request is left to another.
const ANSWER_BYTES: usize = 64 << 20;

/// Computes what the worker on standard input asks for, until it goes away.
pub fn serve() -> io::Result<()> {
    // Elsewhere, or if the worker is dead already, the next read or write ends the process.
    #[cfg(target_os = "linux")]
    rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL))?;
    let Err(error) = answer(UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?));
    match error.kind() {
        ErrorKind::UnexpectedEof | ErrorKind::BrokenPipe | ErrorKind::ConnectionReset => Ok(()),
        _ => Err(error),
    }
}

fn answer(mut worker: UnixStream) -> io::Result<std::convert::Infallible> {
    let software = BUILD.clone();
    worker.write_all(&frame::encode(&v1::ComputeReady { software })?)?;
    let mut kept = None;
    loop {
        let request: v1::ComputeRequest = frame::read(&mut worker)?;
        let computation = Computation::of(&request.spec.clone().unwrap_or_default(), &mut kept);
        let computation = computation.map_err(|error| io::Error::other(error.to_string()))?;
        compute(computation, request, &mut worker)?;
    }
}

fn compute(
    computation: &mut Computation,
    request: v1::ComputeRequest,
    worker: &mut UnixStream,
) -> io::Result<()> {
    let (kinds, items) = (kinds()?, request.items.unwrap_or_default());
    let mut batch = Joiner::new(Joining::of(request.spec.as_ref(), &items));
    let mut send = |batch: &mut Joiner, last| {
        let records = batch.take();
        worker.write_all(&frame::encode(&v1::ComputeBatch { records, last })?)
    };
    let (started, time) = (Instant::now(), Duration::from_millis(request.millis));
    let (mut batch_started, mut bytes, mut sent) = (started, 0, Ok(()));
    let mut items_sent = 0;
    computation.run(&items, |record, now| {
        // Whatever came of the item then says more about this machine than about the item.
        if kinds.has_run_out_of_memory() {
            std::process::exit(OUT_OF_MEMORY);
        }
        bytes += record.value().map_or(0, |value| value.len());
        batch.add_answer(record);
        let is_full =
            batch.items() >= request.batch || request.early && batch.items() >= items_sent;
        if is_full || now - batch_started >= BATCH_TIME {
            items_sent += batch.items();
            (sent, batch_started) = (send(&mut batch, false), now);
        }
        sent.is_ok() && (time.is_zero() || (now - started < time && bytes < ANSWER_BYTES))
    });
    sent.and_then(|()| send(&mut batch, true))
}
