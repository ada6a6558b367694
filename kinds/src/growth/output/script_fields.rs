//! The lines of a script that put a curve over a number field into each of its fields of growth.
//!
//! The base field's polynomial B and the coefficients A are functions of its generator. For each
//! field the script asserts that the generator's image is a root of B, and evaluates A there.

use std::io::{self, Write};

use ecgrid_input::{Field, Subject};
use ecgrid_math::polynomial::text;
use rug::{Integer, Rational};

use super::text::element;
use crate::Format;

/// Defines B and A, and makes K and E the base field and the curve over it.
pub(super) fn write_base(
    out: &mut dyn Write,
    language: Format,
    base: &Field,
    curve: &Subject,
) -> io::Result<()> {
    let ainvs = curve.coefficients();
    match language {
        Format::Gp => writeln!(out, "\nB = (a) -> {base};\nA = (a) -> {ainvs};")?,
        Format::Sage => writeln!(out, "\nB = lambda a: {base}\nA = lambda a: {ainvs}")?,
        _ => writeln!(
            out,
            "\nB := func<a | {base}>;\nA := func<a | [Parent(a) | {}>;",
            &ainvs[1..]
        )?,
    }
    write_field(out, language, &base.0, &[0.into(), 1.into()])
}

/// Makes K the field of `polynomial`, in which the base field's generator is `root`, and E the curve
/// over it.
pub(super) fn write_field(
    out: &mut dyn Write,
    language: Format,
    polynomial: &[Integer],
    root: &[Rational],
) -> io::Result<()> {
    let (root, fault) = (element(root), "not a root of the base field's polynomial");
    match language {
        Format::Gp => writeln!(
            out,
            "K = {}; r = Mod({root}, K); E = 0; if(B(r), error({fault:?})); E = A(r);",
            text(polynomial, 'a')
        ),
        Format::Sage => writeln!(
            out,
            "K.<a> = NumberField({}); r = K({root})\n\
             require(B(r) == 0, {fault:?})\n\
             E = EllipticCurve(K, A(r))",
            text(polynomial, 'x')
        ),
        _ => writeln!(
            out,
            "K<a> := NumberField({} : DoLinearExtension := true); r := K ! ({root});\n\
             assert B(r) eq 0; E := EllipticCurve(A(r));",
            text(polynomial, 'x')
        ),
    }
}
