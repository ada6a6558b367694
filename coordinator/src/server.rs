//! Puts a coordinator on the network.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;
use std::time::Duration;

use ecgrid_proto::v1::grid_server::GridServer;
use ecgrid_shared::Access;
use tokio::net::TcpListener;
use tonic::transport::ServerTlsConfig;
use tonic::transport::server::TcpIncoming;

use crate::Coordinator;
use crate::credentials::{ADMIN_ACCESS, Credentials};
use crate::error::{Error, Result};
use crate::service::Service;

/// How often a silent peer is pinged, and how long it has to answer or to shake hands.
const PATIENCE: Duration = Duration::from_secs(30);

/// A coordinator that is listening, with its access files written.
pub struct Server {
    service: Service,
    listener: TcpListener,
    address: String,
}

impl Server {
    /// Opens the store at `root` and listens on `listen`, or else on loopback. With no port, or
    /// port 0, it takes the port that it had last time if that is free, so that copies of the
    /// access files stay good.
    pub async fn bind(
        root: &Path,
        listen: Option<SocketAddr>,
        lease_time: Duration,
    ) -> Result<Self> {
        let coordinator = Coordinator::open(root, lease_time)?;
        let credentials = Credentials::load_or_create(coordinator.store()?)?;
        let listen = listen.unwrap_or((Ipv4Addr::LOCALHOST, 0).into());
        let mut candidates = vec![listen];
        if let Some(port) = previous_port(root).filter(|_| listen.port() == 0) {
            candidates.insert(0, (listen.ip(), port).into());
        }
        let refuse = |error| {
            Error::Refused(format!(
                "cannot listen on {listen}: {error}; choose another --listen"
            ))
        };
        let listener = TcpListener::bind(&candidates[..]).await.map_err(refuse)?;
        let bound = listener.local_addr().map_err(refuse)?;
        let address = if bound.ip().is_unspecified() {
            format!(
                "{}:{}",
                rustix::system::uname().nodename().to_string_lossy(),
                bound.port()
            )
        } else {
            bound.to_string()
        };
        credentials.publish(coordinator.store()?, &address)?;
        Ok(Self {
            service: Service {
                coordinator,
                credentials,
            },
            listener,
            address,
        })
    }

    /// The address in the access files.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// Serves until the process ends.
    pub async fn run(self) -> Result<()> {
        let failed = |error: tonic::transport::Error| Error::Server(format!("{error:?}"));
        tonic::transport::Server::builder()
            .tls_config(
                ServerTlsConfig::new()
                    .identity(self.service.credentials.identity())
                    .timeout(PATIENCE),
            )
            .map_err(failed)?
            .http2_keepalive_interval(Some(PATIENCE))
            .http2_keepalive_timeout(Some(PATIENCE))
            .serve_with_incoming(
                GridServer::new(self.service),
                TcpIncoming::from(self.listener).with_nodelay(Some(true)),
            )
            .await
            .map_err(failed)
    }
}

fn previous_port(root: &Path) -> Option<u16> {
    Access::read(&root.join(ADMIN_ACCESS))
        .ok()?
        .address
        .rsplit_once(':')?
        .1
        .parse()
        .ok()
}
