//! The coordinator's process, watched through Linux's `/proc`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::{ECGRID, Result};

#[derive(Default)]
pub struct Coordinator(Option<Child>);

impl Coordinator {
    /// Kills the one that is running, starts another, and says how soon it listened.
    pub fn start(&mut self, store: &Path) -> Result<Duration> {
        self.kill();
        let (started, mut command) = (Instant::now(), Command::new(ECGRID));
        command.args(["coordinator", "--store"]).arg(store);
        let child = self.0.insert(command.stderr(Stdio::piped()).spawn()?);
        let log = BufReader::new(child.stderr.take().ok_or("it has no log")?);
        let mut lines = log.lines().map_while(std::result::Result::ok);
        if !lines.any(|line| line.contains("listening")) {
            return Err("the coordinator did not start".into());
        }
        let time = started.elapsed();
        let troubles = lines.filter(|line| !line.contains("INFO"));
        std::thread::spawn(|| troubles.for_each(|line| eprintln!("{line}")));
        Ok(time)
    }

    pub fn kill(&mut self) {
        if let Some(mut child) = self.0.take() {
            _ = child.kill();
            _ = child.wait();
        }
    }

    pub fn usage(&self) -> Result<Usage> {
        Usage::of(self.0.as_ref().ok_or("it is not running")?.id())
    }
}

impl Drop for Coordinator {
    fn drop(&mut self) {
        self.kill();
    }
}

pub struct Usage {
    pub cpu_seconds: f64,
    pub megabytes: f64,
    pub peak_megabytes: f64,
}

impl Usage {
    pub fn of(pid: u32) -> Result<Self> {
        let read = |name| fs::read_to_string(format!("/proc/{pid}/{name}"));
        let (stat, status) = (read("stat")?, read("status")?);
        let word = |text: &str, after: &str, place: usize| -> Option<f64> {
            let mut words = text.rsplit_once(after)?.1.split_whitespace();
            words.nth(place)?.parse().ok()
        };
        let usage = || {
            let ticks = word(&stat, ")", 11)? + word(&stat, ")", 12)?;
            Some(Self {
                cpu_seconds: ticks / rustix::param::clock_ticks_per_second() as f64,
                megabytes: word(&status, "VmRSS:", 0)? / 1024.0,
                peak_megabytes: word(&status, "VmHWM:", 0)? / 1024.0,
            })
        };
        Ok(usage().ok_or("/proc is not as expected")?)
    }
}
