//! Algebraic integers that Galois permutes as it does the torsion points, as complex numbers with a
//! proved error.

mod approximation;
mod fixed;
mod gaussian;
mod periods;
mod real;
mod roots_of_unity;
mod slopes;
mod table;
mod theta;

pub(super) use approximation::Approximation;
pub(super) use fixed::{Fixed, Words};
pub(super) use gaussian::Gaussian;
pub(super) use slopes::{TorsionValues, doubtful_places};
pub(super) use table::{Coordinate, Table};
