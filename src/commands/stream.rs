//! Lists self-isogenies as they are found. A list can have billions of rows that cost less to find
//! than to print, so without a store it is made in this process, and none of it is kept.

use std::io::Write;

use super::{items, local, stdout};
use crate::cli::LocalRun;
use crate::failure::{Failure, Result};
use crate::jobs::Job;
use crate::jobs::self_isogenies::SelfIsogeniesJob;

pub fn run(job: &SelfIsogeniesJob, run: &LocalRun) -> Result<()> {
    if job.count || run.store.is_some() {
        return local::run(job, run);
    }
    let spec = job.spec()?;
    let mut printer = items::printer(Some(&spec), run.format.into())?;
    let mut compute = ecgrid_worker::computer(Some(&spec)).map_err(Failure::incomplete)?;
    let mut out = stdout();
    printer.begin(&mut out).map_err(Failure::output)?;
    for (item, _) in job.items() {
        let value = compute(&item).map_err(Failure::incomplete)?;
        (printer.item(&mut out, &item, Ok(&value))).map_err(Failure::output)?;
    }
    out.flush().map_err(Failure::output)
}
