//! Runs a case as a user would: as a command, with a store, on a grid, or from Python.

use std::path::PathBuf;
use std::process::Command;
use std::{fmt, fs};

use tempfile::TempDir;

use crate::Result;
use crate::cases::Case;
use crate::inputs::{Curves, Inputs};
use crate::process::run;

const ECGRID: &str = env!("CARGO_BIN_EXE_ecgrid");

#[derive(Clone, Copy)]
pub enum Way {
    Command,
    Store,
    /// A coordinator and one worker on loopback, and then an export.
    Grid,
    /// A statement that may use the package's functions and the list `curves`.
    Python(&'static str),
}

impl fmt::Display for Way {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Command => "command",
            Self::Store => "store",
            Self::Grid => "grid",
            Self::Python(_) => "Python",
        })
    }
}

/// What all the processes of a run have used.
pub struct Usage {
    pub cpu: f64,
    pub wall: f64,
    /// The peak of the largest process.
    pub megabytes: f64,
}

/// A temporary directory with the input of a case at one size.
pub struct Workspace<'a> {
    case: &'a Case,
    size: u64,
    directory: TempDir,
}

impl<'a> Workspace<'a> {
    pub fn new(case: &'a Case, size: u64, inputs: &Inputs) -> Result<Self> {
        let directory = TempDir::new()?;
        let curves = inputs.file(case.curves, size)?;
        fs::write(directory.path().join("curves.txt"), curves)?;
        let workspace = Self {
            case,
            size,
            directory,
        };
        if let Some(job) = case.stored_job {
            workspace.shell(&format!(
                r#""$ECGRID" {job} --input curves.txt --store job"#
            ))?;
        }
        Ok(workspace)
    }

    pub fn measure(&self, way: Way) -> Result<Usage> {
        let arguments = self.arguments();
        let format = match self.case.stored_job.is_some() || arguments.contains("--format") {
            true => "",
            false => "--format jsonl",
        };
        match way {
            Way::Command => self.shell(&format!(r#""$ECGRID" {arguments} {format}"#)),
            Way::Store => self.shell(&format!(r#""$ECGRID" {arguments} {format} --store items"#)),
            Way::Grid => self.shell(&format!(
                r#"trap 'kill $worker; wait $worker; kill $coordinator; wait' EXIT
                "$ECGRID" coordinator --store items & coordinator=$!
                "$ECGRID" submit --access items/access.json {arguments}
                "$ECGRID" worker --access items/worker-access.json & worker=$!
                "$ECGRID" wait --access items/access.json
                "$ECGRID" export --access items/access.json {format}"#
            )),
            Way::Python(statement) => self.python(statement),
        }
    }

    /// After `measure`, a store with the time of each item, if the case has such times. A plain
    /// command keeps none, so it is run again with a store.
    pub fn store_of_items(&self, way: Way) -> Result<Option<PathBuf>> {
        let arguments = self.arguments();
        match way {
            _ if arguments.contains("--census") => return Ok(None),
            Way::Command if arguments.starts_with("verify") => {
                self.shell(&format!(r#""$ECGRID" {arguments} --checkpoint items"#))?;
            }
            Way::Command if self.case.stored_job.is_none() => {
                self.measure(Way::Store)?;
            }
            Way::Command | Way::Python(_) => return Ok(None),
            Way::Store | Way::Grid => {}
        }
        Ok(Some(self.directory.path().join("items")))
    }

    fn arguments(&self) -> String {
        let source = match (self.case.stored_job, self.case.curves) {
            (Some(_), _) => "--store job",
            (None, Curves::Described) => "",
            (None, _) => "--input curves.txt",
        };
        format!("{} {source}", self.case.command)
    }

    /// The package finds its binary in the record of its installation, so this writes a record that
    /// names the binary under test.
    fn python(&self, statement: &str) -> Result<Usage> {
        let record = self.directory.path().join("ecgrid-0.dist-info");
        fs::create_dir(&record)?;
        fs::write(record.join("METADATA"), "Name: ecgrid\nVersion: 0\n")?;
        fs::write(record.join("RECORD"), format!("\"{ECGRID}\",,\n"))?;
        let program = format!(
            "import json\n\
             from ecgrid import *\n\
             curves = [json.loads(line) for line in open('curves.txt')]\n\
             {statement}\n"
        );
        fs::write(self.directory.path().join("program.py"), program)?;
        self.shell("python3 program.py")
    }

    /// Runs `script` under GNU time, which prints the peak memory in KiB.
    fn shell(&self, script: &str) -> Result<Usage> {
        let script = format!("exec > /dev/null 2> errors.txt\n{script}");
        let mut command = Command::new("time");
        command
            .args(["--format", "%M", "--output", "/dev/stdout"])
            .args(["bash", "-e", "-c", &script])
            .env("ECGRID", ECGRID)
            .env("N", self.size.to_string())
            .env("PYTHONPATH", concat!(env!("CARGO_MANIFEST_DIR"), "/python"))
            .current_dir(self.directory.path());
        let ended = run(&mut command, "").map_err(|error| {
            let errors = fs::read_to_string(self.directory.path().join("errors.txt"));
            format!("{error}\n{}", errors.unwrap_or_default())
        })?;
        Ok(Usage {
            cpu: ended.cpu,
            wall: ended.wall,
            megabytes: ended.output.trim().parse::<f64>()? / 1024.0,
        })
    }
}
