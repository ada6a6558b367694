//! The manual is true: every `--help` has an example that parses, and the commands of the README
//! and of docs/ run, and print what the pages show.
//!
//! A page's `sh` and `console` blocks run in order in one directory. In a `console` block, a line
//! `...` stands for any lines, and a line that starts with `ecgrid: ` is on standard error. After
//! `<!-- not run: why -->`, a block's `ecgrid` commands are only parsed. `make` is always a dry
//! run.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process_group};

use crate::support::{Ended, Sandbox, entries, until};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// A block with one of these words reaches beyond the sandbox or computes the whole database, so it
/// must be marked as not run.
const OUTSIDE: [&str; 10] = [
    "ssh",
    "scp",
    "rsync",
    "slurm",
    "sbatch",
    "sudo",
    "systemctl",
    "curl",
    "0.0.0.0",
    "499999",
];

/// Runs commands in a sandbox, and in the end kills what they left in the background.
struct Shell {
    sandbox: Sandbox,
    groups: Vec<Pid>,
}

impl Shell {
    fn new() -> Self {
        Self {
            sandbox: Sandbox::new(),
            groups: Vec::new(),
        }
    }

    fn run(&mut self, script: &str) -> Ended {
        let program = Path::new(env!("CARGO_BIN_EXE_ecgrid")).parent().unwrap();
        let logs = tempfile::tempdir().unwrap();
        let log = |name| File::create(logs.path().join(name)).unwrap();
        let make = r#"make() { command make -n -C "$ROOT" "$@" > /dev/null; }"#;
        let mut child = Command::new("bash")
            .args(["-e", "-o", "pipefail", "-c", &format!("{make}\n{script}")])
            .env(
                "PATH",
                format!("{}:{}", program.display(), std::env::var("PATH").unwrap()),
            )
            .env("ROOT", ROOT)
            .current_dir(self.sandbox.path(""))
            .stdin(Stdio::null())
            .stdout(log("out"))
            .stderr(log("err"))
            .process_group(0)
            .spawn()
            .unwrap();
        if script
            .lines()
            .any(|line| line.replace("&&", "").contains(" &"))
        {
            self.groups.push(Pid::from_child(&child));
        }
        until(script, || child.try_wait().unwrap().is_some());
        let text = |name| fs::read_to_string(logs.path().join(name)).unwrap();
        Ended {
            status: child.wait().unwrap().code(),
            stdout: text("out"),
            stderr: text("err"),
        }
    }

    /// Checks the flags of the `ecgrid` commands in `text`, and counts the commands.
    fn parse(&mut self, text: &str) -> usize {
        let text = text.replace("\\\n", " ");
        let lines = text.lines().map(|line| line.trim_start_matches(['$', ' ']));
        let commands: Vec<_> = lines.filter(|line| line.starts_with("ecgrid ")).collect();
        for line in &commands {
            let ends = [" -- ", " |", " >", " <", " &", " #", ";"].map(|end| line.find(end));
            let command = &line[..ends.into_iter().flatten().min().unwrap_or(line.len())];
            if !command.contains(['$', '`']) {
                let ended = self.run(&format!("{command} --help"));
                assert_eq!(ended.status, Some(0), "{line}\n{}", ended.stderr);
            }
        }
        commands.len()
    }

    fn run_session(&mut self, session: &str) {
        for step in format!("\n{session}").split("\n$ ").skip(1) {
            let step = step.replace("\\\n", " ");
            let (command, shown) = step.split_once('\n').unwrap_or((&step, ""));
            let ended = self.run(command);
            let (errors, output): (Vec<_>, Vec<_>) = shown
                .trim_end()
                .lines()
                .partition(|line| line.starts_with("ecgrid: "));
            assert!(
                fits(
                    &output,
                    &ended.stdout.trim_end().lines().collect::<Vec<_>>()
                ) && errors.iter().all(|line| ended.stderr.contains(line))
                    && (ended.status == Some(0) || !errors.is_empty()),
                "$ {command}\nis shown as\n{shown}\nbut gives\n{}{}",
                ended.stdout,
                ended.stderr
            );
        }
    }
}

impl Drop for Shell {
    fn drop(&mut self) {
        for &group in &self.groups {
            _ = kill_process_group(group, Signal::KILL);
        }
    }
}

fn fits(shown: &[&str], got: &[&str]) -> bool {
    match shown.split_first() {
        None => got.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=got.len()).any(|skip| fits(rest, &got[skip..]))
        }
        Some((line, rest)) => got
            .first()
            .is_some_and(|first| first.trim_end() == line.trim_end() && fits(rest, &got[1..])),
    }
}

fn pages() -> Vec<(String, String)> {
    let mut paths = vec![Path::new(ROOT).join("README.md")];
    paths.extend(entries(&Path::new(ROOT).join("docs")));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths
        .iter()
        .map(|path| {
            (
                path.display().to_string(),
                fs::read_to_string(path).unwrap(),
            )
        })
        .collect()
}

/// Returns the number of blocks that were run.
fn run_page(text: &str) -> usize {
    let (mut shell, mut blocks_run) = (Shell::new(), 0);
    let parts: Vec<_> = text.split("\n```").collect();
    for [before, block] in parts.as_chunks().0 {
        let (language, body) = block.split_once('\n').unwrap_or((block, ""));
        if !["sh", "console"].contains(&language) {
            continue;
        }
        let line_before = before.trim_end().lines().last().unwrap_or("");
        if line_before.starts_with("<!-- not run: ") {
            shell.parse(body);
            continue;
        }
        let outside = OUTSIDE.iter().find(|&word| body.contains(word));
        assert_eq!(outside, None, "mark this block as not run:\n{body}");
        if language == "console" {
            shell.run_session(body);
        } else {
            let ended = shell.run(body);
            assert_eq!(ended.status, Some(0), "{body}\n{}", ended.stderr);
        }
        blocks_run += 1;
    }
    blocks_run
}

#[test]
fn the_commands_of_every_page_run_and_print_what_it_shows() {
    // In a thread named after it, a page that fails is named, and does not hide the next.
    let run = |(page, text): (String, String)| {
        let thread = std::thread::Builder::new().name(page);
        thread.spawn(move || run_page(&text)).unwrap().join().ok()
    };
    let counts: Vec<_> = pages().into_iter().map(run).collect();
    let blocks_run: Option<usize> = counts.into_iter().sum();
    assert!(blocks_run >= Some(10), "blocks run: {blocks_run:?}");
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    for (page, text) in pages() {
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(')')?.0))
        {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() {
                page.clone().into()
            } else {
                Path::new(&page).with_file_name(file)
            };
            if target.contains("://") {
                continue;
            }
            assert!(path.exists(), "{page}: {target}");
            let slug = |line: &str| {
                let heading = line
                    .trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-");
                heading.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
            };
            let has_heading = || {
                fs::read_to_string(&path)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            assert!(anchor.is_empty() || has_heading(), "{page}: {target}");
        }
    }
}

#[test]
fn every_help_has_an_example_that_parses() {
    let (mut shell, mut pending, mut seen) = (Shell::new(), vec![String::new()], 0);
    while let Some(command) = pending.pop() {
        let help = shell.sandbox.ok(&format!("{command} --help"));
        let examples = help
            .split_once("\nExample")
            .map_or("", |(_, examples)| examples);
        let own = command.rsplit(' ').next().unwrap();
        assert!(
            shell.parse(examples) > 0 && examples.contains(own),
            "ecgrid{command} --help has no example"
        );
        let listed = help
            .split_once("Commands:\n")
            .map_or("", |(_, list)| list)
            .lines()
            .take_while(|line| !line.is_empty());
        let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
        pending.extend(
            names
                .filter(|name| !["", "help"].contains(name))
                .map(|name| format!("{command} {name}")),
        );
        seen += 1;
    }
    assert!(seen > 20, "only {seen} commands were found");
}
