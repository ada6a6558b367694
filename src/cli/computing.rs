//! The arguments that every computing command takes when it runs on this machine.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use ecgrid_shared::limits::WORKER_CORES;

use super::{FormatName, ItemLimits};

#[derive(Args)]
pub struct Local<J: Args> {
    #[command(flatten)]
    pub job: J,
    #[command(flatten)]
    pub run: LocalRun,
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
    #[command(flatten)]
    pub limits: ItemLimits,
}

#[derive(Args)]
pub struct Cores {
    /// How many cores to compute on [default: all]
    #[arg(long, value_name = "N", value_parser = core_count())]
    jobs: Option<u16>,
}

pub fn core_count() -> clap::builder::RangedI64ValueParser<u16> {
    clap::value_parser!(u16).range(1..=i64::from(WORKER_CORES))
}

impl Cores {
    pub fn count(&self) -> NonZeroUsize {
        let chosen = self.jobs.and_then(|jobs| NonZeroUsize::new(jobs.into()));
        chosen
            .or_else(|| std::thread::available_parallelism().ok())
            .unwrap_or(NonZeroUsize::MIN)
    }
}
