//! Streams a job's rows out of its shards.

use ecgrid_proto::v1;
use ecgrid_shared::Row;

use crate::failure::{Result, note};

/// Passes every item of `job` to `visit` in input order, with or without a result. One shard is in
/// memory at a time.
pub fn for_each_row(
    job: &v1::JobStatus,
    fetch: impl Fn(v1::ShardId) -> Result<v1::ShardData>,
    mut visit: impl FnMut(&Row) -> Result<()>,
) -> Result<()> {
    for_each_item(job, fetch, |item, record| {
        visit(&Row::decode(item, record)?)
    })
}

/// The same for a job of any kind: each item undecoded, with its record if it has one.
pub fn for_each_item(
    job: &v1::JobStatus,
    fetch: impl Fn(v1::ShardId) -> Result<v1::ShardData>,
    visit: impl FnMut(&[u8], Option<&v1::Record>) -> Result<()>,
) -> Result<()> {
    for_each_item_in(job, 0..job.shards, fetch, visit)
}

/// The same for only some of the job's `shards`.
pub fn for_each_item_in(
    job: &v1::JobStatus,
    shards: impl IntoIterator<Item = u32>,
    fetch: impl Fn(v1::ShardId) -> Result<v1::ShardData>,
    mut visit: impl FnMut(&[u8], Option<&v1::Record>) -> Result<()>,
) -> Result<()> {
    for index in shards {
        let data = fetch(v1::ShardId {
            job: job.job.clone(),
            index,
        })?;
        if !data.damage.is_empty() {
            note(&data.damage);
        }
        let records = data.records.unwrap_or_default().records;
        for (position, item) in data.items.unwrap_or_default().items.iter().enumerate() {
            visit(item, records.get(position))?;
        }
    }
    Ok(())
}
