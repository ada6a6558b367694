//! Without fields, a million curves have a few hundred answers. Each is encoded, decoded and formatted once.

use std::collections::HashMap;
use std::sync::Arc;

use ecgrid_math::growth::Growth;
use ecgrid_shared::Unreadable;

use super::entry::Entry;
use super::output::FormatWriter;
use super::value::GrowthValue;
use crate::curves::item::CurveItem;

/// After so many, all are forgotten.
const KEPT: usize = 1 << 12;

/// The value of each pattern that a solver shares among curves over Q, by the pattern's address.
#[derive(Default)]
pub(super) struct PatternValues(HashMap<usize, (Arc<Growth>, Vec<u8>)>);

impl PatternValues {
    /// The value, with no conductor.
    pub fn of(&mut self, pattern: Arc<Growth>) -> &[u8] {
        if self.0.len() >= KEPT {
            self.0.clear();
        }
        let known = self
            .0
            .entry(Arc::as_ptr(&pattern).addr())
            .or_insert_with(|| {
                let value = GrowthValue::from(Growth::clone(&pattern)).encode();
                (pattern, value)
            });
        &known.1
    }
}

/// An entry for each value, into which one curve after another is put.
#[derive(Default)]
pub(super) struct PatternEntries {
    positions: HashMap<Vec<u8>, usize>,
    entries: Vec<Entry>,
}

impl PatternEntries {
    /// The entry of a curve over Q, whose conductor must not be left to its value.
    pub fn of(
        &mut self,
        item: CurveItem,
        value: &[u8],
        writer: &FormatWriter,
    ) -> Result<&mut Entry, Unreadable> {
        if let Some(&position) = self.positions.get(value) {
            let entry = &mut self.entries[position];
            (entry.curve, entry.details.origin) = (item.curve, item.origin);
            return Ok(entry);
        }
        if self.entries.len() >= KEPT {
            *self = Self::default();
        }
        let mut entry = Entry::new(item, Some(Ok(value)))?;
        entry.details.answer_text = writer.answer_text(&entry);
        let position = self.entries.len();
        self.positions.insert(value.into(), position);
        self.entries.push(entry);
        Ok(&mut self.entries[position])
    }
}
