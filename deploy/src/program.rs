//! Running other programs, and writing commands for a shell.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::{Error, Result};

/// The standard output of `command`, or else its complaint.
pub(crate) fn output(command: &mut Command, input: impl Into<Stdio>) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let ended = (command.stdin(input).output())
        .map_err(|error| Error::Failed(format!("cannot run {name}: {error}")))?;
    if ended.status.success() {
        return Ok(String::from_utf8_lossy(&ended.stdout).into());
    }
    Err(Error::Failed(match &*last_lines(&ended.stderr) {
        "" => format!("{name} failed ({})", ended.status),
        complaint => complaint.into(),
    }))
}

/// The end of a log, on one line.
pub(crate) fn last_lines(log: &[u8]) -> String {
    const LINES: usize = 3;
    let text = String::from_utf8_lossy(log);
    let lines: Vec<_> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    let line = lines[lines.len().saturating_sub(LINES)..].join("; ");
    line.replace(char::is_control, " ")
}

/// A file with these bytes, to be a program's standard input.
pub(crate) fn input(bytes: &[u8]) -> Result<std::fs::File> {
    let write = || {
        let file = tempfile::tempfile()?;
        std::os::unix::fs::FileExt::write_all_at(&file, bytes, 0).map(|()| file)
    };
    write().map_err(crate::at(&std::env::temp_dir()))
}

/// `word` as one word of a shell command.
pub(crate) fn quote(word: &str) -> Result<String> {
    let quoted = shlex::try_quote(one_line(word)?);
    Ok(quoted
        .map_err(|error| Error::Refused(error.to_string()))?
        .into())
}

pub(crate) fn one_line(text: &str) -> Result<&str> {
    if text.contains(char::is_control) {
        return Err(Error::Refused(format!(
            "{text:?} has a control character, so it cannot go into a script"
        )));
    }
    Ok(text)
}

pub(crate) fn text(path: &Path) -> Result<&str> {
    let refusal = || Error::Refused(format!("{path:?} is not UTF-8; use another path"));
    path.to_str().ok_or_else(refusal)
}
