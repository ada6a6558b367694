//! What is done on one host. Files travel on standard input, so no secret is in a command line.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use ecgrid_shared::Access;
use serde::{Deserialize, Serialize};

use super::ssh;
use crate::program::{input, last_lines, output, quote, text};
use crate::{Result, at};

pub(super) const WORKER: &str = "worker";
const PROGRAM: &str = "ecgrid";

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Remote {
    pub destination: String,
    pub cores: Option<u16>,
    pub config: Option<PathBuf>,
    /// Of the worker, and of its directory.
    pub name: String,
    pub directory: PathBuf,
}

impl Remote {
    /// Runs `script` in `sh`, whatever the login shell, with the worker's directory as `$1`.
    fn run(&self, script: &str, stdin: impl Into<Stdio>) -> Result<String> {
        // With ./ in front, a relative path is neither an option nor looked up in CDPATH.
        let directory = Path::new(".").join(&self.directory);
        let line = format!("sh -c {} sh {}", quote(script)?, quote(text(&directory)?)?);
        let mut ssh = ssh(self.config.as_deref(), &[], &self.destination);
        output(ssh.arg(line), stdin)
    }

    /// Has the copied program do `verb` to the worker, if one was ever started.
    fn helper(verb: &str) -> String {
        format!(r#"if test -e "$1"/{WORKER}.pid; then "$1"/{PROGRAM} helper {verb} "$1"; fi"#)
    }

    fn send(&self, name: &str, mode: &str, content: File) -> Result<()> {
        let script = format!(
            r#"umask 077 && mkdir -p "$1" && cd "$1" && cat > {name}.new && chmod {mode} {name}.new && mv -f {name}.new {name}"#
        );
        self.run(&script, content).map(drop)
    }

    pub fn send_program(&self, program: &Path) -> Result<()> {
        self.send(PROGRAM, "700", File::open(program).map_err(at(program))?)
    }

    pub fn send_access(&self, access: &Access) -> Result<()> {
        self.send(Access::WORKER_FILE, "600", input(&access.to_bytes())?)
    }

    pub fn start_worker(&self) -> Result<()> {
        let (name, access) = (quote(&self.name)?, Access::WORKER_FILE);
        let cores = self.cores.map_or(String::new(), |n| format!("--jobs {n}"));
        let script = format!(
            r#"cd "$1" && ./{PROGRAM} helper start-worker . --access {access} --name {name} {cores}"#
        );
        self.run(&script, Stdio::null()).map(drop)
    }

    pub fn is_running(&self) -> Result<bool> {
        // A login script may print something first.
        let answer = self.run(&Self::helper("worker-state"), Stdio::null())?;
        Ok(answer.lines().last() == Some("running"))
    }

    pub fn last_words(&self) -> Result<String> {
        let script = format!(r#"tail -n 2 "$1"/{WORKER}.log || true"#);
        Ok(last_lines(self.run(&script, Stdio::null())?.as_bytes()))
    }

    /// Stops the worker, and removes its directory.
    pub fn remove(&self) -> Result<()> {
        let script = format!(r#"{} && rm -rf "$1""#, Self::helper("stop-worker"));
        self.run(&script, Stdio::null()).map(drop)
    }
}
