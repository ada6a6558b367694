//! The patterns of a range of curves by height. Nearly every curve is generic: it costs a few look-ups
//! and no allocation, and its row shares an entry with its neighbours.

use std::io::{self, Write};

use ecgrid_input::Subject;
use ecgrid_math::Curve;
use ecgrid_math::growth::{Degrees, Fields, Screen, Solver};
use ecgrid_math::sources::heights;
use ecgrid_proto::v1;
use ecgrid_shared::{ComputeError, Emit, RangeComputer, Unreadable};
use rug::Assign;

use super::output::FormatWriter;
use super::patterns::{PatternEntries, PatternValues};
use super::value::GrowthValue;
use crate::curves::item::CurveItem;
use crate::curves::source::{is_by_height, past_the_end};

/// So many generic curves in a row are answered at once, at most.
const LONGEST_RUN: u32 = 1 << 16;

pub(super) struct ByHeight {
    degrees: Degrees,
    /// Made for the first range by height.
    tables: Option<(Screen, Solver)>,
    values: PatternValues,
}

impl ByHeight {
    pub fn new(degrees: Degrees) -> Self {
        Self {
            degrees,
            tables: None,
            values: PatternValues::default(),
        }
    }

    fn answer(&mut self, range: &v1::Range, emit: &mut Emit) -> Result<(), ComputeError> {
        let degrees = self.degrees;
        let (screen, solver) = (self.tables)
            .get_or_insert_with(|| (Screen::new(degrees), Solver::new(degrees, Fields::None)));
        let generic = GrowthValue::from(screen.generic_growth()).encode();
        let mut search = |a: i64, b: i64| -> Result<_, ComputeError> {
            let curve = Curve::new([0, 0, 0, a, b].map(Into::into))?;
            Ok(self.values.of(solver.pattern(&curve)?).to_vec())
        };
        let (mut curves, mut in_a_row) = (heights::starting_at(range.first), 0);
        for left in (0..range.count).rev() {
            let (a, b) = curves.next().ok_or_else(past_the_end)?;
            let is_generic = screen.is_generic(a.try_into()?, b.try_into()?);
            in_a_row += u32::from(is_generic);
            let run_ends = in_a_row > 0 && (!is_generic || left == 0 || in_a_row == LONGEST_RUN);
            if run_ends && !emit(Ok(generic.clone()), std::mem::take(&mut in_a_row)) {
                break;
            }
            if !is_generic && !emit(search(a, b), 1) {
                break;
            }
        }
        Ok(())
    }
}

impl RangeComputer for ByHeight {
    fn compute(&mut self, range: &v1::Range, emit: &mut Emit) -> Option<Result<(), ComputeError>> {
        is_by_height(range).then(|| self.answer(range, emit))
    }
}

/// Writes the row of each curve of `range`, with its conductor. Its `records` all have values.
pub(super) fn write_rows(
    out: &mut dyn Write,
    range: &v1::Range,
    records: &[v1::Record],
    patterns: &mut PatternEntries,
    writer: &mut FormatWriter,
) -> io::Result<()> {
    let mut curves = heights::starting_at(range.first);
    for record in records {
        let item = CurveItem {
            curve: ecgrid_input::Curve::unlabelled(Default::default()).into(),
            origin: None,
        };
        let value = record.value().ok_or(Unreadable("a growth record"))?;
        let entry = patterns.of(item, value, writer)?;
        for _ in 0..record.items() {
            let (a, b) = curves.next().ok_or_else(past_the_end)?;
            if let Subject::Rational(curve) = &mut entry.curve.subject {
                curve.ainvs[3].assign(a);
                curve.ainvs[4].assign(b);
                curve.conductor = heights::conductor(a, b);
            }
            writer.write_entry(out, entry)?;
        }
    }
    Ok(())
}
