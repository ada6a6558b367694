//! The arguments of `coordinator` and `worker`.

use std::net::{SocketAddr, ToSocketAddrs};
use std::path::PathBuf;

use clap::Args;

use super::Cores;

#[derive(Args)]
pub struct CoordinatorArguments {
    /// The store; the access files are written there
    #[arg(long, value_name = "DIR")]
    pub store: PathBuf,
    /// Where to listen, as HOST:PORT [default: a port on 127.0.0.1]
    #[arg(long, value_name = "ADDR", value_parser = socket_address)]
    pub listen: Option<SocketAddr>,
    /// How long a silent worker keeps its shards
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    #[arg(default_value_t = ecgrid_coordinator::DEFAULT_LEASE.as_secs())]
    pub lease_seconds: u64,
}

#[derive(Args)]
pub struct WorkerArguments {
    /// The coordinator's worker-access.json or access.json
    #[arg(long, value_name = "FILE")]
    pub access: PathBuf,
    #[command(flatten)]
    pub cores: Cores,
}

fn socket_address(text: &str) -> Result<SocketAddr, String> {
    let mut found = text
        .to_socket_addrs()
        .map_err(|error| format!("{error}; write it as in 0.0.0.0:7171"))?;
    found
        .next()
        .ok_or_else(|| "this name has no address".into())
}
