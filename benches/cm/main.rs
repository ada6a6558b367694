//! Times the CM commands on one core, and the default method for pairs beside the paper's.
//! With the argument `orders`, prints each class number with its count of orders and largest |D|.

use std::process::{Command, Stdio};
use std::time::Instant;

use ecgrid_math::cm::{Discriminant, MAX_CLASS_NUMBER, Method, Pair, orders};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Commands, and the seconds that they should stay under.
const MARKS: [(&str, Option<u32>); 4] = [
    ("--max-degree 201", Some(10)),
    ("--max-degree 13 --witnesses", Some(120)),
    ("--max-degree 24 --witnesses", Some(1800)),
    ("--max-degree 6 --method resultant", None),
];

const PAIRS: [(u32, i64); 7] = [
    (7, -3),
    (10, -4),
    (12, -12),
    (8, -7),
    (9, -27),
    (6, -15),
    (5, -23),
];

fn main() -> Result {
    if std::env::args().any(|argument| argument == "orders") {
        for same in orders(MAX_CLASS_NUMBER)?.chunk_by(|p, q| p.class_number == q.class_number) {
            let last = same[same.len() - 1];
            println!(
                "{} {} {}",
                last.class_number,
                same.len(),
                -last.discriminant.get()
            );
        }
        return Ok(());
    }
    println!("{:<46}{:>9}{:>7}", "command", "seconds", "mark");
    for (arguments, mark) in MARKS {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ecgrid"));
        command
            .args(["cm-torsion", "--jobs", "1"])
            .args(arguments.split(' '));
        let start = Instant::now();
        if !command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()?
            .success()
        {
            return Err(format!("cm-torsion {arguments} failed").into());
        }
        let (seconds, mark) = (
            start.elapsed().as_secs_f64(),
            mark.map(|mark| mark.to_string()),
        );
        println!(
            "cm-torsion {arguments:<35}{seconds:>9.2}{:>7}",
            mark.unwrap_or_default()
        );
    }

    println!(
        "\n{:<12}{:>12}{:>16}",
        "pair", "orbits, ms", "resultant, ms"
    );
    for (order, discriminant) in PAIRS {
        let pair = Pair::new(order, Discriminant::new(discriminant)?)?;
        let time = |method| -> Result<f64> {
            let start = Instant::now();
            pair.closed_points(None, method)?;
            Ok(start.elapsed().as_secs_f64() * 1e3)
        };
        let (orbits, resultant) = (time(Method::Orbits)?, time(Method::Resultant)?);
        println!("{:<12}{orbits:>12.0}{resultant:>16.0}", pair.to_string());
    }
    Ok(())
}
