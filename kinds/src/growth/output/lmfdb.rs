//! The LMFDB's table `ec_torsion_growth`, as its bulk loader reads it: the columns' names, their
//! types, an empty line, and then one row a field, with `|` between cells and PostgreSQL's arrays.

use std::fmt::Display;
use std::io::{self, Write};

use crate::growth::entry::Entry;

pub(super) fn header(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "lmfdb_label|conductor|degree|field|torsion")?;
    writeln!(out, "text|integer|smallint|numeric[]|smallint[]\n")
}

/// The form has no comments, so a failed curve shows only in the command's messages and status.
pub(super) fn write(out: &mut dyn Write, entry: &Entry) -> io::Result<()> {
    let Some(label) = &entry.details.lmfdb_label else {
        return Err(io::Error::other(format!(
            "the LMFDB label of {} comes from Cremona's database; install pari-elldata, or pass \
             --elldata DIR",
            entry.curve
        )));
    };
    for field in entry.answer().map_or(&[][..], |growth| &growth.fields) {
        let polynomial = array(field.polynomial.as_deref().unwrap_or_default());
        let (degree, torsion) = (field.degree, array(field.torsion.invariants()));
        writeln!(
            out,
            "{}|{}|{degree}|{polynomial}|{torsion}",
            label.as_str(),
            label.conductor()
        )?;
    }
    Ok(())
}

fn array(entries: &[impl Display]) -> String {
    let entries: Vec<_> = entries.iter().map(ToString::to_string).collect();
    format!("{{{}}}", entries.join(","))
}
