use std::fmt;
use std::path::Path;

use ecgrid_shared::old_format::OldJob;
use ecgrid_shared::runs::{Joining, with_positions};
use ecgrid_shared::{ComputeError, Computer, Kind, Kinds, Unreadable};
use rustix::process::{Signal, getpid, kill_process};

use super::*;

const ECHO: [&str; 3] = ["--ignored", "--exact", "supervisor::tests::echo"];
/// The items of every range are `a`, but for these.
const CRASHING: [u64; 3] = [70_000, 70_001, 199_999];

/// A kind that echoes its items. Some make it fail or die.
struct Echo;

impl fmt::Display for Echo {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("echo")
    }
}

impl Kind for Echo {
    fn item_name(&self, _: &[u8]) -> Option<String> {
        None
    }

    fn computer(&self) -> Result<Computer, ComputeError> {
        Ok(Box::new(|item| match item {
            b"crash" => std::process::exit(70),
            b"greedy" => std::process::exit(crate::compute::OUT_OF_MEMORY),
            b"illegal" => loop {
                _ = kill_process(getpid(), Signal::ILL);
            },
            b"spin" => loop {
                std::hint::spin_loop();
            },
            b"swell" => {
                let _held = std::hint::black_box(vec![1u8; 200 << 20]);
                loop {
                    std::thread::park();
                }
            }
            b"nap" => {
                std::thread::sleep(Duration::from_millis(800));
                Ok(item.to_vec())
            }
            b"fail" => Err("too\nhard".into()),
            _ => Ok(item.to_vec()),
        }))
    }

    fn is_readable(&self, _: &[u8]) -> bool {
        true
    }
}

impl Kinds for Echo {
    fn read(&self, _: &v1::JobSpec) -> Result<Box<dyn Kind>, Unreadable> {
        Ok(Box::new(Self))
    }

    fn unfold(
        &self,
        range: &v1::Range,
        visit: &mut dyn FnMut(&[u8]) -> bool,
    ) -> ecgrid_shared::Result<()> {
        let item = |position| {
            if CRASHING.contains(&position) {
                "crash"
            } else {
                "a"
            }
        };
        _ = (range.first..)
            .take(range.count as usize)
            .all(|position| visit(item(position).as_bytes()));
        Ok(())
    }

    fn quick_name(&self, _: &v1::Range) -> Option<String> {
        None
    }

    fn open_old_job(&self, _: &Path, _: &str, _: &[u8]) -> Option<Box<dyn OldJob>> {
        None
    }

    fn pari_version(&self) -> String {
        String::new()
    }

    fn has_run_out_of_memory(&self) -> bool {
        false
    }
}

#[test]
#[ignore = "run by the other tests as their compute process"]
fn echo() {
    ecgrid_shared::install(&Echo);
    _ = crate::serve();
}

fn lease(items: v1::Items) -> v1::Lease {
    v1::Lease {
        spec: Some(v1::JobSpec::default()),
        items: Some(items),
        limits: Some(v1::Limits {
            millis: 400,
            bytes: 50 << 20,
            ..Default::default()
        }),
        ..Default::default()
    }
}

fn listed(items: &[&'static str]) -> v1::Lease {
    lease(v1::Items {
        items: items.iter().map(|&item| item.into()).collect(),
        ranges: Vec::new(),
    })
}

async fn records(arguments: &[&str], lease: &v1::Lease) -> Result<Vec<v1::Record>, Error> {
    ecgrid_shared::install(&Echo);
    let joining = Joining::of(lease.spec.as_ref(), lease.items.as_ref().unwrap());
    let records = Mutex::new(Joiner::new(joining));
    let command = ComputeCommand::this_program(arguments).unwrap();
    let mut supervisor = Supervisor::new(command, OnStop::Kept);
    supervisor.compute(lease, &records).await?;
    Ok(lock(&records).take())
}

async fn outcomes(arguments: &[&str], items: &[&'static str]) -> Result<Vec<String>, Error> {
    let text = |record: &v1::Record| match ecgrid_shared::answer_of(Some(record)).unwrap() {
        Ok(value) => String::from_utf8(value.into()).unwrap(),
        Err(reason) => format!("failed: {reason}"),
    };
    Ok(records(arguments, &listed(items))
        .await?
        .iter()
        .map(text)
        .collect())
}

#[tokio::test]
async fn a_crash_in_a_long_range_costs_only_its_item() {
    for census in [false, true] {
        let range = v1::Range {
            count: 200_000,
            ..Default::default()
        };
        let mut lease = lease(v1::Items {
            items: Vec::new(),
            ranges: vec![range],
        });
        lease.spec.as_mut().unwrap().census = census;
        let records = records(&ECHO, &lease).await.unwrap();
        let runs =
            with_positions(&records).map(|(run, record)| (run.end, record.value().is_some()));
        let wanted = [
            (70_000, true),
            (70_001, false),
            (70_002, false),
            (199_999, true),
            (200_000, false),
        ];
        assert_eq!(Vec::from_iter(runs), wanted);
    }
}

#[tokio::test]
async fn a_lease_whose_time_is_up_ends_after_the_item_in_hand() {
    let lease = v1::Lease {
        millis: 1,
        ..listed(&["nap", "a", "b"])
    };
    assert_eq!(records(&ECHO, &lease).await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_crash_costs_only_its_item() {
    let got = outcomes(&ECHO, &["a", "b", "crash", "crash", "fail", "c", "crash"])
        .await
        .unwrap();
    let crashed = "failed: the compute process ended 3 times on this item (exit status: 70)";
    assert_eq!(
        got,
        ["a", "b", crashed, crashed, "failed: too hard", "c", crashed]
    );
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn an_overrun_costs_only_its_item_and_waiting_is_not_work() {
    let got = outcomes(&ECHO, &["a", "spin", "nap", "swell", "b"]).await;
    let time = "failed: it ran over the time limit of 400ms; raise --item-time";
    let memory = "failed: it ran over the memory limit of 50.0 MiB; raise --item-memory";
    assert_eq!(got.unwrap(), ["a", time, "nap", memory, "b"]);
}

#[tokio::test]
async fn only_what_breaks_the_jobs_own_limits_is_blamed_on_an_item() {
    let greedy = outcomes(&ECHO, &["greedy", "a"]).await.unwrap();
    assert!(greedy[0].contains("over the memory limit") && greedy[1] == "a");
    let illegal = outcomes(&ECHO, &["a", "illegal"]).await;
    assert!(matches!(illegal, Err(Error::UnfitMachine(why)) if why.contains("SIGILL")));
}

#[tokio::test]
async fn a_process_that_never_starts_is_not_blamed_on_an_item() {
    assert!(matches!(
        outcomes(&["--list"], &["a"]).await,
        Err(Error::Start(_))
    ));
}
