//! Formats the rows of a shard on all cores. The caller's thread takes the first part, and the text of
//! the others follows in order, so the output is the same however many there are.

use std::io::Write;
use std::sync::mpsc::{self, Receiver, Sender};

use ecgrid_input::database;
use ecgrid_proto::v1;
use ecgrid_shared::{Failure, Result, items, runs};

use super::printer::NAMED_FAILURES;
use super::rows::Rows;
use crate::{PrintRequest, Reading};

/// A thread is worth waking for so many rows, and is given at most so many at once.
const FEWEST_ROWS: u32 = 512;
const MOST_ROWS: u32 = 8192;

/// Threads that start when they are first needed, and end with this.
pub(super) struct Helpers {
    spec: v1::JobSpec,
    request: PrintRequest,
    most: usize,
    threads: Vec<Helper>,
}

struct Helper {
    parts: Sender<v1::ShardData>,
    texts: Receiver<Result<(Vec<u8>, Reading)>>,
}

impl Helpers {
    /// For a job that `rows` prints as `request` asks.
    pub fn new(spec: &v1::JobSpec, request: &PrintRequest, rows: &Rows) -> Self {
        let cores = if rows.printer.is_by_item() {
            request.computing.cores()
        } else {
            1
        };
        Self {
            spec: spec.clone(),
            request: request.clone(),
            most: cores - 1,
            threads: Vec::new(),
        }
    }

    /// Does what [`Rows::shard`] does.
    pub fn shard(
        &mut self,
        rows: &mut Rows,
        out: &mut dyn Write,
        data: v1::ShardData,
    ) -> Result<()> {
        let count = data.items.as_ref().map_or(0, items::count) as u32;
        let helpers = self.start((count / FEWEST_ROWS).saturating_sub(1) as usize);
        if helpers == 0 || data.records.is_none() {
            return rows.shard(out, &data);
        }
        let mut parts = parts(
            data,
            count,
            count.div_ceil(helpers as u32 + 1).min(MOST_ROWS),
        );
        while let Some(first) = parts.next() {
            let given = self.threads[..helpers].iter().zip(&mut parts);
            let busy = Vec::from_iter(given.map(|(helper, part)| {
                _ = helper.parts.send(part);
                helper
            }));
            rows.shard(out, &first)?;
            for helper in busy {
                let (text, read) = helper.texts.recv().map_err(Failure::incomplete)??;
                rows.reading.tally += read.tally;
                rows.reading.failures.extend(read.failures);
                rows.reading.failures.truncate(NAMED_FAILURES);
                out.write_all(&text).map_err(Failure::output)?;
            }
        }
        out.flush().map_err(Failure::output)
    }

    /// How many of the `wanted` threads there are. If the system refuses one, the others do its work.
    fn start(&mut self, wanted: usize) -> usize {
        while self.threads.len() < wanted.min(self.most) {
            let ((parts, given), (formatted, texts)) = (mpsc::channel(), mpsc::channel());
            let (spec, request) = (self.spec.clone(), self.request.clone());
            let elldata = database::chosen();
            let help = move || {
                database::choose(elldata.as_deref());
                for part in given {
                    let format = |mut rows: Rows| {
                        let mut text = Vec::new();
                        rows.shard(&mut text, &part).map(|()| (text, rows.reading))
                    };
                    _ = formatted.send(Rows::new(&spec, &request).and_then(format));
                }
            };
            match std::thread::Builder::new().spawn(help) {
                Ok(_) => self.threads.push(Helper { parts, texts }),
                Err(_) => self.most = self.threads.len(),
            }
        }
        wanted.min(self.threads.len())
    }
}

/// The `count` items of `data` with their records, `size` at a time.
fn parts(data: v1::ShardData, count: u32, size: u32) -> impl Iterator<Item = v1::ShardData> {
    let (all, starts) = (
        data.items.unwrap_or_default(),
        (0..count).step_by(size as usize),
    );
    let records = data.records.unwrap_or_default().records;
    let mut pieces = runs::cut(records, starts.clone(), false).into_iter();
    starts.map(move |start| {
        let records = runs::take(&mut pieces, size);
        v1::ShardData {
            items: Some(items::slice(&all, start..start.saturating_add(size))),
            records: Some(v1::Records { records }),
            ..Default::default()
        }
    })
}
