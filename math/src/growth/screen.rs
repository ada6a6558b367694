//! Proves a curve generic from the residues of its coefficients, by table look-ups alone.
//!
//! Which of the [`Witnesses`] a Frobenius element is depends only on A and B modulo its prime. So that is
//! kept as bits, and a curve is generic once the bits of its first primes cover all the witnesses. A curve
//! that is not proved generic here may still be so.
//!
//! The curves of one height lie on a few lines, on which A or B is fixed. Along a line the bits of a prime
//! repeat, so the first primes are applied to a whole block of curves at once, as in a sieve.

use super::answer::Growth;
use super::degrees::Degrees;
use crate::arith::modular::small_primes;
use crate::curve::frobenius::Reduction;
use crate::galois::patterns::Patterns;
use crate::galois::witnesses::Witnesses;

/// How many primes are tried: those below 256. Few generic curves need more.
const PRIMES: usize = 52;
/// How many of them are sieved with, and how many curves at a time.
const SIEVED: usize = 26;
const BLOCK: usize = 128;

/// A quick proof of the generic pattern, for sweeps over many curves with small coefficients. Its
/// tables never change an answer, and serve best if the curves come by height.
///
/// ```
/// use ecgrid_math::growth::{Degrees, Screen};
///
/// let mut screen = Screen::new(Degrees::up_to(23)?);
/// assert!(screen.is_generic(1, 1) && !screen.is_generic(-1, 0));
/// assert_eq!(screen.generic_growth().fields.len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Screen {
    generic: Growth,
    /// Together they are a proof.
    needed: Witnesses,
    /// For each sieving prime, the witnesses that it leaves missing, by A·p + B.
    tables: Vec<Vec<u64>>,
    /// The latest with a negative fixed coefficient, and the latest with another.
    lines: [Line; 2],
}

/// The curves with one A, or with one B.
#[derive(Default)]
struct Line {
    /// Whether it is B that is fixed, and its value.
    fixed: Option<(bool, i32)>,
    /// For each sieving prime, its table along the line from 0, for a period and a block.
    rows: Vec<Vec<u64>>,
    /// The other coefficient at the start of the block.
    start: i64,
    /// For each curve of the block, the witnesses that the sieve leaves missing.
    missing: Vec<u64>,
}

impl Screen {
    /// A screen for fields of the given degrees.
    pub fn new(degrees: Degrees) -> Self {
        let needed = Witnesses::of_generic_growth(degrees.largest());
        let table = |index: usize| {
            let p = small_primes()[index].get() as i32;
            let curves = (0..p).flat_map(|a| (0..p).map(move |b| [a, b]));
            Vec::from_iter(curves.map(|curve| missing_at(needed, index, curve).0))
        };
        Self {
            generic: Patterns::new(degrees).generic(),
            needed,
            tables: (0..SIEVED).map(table).collect(),
            lines: Default::default(),
        }
    }

    /// The torsion, degrees and groups of every generic curve.
    pub fn generic_growth(&self) -> Growth {
        self.generic.clone()
    }

    /// Whether y² = x³ + ax + b is proved to have [`Screen::generic_growth`].
    #[inline]
    pub fn is_generic(&mut self, a: i32, b: i32) -> bool {
        let is_b = 27.0 * f64::from(b).powi(2) > 4.0 * f64::from(a).powi(3).abs();
        let (fixed, running) = if is_b { (b, a) } else { (a, b) };
        let line = &mut self.lines[usize::from(fixed >= 0)];
        if line.fixed != Some((is_b, fixed)) {
            line.lay(&self.tables, is_b, fixed);
        }
        let offset = (i64::from(running) - line.start) as usize;
        let missing = match line.missing.get(offset) {
            Some(&missing) => missing,
            None => line.sieve_from(running, self.needed),
        };
        missing == 0 || has_later_witnesses(Witnesses(missing), [a, b])
    }
}

impl Line {
    #[cold]
    fn lay(&mut self, tables: &[Vec<u64>], is_b: bool, fixed: i32) {
        self.fixed = Some((is_b, fixed));
        self.missing.clear();
        self.rows.resize(SIEVED, Vec::new());
        for ((row, table), p) in self.rows.iter_mut().zip(tables).zip(small_primes()) {
            let (residue, p) = (fixed.rem_euclid(p.get() as i32) as usize, p.get() as usize);
            let (first, step) = if is_b { (residue, p) } else { (residue * p, 1) };
            row.clear();
            row.extend(table[first..].iter().step_by(step).take(p));
            while row.len() < p + BLOCK {
                row.extend_from_within(..row.len().min(p + BLOCK - row.len()));
            }
        }
    }

    /// Starts a block at this curve, and returns what that lacks.
    #[inline(never)]
    fn sieve_from(&mut self, start: i32, needed: Witnesses) -> u64 {
        let mut missing = [needed.0; BLOCK];
        for (pair, primes) in self.rows.chunks_exact(2).zip(small_primes().chunks(2)) {
            let [first, second] =
                [0, 1].map(|i| &pair[i][start.rem_euclid(primes[i].get() as i32) as usize..]);
            for ((missing, first), second) in missing.iter_mut().zip(first).zip(second) {
                *missing &= first & second;
            }
        }
        self.start = start.into();
        missing[..].clone_into(&mut self.missing);
        missing[0]
    }
}

#[cold]
fn has_later_witnesses(mut missing: Witnesses, curve: [i32; 2]) -> bool {
    (SIEVED..PRIMES).any(|index| {
        missing = missing_at(missing, index, curve);
        missing == Witnesses::NONE
    })
}

fn missing_at(wanted: Witnesses, index: usize, curve: [i32; 2]) -> Witnesses {
    let [a, b] = curve.map(|c| c.rem_euclid(small_primes()[index].get() as i32) as u64);
    Reduction::new(index, a, b).map_or(wanted, |reduction| wanted.missing_at(&reduction))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::growth::{Fields, Solver};
    use crate::sources::{Family, heights};

    #[test]
    fn the_sieve_passes_the_curves_that_have_the_witnesses_prime_by_prime() {
        // Whole lines of both kinds, and parts of long ones.
        let starts = [0, 3_000_000, 100_000_000_000, 400_000_000_000_000];
        let mut screen = Screen::new(Degrees::up_to(23).unwrap());
        for (a, b) in starts
            .into_iter()
            .flat_map(|n| heights::starting_at(n).take(20_000))
        {
            let [a, b] = [a as i32, b as i32];
            let left = |wanted, index| missing_at(wanted, index, [a, b]);
            let plain = (0..PRIMES).fold(screen.needed, left) == Witnesses::NONE;
            assert_eq!(screen.is_generic(a, b), plain, "[{a},{b}]");
        }
    }

    #[test]
    fn what_the_screen_passes_is_generic_and_it_passes_nearly_all_of_that() {
        // The least curves, some far out, and some whose only flaw is an isogeny of a large degree.
        let mut curves: Vec<(i64, i64)> = heights::starting_at(0).take(2500).collect();
        curves.extend(heights::starting_at(400_000_000_000_000).take(500));
        for level in [5, 7, 13] {
            let members = Family::x0(level).unwrap().members(3).unwrap();
            let short = members.starting_at(0).map(|(_, curve)| curve.model());
            curves.extend(short.filter_map(|m| Some((m.a.to_i32()?.into(), m.b.to_i32()?.into()))));
        }
        curves.extend([(-363, -10_406), (-1056, 13_552)]);
        for degrees in [
            Degrees::up_to(2),
            Degrees::up_to(23),
            Degrees::dividing(24),
            Degrees::up_to(48),
            Degrees::up_to(200),
        ] {
            let degrees = degrees.unwrap();
            let (mut screen, mut solver) =
                (Screen::new(degrees), Solver::new(degrees, Fields::None));
            let mut passed = 0;
            for &(a, b) in &curves {
                if screen.is_generic(a as i32, b as i32) {
                    let curve = Curve::new([0, 0, 0, a, b].map(Into::into)).unwrap();
                    assert_eq!(
                        solver.growth(&curve).unwrap(),
                        screen.generic_growth(),
                        "[{a},{b}]"
                    );
                    passed += 1;
                }
            }
            assert!(passed > curves.len() * 8 / 10, "{passed}");
        }
    }
}
