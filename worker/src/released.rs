//! The names that this crate has been released with, and whose code lives in `ecgrid-input` and
//! `ecgrid-kinds`.

use ecgrid_kinds::{ComputeError, Computer, registry};
use ecgrid_proto::v1;

pub use ecgrid_kinds::growth::generators;

/// Turns the text of fields and curves into the library's objects.
pub mod algebraic {
    pub use ecgrid_input::number_field::{curve, number_field, subject_curve};
}

/// The computer for a job, or why this version cannot do it.
pub fn computer(spec: Option<&v1::JobSpec>) -> Result<Computer, ComputeError> {
    registry::kind_of(spec)?.computer(&Default::default())
}
