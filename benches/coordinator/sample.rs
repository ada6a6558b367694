//! A real run with a real worker: it gives the overhead, and records for the crowd to repeat.

use std::path::Path;
use std::process::{Command, Stdio};

use ecgrid_coordinator::StoreReader;
use ecgrid_proto::v1;

use crate::coordinator::{Coordinator, Usage};
use crate::{ECGRID, Result};

/// An `ecgrid` command for the coordinator of `store`.
pub fn command(store: &Path, verb: &str, rest: &str) -> Command {
    let mut command = Command::new(ECGRID);
    command
        .args([verb, "--access"])
        .arg(store.join("access.json"));
    command.args(rest.split_whitespace());
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command
}

pub fn succeed(mut command: Command) -> Result {
    let status = command.status()?;
    (status.success().then_some(())).ok_or_else(|| format!("{command:?}: {status}").into())
}

/// The records of the range, and the processor seconds that computing one takes.
pub fn run(range: &str, fields: &str, store: &Path) -> Result<(Vec<v1::Record>, f64)> {
    let mut coordinator = Coordinator::default();
    coordinator.start(store)?;
    let job = format!("growth --conductors {range} --fields {fields}");
    succeed(command(store, "submit", &job))?;
    let mut worker = command(store, "worker", "--jobs 1").spawn()?;
    let measure = || -> Result<_> {
        succeed(command(store, "wait", ""))?;
        let id = worker.id();
        let child = std::fs::read_to_string(format!("/proc/{id}/task/{id}/children"))?;
        let overhead = coordinator.usage()?.cpu_seconds + Usage::of(id)?.cpu_seconds;
        Ok((overhead, Usage::of(child.trim().parse()?)?.cpu_seconds))
    };
    let measured = measure();
    worker.kill().and_then(|()| worker.wait())?;
    let (overhead, arithmetic) = measured?;

    let mut reader = StoreReader::open(store)?;
    let job = reader.status(&Default::default())?.jobs.remove(0);
    let mut records = Vec::new();
    for index in 0..job.shards {
        let job = job.job.clone();
        let data = reader.fetch(&v1::ShardId { job, index })?;
        records.extend(data.records.ok_or("the sample is incomplete")?.records);
    }
    let curves = records.len() as f64;
    println!(
        "  a real worker on conductors {range}: {:.3} CPU ms a curve in the compute process, \
         {:.4} in the worker and the coordinator",
        1e3 * arithmetic / curves,
        1e3 * overhead / curves
    );
    Ok((records, arithmetic / curves))
}
