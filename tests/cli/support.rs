//! Runs `ecgrid` in a directory of its own.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use ecgrid_input::Group;
use ecgrid_kinds::growth::GrowthValue;
use ecgrid_math::growth::Growth;
use ecgrid_proto::v1;
use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

/// A job with dozens of shards, so that it can be stopped part way.
pub const LONG_JOB: &str = "growth --conductors 11-800 --max-degree 12";

/// One item that no faster build will finish: to name its fields, it has to factor the product of two
/// primes of sixty digits.
pub const ENDLESS_JOB: &str = "growth --max-degree 48 [\
    20408163265306122448979591836734693877551020408163265306163859\
    1204081632653061224489795918367346938775510204081632653101349,0]";

/// Ends a test that would otherwise hang. Nothing is expected to take nearly this long.
const GIVE_UP: Duration = Duration::from_secs(300);

pub struct Sandbox(TempDir);

/// How a command ended.
pub struct Ended {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        ecgrid_kinds::install();
        let sandbox = Self(TempDir::new().unwrap());
        fs::create_dir(sandbox.path("tmp")).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    /// `ecgrid` with the words of `line`.
    pub fn command(&self, line: &str) -> Command {
        self.program(env!("CARGO_BIN_EXE_ecgrid"), line)
    }

    /// Any program with the words of `line`.
    pub fn program(&self, program: impl AsRef<OsStr>, line: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("SLURM_CONF");
        command.env("TMPDIR", self.path("tmp")).stdin(Stdio::null());
        command
    }

    pub fn run(&self, line: &str) -> Ended {
        self.start(line).finish()
    }

    /// The output of a command that must succeed.
    pub fn ok(&self, line: &str) -> String {
        self.run(line).expect(0, "").stdout
    }

    /// The rows that a command prints with `--format jsonl`.
    pub fn rows(&self, line: &str) -> Vec<Value> {
        self.run(&format!("{line} --format jsonl"))
            .expect(0, "")
            .rows()
    }

    pub fn start(&self, line: &str) -> Running {
        Running::start(&mut self.command(line))
    }

    /// The status of a store, as JSON.
    pub fn status(&self, store: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("status --store {store} --format json"))).unwrap()
    }

    /// Returns the first status of the store that meets `condition`.
    #[track_caller]
    pub fn await_status(&self, store: &str, condition: impl Fn(&Value) -> bool) -> Value {
        let mut status = Value::Null;
        until("the status is as wanted", || {
            std::thread::sleep(Duration::from_millis(20));
            status = self.status(store);
            condition(&status)
        });
        status
    }

    /// Starts a coordinator, and returns once it listens.
    pub fn coordinator(&self, store: &str) -> Running {
        self.coordinator_with(&format!("--store {store} --lease-seconds 1"))
    }

    pub fn coordinator_with(&self, arguments: &str) -> Running {
        let coordinator = self.start(&format!("coordinator {arguments}"));
        until("the coordinator listens", || {
            coordinator.assert_alive();
            coordinator.log("err").contains("listening")
        });
        coordinator
    }

    /// The result files of all the jobs in a store.
    pub fn segments(&self, store: &str) -> Vec<PathBuf> {
        entries(&self.path(store).join("jobs"))
            .iter()
            .flat_map(|job| entries(&job.join("results")))
            .collect()
    }

    /// Returns once the store has `more` results than it has now.
    pub fn await_segments(&self, store: &str, more: usize) {
        let wanted = self.segments(store).len() + more;
        until("results are stored", || {
            self.segments(store).len() >= wanted
        });
    }
}

impl Ended {
    /// Checks the exit status, and that standard error contains `message`.
    #[track_caller]
    pub fn expect(self, status: i32, message: &str) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert!(
            self.stderr.contains(message),
            "wanted {message:?} in {:?}",
            self.stderr
        );
        self
    }

    pub fn rows(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

impl From<Output> for Ended {
    fn from(
        Output {
            status,
            stdout,
            stderr,
        }: Output,
    ) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: status.code(),
            stdout: text(stdout),
            stderr: text(stderr),
        }
    }
}

/// A process that is killed with SIGKILL when this is dropped.
pub struct Running {
    child: Child,
    logs: TempDir,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let logs = TempDir::new().unwrap();
        let log = |name| File::create(logs.path().join(name)).unwrap();
        let child = command.stdout(log("out")).stderr(log("err")).spawn();
        let child = child.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Self { child, logs }
    }

    pub fn pid(&self) -> Pid {
        Pid::from_child(&self.child)
    }

    pub fn is_alive(&self) -> bool {
        living_parent(self.pid()).is_some()
    }

    pub fn assert_alive(&self) {
        assert!(self.is_alive(), "it has ended: {}", self.log("err"));
    }

    pub fn signal(&self, signal: Signal) {
        kill_process(self.pid(), signal).unwrap();
    }

    pub fn log(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.logs.path().join(name)).unwrap()).into()
    }

    pub fn finish(mut self) -> Ended {
        until("the command ends", || {
            self.child.try_wait().unwrap().is_some()
        });
        Ended {
            status: self.child.wait().unwrap().code(),
            stdout: self.log("out"),
            stderr: self.log("err"),
        }
    }

    /// Its compute processes, once it has one.
    pub fn children(&self) -> Vec<Pid> {
        let mut children = Vec::new();
        until("a compute process starts", || {
            children = self.children_now();
            !children.is_empty()
        });
        children
    }

    pub fn children_now(&self) -> Vec<Pid> {
        let mut all = processes();
        all.retain(|&pid| living_parent(pid) == Some(self.child.id()));
        all
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub fn processes() -> Vec<Pid> {
    let pid = |path: &PathBuf| Pid::from_raw(path.file_name()?.to_str()?.parse().ok()?);
    entries(Path::new("/proc")).iter().filter_map(pid).collect()
}

/// The parent of a process, unless the process has ended.
pub fn living_parent(pid: Pid) -> Option<u32> {
    let stat = fs::read_to_string(format!("/proc/{}/stat", pid.as_raw_nonzero())).ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
    fields.next().filter(|&state| state != "Z")?;
    fields.next()?.parse().ok()
}

#[track_caller]
pub fn until(what: &str, mut condition: impl FnMut() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < GIVE_UP, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// What is in a directory, sorted; nothing if it does not exist.
pub fn entries(directory: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(directory)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths
}

/// Every file under `directory`, by its path from there, with its bytes.
pub fn snapshot(directory: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let files = entries(directory).into_iter().flat_map(|path| {
        let name = PathBuf::from(path.file_name().unwrap());
        match fs::read(&path) {
            Ok(bytes) => vec![(name, bytes)],
            Err(_) => snapshot(&path)
                .into_iter()
                .map(|(inner, bytes)| (name.join(inner), bytes))
                .collect(),
        }
    });
    files.collect()
}

/// Compares two long outputs, showing only the first line that differs.
#[track_caller]
pub fn assert_same(got: &str, wanted: &str) {
    assert_eq!(
        got.lines()
            .zip(wanted.lines())
            .find(|(got, wanted)| got != wanted),
        None
    );
    assert!(
        got == wanted && !got.is_empty(),
        "{} bytes against {}",
        got.len(),
        wanted.len()
    );
}

/// The value of a growth record that has over `length` bytes, which do not compress.
pub fn large_value(length: usize) -> v1::record::Outcome {
    let states = std::iter::successors(Some(1u64), |state| Some(state * 48271 % 0x7fff_ffff));
    let noise = Vec::from_iter(states.map(|state| state as u8).take(length));
    let growth = Growth::new(Group::from_invariants(&[]).unwrap(), Vec::new());
    let conductor = rug::Integer::from_digits(&noise, rug::integer::Order::Lsf);
    let value = GrowthValue {
        conductor: Some(conductor),
        ..growth.into()
    };
    v1::record::Outcome::Value(value.encode().into())
}
