//! Whole runs of the binary with `--fields none`, watched through Linux's `/proc`.

use std::collections::BTreeMap;
use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::{ECGRID, Result};

/// What one process has used so far.
#[derive(Clone, Copy, Default)]
struct Usage {
    cpu_seconds: f64,
    peak_megabytes: f64,
    computes: bool,
}

fn usage(pid: u32) -> Option<Usage> {
    let read = |name: &str| fs::read_to_string(format!("/proc/{pid}/{name}")).ok();
    let (stat, status) = (read("stat")?, read("status")?);
    let ticks: f64 = stat
        .rsplit_once(')')?
        .1
        .split_whitespace()
        .skip(11)
        .take(2)
        .flat_map(str::parse::<f64>)
        .sum();
    let peak: f64 = status
        .split_once("VmHWM:")?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    let computes = read("cmdline")?.split('\0').nth(1) == Some("compute");
    Some(Usage {
        cpu_seconds: ticks / 100.0,
        peak_megabytes: peak / 1024.0,
        computes,
    })
}

fn family(pid: u32) -> Vec<u32> {
    let threads = fs::read_dir(format!("/proc/{pid}/task"))
        .into_iter()
        .flatten()
        .flatten();
    let lists: String = threads
        .flat_map(|thread| fs::read_to_string(thread.path().join("children")))
        .collect();
    lists
        .split_whitespace()
        .flat_map(str::parse)
        .flat_map(family)
        .chain([pid])
        .collect()
}

fn measure(name: &str, arguments: &[&str]) -> Result<f64> {
    let start = Instant::now();
    let mut child = Command::new(ECGRID)
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let mut processes = BTreeMap::new();
    let status = loop {
        processes.extend(
            family(child.id())
                .into_iter()
                .filter_map(|pid| Some((pid, usage(pid)?))),
        );
        match child.try_wait()? {
            Some(status) => break status,
            None => std::thread::sleep(Duration::from_millis(10).max(start.elapsed() / 400)),
        }
    };
    let seconds = start.elapsed().as_secs_f64();
    if !status.success() {
        return Err(format!("ecgrid {} ended with {status}", arguments.join(" ")).into());
    }
    let group = |computes: bool| {
        processes
            .values()
            .filter(move |usage: &&Usage| usage.computes == computes)
    };
    let cpu = |computes| group(computes).fold(0.0, |sum, usage| sum + usage.cpu_seconds);
    let peak = |computes| group(computes).fold(0.0, |peak, usage| usage.peak_megabytes.max(peak));
    println!(
        "| {name} | {seconds:.2} | {:.2} | {:.2} | {:.0} | {:.0} |",
        cpu(true),
        cpu(false),
        peak(true),
        peak(false)
    );
    Ok(seconds)
}

pub fn run() -> Result {
    println!(
        "\n| run | seconds | CPU s, computing | CPU s, all else | MB, a compute process | MB, all else |"
    );
    println!("| --- | --: | --: | --: | --: | --: |");
    let scratch = tempfile::tempdir()?;
    let mut speed_up = 0.0;
    for range in ["300000-303999", "300000-339999"] {
        let mut seconds = Vec::new();
        for jobs in ["1", "2"] {
            let store = scratch.path().join(format!("{range}.{jobs}"));
            let store = [
                "--store",
                store.to_str().ok_or("the scratch path is not text")?,
            ];
            let growth = [
                "growth",
                "--fields",
                "none",
                "--format",
                "jsonl",
                "--conductors",
                range,
                "--jobs",
                jobs,
            ];
            seconds.push(measure(
                &format!("growth {range}, --jobs {jobs}"),
                &[&growth[..], &store].concat(),
            )?);
            if jobs == "2" {
                measure(
                    &format!("export {range}"),
                    &[&["export", "--format", "jsonl"][..], &store].concat(),
                )?;
                measure(
                    &format!("report {range}"),
                    &[&["report"][..], &store].concat(),
                )?;
            }
        }
        speed_up = seconds[0] / seconds[1];
    }
    println!(
        "\nOn the larger range, two compute processes are {speed_up:.2} times as fast as one."
    );
    Ok(())
}
