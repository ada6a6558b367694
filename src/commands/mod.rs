//! One module a command, and the little that they share.

pub mod export;
mod items;
pub mod local;
pub mod report;
pub mod serve;
pub mod status;
pub mod submit;
pub mod wait;

use std::io::{self, BufWriter, StdoutLock, Write};

use ecgrid_worker::ComputeCommand;
use tokio::runtime::Runtime;
use tracing::Level;

use crate::failure::{Failure, Result};

/// One thread is enough: the mathematics is in other processes, and the disk is used from blocking
/// threads.
pub fn runtime() -> Result<Runtime> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(16)
        .build();
    runtime.map_err(|error| Failure::incomplete(format!("cannot start: {error}")))
}

fn log_from(level: Level) {
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_target(false)
        .with_writer(io::stderr)
        .init();
}

fn compute_command() -> Result<ComputeCommand> {
    ComputeCommand::this_program(&[crate::cli::COMPUTE]).map_err(|error| {
        Failure::incomplete(format!("cannot find the ecgrid program itself: {error}"))
    })
}

fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

fn print(write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>) -> Result<()> {
    let mut out = stdout();
    write(&mut out)
        .and_then(|()| out.flush())
        .map_err(Failure::output)
}
