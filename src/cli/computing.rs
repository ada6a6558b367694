//! The arguments of the computing commands.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use ecgrid_shared::{ConductorRange, FieldForm, GrowthOptions};

use super::FormatName;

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

fn degree(text: &str) -> Result<u32, String> {
    use ecgrid_math::growth::{Degrees, MAX_DEGREE};
    let degree = text
        .parse()
        .map_err(|_| format!("expected a whole number from 1 to {MAX_DEGREE}"))?;
    Degrees::up_to(degree)
        .map(|_| degree)
        .map_err(|error| error.to_string())
}
