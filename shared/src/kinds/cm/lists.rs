//! Prints `cm-torsion`: the groups of each degree, and their witnesses.

use std::io::{self, Write};

use super::records::list;
use super::{CmOptions, DegreeList, Item, Roll, Style, Value, Witness};
use crate::kinds::Printer;
use crate::kinds::sheet::failure_cell;
use crate::{Group, Tally};

const WIDTH: usize = 100;

pub(super) struct ListsPrinter {
    options: CmOptions,
    style: Style,
    roll: Roll,
}

impl ListsPrinter {
    pub fn new(options: CmOptions, style: Style) -> Self {
        Self {
            options,
            style,
            roll: Roll::new(options),
        }
    }
}

impl Printer for ListsPrinter {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        match self.style {
            Style::Csv => writeln!(
                out,
                "degree,torsion,new,witness_degree,discriminant,field,ainvs,generators,error"
            ),
            _ => Ok(()),
        }
    }

    fn item(
        &mut self,
        out: &mut dyn Write,
        item: &[u8],
        answer: Result<&[u8], &str>,
    ) -> io::Result<()> {
        let item = Item::decode(item)?;
        let value = match (answer, &item) {
            (Ok(value), _) => Value::decode(value)?,
            (Err(reason), Item::Degree(degree)) => return failed(out, self.style, *degree, reason),
            // The degrees that needed the pair say what they lack.
            (Err(_), _) => return Ok(()),
        };
        let Some(list) = self.roll.add(&item, value) else {
            return Ok(());
        };
        match self.style {
            Style::Table => table(out, &list),
            Style::Jsonl => writeln!(out, "{}", serde_json::to_string(&list)?),
            Style::Csv => csv(out, &list),
        }
    }

    fn end(&mut self, out: &mut dyn Write, tally: Tally) -> io::Result<()> {
        match self.roll.disagreement() {
            _ if !tally.is_complete() => Ok(()),
            Some(error) => Err(io::Error::new(io::ErrorKind::InvalidData, error)),
            None if self.options.by_resultant && self.style == Style::Table => writeln!(
                out,
                "The paper's method, on every pair that the bounds allow, finds just these groups."
            ),
            None => Ok(()),
        }
    }
}

fn failed(out: &mut dyn Write, style: Style, degree: u32, reason: &str) -> io::Result<()> {
    match style {
        Style::Table => writeln!(out, "degree {degree}\n  FAILED: {reason}\n"),
        Style::Jsonl => {
            let line = serde_json::json!({"degree": degree, "groups": null, "error": reason});
            writeln!(out, "{line}")
        }
        Style::Csv => writeln!(out, "{degree},,,,,,,,{}", failure_cell(reason)),
    }
}

fn table(out: &mut dyn Write, list: &DegreeList) -> io::Result<()> {
    let (degree, all, new) = (list.degree, list.groups.len(), list.new.len());
    match new {
        0 => writeln!(out, "degree {degree}: {all} groups, none new")?,
        _ => writeln!(out, "degree {degree}: {all} groups, {new} new (*)")?,
    }
    let mut line = String::from(" ");
    for group in &list.groups {
        let entry = format!(
            " {group}{},",
            if list.new.contains(group) { "*" } else { "" }
        );
        if line.chars().count() + entry.chars().count() > WIDTH {
            writeln!(out, "{}", std::mem::replace(&mut line, " ".into()))?;
        }
        line += &entry;
    }
    writeln!(out, "{}", line.trim_end_matches(','))?;
    for Witness {
        discriminant,
        curve,
    } in list.witnesses.iter().flatten()
    {
        let (group, degree) = (curve.torsion, curve.degree);
        writeln!(
            out,
            "\n  {group} in degree {degree}, with CM by {discriminant}"
        )?;
        match degree {
            1 => writeln!(out, "    field      Q")?,
            _ => writeln!(out, "    field      {}", curve.polynomial())?,
        }
        match curve.b.as_ref().zip(curve.c.as_ref()) {
            Some((b, c)) => writeln!(out, "    E(b, c)    b = {b}\n               c = {c}")?,
            None => writeln!(out, "    curve      [{}]", curve.ainvs.join(", "))?,
        }
        for [x, y] in curve.generators.iter().flatten() {
            writeln!(out, "    generator  ({x}, {y})")?;
        }
    }
    if let Some(error) = &list.error {
        writeln!(out, "  FAILED: {error}")?;
    }
    writeln!(out)
}

/// One row a group. Elements of fields are inside lists, so that no cell is a formula.
fn csv(out: &mut dyn Write, all: &DegreeList) -> io::Result<()> {
    let error = all.error.as_deref().map(failure_cell).unwrap_or_default();
    let witness = |group: &Group| {
        all.witnesses
            .iter()
            .flatten()
            .find(|w| w.curve.torsion == *group)
    };
    for group in &all.groups {
        let new = all.new.contains(group);
        write!(
            out,
            "{},\"{}\",{new},",
            all.degree,
            list(group.invariants())
        )?;
        match witness(group) {
            None => writeln!(out, ",,,,,{error}")?,
            Some(Witness {
                discriminant,
                curve,
            }) => writeln!(
                out,
                "{},{discriminant},\"{}\",\"{}\",\"{}\",{error}",
                curve.degree,
                curve.coefficients(),
                list(&curve.ainvs),
                list(curve.generators.iter().flatten().map(list))
            )?,
        }
    }
    Ok(())
}
