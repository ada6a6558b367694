//! One JSON object a curve.

use std::io::{self, Write};

use ecgrid_input::Label;
use ecgrid_math::growth::Growth;
use ecgrid_report::rows::{Cell, List, NULL, Object, Row, RowWriter, Verbatim};

use super::text::{element, points_cell};
use crate::growth::entry::Entry;
use crate::growth::field_names::FieldNames;
use crate::print::cells::{CurveCells, Invariants};

pub(super) fn write(out: &mut dyn Write, rows: &mut RowWriter, entry: &Entry) -> io::Result<()> {
    rows.row(out, None, |row| {
        row.add_curve(&entry.curve);
        row.named(
            "torsion",
            entry.answer().ok().map(|growth| Invariants(growth.torsion)),
        );
        match entry.answer() {
            Ok(growth) => {
                add_generators(row, entry, None);
                match &entry.details.answer_text {
                    Some(text) => row.named("growth", Verbatim(text)),
                    None => row.named("growth", fields(entry, growth)),
                }
            }
            Err(reason) => {
                row.named("growth", NULL);
                row.named("error", reason);
            }
        }
        row.named(
            "lmfdb_label",
            entry.details.lmfdb_label.as_ref().map(Label::as_str),
        );
        (entry.details.origin.iter()).for_each(|from| from.add_to(row));
    })
}

/// The value of the key `growth`.
pub(super) fn fields(entry: &Entry, growth: &Growth) -> impl Cell {
    List(
        growth
            .fields
            .iter()
            .enumerate()
            .map(move |(position, field)| {
                Object(move |row| {
                    row.named("degree", field.degree);
                    row.named("torsion", Invariants(field.torsion));
                    row.named("field", &field.polynomial);
                    if entry.curve.base.is_some() {
                        let root = entry.base_root(position);
                        row.named("base_root", root.map(element));
                    }
                    if let Some(invariants) = &field.invariants {
                        row.named("discriminant", &invariants.discriminant);
                        row.named("signature", &invariants.signature[..]);
                        row.named("galois", invariants.galois);
                        row.named("abelian", invariants.abelian);
                        let names = FieldNames::of(field, entry.curve.base.as_ref());
                        row.named("name", names.name.as_deref());
                        if entry.curve.base.is_some() {
                            row.named("relative_field", names.relative_polynomial.as_deref());
                        }
                    }
                    add_generators(row, entry, Some(position));
                })
            }),
    )
}

fn add_generators(row: &mut Row, entry: &Entry, position: Option<usize>) {
    if let Some(points) = entry.generators(position) {
        row.named("generators", points_cell(points));
    }
}
