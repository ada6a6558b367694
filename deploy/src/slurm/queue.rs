//! Calls `sbatch`, `squeue` and `scancel`.

use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::Plan;
use crate::program::{input, output};
use crate::{Error, Launch, Result};

/// How long cancelled tasks are given to leave the queue.
const CANCEL_PATIENCE: Duration = Duration::from_secs(90);
const CANCEL_PERIOD: Duration = Duration::from_millis(500);

/// One worker's allocation.
#[derive(Clone)]
#[non_exhaustive]
pub struct Task {
    /// As in `4711_3`.
    pub id: String,
    /// Slurm's word for its state.
    pub word: String,
    /// Its node, or why it has none.
    pub place: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TaskState {
    Pending,
    Running,
    /// By itself, by its time limit, or by another's decision.
    Ended,
    Failed,
}

impl Task {
    pub fn state(&self) -> TaskState {
        match &*self.word {
            "PENDING" | "CONFIGURING" | "REQUEUED" | "REQUEUE_HOLD" => TaskState::Pending,
            "COMPLETED" | "CANCELLED" | "TIMEOUT" | "PREEMPTED" | "REVOKED" => TaskState::Ended,
            "FAILED" | "OUT_OF_MEMORY" | "NODE_FAIL" | "BOOT_FAIL" | "DEADLINE" => {
                TaskState::Failed
            }
            _ => TaskState::Running,
        }
    }

    pub fn is_live(&self) -> bool {
        matches!(self.state(), TaskState::Pending | TaskState::Running)
    }
}

/// Submits an array, and gives its id.
pub(super) fn submit(plan: &Plan, launch: &Launch, tasks: u32) -> Result<String> {
    // The SBATCH_ variables outrank the script, but not the command line.
    let mut sbatch = Command::new("sbatch");
    sbatch
        .args(plan.directives(launch, tasks)?)
        .arg("--parsable");
    let answer = output(&mut sbatch, input(plan.script(launch, tasks)?.as_bytes())?)?;
    let last = answer.lines().last().unwrap_or_default();
    Ok(last.split(';').next().unwrap_or_default().trim().into())
}

/// `program`, about this user's jobs of this name and no others.
fn about(program: &str, name: &str) -> Command {
    let mut command = Command::new(program);
    command.arg(format!("--name={name}"));
    command.arg(format!("--user={}", rustix::process::getuid().as_raw()));
    // Such as SQUEUE_PARTITION, which would hide some.
    let prefix = format!("{}_", program.to_uppercase());
    for (variable, _) in std::env::vars_os() {
        if variable.to_string_lossy().starts_with(&prefix) {
            command.env_remove(variable);
        }
    }
    command
}

pub(super) fn tasks(name: &str) -> Result<Vec<Task>> {
    let options = ["--noheader", "--all", "--array", "--states=all"];
    let mut squeue = about("squeue", name);
    let table = output(squeue.args(options).arg("--format=%i|%T|%R"), Stdio::null())?;
    let task = |line: &str| {
        let mut cells = line.splitn(3, '|').map(|cell| cell.trim().to_owned());
        Some(Task {
            id: cells.next()?,
            word: cells.next()?,
            place: cells.next()?,
        })
    };
    Ok(table.lines().filter_map(task).collect())
}

pub(super) fn cancel_pending(name: &str) -> Result<()> {
    output(about("scancel", name).arg("--state=PENDING"), Stdio::null()).map(drop)
}

/// Returns once the tasks have gone, with how many there were.
pub(super) fn cancel_all(name: &str) -> Result<usize> {
    let live = || Ok(tasks(name)?.iter().filter(|task| task.is_live()).count());
    let (started, at_first) = (Instant::now(), live()?);
    let mut left = at_first;
    while left > 0 {
        if started.elapsed() > CANCEL_PATIENCE {
            return Err(Error::Failed(format!(
                "{left} cancelled tasks named {name} are still in the queue; try again later"
            )));
        }
        output(&mut about("scancel", name), Stdio::null())?;
        sleep(CANCEL_PERIOD);
        left = live()?;
    }
    Ok(at_first)
}
