//! The names that this crate has been released with, and whose code lives in `ecgrid-input` and
//! `ecgrid-kinds`.

pub use ecgrid_kinds::growth::generators;

/// Turns the text of fields and curves into the library's objects.
pub mod algebraic {
    pub use ecgrid_input::number_field::{curve, number_field, subject_curve};
}
