//! The forms made for reading. A report is laid out as a [`Document`] of plain strings, and each
//! form escapes every one of them.

mod html;
mod latex;
mod plot;
pub mod tables;
mod text;

use std::io::{self, Write};

use serde::Serialize;

use crate::{Format, Report};

pub struct Document<'a> {
    pub title: &'static str,
    /// What must be read before any figure.
    pub warning: Option<String>,
    pub introduction: Vec<String>,
    pub summary: Vec<Table>,
    /// The growth report whose plots a page shows.
    pub plots: Option<&'a Report>,
    /// The tables that a page folds away.
    pub details: Vec<Table>,
}

pub struct Table {
    pub title: String,
    pub note: String,
    /// Every column is short, except that the last may be a list.
    pub columns: Vec<&'static str>,
    pub ends_in_list: bool,
    pub rows: Vec<Vec<String>>,
}

/// Writes `report` itself as JSON, or its `document` in another form.
pub fn write<R: Serialize>(
    out: &mut impl Write,
    format: Format,
    report: &R,
    document: fn(&R) -> Document<'_>,
) -> io::Result<()> {
    match format {
        Format::Text => text::write(out, &document(report)),
        Format::Latex => latex::write(out, &document(report)),
        Format::Html => html::write(out, &document(report)),
        Format::Json => {
            serde_json::to_writer(&mut *out, report)?;
            writeln!(out)
        }
    }
}
