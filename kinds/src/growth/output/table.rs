//! The format made for reading: a paragraph a curve, with groups and polynomials written out.

use std::io::{self, Write};

use ecgrid_input::Group;
use ecgrid_math::growth::{FieldInvariants, Growth, Point};
use ecgrid_math::polynomial::text;

use crate::growth::entry::Entry;
use crate::growth::field_names::FieldNames;

pub(super) fn write(out: &mut dyn Write, entry: &Entry) -> io::Result<()> {
    if let Some(labels) = entry.labels() {
        write!(out, "{labels}  ")?;
    }
    write!(out, "{}", entry.curve.subject.coefficients())?;
    if let Some(base) = &entry.curve.base {
        write!(out, " over K = Q(a), {base} = 0")?;
    }
    if let Some(conductor) = entry.curve.conductor() {
        write!(out, "  conductor {conductor}")?;
    }
    if let Some(from) = &entry.details.origin {
        write!(out, "  {from}")?;
    }
    match (entry.answer(), &entry.details.answer_text) {
        (Ok(_), Some(text)) => out.write_all(text.as_bytes()),
        (Ok(growth), None) => write_answer(out, entry, growth),
        (Err(reason), _) => writeln!(out, "\n  FAILED: {reason}\n"),
    }
}

/// What follows the curve in its paragraph.
pub(super) fn write_answer(out: &mut dyn Write, entry: &Entry, growth: &Growth) -> io::Result<()> {
    // Over K, the letter a is taken.
    let (base, root) = if entry.curve.base.is_some() {
        ('K', 'x')
    } else {
        ('Q', 'a')
    };
    writeln!(out, "  torsion over {base}: {}", growth.torsion)?;
    write_points(out, growth.torsion, entry.generators(None), 'a')?;

    match growth.fields.first() {
        None => writeln!(out, "  no growth in the degrees asked for")?,
        Some(field) if field.polynomial.is_some() => writeln!(out, "  degree  torsion      field")?,
        Some(_) => writeln!(out, "  degree  torsion")?,
    }
    for (position, field) in growth.fields.iter().enumerate() {
        write!(out, "  {:>6}  ", field.degree)?;
        let names = FieldNames::of(field, entry.curve.base.as_ref());
        match &field.polynomial {
            Some(f) => write!(out, "{:<12} {}", field.torsion, text(f, 'x'))?,
            None => write!(out, "{}", field.torsion)?,
        }
        match &names.name {
            Some(name) => writeln!(out, "  {name}")?,
            None => writeln!(out)?,
        }
        if let Some(relative) = names.relative_polynomial.filter(|_| field.degree > 2) {
            writeln!(out, "{:12}over K: {relative}", "")?;
        }
        if let Some(image) = entry.base_root(position) {
            writeln!(out, "{:12}a = {}", "", text(image, root))?;
        }
        if let Some(invariants) = &field.invariants {
            write_invariants(out, invariants)?;
        }
        write_points(out, field.torsion, entry.generators(Some(position)), root)?;
    }
    writeln!(out)
}

fn write_invariants(out: &mut dyn Write, invariants: &FieldInvariants) -> io::Result<()> {
    let (discriminant, [real, complex]) = (&invariants.discriminant, invariants.signature);
    let kind = match (invariants.galois, invariants.abelian) {
        (false, _) => "not Galois",
        (true, false) => "Galois, not abelian",
        (true, true) => "abelian",
    };
    writeln!(
        out,
        "{:12}discriminant {discriminant}, signature [{real},{complex}], {kind}",
        ""
    )
}

fn write_points(
    out: &mut dyn Write,
    group: Group,
    points: Option<&[Point]>,
    root: char,
) -> io::Result<()> {
    for (order, [x, y]) in group.invariants().iter().zip(points.unwrap_or_default()) {
        writeln!(
            out,
            "{:12}order {order}: ({}, {})",
            "",
            text(x, root),
            text(y, root)
        )?;
    }
    Ok(())
}
