//! The inside of a compute process. Its standard input is a socket to the worker, used in both
//! directions, so nothing that a library prints can be taken for a record.

use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use ecgrid_proto::v1;
use ecgrid_shared::provenance::BUILD;

use crate::frame;
use crate::kinds::{ComputeError, InProcess, record};

/// Records are sent in batches, since most take less time to compute than to send. A crash loses
/// this much work.
pub(crate) const BATCH_TIME: Duration = Duration::from_millis(100);

/// The exit status of a process that PARI could not get memory in.
pub(crate) const OUT_OF_MEMORY: i32 = 71;

/// Computes what the worker on standard input asks for, until it goes away.
pub fn serve() -> io::Result<()> {
    let computing = InProcess::default();
    serve_with(|spec, item| computing.value(spec, item))
}

pub(crate) fn serve_with(
    value: impl FnMut(Option<&v1::JobSpec>, &[u8]) -> Result<Vec<u8>, ComputeError>,
) -> io::Result<()> {
    // Elsewhere, or if the worker is dead already, the next read or write ends the process.
    #[cfg(target_os = "linux")]
    rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL))?;
    let Err(error) = answer(
        UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?),
        value,
    );
    match error.kind() {
        ErrorKind::UnexpectedEof | ErrorKind::BrokenPipe | ErrorKind::ConnectionReset => Ok(()),
        _ => Err(error),
    }
}

fn answer(
    mut worker: UnixStream,
    mut value: impl FnMut(Option<&v1::JobSpec>, &[u8]) -> Result<Vec<u8>, ComputeError>,
) -> io::Result<std::convert::Infallible> {
    worker.write_all(&frame::encode(&v1::ComputeReady {
        software: BUILD.clone(),
    })?)?;
    loop {
        let request: v1::ComputeRequest = frame::read(&mut worker)?;
        let items = request.items.unwrap_or_default().items;
        let mut batch = v1::Records::default();
        let mut batch_started = Instant::now();
        for (index, item) in items.iter().enumerate() {
            let started = Instant::now();
            let value = value(request.spec.as_ref(), item);
            // Whatever came of the item then says more about this machine than about the item.
            if ecgrid_pari::has_run_out_of_memory() {
                std::process::exit(OUT_OF_MEMORY);
            }
            let ended = Instant::now();
            batch
                .records
                .push(record(value, (ended - started).as_nanos() as u64));
            if request.singly || ended - batch_started >= BATCH_TIME || index + 1 == items.len() {
                worker.write_all(&frame::encode(&std::mem::take(&mut batch))?)?;
                batch_started = ended;
            }
        }
    }
}
