//! The arguments of the commands that read a job.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use ecgrid_shared::ConductorRange;
use ecgrid_shared::output::Format;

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
