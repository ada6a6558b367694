//! The results of a self-isogenies job. There may be billions of rows, so a class's row is written
//! directly, from text that its order shares.

use std::io::{self, Write};

use ecgrid_input::Unreadable;
use ecgrid_math::{TorsionGroup, small::gcd};
use ecgrid_proto::v1::{self, SelfIsogeniesDetail as Detail};
use prost::Message;

use super::item::decode_item;
use crate::Printer;
use crate::printer::by_item;
use crate::rows::{Cell, List, RowWriter, Style};

const UNREADABLE: Unreadable = Unreadable("a self-isogenies record");
const ENDOMORPHISM_COLUMNS: [&str; 3] = ["endomorphisms", "endomorphism_kernels", "generators"];

/// A record's value, checked.
pub(super) fn decode(bytes: &[u8]) -> Option<v1::SelfIsogeniesValue> {
    let is_sound = |order: &v1::SelfIsogeniesOrder| {
        let forms = order.forms.as_chunks().0;
        !forms.is_empty()
            && forms
                .iter()
                .all(|&[a, b]| (1..1 << 30).contains(&a) && (-a..=a).contains(&b))
            && (-1 << 60..0).contains(&order.discriminant)
            && !order.kernels.contains(&0)
    };
    let value = v1::SelfIsogeniesValue::decode(bytes).ok()?;
    value.orders.iter().all(is_sound).then_some(value)
}

pub(super) fn printer(detail: Detail, style: Style) -> Box<dyn Printer> {
    let mut columns = match detail {
        Detail::BareCount | Detail::Counts => vec!["n", "count"],
        _ => vec!["n", "u", "v", "discriminant", "kernels"],
    };
    if detail == Detail::Endomorphisms {
        columns.extend(ENDOMORPHISM_COLUMNS);
    }
    columns.push("error");
    let mut rows = RowWriter::new(style, &columns);
    rows.header = match (detail, style) {
        (Detail::BareCount, _) => String::new(),
        (Detail::Counts, Style::Table) => "     n       count\n".into(),
        (_, Style::Table) => format!("     n  {:<24}discriminant  kernels\n", "[u, v]"),
        _ => rows.header,
    };
    by_item(rows, move |out, rows, item, answer| {
        let n = decode_item(item)?.n;
        let value = match (answer, style) {
            (Ok(bytes), _) => decode(bytes).ok_or(UNREADABLE)?,
            (Err(reason), Style::Table) => return writeln!(out, "{n:>6}  FAILED: {reason}"),
            (Err(reason), _) => return rows.row(out, Some(reason), |row| row.push(n)),
        };
        match (detail, style) {
            (Detail::BareCount, _) => writeln!(out, "{}", value.count),
            (Detail::Counts, Style::Table) => writeln!(out, "{n:>6}  {:>10}", value.count),
            (Detail::Counts, _) => rows.row(out, None, |row| {
                row.push(n);
                row.push(value.count);
            }),
            _ => (value.orders.iter()).try_for_each(|order| write_order(out, style, n, order)),
        }
    })
}

fn write_order(
    out: &mut dyn Write,
    style: Style,
    n: u64,
    order: &v1::SelfIsogeniesOrder,
) -> io::Result<()> {
    let (d, forms) = (order.discriminant, order.forms.as_chunks().0);
    let endomorphisms = order.endomorphisms.as_chunks::<7>().0;
    if !endomorphisms.iter().all(|e| (1..=n as i64).contains(&e[2])) {
        return Err(UNREADABLE.into());
    }
    let kernels = List(order.kernels.iter().map(|&d1| group(n, d1))).to_text(Style::Table);
    let names: Vec<_> = order
        .kernels
        .iter()
        .map(|&d1| TorsionGroup::name(d1, n / d1))
        .collect();
    let (start, between, end) = match style {
        Style::Table => (
            format!("{n:>6}  ["),
            ", ",
            format!("{d:>12}  {}", names.join(", ")),
        ),
        Style::Csv => (format!("{n},"), ",", format!(",{d},\"{kernels}\"")),
        Style::Jsonl => (
            format!("{{\"n\":{n},\"u\":\""),
            "\",\"v\":\"",
            format!("\",\"discriminant\":{d},\"kernels\":{kernels}"),
        ),
    };
    let (each, mut line) = (endomorphisms.len() / forms.len(), String::new());
    for (index, &[a, b]) in forms.iter().enumerate() {
        line.clone_from(&start);
        push_fraction(&mut line, -b, a);
        line += between;
        push_fraction(&mut line, -((b * b - d) / (4 * a)), a);
        if style == Style::Table {
            let padding = (start.len() + 22).saturating_sub(line.len());
            line.extend(std::iter::once(']').chain(std::iter::repeat_n(' ', padding)));
        }
        line += &end;
        if each > 0 {
            line += &endomorphism_cells(style, n, &endomorphisms[index * each..][..each]);
        }
        line += match style {
            Style::Table => "\n",
            Style::Csv => ",\n",
            Style::Jsonl => "}\n",
        };
        out.write_all(line.as_bytes())?;
    }
    Ok(())
}

/// The rest of a class's row.
fn endomorphism_cells(style: Style, n: u64, all: &[[i64; 7]]) -> String {
    let points = |&[_, _, d1, x1, y1, x2, y2]: &[i64; 7]| {
        let both = [(x1, y1, d1), (x2, y2, n as i64 / d1)];
        both.into_iter().filter(|&(_, _, order)| order > 1)
    };
    if style == Style::Table {
        let line = |e: &[i64; 7]| {
            let point = |(x, y, order)| match (x, y) {
                (0, _) | (_, 0) => format!("{}/{order}", in_tau(x, y)),
                _ => format!("({})/{order}", in_tau(x, y)),
            };
            let points: Vec<_> = points(e).map(point).collect();
            let (d1, points) = (e[2] as u64, points.join(", "));
            let kernel = TorsionGroup::name(d1, n / d1);
            format!(
                "\n          λ = {} has kernel {kernel} = <{points}>",
                in_tau(e[0], e[1])
            )
        };
        return all.iter().map(line).collect();
    }
    let point = |(x, y, order)| [x, y].map(|top| rug::Rational::from((top, order)).to_string());
    let cells: [&dyn Cell; 3] = [
        &List(all.iter().map(|e| &e[..2])),
        &List(all.iter().map(|e| group(n, e[2] as u64))),
        &List(all.iter().map(|e| List(points(e).map(point)))),
    ];
    let text = |(cell, key): (&dyn Cell, _)| match style {
        Style::Csv => format!(",{}", cell.to_text(Style::Csv)),
        style => format!(",\"{key}\":{}", cell.to_text(style)),
    };
    cells
        .into_iter()
        .zip(ENDOMORPHISM_COLUMNS)
        .map(text)
        .collect()
}

/// The invariants of Z/D1 × Z/(n/D1).
fn group(n: u64, d1: u64) -> impl Cell {
    List([d1, n / d1].into_iter().filter(|&d| d > 1))
}

/// x + yτ, for y ≥ 0.
fn in_tau(x: i64, y: i64) -> String {
    match (x, y) {
        (_, 0) => x.to_string(),
        (0, 1) => "τ".into(),
        (0, _) => format!("{y}τ"),
        _ => format!("{x} + {}", in_tau(0, y)),
    }
}

/// Appends top / bottom in lowest terms, for a positive `bottom`.
fn push_fraction(line: &mut String, top: i64, bottom: i64) {
    let common = gcd(top.unsigned_abs(), bottom as u64) as i64;
    *line += itoa::Buffer::new().format(top / common);
    if bottom != common {
        line.extend(["/", itoa::Buffer::new().format(bottom / common)]);
    }
}
