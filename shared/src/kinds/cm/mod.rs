//! `cm-torsion` and `cm-pair`: one kind of job, whose items are degrees and pairs (N, D).

mod lists;
mod points;
mod records;
mod roll;

use std::fmt;

use ecgrid_proto::v1::{self, job_spec};

pub use records::{CmCurve, Item, Occurrence, Pair, Value};
pub use roll::{DegreeList, Roll, Witness};

use super::sheet::Style;
use super::{Kind, Printer};
use crate::Unreadable;
use crate::output::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// The groups of some degrees.
    Groups,
    /// Those, and a curve for each.
    Witnesses,
    /// The closed points of a pair.
    Points,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CmOptions {
    pub task: Task,
    /// Curves come from the paper's resultants, and not from orbits.
    pub by_resultant: bool,
}

impl CmOptions {
    pub fn new(task: Task, by_resultant: bool) -> Self {
        Self { task, by_resultant }
    }

    pub fn to_spec(self) -> v1::JobSpec {
        let task = match self.task {
            Task::Groups => v1::CmTask::Groups,
            Task::Witnesses => v1::CmTask::Witnesses,
            Task::Points => v1::CmTask::Points,
        };
        let method = match self.by_resultant {
            false => v1::CmMethod::Orbits,
            true => v1::CmMethod::Resultant,
        };
        let (task, method) = (task.into(), method.into());
        v1::JobSpec {
            kind: Some(job_spec::Kind::Cm(v1::CmSpec { task, method })),
        }
    }

    pub fn from_spec(spec: &v1::CmSpec) -> Result<Self, Unreadable> {
        let unknown = Unreadable("the options of a CM job");
        let task = match spec.task() {
            v1::CmTask::Groups => Task::Groups,
            v1::CmTask::Witnesses => Task::Witnesses,
            v1::CmTask::Points => Task::Points,
            v1::CmTask::Unspecified => return Err(unknown),
        };
        match spec.method() {
            v1::CmMethod::Unspecified => Err(unknown),
            method => Ok(Self::new(task, method == v1::CmMethod::Resultant)),
        }
    }
}

impl fmt::Display for CmOptions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match (self.task, self.by_resultant) {
            (Task::Points, false) => "cm-pair",
            (Task::Points, true) => "cm-pair --method resultant",
            (Task::Groups, _) => "cm-torsion",
            (Task::Witnesses, false) => "cm-torsion --witnesses",
            (Task::Witnesses, true) => "cm-torsion --method resultant",
        })
    }
}

impl Kind for CmOptions {
    fn item_name(&self, item: &[u8]) -> Option<String> {
        Some(Item::decode(item).ok()?.to_string())
    }

    fn printer(&self, format: Format) -> Result<Box<dyn Printer>, String> {
        let style = Style::new(format, &self.to_string())?;
        Ok(match self.task {
            Task::Points => Box::new(points::PointsPrinter(style)),
            _ => Box::new(lists::ListsPrinter::new(*self, style)),
        })
    }
}

pub(super) fn kind(spec: &v1::CmSpec) -> Result<Box<dyn Kind>, Unreadable> {
    Ok(Box::new(CmOptions::from_spec(spec)?))
}
