//! Prints `cm-pair`: one entry for each closed point.

use std::io::{self, Write};

use serde::Serialize;

use super::records::list;
use super::{CmCurve, Item, Pair, Style, Value};
use crate::Unreadable;
use crate::kinds::Printer;
use crate::kinds::sheet::failure_cell;

pub(super) struct PointsPrinter(pub Style);

#[derive(Serialize)]
struct Line<'a> {
    order: u32,
    discriminant: i64,
    #[serde(flatten)]
    curve: Option<&'a CmCurve>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

impl Printer for PointsPrinter {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        match self.0 {
            Style::Csv => writeln!(out, "order,discriminant,degree,torsion,field,b_and_c,error"),
            _ => Ok(()),
        }
    }

    fn item(
        &mut self,
        out: &mut dyn Write,
        item: &[u8],
        answer: Result<&[u8], &str>,
    ) -> io::Result<()> {
        let Item::Pair(pair) = Item::decode(item)? else {
            return Err(Unreadable("an item of a CM job").into());
        };
        let curves = answer.map_or(Ok(Value::default()), Value::decode)?.curves;
        let (order, discriminant, error) = (pair.order, pair.discriminant, answer.err());
        let json = |curve| {
            serde_json::to_string(&Line {
                order,
                discriminant,
                curve,
                error,
            })
        };
        match (self.0, error) {
            (Style::Table, None) => table(out, &pair, &curves),
            (Style::Table, Some(reason)) => {
                writeln!(out, "({order}, {discriminant}) FAILED: {reason}")
            }
            (Style::Jsonl, None) => curves
                .iter()
                .try_for_each(|c| writeln!(out, "{}", json(Some(c))?)),
            (Style::Jsonl, Some(_)) => writeln!(out, "{}", json(None)?),
            (Style::Csv, None) => curves.iter().try_for_each(|curve| {
                writeln!(
                    out,
                    "{order},{discriminant},{},\"{}\",\"{}\",\"{}\",",
                    curve.degree,
                    list(curve.torsion.invariants()),
                    curve.coefficients(),
                    list(curve.b.iter().chain(&curve.c))
                )
            }),
            (Style::Csv, Some(reason)) => {
                writeln!(out, "{order},{discriminant},,,,,{}", failure_cell(reason))
            }
        }
    }
}

fn table(out: &mut dyn Write, pair: &Pair, curves: &[CmCurve]) -> io::Result<()> {
    let count = match curves.len() {
        0 => "no closed point".into(),
        1 => "1 closed point".into(),
        count => format!("{count} closed points"),
    };
    write!(
        out,
        "X1({}) has {count} with CM by {}",
        pair.order, pair.discriminant
    )?;
    match pair.max_degree {
        Some(degree) => writeln!(out, " and degree at most {degree}")?,
        None => writeln!(out)?,
    }
    for curve in curves {
        writeln!(
            out,
            "\n  degree {}, torsion {}",
            curve.degree, curve.torsion
        )?;
        match curve.degree {
            1 => writeln!(out, "    field  Q")?,
            _ => writeln!(out, "    field  {}", curve.polynomial())?,
        }
        for (name, value) in ["b", "c"].iter().zip(curve.b.iter().chain(&curve.c)) {
            writeln!(out, "    {name}      {value}")?;
        }
    }
    Ok(())
}
