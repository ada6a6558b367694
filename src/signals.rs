//! Ctrl-C and SIGTERM. Everything is safe to kill at any moment, so stopping is a message and an
//! exit.

use std::io;

use tokio::signal::unix::{SignalKind, signal};

use crate::failure::{Failure, Result, note};

/// From now on either signal prints `message` and ends the process with `status`, whatever it is
/// doing.
pub fn exit_on_interrupt(message: &'static str, status: i32) -> Result<()> {
    let watch = || -> io::Result<_> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_io()
            .build()?;
        let (mut interrupt, mut terminate) = {
            let _context = runtime.enter();
            (
                signal(SignalKind::interrupt())?,
                signal(SignalKind::terminate())?,
            )
        };
        std::thread::Builder::new().spawn(move || {
            runtime.block_on(async {
                tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
            });
            note(message);
            std::process::exit(status)
        })
    };
    watch()
        .map(drop)
        .map_err(|error| Failure::incomplete(format!("cannot watch for signals: {error}")))
}
