//! `growth`: its items are curves over Q or over number fields, and its values their fields of
//! primitive growth.

mod across_jobs;
mod by_height;
mod census;
mod command;
mod compute;
mod confirm;
mod cost;
pub(crate) mod details;
mod details_afresh;
pub(crate) mod entry;
mod field_names;
mod filter;
mod hard_factors;
mod inclusions;
pub(crate) mod job;
pub(crate) mod options;
mod output;
mod patterns;
mod print;
pub mod report;
mod row;
pub(crate) mod value;

use ecgrid_proto::v1;
use ecgrid_shared::RangeComputer;

pub use entry::Outcome;
pub use inclusions::{inclusions, name_over_q};
pub use options::{FieldForm, GrowthOptions};
pub use row::Row;
pub use value::GrowthValue;

use crate::curves::census::CensusPrinter;
use crate::curves::{item, source};
use crate::{
    CommandEntry, ComputeError, Computer, Computing, JobResults, Kind, Output, PrintRequest,
    Printer, Registration, Report, ReportRequest, Result,
};
use job::GrowthJob;

pub(crate) const KIND: Registration = Registration {
    name: job::NAME,
    commands: &[CommandEntry {
        has_all_formats: true,
        ..CommandEntry::of::<command::GrowthCommand>("growth")
    }],
    read: |spec| Ok(Box::new(GrowthJob::from_spec(spec)?)),
};

impl Output for GrowthJob {
    fn printer(&self, request: &PrintRequest) -> Result<Box<dyn Printer>> {
        Ok(Box::new(print::GrowthPrinter::new(self, request)?))
    }

    fn census_printer(&self, request: &PrintRequest) -> Result<CensusPrinter> {
        let known = source::prove(self.known_primes.clone())?;
        CensusPrinter::new(
            census::GrowthPatterns {
                over_field: self.over_fields,
            },
            known,
            request,
        )
    }

    fn confirm(&self, data: &mut v1::ShardData, computing: &dyn Computing) -> Result<()> {
        confirm::shard(self, data, computing)
    }

    fn statements(&self, value: &[u8], other: &v1::JobSpec) -> Option<Vec<String>> {
        let (value, other) = (
            GrowthValue::decode(value).ok()?,
            Self::from_spec(other).ok()?,
        );
        let jobs = [self, &other].map(|job| job.over(value.base_degree.unwrap_or(1)));
        let base = if self.over_fields { "K" } else { "Q" };
        (self.over_fields == other.over_fields)
            .then(|| across_jobs::statements(base, &value.growth, jobs))
    }

    fn report(&self, job: &dyn JobResults, request: &ReportRequest) -> Result<Report> {
        report::of_job(self, job, request)
    }
}

impl Kind for GrowthJob {
    fn item_name(&self, item: &[u8]) -> Option<String> {
        item::name(item)
    }

    fn computer(&self) -> Result<Computer, ComputeError> {
        compute::computer(self.clone())
    }

    fn range_computer(&self) -> Option<Box<dyn RangeComputer>> {
        let degrees = self
            .growth
            .checked_degrees()
            .ok()
            .filter(|_| self.has_only_patterns())?;
        Some(Box::new(by_height::ByHeight::new(degrees)))
    }

    fn is_readable(&self, value: &[u8]) -> bool {
        GrowthValue::decode(value)
            .is_ok_and(|value| value.base_degree.is_some() == self.over_fields)
    }

    fn is_over_curves(&self) -> bool {
        true
    }

    fn question(&self, item: &[u8]) -> Vec<u8> {
        item::question(item)
    }

    fn reused_value(&self, item: &[u8], earlier: &[u8], value: &[u8]) -> Option<Vec<u8>> {
        across_jobs::reused_value(item, earlier, value)
    }
}
