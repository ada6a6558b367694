//! A curve with all that is printed about it.

use ecgrid_input::polynomial::element;
use ecgrid_input::{AnyCurve, Label};
use rug::Rational;

use crate::growth::generators::{Generators, Point};
use crate::growth::value::Growth;
use crate::made_from::MadeFrom;
use crate::rows::{Cell, List};

/// What is printed about a curve beyond its row.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Details {
    /// The curve's label in the LMFDB.
    pub lmfdb_label: Option<Label>,
    /// Points that generate its groups.
    pub generators: Option<Generators>,
    /// For the `dot` format, every pair of positions (i, j) with field i a proper subfield of field
    /// j.
    pub inclusions: Vec<(usize, usize)>,
    pub(crate) made_from: Option<MadeFrom>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub curve: &'a AnyCurve,
    /// The growth of the curve, or the reason why it failed.
    pub answer: Result<&'a Growth, &'a str>,
    /// Where the curve's field lies in each field of growth, unless it is Q.
    pub base_roots: &'a [Vec<Rational>],
    pub details: &'a Details,
}

impl<'a> Entry<'a> {
    /// The curve's labels, as in `11a1 (11.a2)`.
    pub(super) fn labels(self) -> Option<String> {
        let label = self.curve.label()?;
        Some(
            match self
                .details
                .lmfdb_label
                .as_ref()
                .filter(|&other| other != label)
            {
                Some(other) => format!("{} ({})", label.as_str(), other.as_str()),
                None => label.as_str().into(),
            },
        )
    }

    /// The curve's labels over Q, or else its short name.
    pub(super) fn name(self) -> String {
        let labels = self.labels().filter(|_| self.curve.base.is_none());
        labels.unwrap_or_else(|| self.curve.to_string())
    }

    /// The image of the generator of the curve's field in the field at `position`.
    pub(super) fn base_root(self, position: usize) -> Option<String> {
        self.base_roots.get(position).map(|root| element(root))
    }

    /// The generators over the field at `position`, or over the curve's own for `None`.
    pub(super) fn generators(self, position: Option<usize>) -> Option<&'a [Point]> {
        let generators = self.details.generators.as_ref()?;
        match position {
            Some(position) => generators.over_fields.get(position).map(Vec::as_slice),
            None => Some(&generators.over_q),
        }
    }
}

/// Free text for a comment or a quoted string: nothing in it can end either.
pub(super) fn inert(text: &str) -> String {
    text.replace(
        |c: char| !(c.is_ascii_alphanumeric() || " .,:;+-/()[]^=".contains(c)),
        " ",
    )
}

/// Points as pairs of elements.
pub(super) fn points_cell(points: &[Point]) -> impl Cell {
    List(points.iter().map(|[x, y]| [element(x), element(y)]))
}
