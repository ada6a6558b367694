//! The command line. The doc comments in these modules are the text of `--help`.

mod computing;
mod reading;
mod serving;

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::jobs::{self, Computation};
pub use computing::{Cores, Local, LocalRun};
pub use reading::{ExportArguments, FormatName, JobChoice, ReportArguments, ReportFormat};
pub use serving::{CoordinatorArguments, WorkerArguments};

/// The hidden command that a compute process runs.
pub const COMPUTE: &str = "compute";

const SUBMIT_EXAMPLE: &str =
    "Example:\n  ecgrid submit --access run1/access.json growth --conductors 11-1000";

/// Torsion of elliptic curves, at database scale.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Example:
  ecgrid growth --conductors 11-1000 --store run1

Exit status: 0 complete, 1 incomplete or failed, 2 bad usage or input."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    Growth(Local<jobs::growth::GrowthJob>),
    Torsion(Local<jobs::torsion::TorsionJob>),
    CmTorsion(Local<jobs::cm_torsion::CmTorsionJob>),
    CmPair(Local<jobs::cm_pair::CmPairJob>),
    CmIndex(Local<jobs::cm_index::CmIndexJob>),
    SelfIsogenies(Local<jobs::self_isogenies::SelfIsogeniesJob>),
    Verify(jobs::verify::VerifyCommand),
    /// Keep jobs in a store and lease their shards to workers
    #[command(after_help = "Example:\n  ecgrid coordinator --store run1 --listen 0.0.0.0:7171")]
    Coordinator(CoordinatorArguments),
    /// Compute for a coordinator until stopped
    #[command(after_help = "Example:\n  ecgrid worker --access run1/worker-access.json --jobs 16")]
    Worker(WorkerArguments),
    /// Give a coordinator a job, and print the job's id
    #[command(
        after_help = SUBMIT_EXAMPLE
    )]
    Submit {
        /// The coordinator's access.json
        #[arg(long, value_name = "FILE")]
        access: PathBuf,
        #[command(subcommand)]
        computation: Computation,
    },
    /// Show how far each job has come, with its failed and slowest items
    #[command(after_help = "Example:\n  ecgrid status --store run1")]
    Status(JobChoice),
    /// Wait until a job has finished
    #[command(after_help = "Example:\n  ecgrid wait --access run1/access.json")]
    Wait(JobChoice),
    /// Print a job's results in input order
    #[command(after_help = "\
Examples:
  ecgrid export --store run1 --format csv
  ecgrid export --store run1 --format ecdata --out ecdata")]
    Export(ExportArguments),
    /// Print the groups, torsion configurations and timings of a growth job
    #[command(after_help = "\
Examples:
  ecgrid report --store run1
  ecgrid report --store run1 --conductors 11-500 --format html > report.html")]
    Report(ReportArguments),
    #[command(name = COMPUTE, hide = true)]
    Compute,
}
