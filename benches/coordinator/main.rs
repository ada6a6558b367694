//! Measures one real coordinator under many loopback workers that do no arithmetic.

mod coordinator;
mod crowd;
mod disk;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser;
use ecgrid_coordinator::{JobBuilder, StoreReader};
use ecgrid_proto::v1::{self, steer_request::Action};
use ecgrid_shared::Client;

use coordinator::{Coordinator, Usage};
use crowd::Crowd;

// The allocator that the binary uses.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const ECGRID: &str = env!("CARGO_BIN_EXE_ecgrid");
const WHOLE_DATABASE: &str = "11-499999";
/// The curves whose real records the workers repeat.
const SAMPLE: &str = "300000-300399";

#[derive(Parser)]
struct Arguments {
    /// How many workers, each with a connection of its own.
    #[arg(long, default_value_t = 1000)]
    workers: usize,
    /// How many shards of one item the first job has.
    #[arg(long, default_value_t = 50_000)]
    shards: usize,
    /// Passed by `cargo bench`.
    #[arg(long, hide = true)]
    bench: bool,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result {
    let arguments = Arguments::parse();
    let files = rustix::process::getrlimit(rustix::process::Resource::Nofile);
    let (current, maximum) = (files.maximum, files.maximum);
    let files = rustix::process::Rlimit { current, maximum };
    rustix::process::setrlimit(rustix::process::Resource::Nofile, files)?;

    let scratch = tempfile::tempdir()?;
    let rate = disk::durable_files_a_second(scratch.path())?;
    println!("The disk alone takes {rate:.0} small durable files a second.");
    for fields in [None, Some("canonical"), Some("none")] {
        let scratch = tempfile::tempdir()?;
        measure(&arguments, fields, scratch.path()).await?;
    }
    Ok(())
}

/// With `fields`, the job is the whole database. Without, it is many shards of one small item.
async fn measure(arguments: &Arguments, fields: Option<&str>, scratch: &Path) -> Result {
    let (store, mut coordinator) = (scratch.join("store"), Coordinator::default());
    coordinator.start(&store)?;
    let admin = Client::new(&store.join("access.json"))?;
    let records = match fields {
        Some(fields) => {
            println!("\nThe whole database, --fields {fields}:");
            let mut submit = Command::new(ECGRID);
            submit
                .arg("submit")
                .arg("--access")
                .arg(store.join("access.json"));
            submit.args(["growth", "--conductors", WHOLE_DATABASE]);
            succeed(submit.args(["--fields", fields]))?;
            sample(fields, &scratch.join("sample"))?
        }
        None => {
            println!("\nShards of one item:");
            submit_small_shards(&admin, arguments.shards).await?;
            let outcome = Some(v1::record::Outcome::Value("value".into()));
            vec![v1::Record { nanos: 1, outcome }]
        }
    };
    let job = admin.status(Default::default()).await?.jobs.remove(0);
    let steer = |action: Action| {
        admin.steer(v1::SteerRequest {
            job: job.job.clone(),
            action: action.into(),
            limits: None,
        })
    };
    steer(Action::Pause).await?;
    let item_seconds = records
        .iter()
        .map(|record| record.nanos as f64 / 1e9)
        .sum::<f64>()
        / records.len() as f64;
    let crowd = Crowd::gather(&store, arguments.workers, records).await?;

    let (before, own, started) = (coordinator.usage()?, Usage::own()?, Instant::now());
    steer(Action::Resume).await?;
    let items = finish(&admin, &job.job).await? as f64;
    let (seconds, after) = (started.elapsed().as_secs_f64(), coordinator.usage()?);
    let (cpu, crowd_cpu) = (
        after.cpu_seconds - before.cpu_seconds,
        Usage::own()?.cpu_seconds - own.cpu_seconds,
    );
    let shards = f64::from(job.shards);
    println!(
        "  {shards} shards, {items} items and {:.0} MB of results in {seconds:.2} s: \
         {:.0} shards and {:.0} items a second",
        disk::megabytes(&store.join("jobs").join(&job.job).join("results"))?,
        shards / seconds,
        items / seconds,
    );
    println!(
        "  coordinator: {cpu:.2} CPU s, {:.0} MB with the workers idle, {:.0} MB at the peak; \
         workers: {crowd_cpu:.2} CPU s",
        before.megabytes, after.peak_megabytes
    );
    if fields.is_none() {
        let renewals = crowd.renew_for(Duration::from_secs(3)).await? as f64;
        let cpu = coordinator.usage()?.cpu_seconds - after.cpu_seconds;
        println!(
            "  a renewal takes the coordinator {:.0} CPU µs",
            1e6 * cpu / renewals
        );
        return Ok(());
    }
    println!(
        "  overhead on both sides: {:.4} ms a curve, against {:.2} ms of arithmetic in the sample",
        1e3 * (cpu + crowd_cpu) / items,
        1e3 * item_seconds
    );
    println!(
        "  so it would feed {:.0} cores",
        items / seconds * item_seconds
    );

    drop(crowd);
    let killed = coordinator.start(&store)?;
    coordinator.kill();
    std::fs::remove_dir_all(store.join("ledger"))?;
    let rebuilt = coordinator.start(&store)?;
    println!("  it reopens in {killed:.2?} after kill -9, and in {rebuilt:.2?} without its ledger");
    Ok(())
}

/// Waits until every item has a value, and says how many there are.
async fn finish(admin: &Client, job: &str) -> Result<u64> {
    let deadline = Instant::now() + Duration::from_secs(600);
    while Instant::now() < deadline {
        let (job, millis) = (job.into(), 10_000);
        let progress = admin.wait(v1::WaitRequest { job, millis }).await?;
        if progress.done == progress.items {
            return Ok(progress.items);
        }
    }
    Err("the job did not finish".into())
}

fn succeed(command: &mut Command) -> Result {
    let status = command.stdout(Stdio::null()).status()?;
    (status.success().then_some(())).ok_or_else(|| format!("{command:?}: {status}").into())
}

/// The records of a real run.
fn sample(fields: &str, store: &Path) -> Result<Vec<v1::Record>> {
    let mut command = Command::new(ECGRID);
    command.args(["growth", "--conductors", SAMPLE, "--fields", fields]);
    succeed(command.args(["--jobs", "1", "--store"]).arg(store))?;
    let mut reader = StoreReader::open(store)?;
    let job = reader.status(&Default::default())?.jobs.remove(0);
    let mut records = Vec::new();
    for index in 0..job.shards {
        let job = job.job.clone();
        let data = reader.fetch(&v1::ShardId { job, index })?;
        records.extend(data.records.ok_or("the sample is incomplete")?.records);
    }
    Ok(records)
}

async fn submit_small_shards(admin: &Client, count: usize) -> Result {
    let mut builder = JobBuilder::new(v1::JobSpec::default(), std::env::temp_dir())?;
    for number in 0..count {
        let items = vec![number.to_string().into()];
        let items = Some(v1::Items { items });
        builder.push(v1::Shard { items, cost: 1 })?;
    }
    let parts = builder.finish(v1::Origin::default())?.into_submission();
    let parts = parts.collect::<std::result::Result<Vec<_>, _>>()?;
    Ok(admin.submit(tokio_stream::iter(parts)).await.map(drop)?)
}
