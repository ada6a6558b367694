//! The inside of a compute process. Its standard input is a socket to the worker, used in both
//! directions, so nothing that a library prints can be taken for a record.

use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use ecgrid_proto::v1::{self, record::Outcome};
use ecgrid_shared::SOFTWARE;
use ecgrid_shared::limits::FAILURE_CHARS;

use crate::frame;
use crate::kinds::{self, Computer, Failure};

/// Records are sent in batches, since most take less time to compute than to send. A crash loses
/// this much work.
pub(crate) const BATCH_TIME: Duration = Duration::from_millis(100);

/// Computes what the worker on standard input asks for, until it goes away.
pub fn serve() -> io::Result<()> {
    // One computer for as long as the job's options stay the same, for the sake of its tables.
    let mut current: Option<(Option<v1::JobSpec>, Computer)> = None;
    serve_with(|spec, item| {
        if current
            .as_ref()
            .is_some_and(|(earlier, _)| earlier.as_ref() != spec)
        {
            current = None;
        }
        let (_, computer) = match &mut current {
            Some(current) => current,
            None => current.insert((spec.cloned(), kinds::computer(spec)?)),
        };
        computer(item)
    })
}

pub(crate) fn serve_with(
    value: impl FnMut(Option<&v1::JobSpec>, &[u8]) -> Result<Vec<u8>, Failure>,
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
    mut value: impl FnMut(Option<&v1::JobSpec>, &[u8]) -> Result<Vec<u8>, Failure>,
) -> io::Result<std::convert::Infallible> {
    worker.write_all(&frame::encode(&v1::ComputeReady {
        software: SOFTWARE.into(),
    })?)?;
    loop {
        let request: v1::ComputeRequest = frame::read(&mut worker)?;
        let items = request.items.unwrap_or_default().items;
        let mut batch = v1::Records::default();
        let mut batch_started = Instant::now();
        for (index, item) in items.iter().enumerate() {
            let started = Instant::now();
            let outcome = match value(request.spec.as_ref(), item) {
                Ok(value) => Outcome::Value(value.into()),
                Err(failure) => Outcome::Failure(one_line(&failure.to_string())),
            };
            let ended = Instant::now();
            batch.records.push(v1::Record {
                nanos: (ended - started).as_nanos() as u64,
                outcome: Some(outcome),
            });
            if request.singly || ended - batch_started >= BATCH_TIME || index + 1 == items.len() {
                worker.write_all(&frame::encode(&std::mem::take(&mut batch))?)?;
                batch_started = ended;
            }
        }
    }
}

fn one_line(text: &str) -> String {
    text.split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .chars()
        .take(FAILURE_CHARS)
        .collect()
}
