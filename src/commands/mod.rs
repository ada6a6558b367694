//! One module a command, and the little that they share.

pub mod export;
pub mod helper;
mod items;
mod launch;
pub mod local;
pub mod report;
pub mod serve;
pub mod slurm;
pub mod ssh;
pub mod status;
pub mod steer;
pub mod stream;
pub mod submit;
pub mod wait;

use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::PathBuf;

use ecgrid_worker::ComputeCommand;
use tokio::runtime::Runtime;
use tracing::Level;

use crate::failure::{Failure, Result};

/// One thread is enough: the mathematics is in other processes, and the disk is used from blocking
/// threads.
pub fn runtime() -> Result<Runtime> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(64)
        .build();
    runtime.map_err(|error| Failure::incomplete(format!("cannot start: {error}")))
}

fn log_from(level: Level) {
    tracing_subscriber::fmt()
        .with_max_level(level)
        .with_target(false)
        .with_writer(io::stderr)
        // Otherwise a log on a full disk is a panic.
        .log_internal_errors(false)
        .init();
}

fn compute_command() -> Result<ComputeCommand> {
    ComputeCommand::this_program(&[crate::cli::COMPUTE]).map_err(cannot_find_self)
}

fn this_program() -> Result<PathBuf> {
    std::env::current_exe().map_err(cannot_find_self)
}

fn cannot_find_self(error: io::Error) -> Failure {
    Failure::incomplete(format!("cannot find the ecgrid program itself: {error}"))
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
