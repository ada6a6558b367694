//! The kinds of job. Each has a folder with its arguments, plan, items and values, computing,
//! printing and report, behind the trait [`Kind`] and one line of the [`registry`].
//!
//! A [`Command`] reads its input into a [`Plan`], which cuts the items into shards. A [`Computer`]
//! turns an item into a value, and [`print_job`] passes the records to a [`Printer`].
//! [`run_directly`] does all three with no coordinator. docs/architecture.md says how to add a kind.
//!
//! This crate is ecgrid's own. What is meant for other programs is named in docs/library.md.

#![deny(missing_docs)]
// Only from rustdoc, since the lint above passes over what is hidden.
#![cfg_attr(doc, doc(hidden))]

pub mod cm;
pub mod cm_index;
pub mod growth;
pub mod self_isogenies;
pub mod sweep;
pub mod torsion;
#[cfg(test)]
mod toy;
pub mod verify;

mod computer;
mod direct;
pub mod document;
mod failure;
mod filter;
mod format;
mod kind;
mod made_from;
pub mod named_spec;
mod own_fields;
mod plan;
mod printer;
mod printing;
mod ranges;
pub mod registry;
mod results;
mod rows;
pub mod sharder;
mod tally;

pub use computer::{ComputeError, Computer, Computing, FAILURE_CHARS, record};
pub use direct::{InProcess, run_directly};
pub use failure::{Failure, Result};
pub use filter::Filter;
pub use format::Format;
pub use kind::{CommandEntry, Kind, Registration, Report, ReportRequest};
pub use plan::{Command, Plan, PlanHost};
pub use printer::{PrintRequest, Printer, Reading};
pub use printing::{Printing, print_job, print_unkept};
pub use results::{Answer, JobChoice, JobResults, PENDING, answer_of, for_each_item};
pub use tally::Tally;
