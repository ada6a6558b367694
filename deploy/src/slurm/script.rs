//! What to ask of Slurm, and the batch script that asks it.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{FAILURE, LOGS, PLAN};
use crate::launch::fresh_name;
use crate::program::{one_line, quote, text};
use crate::{Launch, Result, at};

/// A worker that cannot reach the coordinator for this long gives up its allocation.
const PATIENCE: &str = "15m";

#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    pub(super) name: String,
    /// The `ecgrid` program, at a path that the nodes share.
    program: PathBuf,
    pub workers: u32,
    /// For each worker.
    pub cores: u32,
    pub partition: Option<String>,
    pub account: Option<String>,
    pub time: Option<WallTime>,
    /// Further long options of `sbatch`.
    pub options: Vec<String>,
    /// Further arguments of `ecgrid worker`.
    pub worker_arguments: Vec<String>,
    /// How often the queue is looked at, and how long a worker waits for work.
    pub period: Duration,
}

impl Plan {
    /// One worker of one core. It takes over the tasks of the launch's present plan, if any.
    pub fn new(launch: &Launch, program: PathBuf, period: Duration) -> Result<Self> {
        Ok(Self {
            name: Self::load(launch)?.map_or_else(fresh_name, |plan| plan.name),
            program,
            workers: 1,
            cores: 1,
            partition: None,
            account: None,
            time: None,
            options: Vec::new(),
            worker_arguments: Vec::new(),
            period,
        })
    }

    pub fn load(launch: &Launch) -> Result<Option<Self>> {
        launch.read(PLAN)
    }

    pub(super) fn save(&self, launch: &Launch) -> Result<()> {
        let logs = launch.path(LOGS);
        std::fs::create_dir_all(&logs).map_err(at(&logs))?;
        launch.remove(FAILURE)?;
        launch.write(PLAN, self)
    }

    /// The options of `sbatch` for an array of `tasks` workers. The later ones prevail.
    pub(super) fn directives(&self, launch: &Launch, tasks: u32) -> Result<Vec<String>> {
        let mut all = vec!["--no-requeue".into(), "--output=%A_%a.log".into()];
        all.extend(self.options.iter().cloned());
        all.extend([
            format!("--job-name={}", self.name),
            format!("--array=0-{}", tasks - 1),
            "--nodes=1".into(),
            "--ntasks=1".into(),
            format!("--cpus-per-task={}", self.cores),
            format!("--chdir={}", text(&launch.path(LOGS))?),
        ]);
        all.extend(
            self.partition
                .iter()
                .map(|name| format!("--partition={name}")),
        );
        all.extend(self.account.iter().map(|name| format!("--account={name}")));
        all.push(match &self.time {
            Some(time) => format!("--time={}", time.text),
            // The partition's limit is not known here, so Slurm must say when it is near.
            None => "--signal=B:TERM@60".into(),
        });
        Ok(all)
    }

    /// The batch script for an array of `tasks` workers.
    pub fn script(&self, launch: &Launch, tasks: u32) -> Result<String> {
        let mut script = "#!/bin/sh\n".to_owned();
        for directive in self.directives(launch, tasks)? {
            script += &format!("#SBATCH {}\n", escape(one_line(&directive)?));
        }
        let mut words = vec![
            text(&self.program)?.into(),
            "worker".into(),
            "--access".into(),
            text(&launch.worker_access())?.into(),
            "--jobs".into(),
            self.cores.to_string(),
            "--exit-when-idle".into(),
            format!("{}ms", self.period.as_millis()),
            "--patience".into(),
            PATIENCE.into(),
        ];
        if let Some(seconds) = self.time.as_ref().and_then(|time| time.seconds) {
            words.extend(["--wall-time".into(), format!("{seconds}s")]);
        }
        words.extend(self.worker_arguments.iter().cloned());
        let words: Vec<_> = words
            .iter()
            .map(|word| quote(word))
            .collect::<Result<_>>()?;
        let name = r#""slurm ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID""#;
        Ok(format!("{script}exec {} --name {name}\n", words.join(" ")))
    }
}

/// One word of an `#SBATCH` line.
fn escape(word: &str) -> String {
    if word.contains([' ', '"', '\'', '\\', '#']) {
        format!("\"{}\"", word.replace('\\', r"\\").replace('"', r#"\""#))
    } else {
        word.into()
    }
}

/// A time limit, as `sbatch --time` takes it.
#[derive(Clone, Serialize, Deserialize)]
pub struct WallTime {
    text: String,
    /// None if there is no limit.
    seconds: Option<u64>,
}

impl FromStr for WallTime {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected M, M:S, H:M:S, D-H, D-H:M or D-H:M:S, as for sbatch";
        let number = |text: &str| text.parse::<u32>().map(u64::from).map_err(|_| EXPECTED);
        let numbers = |text: &str| text.split(':').map(number).collect::<Result<Vec<_>, _>>();
        let [days, hours, minutes, seconds] = match text.split_once('-') {
            _ if ["unlimited", "infinite"].contains(&&*text.to_lowercase()) => [0; 4],
            Some((days, rest)) => match numbers(rest)?[..] {
                [h] => [number(days)?, h, 0, 0],
                [h, m] => [number(days)?, h, m, 0],
                [h, m, s] => [number(days)?, h, m, s],
                _ => return Err(EXPECTED),
            },
            None => match numbers(text)?[..] {
                [m] => [0, 0, m, 0],
                [m, s] => [0, 0, m, s],
                [h, m, s] => [0, h, m, s],
                _ => return Err(EXPECTED),
            },
        };
        let total = ((24 * days + hours) * 60 + minutes) * 60 + seconds;
        Ok(Self {
            text: text.into(),
            seconds: Some(total).filter(|&total| total > 0),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wall_times_are_read_as_sbatch_reads_them() {
        let seconds = |text: &str| text.parse().map(|time: WallTime| time.seconds);
        for (text, wanted) in [
            ("90", 5400),
            ("1:30", 90),
            ("2:00:01", 7201),
            ("1-2", 93_600),
            ("1-0:1", 86_460),
            ("7-00:00:05", 604_805),
        ] {
            assert_eq!(seconds(text), Ok(Some(wanted)), "{text}");
        }
        assert_eq!((seconds("UNLIMITED"), seconds("0")), (Ok(None), Ok(None)));
        for text in ["", "2h", "1:2:3:4", "-5", "1-", "1-2-3"] {
            assert!(seconds(text).is_err(), "{text}");
        }
    }
}
