//! The claims of a growth job in a store.

use std::path::Path;

use ecgrid_shared::kinds::verify::Claim;
use ecgrid_shared::{GrowthOptions, Outcome};

use super::Read;
use super::collector::Collector;
use crate::cli::JobChoice;
use crate::database;
use crate::failure::{Failure, Result};
use crate::rows::for_each_row;
use crate::source::Source;

pub fn is_store(path: &Path) -> bool {
    path.join("ecgrid-store").exists()
}

pub fn read(choice: &JobChoice, collector: &mut Collector) -> Result<Read> {
    let mut source = Source::open(choice)?;
    let job = source.job(choice.job.as_deref())?;
    let options = GrowthOptions::from_spec(job.spec.as_ref()).map_err(|_| {
        Failure::usage(format!(
            "verify checks growth jobs, and job {} is of another kind",
            job.job
        ))
    })?;
    for_each_row(
        &job,
        |shard| source.fetch(shard),
        |row| {
            let mut claim = Claim::new(row.curve.clone());
            claim.fault = database::resolve(row.curve.clone().into()).err();
            match &row.outcome {
                Outcome::Done(growth) => {
                    (claim.torsion, claim.fields) = (Some(growth.torsion), growth.fields.clone())
                }
                Outcome::Failed(reason) => {
                    claim.fault = Some(format!("it has no result: it failed: {reason}"))
                }
                Outcome::Missing => {
                    claim.fault = Some("its result is missing from the store".into())
                }
            }
            collector.add_whole(claim)
        },
    )?;
    let origin = job.origin.unwrap_or_default();
    Ok(Read {
        description: format!("job {} ({})", job.job, origin.description),
        degrees: options.degrees().collect(),
        lists: Vec::new(),
        range: origin.conductors.map(Into::into),
        is_job: true,
    })
}
