//! The command line. The doc comments here are the text of `--help`.

use std::net::{SocketAddr, ToSocketAddrs};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use ecgrid_shared::output::Format;
use ecgrid_shared::{ConductorRange, FieldForm, GrowthOptions};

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
    /// Find every number field over which a curve's torsion grows primitively
    #[command(after_help = "\
Examples:
  ecgrid growth 11a1 '[0,0,1,-1,0]' '[-1/4,3]' --degree 6
  ecgrid growth --conductors 11-1000 --store run1 --format jsonl")]
    Growth {
        #[command(flatten)]
        job: GrowthJob,
        #[command(flatten)]
        run: LocalRun,
    },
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
    #[command(name = COMPUTE, hide = true)]
    Compute,
}

/// The commands that make a job.
#[derive(Subcommand)]
pub enum Computation {
    /// Find every number field over which a curve's torsion grows primitively
    #[command(
        after_help = SUBMIT_EXAMPLE
    )]
    Growth(GrowthJob),
}

#[derive(Args)]
#[command(group = ArgGroup::new("source").required(true).multiple(true))]
pub struct GrowthJob {
    /// A Cremona label, or two or five coefficients in square brackets
    #[arg(value_name = "CURVE", group = "source")]
    pub curves: Vec<String>,
    /// A file of curves, one a line, such as ecdata's allcurves; - is standard input
    #[arg(long, value_name = "FILE", group = "source")]
    pub input: Option<PathBuf>,
    /// Every curve in Cremona's database with conductor from A to B
    #[arg(long, value_name = "A-B", group = "source")]
    pub conductors: Option<ConductorRange>,
    /// The directory of pari-elldata, if it is not in a usual place
    #[arg(long, value_name = "DIR")]
    pub elldata: Option<PathBuf>,
    /// The degrees that divide D
    #[arg(long, value_name = "D", value_parser = degree, conflicts_with = "max_degree")]
    degree: Option<u32>,
    /// Every degree up to D
    #[arg(long, value_name = "D", value_parser = degree, default_value_t = 23)]
    max_degree: u32,
    /// How each field is given
    #[arg(long, value_enum, default_value_t = FieldsName::Canonical)]
    fields: FieldsName,
}

impl GrowthJob {
    pub fn options(&self) -> GrowthOptions {
        let fields = match self.fields {
            FieldsName::Canonical => FieldForm::Canonical,
            FieldsName::Reduced => FieldForm::Reduced,
            FieldsName::None => FieldForm::None,
        };
        GrowthOptions {
            degree: self.degree.unwrap_or(self.max_degree),
            divisors_only: self.degree.is_some(),
            fields,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum FieldsName {
    /// PARI's polredabs polynomial, as in the LMFDB
    Canonical,
    /// A small polynomial that is not canonical
    Reduced,
    /// Only the degree and the group; by far the fastest
    None,
}

#[derive(Args)]
pub struct LocalRun {
    /// The form of the output
    #[arg(long, value_enum, default_value_t = FormatName::Table)]
    pub format: FormatName,
    #[command(flatten)]
    pub cores: Cores,
    /// Keep the results in DIR; the same command then resumes
    #[arg(long, value_name = "DIR")]
    pub store: Option<PathBuf>,
}

#[derive(Args)]
pub struct Cores {
    /// How many cores to compute on [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    jobs: Option<u16>,
}

impl Cores {
    pub fn count(&self) -> NonZeroUsize {
        let chosen = self.jobs.and_then(|jobs| NonZeroUsize::new(jobs.into()));
        chosen
            .or_else(|| std::thread::available_parallelism().ok())
            .unwrap_or(NonZeroUsize::MIN)
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    /// For reading
    Table,
    /// One JSON object a curve
    Jsonl,
    /// One row a field
    Csv,
    /// The lines of ecdata's growth files
    Ecdata,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Table => Self::Table,
            FormatName::Jsonl => Self::Jsonl,
            FormatName::Csv => Self::Csv,
            FormatName::Ecdata => Self::Ecdata,
        }
    }
}

#[derive(Args)]
pub struct CoordinatorArguments {
    /// The store; the access files are written there
    #[arg(long, value_name = "DIR")]
    pub store: PathBuf,
    /// Where to listen, as HOST:PORT [default: a port on 127.0.0.1]
    #[arg(long, value_name = "ADDR", value_parser = socket_address)]
    pub listen: Option<SocketAddr>,
    /// How long a silent worker keeps its shards
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    #[arg(default_value_t = ecgrid_coordinator::DEFAULT_LEASE.as_secs())]
    pub lease_seconds: u64,
}

#[derive(Args)]
pub struct WorkerArguments {
    /// The coordinator's worker-access.json or access.json
    #[arg(long, value_name = "FILE")]
    pub access: PathBuf,
    #[command(flatten)]
    pub cores: Cores,
}

#[derive(Args)]
#[command(group = ArgGroup::new("place").args(["access", "store"]).required(true))]
pub struct JobChoice {
    /// The job's id; it may be left out when there is only one
    pub job: Option<String>,
    /// Ask the coordinator that wrote this access.json
    #[arg(long, value_name = "FILE")]
    pub access: Option<PathBuf>,
    /// Read this store, whether or not anything is running on it
    #[arg(long, value_name = "DIR")]
    pub store: Option<PathBuf>,
}

#[derive(Args)]
pub struct ExportArguments {
    #[command(flatten)]
    pub job: JobChoice,
    /// The form of the output [default: table, or ecdata with --out]
    #[arg(long, value_enum)]
    pub format: Option<FormatName>,
    /// Write ecdata's tree of growth files under DIR
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

fn degree(text: &str) -> Result<u32, String> {
    use ecgrid_math::growth::{Degrees, MAX_DEGREE};
    let degree = text
        .parse()
        .map_err(|_| format!("expected a whole number from 1 to {MAX_DEGREE}"))?;
    Degrees::up_to(degree)
        .map(|_| degree)
        .map_err(|error| error.to_string())
}

fn socket_address(text: &str) -> Result<SocketAddr, String> {
    let mut found = text
        .to_socket_addrs()
        .map_err(|error| format!("{error}; write it as in 0.0.0.0:7171"))?;
    found
        .next()
        .ok_or_else(|| "this name has no address".into())
}
