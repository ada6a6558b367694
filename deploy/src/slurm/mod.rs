//! Workers as Slurm job arrays. All of a launch's arrays have one random job name, which is how
//! they are found and cancelled.

mod keeper;
mod policy;
mod queue;
mod script;

pub use keeper::Keeper;
pub use policy::Demand;
pub use queue::{Task, TaskState};
pub use script::{Plan, WallTime};

use std::process::Command;

use crate::{Daemon, Launch, Result};

pub(crate) const PLAN: &str = "slurm.json";
const FAILURE: &str = "slurm-failure.json";
const LOGS: &str = "slurm-logs";

/// The process that replaces workers.
pub fn keeper_daemon(launch: &Launch) -> Daemon {
    launch.daemon("slurm-keeper")
}

/// Makes the first submission of `plan`, and starts the command `keeper` in place of any earlier
/// one. Says how many workers it submitted. If Slurm refuses them, an earlier plan goes on.
pub fn begin(launch: &Launch, plan: Plan, demand: Demand, keeper: Command) -> Result<u32> {
    let (earlier, daemon) = (Plan::load(launch)?, keeper_daemon(launch));
    let was_running = daemon.stop()?;
    plan.save(launch)?;
    let submitted = Keeper::new(launch, plan).begin(demand);
    if submitted.is_err() {
        earlier.map_or_else(|| launch.remove(PLAN), |plan| plan.save(launch))?;
    }
    if submitted.is_ok() || was_running {
        daemon.start(keeper)?;
    }
    submitted
}

/// Why the keeper gave up, if it has.
pub fn failure(launch: &Launch) -> Option<String> {
    launch.read(FAILURE).ok()?
}

/// The launch's tasks that Slurm remembers, if there is a launch.
pub fn tasks(launch: &Launch) -> Result<Option<Vec<Task>>> {
    let plan = Plan::load(launch)?;
    plan.map(|plan| queue::tasks(&plan.name)).transpose()
}

/// Stops the keeper and cancels the launch's tasks, and says how many there were.
pub fn stop(launch: &Launch) -> Result<usize> {
    keeper_daemon(launch).stop()?;
    let plan = Plan::load(launch)?;
    let cancelled = plan.map_or(Ok(0), |plan| queue::cancel_all(&plan.name))?;
    launch.remove(FAILURE)?;
    launch.remove(PLAN)?;
    Ok(cancelled)
}
