//! Programs for PARI/GP, Sage and Magma. Each rebuilds every curve, field and generator, and
//! asserts that the points lie on the curve, have their orders and are independent: that the
//! torsion contains the group. That it is no larger is left to `ecgrid verify`.
//!
//! Fed through a pipe, all three would read on after an error, with the curve or field of an earlier
//! line, and end with status 0. So each script makes an error fatal, and counts its checks before
//! it announces success. In gp and Sage an error is not fatal at a terminal, where it is seen.

use std::io::{self, Write};

use ecgrid_input::Group;
use ecgrid_math::polynomial;

use super::script_fields;
use super::text::{element, inert};
use crate::growth::entry::Entry;
use crate::growth::generators::Point;
use crate::{Format, Tally};

const PURPOSE: [&str; 2] = [
    "Torsion growth, from ecgrid. For each field K, this asserts that the points lie on E over K,",
    "have the given orders and are independent. a is a root of the polynomial of K.",
];

const GP: &str = r#"default(recover, default(breakloop));
a = 'a; checked = 0;
check(E, K, points, orders) = {
  my(EK = ellinit(E[1..5] * Mod(1, K)), P = points * Mod(1, K));
  if(!polisirreducible(K), error("reducible: ", K));
  if(#points != #orders, error("not one point for each order: ", points));
  for(i = 1, #orders,
    my(n = orders[i]);
    if(!ellisoncurve(EK, P[i]), error("not on the curve: ", points[i]));
    if(ellmul(EK, P[i], n) != [0], error("wrong order: ", points[i]));
    foreach(factor(n)[, 1], l,
      if(ellmul(EK, P[i], n / l) == [0], error("wrong order: ", points[i]))));
  if(#orders == 2, foreach(factor(orders[1])[, 1], l,
    my(R = ellmul(EK, P[1], orders[1] / l), S = ellmul(EK, P[2], orders[2] / l));
    for(k = 1, l - 1, if(R == ellmul(EK, S, k), error("dependent: ", points)))));
  checked++;
}
"#;

const SAGE: &str = r#"import os, sys
def quit_on_error(result):
    if not result.success:
        sys.stdout.flush()
        os._exit(1)

if 'get_ipython' in globals() and 'ipykernel' not in sys.modules and not sys.stdin.isatty():
    get_ipython().events.register('post_run_cell', quit_on_error)

def require(condition, fault):
    if not condition:
        raise ArithmeticError(fault)

x = polygen(QQ, 'x')
checked = 0
def check(E, K, points, orders):
    global checked
    require(len(points) == len(orders), "not one point for each order")
    EK = E.base_extend(K)
    P = [EK([K(u), K(v)]) for u, v in points]
    for R, n in zip(P, orders):
        require((n * R).is_zero(), "wrong order")
        require(not any(((n // l) * R).is_zero() for l in prime_divisors(n)), "wrong order")
    if len(orders) == 2:
        for l in prime_divisors(gcd(orders)):
            R, S = (orders[0] // l) * P[0], (orders[1] // l) * P[1]
            require(all(R != k * S for k in range(1, l)), "dependent")
    checked += 1
"#;

const MAGMA: &str = "\
SetQuitOnError(true);
Qx<x> := PolynomialRing(Rationals());
checked := 0;
procedure check(E, K, points, orders, ~checked)
  assert #points eq #orders;
  EK := BaseChange(E, K);
  P := [EK ! [K | u[1], u[2], 1] : u in points];
  for i in [1 .. #orders] do
    n := orders[i];
    assert IsIdentity(n * P[i]);
    assert forall{l : l in PrimeDivisors(n) | not IsIdentity((n div l) * P[i])};
  end for;
  if #orders eq 2 then
    for l in PrimeDivisors(orders[1]) do
      R := (orders[1] div l) * P[1];
      S := (orders[2] div l) * P[2];
      assert forall{k : k in [1 .. l - 1] | R ne k * S};
    end for;
  end if;
  checked +:= 1;
end procedure;
";

fn comment_mark(language: Format) -> &'static str {
    match language {
        Format::Gp => r"\\",
        Format::Sage => "#",
        _ => "//",
    }
}

pub(super) fn begin(out: &mut dyn Write, language: Format) -> io::Result<()> {
    for line in PURPOSE {
        writeln!(out, "{} {line}", comment_mark(language))?;
    }
    let prelude = match language {
        Format::Gp => GP,
        Format::Sage => SAGE,
        _ => MAGMA,
    };
    out.write_all(prelude.as_bytes())
}

pub(super) fn write(out: &mut dyn Write, language: Format, entry: &Entry) -> io::Result<()> {
    let name = entry.name();
    write!(out, "\n{} {name}", comment_mark(language))?;
    let growth = match entry.answer() {
        Ok(growth) => growth,
        Err(reason) => return writeln!(out, " FAILED: {}", inert(reason)),
    };
    let ainvs = entry.curve.subject.coefficients();
    match (language, &entry.curve.base) {
        (_, Some(base)) => script_fields::write_base(out, language, base, &entry.curve.subject)?,
        (Format::Gp, _) => writeln!(out, "\nE = ellinit({ainvs});\nK = a;")?,
        (Format::Sage, _) => writeln!(out, "\nE = EllipticCurve(QQ, {ainvs})\nK = QQ")?,
        _ => writeln!(
            out,
            "\nE := EllipticCurve([Rationals() | {});\nK := Rationals();",
            &ainvs[1..]
        )?,
    }
    write_check(out, language, growth.torsion, entry.generators(None))?;
    for (position, field) in growth.fields.iter().enumerate() {
        let coefficients = field.polynomial.as_deref().unwrap_or_default();
        let f = |variable| polynomial::text(coefficients, variable);
        match (language, entry.details.base_roots.get(position)) {
            (_, Some(root)) => script_fields::write_field(out, language, coefficients, root)?,
            (Format::Gp, _) => writeln!(out, "K = {};", f('a'))?,
            (Format::Sage, _) => writeln!(out, "K.<a> = NumberField({})", f('x'))?,
            _ => writeln!(out, "K<a> := NumberField({});", f('x'))?,
        }
        write_check(
            out,
            language,
            field.torsion,
            entry.generators(Some(position)),
        )?;
    }
    Ok(())
}

fn write_check(
    out: &mut dyn Write,
    language: Format,
    group: Group,
    points: Option<&[Point]>,
) -> io::Result<()> {
    let points = points.filter(|points| points.len() == group.invariants().len());
    let points = points.ok_or_else(|| io::Error::other("a group lacks its generators"))?;
    let universe = if language == Format::Magma {
        "K | "
    } else {
        ""
    };
    let point = |[x, y]: &Point| format!("[{universe}{}, {}]", element(x), element(y));
    let points = points.iter().map(point).collect::<Vec<_>>().join(", ");
    let end = match language {
        Format::Gp => ");",
        Format::Sage => ")",
        _ => ", ~checked);",
    };
    writeln!(out, "check(E, K, [{points}], {:?}{end}", group.invariants())
}

/// Announces success only if every check was made and no curve is lacking.
pub(super) fn end(
    out: &mut dyn Write,
    language: Format,
    groups: usize,
    tally: Tally,
) -> io::Result<()> {
    if !tally.is_complete() {
        let fault = format!("The job is incomplete: {tally}.");
        return match language {
            Format::Gp => writeln!(out, "\nerror({fault:?});"),
            Format::Sage => writeln!(out, "\nrequire(False, {fault:?})"),
            _ => writeln!(out, "\nerror {fault:?};"),
        };
    }
    // On lines of their own, since the message of an error quotes its line.
    let success = format!("All {groups} groups are confirmed.");
    let fault = format!("the script did not make its {groups} checks");
    let ending = match language {
        Format::Gp => format!(
            "if(checked != {groups}, error({fault:?}));\n\
             if(checked == {groups}, print({success:?}));\n\
             default(recover, 1);"
        ),
        Format::Sage => format!(
            "require(checked == {groups}, {fault:?})\n\
             if checked == {groups}: print({success:?})\n"
        ),
        _ => format!(
            "error if checked ne {groups}, {fault:?};\n\
             if checked eq {groups} then print {success:?}; end if;\n\
             SetQuitOnError(false);"
        ),
    };
    writeln!(out, "\n{ending}")
}
