//! Keeps one compute process alive, so that a crash costs at most the item that caused it.
//!
//! After a crash, the items without a record are computed again in a new process, which sends each
//! record at once. An item fails only if it is the one in hand at several such crashes, so a stray
//! kill changes no result.

use std::ffi::OsString;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use ecgrid_proto::v1::{self, record::Outcome};
use ecgrid_shared::SOFTWARE;
use ecgrid_shared::limits::RESULT_BYTES;
use tokio::io::{AsyncWriteExt, BufReader};
use tokio::net::UnixStream;

use crate::{Error, frame, kinds};

/// How often an item may crash a process, or a process die before it is ready.
const ATTEMPTS: u32 = 3;

/// How to start a process that calls [`serve`](crate::serve).
#[derive(Clone)]
pub struct ComputeCommand {
    program: PathBuf,
    arguments: Vec<OsString>,
}

impl ComputeCommand {
    /// The running program, with these arguments.
    pub fn this_program(arguments: &[&str]) -> io::Result<Self> {
        Ok(Self {
            program: std::env::current_exe()?,
            arguments: arguments.iter().map(OsString::from).collect(),
        })
    }
}

pub(crate) struct Supervisor {
    command: ComputeCommand,
    /// Started when it is first needed.
    process: Option<Process>,
}

impl Supervisor {
    pub fn new(command: ComputeCommand) -> Self {
        Self {
            command,
            process: None,
        }
    }

    /// One record for each item of `lease`.
    pub async fn compute(&mut self, lease: &v1::Lease) -> Result<v1::Records, Error> {
        kinds::computer(lease.spec.as_ref())
            .map(drop)
            .map_err(|error| Error::UnknownJob(error.to_string()))?;
        let items = lease.items.as_ref().map_or(&[][..], |items| &items.items);
        let mut records = Vec::with_capacity(items.len());
        let (mut singly, mut crashes) = (false, 0);
        while records.len() < items.len() {
            let before = records.len();
            let rest = v1::Items {
                items: items[before..].to_vec(),
            };
            let request = v1::ComputeRequest {
                spec: lease.spec.clone(),
                items: Some(rest),
                singly,
            };
            let mut process = match self.process.take() {
                Some(process) => process,
                None => self.start().await?,
            };
            if process
                .exchange(&request, &mut records, items.len())
                .await
                .is_ok()
            {
                self.process = Some(process);
                break;
            }
            let ending = process.ending();
            tracing::warn!("a compute process ended ({ending}); starting another");
            crashes = if records.len() == before { crashes } else { 0 } + u32::from(singly);
            singly = true;
            if crashes == ATTEMPTS {
                let reason =
                    format!("the compute process ended {ATTEMPTS} times on this item ({ending})");
                records.push(v1::Record {
                    nanos: 0,
                    outcome: Some(Outcome::Failure(reason)),
                });
                crashes = 0;
            }
        }
        fit(&mut records, RESULT_BYTES);
        Ok(v1::Records { records })
    }

    async fn start(&self) -> Result<Process, Error> {
        let failed =
            |why: String| Error::Start(format!("{}: {why}", self.command.program.display()));
        let mut ending = String::new();
        for _ in 0..ATTEMPTS {
            let mut process =
                Process::spawn(&self.command).map_err(|error| failed(error.to_string()))?;
            match frame::read_async::<v1::ComputeReady>(&mut process.socket).await {
                Ok(ready) if ready.software == SOFTWARE => return Ok(process),
                Ok(ready) => {
                    return Err(failed(format!(
                        "it is now {}, not {SOFTWARE}",
                        ready.software
                    )));
                }
                Err(_) => ending = process.ending(),
            }
        }
        Err(failed(format!("it ends at once ({ending})")))
    }
}

/// Turns the values that would take the total over `room` bytes into failures.
fn fit(records: &mut [v1::Record], mut room: usize) {
    for record in records {
        if let Some(Outcome::Value(value)) = &record.outcome {
            match room.checked_sub(value.len()) {
                Some(left) => room = left,
                None => {
                    let reason = format!(
                        "the answer is too large to store ({} bytes); try --fields none",
                        value.len()
                    );
                    record.outcome = Some(Outcome::Failure(reason));
                }
            }
        }
    }
}

/// A compute process. Dropping it kills it.
struct Process {
    child: Child,
    socket: BufReader<UnixStream>,
}

impl Process {
    fn spawn(command: &ComputeCommand) -> io::Result<Self> {
        let (ours, theirs) = std::os::unix::net::UnixStream::pair()?;
        ours.set_nonblocking(true)?;
        let socket = BufReader::new(UnixStream::from_std(ours)?);
        // In a process group of its own, so that Ctrl-C reaches only the worker and does not look
        // like a crash.
        let child = Command::new(&command.program)
            .args(&command.arguments)
            .stdin(OwnedFd::from(theirs))
            .stdout(Stdio::null())
            .process_group(0)
            .spawn()?;
        Ok(Self { child, socket })
    }

    /// Sends `request`, and adds the answers to `records` until there are `wanted`.
    async fn exchange(
        &mut self,
        request: &v1::ComputeRequest,
        records: &mut Vec<v1::Record>,
        wanted: usize,
    ) -> io::Result<()> {
        self.socket.write_all(&frame::encode(request)?).await?;
        while records.len() < wanted {
            records.extend(
                frame::read_async::<v1::Records>(&mut self.socket)
                    .await?
                    .records,
            );
        }
        Ok(())
    }

    /// Makes sure that the process is over, and says how it ended.
    fn ending(&mut self) -> String {
        _ = self.child.kill();
        self.child
            .wait()
            .map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.ending();
    }
}

#[cfg(test)]
mod tests {
    use ecgrid_shared::{FieldForm, GrowthOptions};

    use super::*;

    /// Not a test, but the compute process of the tests below: it echoes items, and some make it
    /// fail or die.
    #[test]
    #[ignore = "run by the other tests as their compute process"]
    fn echo() {
        _ = crate::compute::serve_with(|_, item| match item {
            b"crash" => std::process::exit(70),
            b"fail" => Err("too\nhard".into()),
            _ => Ok(item.to_vec()),
        });
    }

    async fn outcomes(arguments: &[&str], items: &[&'static str]) -> Result<Vec<String>, Error> {
        let spec = GrowthOptions {
            degree: 2,
            divisors_only: false,
            fields: FieldForm::None,
        }
        .to_spec();
        let items = v1::Items {
            items: items.iter().map(|&item| item.into()).collect(),
        };
        let lease = v1::Lease {
            spec: Some(spec),
            items: Some(items),
            ..Default::default()
        };
        let records = Supervisor::new(ComputeCommand::this_program(arguments).unwrap())
            .compute(&lease)
            .await?;
        Ok(records.records.into_iter().map(text).collect())
    }

    fn text(record: v1::Record) -> String {
        match record.outcome.unwrap() {
            Outcome::Value(value) => String::from_utf8(value.into()).unwrap(),
            Outcome::Failure(reason) => format!("failed: {reason}"),
        }
    }

    #[tokio::test]
    async fn a_crash_costs_only_its_item() {
        let echo = ["--ignored", "--exact", "supervisor::tests::echo"];
        let got = outcomes(&echo, &["a", "b", "crash", "crash", "fail", "c", "crash"])
            .await
            .unwrap();
        let crashed = "failed: the compute process ended 3 times on this item (exit status: 70)";
        assert_eq!(
            got,
            ["a", "b", crashed, crashed, "failed: too hard", "c", crashed]
        );
    }

    #[tokio::test]
    async fn a_process_that_never_starts_is_not_blamed_on_an_item() {
        assert!(matches!(
            outcomes(&["--list"], &["a"]).await,
            Err(Error::Start(_))
        ));
    }

    #[test]
    fn values_past_the_size_limit_become_failures() {
        let record = |value: &'static str| v1::Record {
            nanos: 0,
            outcome: Some(Outcome::Value(value.into())),
        };
        let mut records = ["1234", "567", "8"].map(record);
        fit(&mut records, 5);
        let [first, second, third] = records.map(text);
        assert_eq!((&*first, &*third), ("1234", "8"));
        assert!(second.starts_with("failed: the answer is too large"));
    }
}
