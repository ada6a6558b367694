//! Tells whether the machine or the item is to blame when a compute process ends or will not start.
//!
//! An item answers only to its job's limits. If the machine allows less than those, and that may be
//! what ended the process, the machine is to blame: another may well compute the item.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

use bytesize::ByteSize;
use ecgrid_proto::v1;
use rustix::io::Errno;
use rustix::process::{Resource, Signal};

use crate::compute::OUT_OF_MEMORY;
use crate::machine::{self, limit};

/// The address space of a compute process that holds nothing yet.
const IDLE_ADDRESS_SPACE: u64 = 256 << 20;
/// Of the rest, an item can count on one part in so many: PARI's stack and the allocator each
/// reserve theirs in advance, and halve the request until it fits.
const ADDRESS_SPACE_PARTS: u64 = 4;
const USUAL_STACK: u64 = 8 << 20;

/// Why a process gave no answer.
pub(crate) enum ProcessFailure {
    /// With how it ended.
    Crash(String),
    /// It ended, and this fault of the machine may be why.
    Machine(String),
    Time,
    Memory,
}

/// What is wrong with the machine, if it is to blame for a process that ended with `status` on an
/// item that had these `limits`. `memory_kills` is the system's count from before it started.
pub(crate) fn machine_fault(
    status: ExitStatus,
    limits: v1::Limits,
    memory_kills: Option<u64>,
) -> Option<String> {
    let signal = status.signal().and_then(Signal::from_named_raw);
    let refused_memory = status.code() == Some(OUT_OF_MEMORY);
    // A library may abort when it is refused memory, and a stack that cannot grow is a fault.
    let aborted = matches!(signal, Some(Signal::ABORT | Signal::SEGV));
    let (item_bytes, killed) = (ByteSize(limits.bytes), signal == Some(Signal::KILL));

    if refused_memory || aborted {
        for (resource, flag) in [(Resource::As, "-v"), (Resource::Data, "-d")] {
            let room = |bytes: u64| bytes.saturating_sub(IDLE_ADDRESS_SPACE) / ADDRESS_SPACE_PARTS;
            if let Some(bytes) = limit(resource).filter(|&bytes| room(bytes) < limits.bytes) {
                return Some(format!(
                    "it runs out of memory under `ulimit {flag}` of {}, though an item may take \
                     {item_bytes}; raise the ulimit",
                    ByteSize(bytes)
                ));
            }
        }
    }
    let too_small = machine::memory().is_some_and(|bytes| bytes / 2 < limits.bytes);
    if (killed && machine::memory_kills() > memory_kills) || (refused_memory && too_small) {
        let total = machine::memory().map(|bytes| format!(" ({} in all)", ByteSize(bytes)));
        return Some(format!(
            "it runs out of memory{}, though an item may take {item_bytes}; give it more, or \
             lower --jobs or --item-memory",
            total.unwrap_or_default()
        ));
    }
    let item_time = Duration::from_millis(limits.millis);
    let seconds = limit(Resource::Cpu).filter(|&seconds| seconds <= item_time.as_secs() + 1);
    let stack = limit(Resource::Stack).filter(|&bytes| bytes < USUAL_STACK);
    match (signal, seconds, stack) {
        (Some(Signal::XCPU | Signal::KILL), Some(seconds), _) => Some(format!(
            "`ulimit -t` ends its processes after {seconds} s, though an item may take {}; \
             raise the ulimit, or lower --item-time",
            humantime::format_duration(item_time)
        )),
        (_, _, Some(bytes)) if aborted => Some(format!(
            "its processes crash under `ulimit -s` of {}; raise the ulimit",
            ByteSize(bytes)
        )),
        (Some(Signal::ILL | Signal::BUS), ..) => Some(format!(
            "its processes end with {status}, so the program's file or the hardware is at fault"
        )),
        _ => None,
    }
}

/// `error` from starting a process, with the limit that is likely to be its cause.
pub(crate) fn start_failure(error: &io::Error) -> String {
    let (resource, flag) = match Errno::from_io_error(error) {
        Some(Errno::AGAIN) => (Resource::Nproc, "-u"),
        Some(Errno::MFILE) => (Resource::Nofile, "-n"),
        Some(Errno::NOMEM) => return format!("{error}; lower --jobs"),
        _ => return error.to_string(),
    };
    let most = limit(resource).map_or("unlimited".into(), |most| most.to_string());
    format!("{error}; `ulimit {flag}` is {most}, so lower --jobs or raise the limit")
}
