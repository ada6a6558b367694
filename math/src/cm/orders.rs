//! Every imaginary quadratic order of class number up to 100.
//!
//! The reduced forms of all discriminants down to Watkins' bound are counted at once, which gives
//! the maximal orders. The class number formula gives the others.

use std::sync::LazyLock;

use super::{CmError, Discriminant};
use crate::small::factor;

/// The largest class number for which all orders are known.
pub const MAX_CLASS_NUMBER: u32 = 100;

/// No imaginary quadratic field of class number up to 100 has a larger |D|: Watkins, *Class numbers
/// of imaginary quadratic fields*.
const WATKINS_BOUND: usize = 2_383_747;

/// An imaginary quadratic order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Order {
    /// Its discriminant.
    pub discriminant: Discriminant,
    /// Its class number.
    pub class_number: u32,
}

/// The orders of class number up to `max_class_number`, by class number and then by |D|.
pub fn orders(max_class_number: u32) -> Result<&'static [Order], CmError> {
    if max_class_number > MAX_CLASS_NUMBER {
        return Err(CmError::TooLarge(format!(
            "the orders of class number {max_class_number} are not known; the limit is \
             {MAX_CLASS_NUMBER} (Watkins)"
        )));
    }
    Ok(&ALL[..ALL.partition_point(|order| order.class_number <= max_class_number)])
}

/// The orders of one class number, which is at most 100.
pub(super) fn with_class_number(h: u32) -> &'static [Order] {
    let start = |h: u32| ALL.partition_point(|order| order.class_number < h);
    &ALL[start(h)..start(h + 1)]
}

static ALL: LazyLock<Vec<Order>> = LazyLock::new(|| {
    let counts = form_counts(WATKINS_BOUND);
    let mut all = Vec::new();
    for (size, &count) in counts.iter().enumerate() {
        if (1..=MAX_CLASS_NUMBER).contains(&u32::from(count)) && is_fundamental(size as u64) {
            all.extend(suborders(Discriminant(-(size as i64)), count.into()));
        }
    }
    all.sort_unstable_by_key(|order| (order.class_number, -order.discriminant.get()));
    all
});

/// For each n up to `last`, the number of reduced forms of discriminant -n, or 255 if that is less.
fn form_counts(last: usize) -> Vec<u8> {
    let mut counts = vec![0u8; last + 1];
    for a in 1..=(last / 3).isqrt() {
        // Once n > 4a², every b in (-a, a] with 4a | n + b² gives a form, so the counts are periodic.
        let (period, start) = (4 * a, 4 * a * a + 1);
        let mut pattern = vec![0u8; period];
        for b in 0..=a {
            let signs = if b == 0 || b == a { 1 } else { 2 };
            pattern[period - 1 - b * b % period] += signs;
            let below = (4 * a * a - b * b..start.min(last + 1)).step_by(period);
            for (c, n) in (a..).zip(below) {
                counts[n] = counts[n].saturating_add(if c == a { 1 } else { signs });
            }
        }
        for chunk in counts[start.min(last + 1)..].chunks_mut(period) {
            (chunk.iter_mut().zip(&pattern)).for_each(|(n, more)| *n = n.saturating_add(*more));
        }
    }
    counts
}

fn is_fundamental(size: u64) -> bool {
    let odd_part_is_squarefree = || factor(size).iter().all(|&(p, e)| p == 2 || e == 1);
    (size % 4 == 3 || size % 16 == 4 || size % 16 == 8) && odd_part_is_squarefree()
}

/// The orders of small class number in one field: h(f²D) = h(D)·f·∏(1 - (D/p)/p) / [O_K^× : O^×].
fn suborders(field: Discriminant, h: u32) -> impl Iterator<Item = Order> {
    let unit_index = field.units() / 2;
    // The product is at least φ(f), which exceeds f/5 for every f below 30030, and is far above
    // 300 from there on.
    (1..=5 * i64::from(unit_index * MAX_CLASS_NUMBER / h)).filter_map(move |f| {
        let local = |product: i64, (p, _)| product / p as i64 * (p as i64 - field.symbol(p));
        let product = factor(f as u64).into_iter().fold(f, local) as u32;
        let class_number = if f == 1 { h } else { h * product / unit_index };
        (class_number <= MAX_CLASS_NUMBER).then_some(Order {
            discriminant: Discriminant(field.get() * f * f),
            class_number,
        })
    })
}
