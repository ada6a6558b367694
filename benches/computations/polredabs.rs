//! Canonical polynomials beside gp's `polredabs`, on the fields of a range of conductors.

use std::collections::BTreeMap;

use ecgrid_input::ConductorRange;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::Result;
use crate::measure::{ecgrid, gp};

/// gp gives up on a field after so many seconds.
const LIMIT: u32 = 5;

#[derive(Deserialize)]
struct Row {
    conductor: u64,
    growth: Vec<Field>,
}

#[derive(Deserialize)]
struct Field {
    degree: u32,
    field: Box<RawValue>,
}

/// gp is given the easiest input: the answer itself, and the primes that can ramify. ecgrid's time also
/// has the search for the fields.
pub fn run(range: ConductorRange) -> Result {
    let arguments = format!("growth --conductors {range} --format jsonl --jobs 1");
    let ours = ecgrid(&arguments, "", 3)?;
    let mut script = format!(
        "try(N, v) = my(f = Polrev(v), P = factor(N * gcd(poldisc(f), vecprod(primes(14))))[, 1]~, \
         start = getabstime(), g = alarm({LIMIT}, polredabs([f, P]))); \
         print(if(type(g) == \"t_ERROR\", -1, g == f), \" \", getabstime() - start);\n"
    );
    let mut degrees = Vec::new();
    for line in ours.output.lines() {
        let row: Row = serde_json::from_str(line)?;
        for Field { degree, field } in row.growth {
            script += &format!("try({}, {field})\n", row.conductor);
            degrees.push(degree);
        }
    }
    let theirs = gp(&script)?;
    if theirs.output.lines().count() != degrees.len() {
        return Err("gp did not answer for each field".into());
    }
    let (mut by_degree, mut unfinished) = (BTreeMap::<u32, [u64; 2]>::new(), 0);
    for (line, degree) in theirs.output.lines().zip(&degrees) {
        let (verdict, millis) = line.split_once(' ').ok_or("gp printed no time")?;
        if verdict == "0" {
            return Err(format!("polredabs differs on a field of degree {degree}").into());
        }
        unfinished += usize::from(verdict != "1");
        let [count, time] = by_degree.entry(*degree).or_default();
        (*count, *time) = (*count + 1, *time + millis.parse::<u64>()?);
    }
    let each = |seconds: f64| seconds * 1e3 / degrees.len() as f64;
    println!(
        "polredabs: {} fields of conductor {range} agree with gp, which gave up on {unfinished} more",
        degrees.len() - unfinished
    );
    println!(
        "  {:.3} ms a field against {:.2} ms: {:.0} times as fast",
        each(ours.cpu),
        each(theirs.cpu),
        theirs.cpu / ours.cpu
    );
    for (degree, [count, millis]) in by_degree {
        let mean = millis as f64 / count as f64;
        println!("  degree {degree:>2}: {count:>5} fields, {mean:.2} ms each in gp");
    }
    Ok(())
}
