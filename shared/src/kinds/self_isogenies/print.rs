//! The results of a self-isogenies job. There may be billions of rows, so a class's row is written
//! directly, from text that its order shares.

use std::io::{self, Write};

use ecgrid_proto::v1::{self, SelfIsogeniesDetail as Detail};
use prost::Message;

use crate::Unreadable;
use crate::kinds::Printer;
use crate::kinds::sheet::{Cell, Sheet, Style};

const UNREADABLE: Unreadable = Unreadable("a self-isogenies record");

pub(super) struct ClassPrinter {
    detail: Detail,
    sheet: Sheet,
}

impl ClassPrinter {
    pub fn new(detail: Detail, style: Style) -> Self {
        let mut columns = match detail {
            Detail::BareCount | Detail::Counts => vec!["n", "count"],
            _ => vec!["n", "u", "v", "discriminant", "kernels"],
        };
        if detail == Detail::Endomorphisms {
            columns.extend(["endomorphisms", "endomorphism_kernels", "generators"]);
        }
        let sheet = Sheet { style, columns };
        Self { detail, sheet }
    }

    fn order(&self, out: &mut dyn Write, n: u64, order: &v1::SelfIsogeniesOrder) -> io::Result<()> {
        let (d, forms) = (order.discriminant, order.forms.as_chunks().0);
        let endomorphisms = order.endomorphisms.as_chunks::<7>().0;
        let is_sound = forms
            .iter()
            .all(|&[a, b]| (1..1 << 30).contains(&a) && b.abs() <= a)
            && (-1 << 60..0).contains(&d)
            && !order.kernels.contains(&0)
            && endomorphisms.iter().all(|e| (1..=n as i64).contains(&e[2]));
        if !is_sound || forms.is_empty() {
            return Err(UNREADABLE.into());
        }
        let kernels = Cell::list(&order.kernels, |&d1| group(n, d1)).plain();
        let names: Vec<_> = order.kernels.iter().map(|&d1| group_name(n, d1)).collect();
        let (start, between, end) = match self.sheet.style {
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
            if self.sheet.style == Style::Table {
                let padding = (start.len() + 22).saturating_sub(line.len());
                line.extend(std::iter::once(']').chain(std::iter::repeat_n(' ', padding)));
            }
            line += &end;
            if each > 0 {
                line += &self.endomorphisms(n, &endomorphisms[index * each..][..each]);
            }
            line += match self.sheet.style {
                Style::Table => "\n",
                Style::Csv => ",\n",
                Style::Jsonl => "}\n",
            };
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    }

    /// The rest of a class's row.
    fn endomorphisms(&self, n: u64, all: &[[i64; 7]]) -> String {
        let points = |&[_, _, d1, x1, y1, x2, y2]: &[i64; 7]| {
            let both = [(x1, y1, d1), (x2, y2, n as i64 / d1)];
            both.into_iter().filter(|&(_, _, order)| order > 1)
        };
        if self.sheet.style == Style::Table {
            let line = |e: &[i64; 7]| {
                let point = |(x, y, order)| match (x, y) {
                    (0, _) | (_, 0) => format!("{}/{order}", in_tau(x, y)),
                    _ => format!("({})/{order}", in_tau(x, y)),
                };
                let points: Vec<_> = points(e).map(point).collect();
                let (kernel, points) = (group_name(n, e[2] as u64), points.join(", "));
                format!(
                    "\n          λ = {} has kernel {kernel} = <{points}>",
                    in_tau(e[0], e[1])
                )
            };
            return all.iter().map(line).collect();
        }
        let point =
            |(x, y, order)| Cell::list([x, y], |top| Cell::text(rug::Rational::from((top, order))));
        let cells = [
            Cell::list(all, |e| Cell::list(&e[..2], Cell::bare)),
            Cell::list(all, |e| group(n, e[2] as u64)),
            Cell::list(all, |e| Cell::list(points(e), point)),
        ];
        let text = |(cell, key): (&Cell, _)| match self.sheet.style {
            Style::Csv => format!(",\"{}\"", cell.plain()),
            _ => format!(",\"{key}\":{}", cell.json()),
        };
        cells
            .iter()
            .zip(&self.sheet.columns[5..])
            .map(text)
            .collect()
    }
}

impl Printer for ClassPrinter {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        match (self.detail, self.sheet.style) {
            (Detail::BareCount, _) => Ok(()),
            (Detail::Counts, Style::Table) => writeln!(out, "     n       count"),
            (_, Style::Table) => writeln!(out, "     n  {:<24}discriminant  kernels", "[u, v]"),
            _ => self.sheet.begin(out),
        }
    }

    fn item(
        &mut self,
        out: &mut dyn Write,
        item: &[u8],
        answer: Result<&[u8], &str>,
    ) -> io::Result<()> {
        let n = super::decode_item(item)?.n;
        let value = match (answer, self.sheet.style) {
            (Ok(bytes), _) => v1::SelfIsogeniesValue::decode(bytes).map_err(|_| UNREADABLE)?,
            (Err(reason), Style::Table) => return writeln!(out, "{n:>6}  FAILED: {reason}"),
            (Err(reason), _) => return self.sheet.row(out, &[Cell::bare(n)], Some(reason)),
        };
        match (self.detail, self.sheet.style) {
            (Detail::BareCount, _) => writeln!(out, "{}", value.count),
            (Detail::Counts, Style::Table) => writeln!(out, "{n:>6}  {:>10}", value.count),
            (Detail::Counts, _) => self.sheet.row(out, &[n, value.count].map(Cell::bare), None),
            _ => (value.orders.iter()).try_for_each(|order| self.order(out, n, order)),
        }
    }
}

/// The invariants of Z/D1 × Z/(n/D1).
fn group(n: u64, d1: u64) -> Cell {
    Cell::list([d1, n / d1].into_iter().filter(|&d| d > 1), Cell::bare)
}

fn group_name(n: u64, d1: u64) -> String {
    match d1 {
        1 => format!("Z/{n}"),
        _ => format!("Z/{d1} × Z/{}", n / d1),
    }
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
    let (mut common, mut rest) = (bottom, top.abs() % bottom);
    while rest != 0 {
        (common, rest) = (rest, common % rest);
    }
    *line += itoa::Buffer::new().format(top / common);
    if bottom != common {
        line.extend(["/", itoa::Buffer::new().format(bottom / common)]);
    }
}
