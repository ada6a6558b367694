//! The character δ at 2 and at 3, from Frobenius elements.
//!
//! The units that are 1 modulo 16, or modulo 9, are w-th powers, so this part of δ is a character modulo
//! 16 times one modulo 9. Its value is known on each unit of the order, and on each Frobenius element, where
//! δ is 1. Those strike out pairs of characters until one is left.

use std::sync::Arc;

use rug::Integer;

use super::order::{Number, Order};
use crate::curve::frobenius::Traces;
use crate::curve::model::Model;

/// x + yτ
type Residue = [i64; 2];

/// δ on the units at one prime.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub prime: Integer,
    /// Generators of the units, each with its value as a power of the order's unit.
    pub values: Vec<(Number, u32)>,
    /// The least e for which δ is trivial on the units that are 1 modulo the e-th power of the prime.
    pub conductor: u32,
}

/// What δ can be at 2 and at 3, for one order.
pub(super) struct Candidates {
    order: Order,
    characters: [Vec<Character>; 2],
}

impl Candidates {
    pub fn new(order: Order) -> Self {
        let characters = [(2, 16), (3, 9)].map(|(l, modulus)| characters(order, l, modulus));
        Self { order, characters }
    }

    /// δ at 2 and at 3. `elsewhere` gives its value at all the other primes together.
    pub fn select(&self, model: &Model, elsewhere: impl Fn(&Number) -> u32) -> [Arc<Local>; 2] {
        let (order, traces) = (self.order, Traces::new(model));
        let ([trace, _], w) = (order.polynomial(), order.units());
        let unit = (if w == 2 { [-1, 0] } else { [0, 1] }, 1);
        let reductions = traces.reductions().filter(|reduction| reduction.trace != 0);
        let mut known = [unit].into_iter().chain(reductions.map(|reduction| {
            let (p, a) = (i64::from(reduction.p.get()), i64::from(reduction.trace));
            // The image is stable under conjugation, so either root of the polynomial will do.
            let y = ((a * a - 4 * p) / order.discriminant).isqrt();
            ([(a - trace * y) / 2, y], 0)
        }));
        let [at_2, at_3] = &self.characters;
        let mut pairs = Vec::from_iter(at_2.iter().map(|first| (first, Vec::from_iter(at_3))));
        loop {
            let (x, value) = known.next().expect("there are ever more primes");
            let (rest, cells) = (
                elsewhere(&x.map(Integer::from)),
                [16, 9].map(|n| cell(x, n)),
            );
            pairs.retain_mut(|(first, seconds)| {
                let wanted = (2 * w + value - rest - u32::from(first.values[cells[0]])) % w;
                seconds.retain(|second| u32::from(second.values[cells[1]]) == wanted);
                !seconds.is_empty()
            });
            assert!(!pairs.is_empty(), "δ is no character");
            if let [(first, seconds)] = &pairs[..]
                && let [second] = seconds[..]
            {
                return [first.local.clone(), second.local.clone()];
            }
        }
    }
}

struct Character {
    /// By cell.
    values: Vec<u8>,
    local: Arc<Local>,
}

/// The characters of order dividing w, modulo a power n of ℓ. They are extended to one generator at a time.
fn characters(order: Order, l: i64, n: i64) -> Vec<Character> {
    let ([trace, norm], w) = (order.polynomial(), order.units() as usize);
    let is_unit = |[x, y]: &Residue| (x * x + trace * x * y + norm * y * y) % l != 0;
    let units = Vec::from_iter((0..n * n).map(|i| [i % n, i / n]).filter(is_unit));
    let times = |[a, b]: Residue, [c, d]: Residue| {
        [a * c - norm * b * d, a * d + b * c + trace * b * d].map(|z| z.rem_euclid(n))
    };
    let (mut listed, mut generators) = (vec![[1, 0]], Vec::new());
    let mut all = vec![vec![0; (n * n) as usize]];
    for &x in &units {
        let (size, mut power) = (listed.len(), x);
        while !listed[..size].contains(&power) {
            listed.extend(Vec::from_iter(
                listed[..size].iter().map(|&y| times(y, power)),
            ));
            power = times(power, x);
        }
        if listed.len() == size {
            continue;
        }
        generators.push(x);
        let (cells, end) = (
            Vec::from_iter(listed.iter().map(|&y| cell(y, n))),
            cell(power, n),
        );
        let extended = |(values, value): (&Vec<u8>, usize)| {
            (value * (cells.len() / size) % w == usize::from(values[end])).then_some(())?;
            let mut values = values.clone();
            for (&earlier, &later) in cells.iter().zip(&cells[size..]) {
                values[later] = (values[earlier] + value as u8) % w as u8;
            }
            Some(values)
        };
        let choices = all
            .iter()
            .flat_map(|values| (0..w).map(move |k| (values, k)));
        all = choices.filter_map(extended).collect();
    }
    let described = |values: Vec<u8>| {
        let value = |x: Residue| u32::from(values[cell(x, n)]);
        let is_trivial = |&e: &u32| {
            let is_one = |[x, y]: Residue| (x - 1) % l.pow(e) == 0 && y % l.pow(e) == 0;
            units.iter().all(|&x| value(x) == 0 || !is_one(x))
        };
        let local = Arc::new(Local {
            prime: l.into(),
            values: Vec::from_iter(generators.iter().map(|&x| (x.map(Integer::from), value(x)))),
            conductor: (0..)
                .find(is_trivial)
                .expect("it is trivial at the modulus"),
        });
        Character { values, local }
    };
    all.into_iter().map(described).collect()
}

fn cell([x, y]: Residue, n: i64) -> usize {
    (x.rem_euclid(n) * n + y.rem_euclid(n)) as usize
}
