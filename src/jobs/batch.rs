//! Gathers items that have nothing in common into shards. Shards start small and grow with the job,
//! so that a small job spreads over many cores and a large one has few files.

use ecgrid_coordinator::JobBuilder;
use ecgrid_proto::v1;
use ecgrid_shared::limits::{SHARD_BYTES, SHARD_ITEMS};

use crate::failure::Result;

pub struct Batch<'a> {
    builder: &'a mut JobBuilder,
    items: v1::Items,
    bytes: usize,
    cost: u64,
    earlier_cost: u64,
}

impl<'a> Batch<'a> {
    /// Runs `fill`, and adds the items that it pushes to the job.
    pub fn fill<T>(
        builder: &'a mut JobBuilder,
        fill: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut batch = Self {
            builder,
            items: v1::Items::default(),
            bytes: 0,
            cost: 0,
            earlier_cost: 0,
        };
        let result = fill(&mut batch)?;
        batch.close()?;
        Ok(result)
    }

    /// `cost` is the expected time in microseconds.
    pub fn push(&mut self, item: Vec<u8>, cost: u64) -> Result<()> {
        self.bytes += item.len();
        self.cost += cost;
        self.items.items.push(item.into());
        let is_full = self.cost >= (self.earlier_cost / 48).clamp(8_000, 1_000_000)
            || self.bytes >= SHARD_BYTES
            || self.items.items.len() >= SHARD_ITEMS;
        if is_full { self.close() } else { Ok(()) }
    }

    fn close(&mut self) -> Result<()> {
        if !self.items.items.is_empty() {
            let items = Some(std::mem::take(&mut self.items));
            let cost = std::mem::take(&mut self.cost);
            (self.bytes, self.earlier_cost) = (0, self.earlier_cost + cost);
            self.builder.push(v1::Shard { items, cost })?;
        }
        Ok(())
    }
}

/// Reads `N` or `A-B`, with both ends included.
pub fn range(text: &str) -> Result<(u64, u64), String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok((first, last)),
        (Ok(first), Ok(last)) => Err(format!("the range is reversed; write {last}-{first}")),
        _ => Err("expected a positive whole number, or a range such as 2-6".into()),
    }
}
