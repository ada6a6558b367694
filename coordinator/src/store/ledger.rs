//! The ledger: a sled index of the result segments, so that a coordinator starts without reading
//! them all.
//!
//! The segments are the truth. An entry is believed only while its file keeps the size and
//! modification time that it had, so a ledger that is behind, ahead, lost or unwritable costs time
//! and nothing else.

use std::path::Path;

use ecgrid_proto::v1;
use prost::Message;

use super::StoredJob;
use crate::error::Result;

const CACHE_BYTES: u64 = 8 << 20;

/// The default keeps nothing.
#[derive(Default)]
pub(crate) struct Ledger(Option<sled::Db>);

impl Ledger {
    /// Opens the ledger of the locked store at `root`, starting it afresh if it will not open.
    pub fn open(root: &Path) -> Self {
        let path = root.join("ledger");
        let open = || {
            std::panic::catch_unwind(|| {
                sled::Config::new()
                    .path(&path)
                    .cache_capacity(CACHE_BYTES)
                    .open()
            })
            .map_err(|_| "sled panicked".to_owned())?
            .map_err(|error| error.to_string())
        };
        let database = open().or_else(|error| {
            tracing::warn!(
                "rebuilding {} from the segments, because it will not open: {error}",
                path.display()
            );
            let removed = if path.is_dir() {
                std::fs::remove_dir_all(&path)
            } else {
                std::fs::remove_file(&path)
            };
            removed
                .map_err(|error| error.to_string())
                .and_then(|()| open())
        });
        Self(
            database
                .inspect_err(|error| tracing::warn!("going on without a ledger: {error}"))
                .ok(),
        )
    }

    /// The summary of a shard's result: from the ledger if it is current, otherwise from the
    /// segment.
    pub fn summary(&self, job: &StoredJob, index: u32) -> Result<Option<v1::ResultSummary>> {
        let value = self
            .0
            .as_ref()
            .and_then(|database| database.get(key(job, index)).ok()?);
        if let Some(entry) = value.and_then(|value| v1::LedgerEntry::decode(&*value).ok())
            && job.stamp(index) == Some((entry.bytes, entry.modified_nanos))
        {
            return Ok(entry.summary);
        }
        Ok(job
            .summary(index)?
            .inspect(|summary| self.note(job, summary)))
    }

    pub fn note(&self, job: &StoredJob, summary: &v1::ResultSummary) {
        if let Some(database) = &self.0
            && let Some((bytes, modified_nanos)) = job.stamp(summary.shard)
        {
            let entry = v1::LedgerEntry {
                bytes,
                modified_nanos,
                summary: Some(summary.clone()),
            };
            if let Err(error) = database.insert(key(job, summary.shard), entry.encode_to_vec()) {
                tracing::warn!("cannot update the ledger: {error}");
            }
        }
    }
}

fn key(job: &StoredJob, index: u32) -> Vec<u8> {
    [job.id().as_bytes(), &index.to_be_bytes()].concat()
}
