//! Measures `torsion`, canonical polynomials, `cm-index` and `self-isogenies` beside PARI/GP, and
//! checks that the answers agree.

mod cm_index;
mod measure;
mod polredabs;
mod self_isogenies;
mod torsion;

use clap::{Parser, Subcommand};
use ecgrid_input::ConductorRange;

#[path = "../../src/process/allocator.rs"]
mod allocator;
#[path = "../common/process.rs"]
mod process;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// With no subcommand, runs every part.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    part: Option<Part>,
    /// The curves for `torsion`.
    #[arg(long, global = true, default_value = "11-499999")]
    conductors: ConductorRange,
    /// The curves for `polredabs`.
    #[arg(long, global = true, default_value = "250000-250099")]
    fields_of: ConductorRange,
    /// Passed by `cargo bench`.
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Part {
    /// The database against elltors, call for call.
    Torsion,
    /// Curves of 10,000 and of 100,000 digits.
    Digits,
    /// The fields of torsion growth, against polredabs.
    Polredabs,
    /// Class numbers 2 to 6.
    CmIndex,
    /// The list for 12825, and the count for 10^8.
    SelfIsogenies,
}

fn main() -> Result {
    // SAFETY: no integer or thread has been made yet.
    unsafe { allocator::set_up(true) };
    let arguments = Arguments::parse();
    let all = [
        Part::Torsion,
        Part::Digits,
        Part::Polredabs,
        Part::CmIndex,
        Part::SelfIsogenies,
    ];
    let parts = arguments.part.map_or(all.into(), |part| vec![part]);
    parts.iter().try_for_each(|part| match part {
        Part::Torsion => torsion::database(arguments.conductors),
        Part::Digits => torsion::digits(),
        Part::Polredabs => polredabs::run(arguments.fields_of),
        Part::CmIndex => cm_index::run(),
        Part::SelfIsogenies => self_isogenies::run(),
    })
}
