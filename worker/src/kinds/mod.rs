//! Turns an item into its value, for each kind of job.

mod cm;
mod cm_index;
mod growth;
mod self_isogenies;
mod torsion;
mod verify;

use ecgrid_math as math;
use ecgrid_proto::v1::{self, job_spec::Kind};
use ecgrid_shared::Group;
pub use growth::generators;

pub(crate) type Failure = Box<dyn std::error::Error>;

/// Maps the items of one job to their values. Making one is cheap: it builds any tables as it goes.
pub(crate) type Computer = Box<dyn FnMut(&[u8]) -> Result<Vec<u8>, Failure>>;

/// The computer for a job, or why this version cannot do it.
pub fn computer(spec: Option<&v1::JobSpec>) -> Result<Computer, Failure> {
    match spec.and_then(|spec| spec.kind.as_ref()) {
        Some(Kind::Growth(_)) | None => growth::computer(spec),
        Some(Kind::Torsion(spec)) => torsion::computer(spec),
        Some(Kind::Cm(spec)) => cm::computer(spec),
        Some(Kind::CmIndex(spec)) => cm_index::computer(spec),
        Some(Kind::SelfIsogenies(spec)) => self_isogenies::computer(spec),
        Some(Kind::Verify(spec)) => verify::computer(spec),
    }
}

fn group(group: math::TorsionGroup) -> Result<Group, Failure> {
    let invariants = group.invariants();
    Group::new(&invariants).ok_or_else(|| format!("{invariants:?} is not a torsion group").into())
}
