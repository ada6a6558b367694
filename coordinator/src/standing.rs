//! How far a job has come, from the summaries of its shards' results.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ecgrid_proto::v1::{self, record::Outcome};
use ecgrid_shared::job::item_name;
use ecgrid_shared::limits::FAILURE_CHARS;

use crate::error::{Error, Result};
use crate::store::StoredJob;

/// How many failed, slow or damaged things a status lists.
pub(crate) const FEW: usize = 10;

/// Checks that `result` answers its shard of `job`, and sums it up.
pub(crate) fn summarise(
    job: &StoredJob,
    index: u32,
    result: &v1::ShardResult,
) -> Result<v1::ResultSummary> {
    let records = result
        .records
        .as_ref()
        .map_or(&[][..], |records| &records.records);
    if result.first_item != job.first_item(index)
        || records.len() != job.entry(index).items as usize
        || records.iter().any(|record| record.outcome.is_none())
    {
        return Err(Error::Refused(format!(
            "the result does not match shard {index} of job {}",
            job.id()
        )));
    }
    let clip = |text: &str| text.chars().take(FAILURE_CHARS).collect();
    let noted = |(record, index): (&v1::Record, u32)| v1::NotedItem {
        index,
        nanos: record.nanos,
        failure: String::new(),
    };
    let failures = records
        .iter()
        .zip(0..)
        .filter_map(|(record, index)| match &record.outcome {
            Some(Outcome::Failure(reason)) => Some(v1::NotedItem {
                failure: clip(reason),
                ..noted((record, index))
            }),
            _ => None,
        });
    Ok(v1::ResultSummary {
        job: job.id().into(),
        shard: index,
        failed: failures.clone().count() as u32,
        micros: records
            .iter()
            .map(|record| record.nanos)
            .fold(0, u64::saturating_add)
            / 1000,
        failures: failures.take(FEW).collect(),
        slowest: slowest(records.iter().zip(0..).collect(), |(record, _)| {
            record.nanos
        })
        .into_iter()
        .map(noted)
        .collect(),
        software: clip(&result.software),
    })
}

fn slowest<T>(mut all: Vec<T>, nanos: impl Fn(&T) -> u64) -> Vec<T> {
    const KEPT: usize = 5;
    if all.len() > KEPT {
        all.select_nth_unstable_by_key(KEPT, |entry| Reverse(nanos(entry)));
        all.truncate(KEPT);
    }
    all.sort_by_key(|entry| Reverse(nanos(entry)));
    all
}

pub(crate) struct Standing {
    summaries: BTreeMap<u32, v1::ResultSummary>,
    progress: v1::Progress,
}

impl Standing {
    /// The standing of `job` before any result.
    pub fn new(job: &StoredJob) -> Self {
        let shards = &job.manifest().shards;
        let progress = v1::Progress {
            items: shards.iter().map(|shard| u64::from(shard.items)).sum(),
            cost: shards.iter().map(|shard| shard.cost).sum(),
            ..Default::default()
        };
        Self {
            summaries: BTreeMap::new(),
            progress,
        }
    }

    pub fn has(&self, index: u32) -> bool {
        self.summaries.contains_key(&index)
    }

    pub fn progress(&self) -> v1::Progress {
        self.progress
    }

    /// Whether every item has a record, be it a value or a failure.
    pub fn is_finished(&self) -> bool {
        self.progress.done + self.progress.failed == self.progress.items
    }

    pub fn add(&mut self, job: &StoredJob, summary: v1::ResultSummary) {
        self.remove(job, summary.shard);
        self.count(job, &summary, u64::wrapping_add);
        self.summaries.insert(summary.shard, summary);
    }

    pub fn remove(&mut self, job: &StoredJob, index: u32) {
        if let Some(summary) = self.summaries.remove(&index) {
            self.count(job, &summary, u64::wrapping_sub);
        }
    }

    fn count(&mut self, job: &StoredJob, summary: &v1::ResultSummary, change: fn(u64, u64) -> u64) {
        let (entry, progress) = (job.entry(summary.shard), &mut self.progress);
        progress.done = change(progress.done, (entry.items - summary.failed).into());
        progress.failed = change(progress.failed, summary.failed.into());
        progress.cost_recorded = change(progress.cost_recorded, entry.cost);
        progress.micros = change(progress.micros, summary.micros);
    }

    pub fn highlights(&self) -> Highlights {
        let across = |list: fn(&v1::ResultSummary) -> &[v1::NotedItem]| {
            self.summaries.values().flat_map(move |summary| {
                list(summary)
                    .iter()
                    .map(|item| (summary.shard, item.clone()))
            })
        };
        Highlights {
            failures: across(|summary| &summary.failures).take(FEW).collect(),
            slowest: slowest(across(|summary| &summary.slowest).collect(), |(_, item)| {
                item.nanos
            }),
        }
    }
}

/// The items that a status names, each with its shard.
pub(crate) struct Highlights {
    failures: Vec<(u32, v1::NotedItem)>,
    slowest: Vec<(u32, v1::NotedItem)>,
}

impl Highlights {
    /// Reads the items' names from the job's input.
    pub fn into_status(self, job: &StoredJob, progress: v1::Progress) -> Result<v1::JobStatus> {
        let manifest = job.manifest();
        let named = |(
            shard,
            v1::NotedItem {
                index,
                nanos,
                failure,
            },
        ): (u32, v1::NotedItem)| {
            let items = job.items(shard)?.items;
            let name = items
                .get(index as usize)
                .and_then(|item| item_name(manifest.spec.as_ref(), item));
            let name = name.unwrap_or_else(|| {
                format!("item {}", job.first_item(shard) + u64::from(index) + 1)
            });
            Ok(v1::NamedItem {
                name,
                nanos,
                failure,
            })
        };
        Ok(v1::JobStatus {
            job: job.id().into(),
            spec: manifest.spec.clone(),
            origin: manifest.origin.clone(),
            shards: job.shards().end,
            progress: Some(progress),
            failures: self
                .failures
                .into_iter()
                .map(named)
                .collect::<Result<_>>()?,
            slowest: self.slowest.into_iter().map(named).collect::<Result<_>>()?,
            damage: Vec::new(),
        })
    }
}
