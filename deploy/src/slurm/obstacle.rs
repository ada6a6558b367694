//! Why a launch's workers are not at work, from the reasons that `squeue` gives.

use serde::{Deserialize, Serialize};

use super::{Task, TaskState};

/// What keeps a launch from making progress.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Obstacle {
    /// Whether waiting can help.
    pub severity: Severity,
    /// A sentence for the user.
    pub reason: String,
}

/// What it takes to get past an obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[doc(hidden)]
pub enum Severity {
    /// The workers wait their turn.
    Queued,
    /// Somebody must repair or release something, and the run then goes on by itself.
    Blocked,
    /// Nothing will happen until the next `start`.
    Stuck,
}

impl Obstacle {
    /// An obstacle with this sentence.
    pub fn new(severity: Severity, reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self { severity, reason }
    }

    /// Why none of `tasks` runs, if some are pending and none does. The most hopeful task counts.
    pub(super) fn of_pending(tasks: &[Task]) -> Option<Self> {
        let live = Vec::from_iter(tasks.iter().filter(|task| task.is_live()));
        if live.iter().any(|task| task.state() == TaskState::Running) {
            return None;
        }
        let task = live.iter().min_by_key(|task| severity(task))?;
        let (count, why) = (
            live.len(),
            format!(" {}", task.place).replace(" (None)", ""),
        );
        let reason = match severity(task) {
            Severity::Queued => format!("{count} workers wait their turn in Slurm's queue{why}"),
            Severity::Blocked => format!("Slurm is holding back all {count} workers{why}"),
            Severity::Stuck => format!("Slurm will never start these workers{why}"),
        };
        Some(Self::new(severity(task), reason))
    }
}

/// How bad a pending task's reason is. squeue(1) lists the reasons.
pub(super) fn severity(task: &Task) -> Severity {
    const STUCK: [&str; 12] = [
        "PartitionConfig",
        "PartitionTimeLimit",
        "BadConstraints",
        "NeverSatisfied",
        "InvalidAccount",
        "InvalidQOS",
        "NotAllowed",
        "PerJob",
        "MaxMemPerLimit",
        "MaxCpuPerNode",
        "MaxMemoryPerNode",
        "QOSMin",
    ];
    const BLOCKED: [&str; 8] = [
        "held",
        "down",
        "inactive",
        "notavail",
        "partitionnodelimit",
        "minutes",
        "grpwall",
        "failure",
    ];
    let (reason, lower) = (&task.place, task.place.to_lowercase());
    if task.state() != TaskState::Pending || reason.contains("RunMinutes") {
        Severity::Queued
    } else if STUCK.iter().any(|word| reason.contains(word)) {
        Severity::Stuck
    } else if BLOCKED.iter().any(|word| lower.contains(word)) {
        Severity::Blocked
    } else {
        Severity::Queued
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_request_that_can_never_fit_is_stuck() {
        use Severity::{Blocked, Queued, Stuck};
        for (reason, wanted) in [
            ("(Priority)", Queued),
            ("(QOSMaxJobsPerUserLimit)", Queued),
            ("(AssocGrpCPURunMinutesLimit)", Queued),
            ("(AssocGrpCPUMinutesLimit)", Blocked),
            ("(ReqNodeNotAvail, Reserved for maintenance)", Blocked),
            ("(launch failed requeued held)", Blocked),
            ("(QOSMaxWallDurationPerJobLimit)", Stuck),
            ("(DependencyNeverSatisfied)", Stuck),
        ] {
            let task = Task::new("7_0", "PENDING", reason);
            assert_eq!(severity(&task), wanted, "{reason}");
        }
    }
}
