//! Keeps workers in the queue while there is work.

use std::convert::Infallible;
use std::fs;

use super::policy::{ATTEMPTS, Policy, Step};
use super::{Demand, FAILURE, LOGS, Plan, Task, queue};
use crate::program::last_lines;
use crate::{Error, Launch, Result};

pub struct Keeper<'a> {
    launch: &'a Launch,
    plan: Plan,
    policy: Policy,
    refusals: u32,
}

impl<'a> Keeper<'a> {
    pub fn new(launch: &'a Launch, plan: Plan) -> Self {
        Self {
            launch,
            plan,
            policy: Policy::default(),
            refusals: 0,
        }
    }

    /// Makes the first submission, and says how many workers it has. Any failure is final.
    pub(super) fn begin(mut self, demand: Demand) -> Result<u32> {
        let mut begin = || match self.decide(demand, &queue::tasks(&self.plan.name)?) {
            Step::Submit(count) => queue::submit(&self.plan, self.launch, count).map(|_| count),
            _ => Ok(0),
        };
        begin().map_err(|error| Error::Refused(format!("cannot submit the workers: {error}")))
    }

    /// Goes on until submissions keep failing. `demand` gives nothing while the coordinator does not
    /// answer.
    pub fn run(mut self, mut demand: impl FnMut() -> Option<Demand>) -> Result<Infallible> {
        // While there is no work and the queue is clear, Slurm is left in peace.
        let mut at_rest = false;
        loop {
            std::thread::sleep(self.plan.period);
            let Some(demand) = demand().filter(|demand| !(at_rest && demand.is_none())) else {
                continue;
            };
            match queue::tasks(&self.plan.name) {
                Ok(tasks) => {
                    at_rest = demand.is_none() && !tasks.iter().any(Task::is_live);
                    if let Err(reason) = self.step(demand, &tasks) {
                        _ = self.launch.write(FAILURE, &reason);
                        return Err(Error::Failed(reason));
                    }
                }
                Err(error) => tracing::warn!("{error}"),
            }
        }
    }

    fn decide(&mut self, demand: Demand, tasks: &[Task]) -> Step {
        let (workers, cores) = (self.plan.workers, self.plan.cores);
        self.policy.decide(workers, cores, demand, tasks)
    }

    /// An error is the reason to give up.
    fn step(&mut self, demand: Demand, tasks: &[Task]) -> Result<(), String> {
        match self.decide(demand, tasks) {
            Step::Wait => {}
            Step::CancelPending => {
                _ = queue::cancel_pending(&self.plan.name).inspect_err(|e| tracing::warn!("{e}"));
            }
            Step::Submit(count) => match queue::submit(&self.plan, self.launch, count) {
                Ok(array) => {
                    tracing::info!("submitted {count} workers as array {array}");
                    self.policy.on_submitted(array, demand);
                    self.refusals = 0;
                }
                Err(error) => {
                    tracing::warn!("{error}");
                    self.refusals += 1;
                    if self.refusals == ATTEMPTS {
                        return Err(format!("{ATTEMPTS} submissions in a row failed: {error}"));
                    }
                    self.policy.on_refused(self.refusals);
                }
            },
            Step::GiveUp => return Err(self.post_mortem(tasks)),
        }
        Ok(())
    }

    fn post_mortem(&self, tasks: &[Task]) -> String {
        let id = format!("{}_0", self.policy.last_array().unwrap_or_default());
        let task = tasks.iter().find(|task| task.id == id);
        let ending = task.map_or("ended".into(), |task| format!("is {}", task.word));
        let log = self.launch.path(LOGS).join(format!("{id}.log"));
        let evidence = match fs::read(&log) {
            Ok(bytes) => format!("its log ends: {}", last_lines(&bytes)),
            Err(_) => format!("it left no {}; do the nodes see the store?", log.display()),
        };
        format!(
            "the workers of {ATTEMPTS} submissions in a row brought no result; \
             task {id} {ending}, and {evidence}"
        )
    }
}
