//! A Graphviz graph for each curve: its fields from its own upwards, each with its group, and a line
//! wherever one field embeds in another with none of the others between.

use std::io::{self, Write};

use ecgrid_input::{Group, abridged};
use ecgrid_math::polynomial;

use super::text::inert;
use crate::growth::entry::Entry;

const LINE_WIDTH: usize = 30;

const STYLE: &str = r##"  rankdir=BT; labelloc=t; fontname=Helvetica; fontsize=16;
  nodesep=0.25; ranksep=0.35;
  node [shape=box, style="rounded,filled", fillcolor="#eef3fb", color="#5b7db1",
        fontname=Helvetica, fontsize=10];
  edge [arrowhead=none, color="#5b7db1"];"##;

pub(super) fn write(out: &mut dyn Write, entry: &Entry) -> io::Result<()> {
    let name = entry.name();
    writeln!(out, "digraph \"{name}\" {{\n{STYLE}")?;
    let growth = match entry.answer() {
        Ok(growth) => growth,
        Err(reason) => return writeln!(out, "  label=\"{name} FAILED: {}\";\n}}", inert(reason)),
    };
    writeln!(out, "  label=\"Torsion growth of {name}\";")?;
    let base = entry.curve.base.as_ref();
    let base = base.map_or("Q".into(), |base| {
        format!("K: {}", typeset(&base.to_string()))
    });
    write_node(out, "Q", growth.torsion, &base)?;

    // A column of degrees, joined by invisible edges, keeps each degree on its own level.
    let heading = "shape=plain, style=\"\", fontcolor=gray35";
    writeln!(
        out,
        "  {{ rank=same; d1 [label=\"degree 1\", {heading}]; Q; }}"
    )?;
    let (mut below, mut positions) = (1, 0..);
    for fields in growth.fields.chunk_by(|a, b| a.degree == b.degree) {
        let (degree, mut level) = (fields[0].degree, String::new());
        for (field, position) in fields.iter().zip(&mut positions) {
            let text = polynomial::text(field.polynomial.as_deref().unwrap_or_default(), 'x');
            write_node(out, &format!("K{position}"), field.torsion, &typeset(&text))?;
            level += &format!(" K{position};");
        }
        writeln!(
            out,
            "  {{ rank=same; d{degree} [label=\"degree {degree}\", {heading}];{level} }}"
        )?;
        writeln!(out, "  d{below} -> d{degree} [style=invis, weight=10];")?;
        below = degree;
    }

    let inclusions = &entry.details.inclusions;
    for upper in 0..growth.fields.len() {
        let under: Vec<_> = inclusions
            .iter()
            .filter(|pair| pair.1 == upper)
            .map(|pair| pair.0)
            .collect();
        if under.is_empty() {
            writeln!(out, "  Q -> K{upper};")?;
        }
        for &lower in &under {
            if !under
                .iter()
                .any(|&between| inclusions.contains(&(lower, between)))
            {
                writeln!(out, "  K{lower} -> K{upper};")?;
            }
        }
    }
    writeln!(out, "}}")
}

fn write_node(out: &mut dyn Write, id: &str, group: Group, field: &str) -> io::Result<()> {
    writeln!(
        out,
        "  {id} [label=<<font point-size=\"13\"><b>{group}</b></font><br/>{field}>];"
    )
}

/// A polynomial's text with raised exponents, in lines of about [`LINE_WIDTH`].
fn typeset(polynomial: &str) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let (mut text, mut width) = (String::new(), 0);
    for word in polynomial.split(' ') {
        let (base, exponent) = word.split_once('^').unwrap_or((word, ""));
        let breaks = width >= LINE_WIDTH && matches!(word, "+" | "-");
        if !text.is_empty() {
            text += if breaks { "<br/>" } else { " " };
        }
        width = if breaks { 0 } else { width } + word.len() + 1;
        text += &abridged(base).replace('*', "").replace('-', "−");
        text.extend(exponent.chars().filter_map(raised));
    }
    text
}
