//! The commands that run until they are stopped: `coordinator`, `worker`, and a worker's compute
//! processes.

use std::time::Duration;

use ecgrid_coordinator::Server;
use ecgrid_shared::SOFTWARE;
use tracing::Level;

use super::{compute_command, log_from, runtime};
use crate::cli::{CoordinatorArguments, WorkerArguments};
use crate::failure::{Failure, Result};
use crate::signals::exit_on_interrupt;
use crate::source::connect;

pub fn coordinator(arguments: &CoordinatorArguments) -> Result<()> {
    log_from(Level::INFO);
    exit_on_interrupt("stopped; the same command carries on from here", 0)?;
    runtime()?.block_on(async {
        let store = &arguments.store;
        let server = Server::bind(
            store,
            arguments.listen,
            Duration::from_secs(arguments.lease_seconds),
        )
        .await?;
        tracing::info!(
            "{SOFTWARE} is listening on {}; the access files are in {}",
            server.address(),
            store.display()
        );
        Ok(server.run().await?)
    })
}

pub fn worker(arguments: &WorkerArguments) -> Result<()> {
    log_from(Level::INFO);
    exit_on_interrupt("stopped; other workers take over its shards", 0)?;
    runtime()?.block_on(async {
        let (client, cores) = (connect(&arguments.access).await?, arguments.cores.count());
        tracing::info!("{SOFTWARE} is working with --jobs {cores}");
        Err(ecgrid_worker::run(client, cores, compute_command()?)
            .await
            .into())
    })
}

pub fn compute() -> Result<()> {
    ecgrid_worker::serve()
        .map_err(|error| Failure::incomplete(format!("this command is for workers only: {error}")))
}
