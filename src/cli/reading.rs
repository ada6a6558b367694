//! The arguments of the commands that read a job.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use ecgrid_shared::output::Format;
use ecgrid_shared::{ConductorRange, Group, LabelPattern};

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
    /// Also print points that generate each group, computing them if the job did not
    #[arg(long, conflicts_with = "out")]
    pub generators: bool,
    /// The directory of pari-elldata, for LMFDB labels, if it is not in a usual place
    #[arg(long, value_name = "DIR")]
    pub elldata: Option<PathBuf>,
    #[command(flatten)]
    pub filter: Filter,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Filters, for a growth job")]
pub struct Filter {
    /// Only these curves or isogeny classes, in either numbering
    #[arg(long = "label", value_name = "LABEL,...", value_delimiter = ',')]
    pub labels: Vec<LabelPattern>,
    /// Only the curves with conductor from A to B
    #[arg(long, alias = "conductor", value_name = "A-B")]
    pub conductors: Option<ConductorRange>,
    /// Only the curves with this torsion over Q
    #[arg(long, value_name = "GROUP")]
    pub torsion: Option<Group>,
    /// Only the fields of degree exactly D, and the curves that have one
    #[arg(long, value_name = "D", conflicts_with = "max_degree")]
    pub degree: Option<u32>,
    /// Only the fields of degree up to D, and the curves that have one
    #[arg(long, value_name = "D")]
    pub max_degree: Option<u32>,
    /// Only the fields with this torsion, such as 4x12, and the curves that have one
    #[arg(long, value_name = "GROUP", conflicts_with = "out")]
    pub group: Option<Group>,
}

#[derive(Args)]
pub struct ReportArguments {
    #[command(flatten)]
    pub job: JobChoice,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    pub format: ReportFormat,
    /// Only the job's curves with conductor from A to B
    #[arg(long, value_name = "A-B")]
    pub conductors: Option<ConductorRange>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportFormat {
    /// For reading
    #[value(alias = "table")]
    Text,
    /// One JSON object
    Json,
    /// A LaTeX document
    Latex,
    /// One self-contained page, with plots
    Html,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    /// For reading
    Table,
    /// One JSON object a line
    Jsonl,
    /// For spreadsheets
    Csv,
    /// The lines of ecdata's growth files (growth only)
    Ecdata,
    /// The LMFDB's table ec_torsion_growth, in its bulk-load form (growth only)
    Lmfdb,
    /// A PARI/GP script that rebuilds the points and asserts their orders (growth only)
    #[value(alias = "pari")]
    Gp,
    /// The same for Sage (growth only)
    Sage,
    /// The same for Magma (growth only)
    Magma,
    /// A Graphviz drawing of the fields and their inclusions (growth only)
    Dot,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Table => Self::Table,
            FormatName::Jsonl => Self::Jsonl,
            FormatName::Csv => Self::Csv,
            FormatName::Ecdata => Self::Ecdata,
            FormatName::Lmfdb => Self::Lmfdb,
            FormatName::Gp => Self::Gp,
            FormatName::Sage => Self::Sage,
            FormatName::Magma => Self::Magma,
            FormatName::Dot => Self::Dot,
        }
    }
}
