//! Tunnels for workers that cannot reach the coordinator. They listen on loopback only, carry the
//! usual TLS, and are opened again whenever they close.

use std::convert::Infallible;
use std::io::{self, BufRead, BufReader};
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use super::{Plan, Remote, read_access, ssh};
use crate::daemon::within;
use crate::{Daemon, Error, Launch, Result};

const REOPEN_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
const OPENING_TIME: Duration = Duration::from_secs(45);

/// ssh with the `forwarding` option. Its remote command ends when its standard input does, so the
/// tunnel never outlives this process.
fn tunnel(config: Option<&Path>, destination: &str, forwarding: &str) -> Command {
    let options = [
        "-oExitOnForwardFailure=yes",
        "-oControlPath=none",
        "-oLogLevel=INFO",
        forwarding,
    ];
    let mut command = ssh(config, &options, destination);
    command.arg("cat");
    command.stdin(Stdio::piped()).stdout(Stdio::null());
    command
}

/// Calls `open` for ever, more slowly while it keeps returning at once.
fn keep_open(mut open: impl FnMut() -> Result<()>) -> ! {
    let mut pause = REOPEN_PAUSE;
    loop {
        let opened = std::time::Instant::now();
        match open() {
            Ok(()) => tracing::warn!("the tunnel has closed; opening it again"),
            Err(error) => tracing::warn!("{error}"),
        }
        if opened.elapsed() > LONGEST_PAUSE {
            pause = REOPEN_PAUSE;
        }
        sleep(pause);
        pause = LONGEST_PAUSE.min(2 * pause);
    }
}

fn failed(error: io::Error) -> Error {
    Error::Failed(format!("cannot open the tunnel: {error}"))
}

/// From a worker's machine, by way of `destination`, to the address in `access_file`. It stays
/// open while this process runs. Gives the address of its near end.
pub fn forward(destination: String, config: Option<PathBuf>, access_file: &Path) -> Result<String> {
    let free = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).and_then(|free| free.local_addr());
    let (near, access_file) = (free.map_err(failed)?, access_file.to_owned());
    let open = move || {
        let forwarding = format!("-L{near}:{}", read_access(&access_file)?.address);
        let mut ssh = tunnel(config.as_deref(), &destination, &forwarding);
        let mut child = ssh.spawn().map_err(failed)?;
        // `wait` would close it.
        let _input = child.stdin.take();
        child.wait().map(drop).map_err(failed)
    };
    std::thread::spawn(|| keep_open(open));
    Ok(near.to_string())
}

/// From the launch's host whose worker has this `name`, back to the coordinator. The host chooses
/// the port each time, and the worker finds it in its access file.
pub fn reverse(launch: &Launch, name: &str) -> Result<Infallible> {
    let mut remotes = Plan::load(launch)?.remotes.into_iter();
    let remote = remotes.find(|remote| remote.name == name);
    let remote = remote.ok_or_else(|| Error::Refused(format!("no host has the worker {name}")))?;
    keep_open(|| {
        let far = read_access(&launch.admin_access())?.address;
        let forwarding = format!("-R127.0.0.1:0:{far}");
        let mut ssh = tunnel(remote.config.as_deref(), &remote.destination, &forwarding);
        let mut child = ssh.stderr(Stdio::piped()).spawn().map_err(failed)?;
        let messages = BufReader::new(child.stderr.take().expect("it is piped"));
        let outcome = messages.lines().map_while(Result::ok).try_for_each(|line| {
            tracing::info!("{line}");
            allocated_port(&line).map_or(Ok(()), |port| announce(launch, &remote, port))
        });
        _ = child.kill();
        _ = child.wait();
        outcome
    })
}

fn allocated_port(message: &str) -> Option<u16> {
    let rest = message.strip_prefix("Allocated port ")?;
    rest.split(' ').next()?.parse().ok()
}

fn announce(launch: &Launch, remote: &Remote, port: u16) -> Result<()> {
    let mut access = read_access(&launch.worker_access())?;
    access.address = format!("127.0.0.1:{port}");
    remote.send_access(&access)?;
    launch.write(&port_file(remote), &port)
}

/// It exists once the tunnel has been opened.
fn port_file(remote: &Remote) -> String {
    format!("tunnel-{}.json", remote.name)
}

fn daemon(launch: &Launch, remote: &Remote) -> Daemon {
    launch.daemon(&format!("tunnel-{}", remote.name))
}

/// Starts a process that keeps a [`reverse`] tunnel open, and returns once it is.
pub(super) fn start(launch: &Launch, program: &Path, remote: &Remote) -> Result<()> {
    stop(launch, remote)?;
    let daemon = daemon(launch, remote);
    let mut command = Command::new(program);
    command.args(["helper", "tunnel"]);
    command.arg(launch.store()).arg(&remote.name);
    daemon.start(command)?;
    if within(OPENING_TIME, || launch.path(&port_file(remote)).exists()) {
        return Ok(());
    }
    daemon.stop()?;
    let why = daemon.last_words();
    Err(Error::Failed(format!("the tunnel will not open: {why}")))
}

pub(super) fn stop(launch: &Launch, remote: &Remote) -> Result<()> {
    daemon(launch, remote).stop()?;
    launch.remove(&port_file(remote))
}
