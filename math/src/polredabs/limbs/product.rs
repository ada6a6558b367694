//! Products in fixed point.

use super::words::{add, is_negative, mask};
use crate::polredabs::vector::unrolled;

/// sum ± a·b, for numbers with `fraction` words after the point. Columns of the product that lie
/// two or more words below the last place are dropped, so the error is at most `fraction` + 1 units.
#[inline(always)]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], fraction: usize, subtract: bool) {
    match (sum.len(), fraction) {
        (2, 1) => add_short_product::<2, 1>(sum, a, b, subtract),
        (4, 2) => add_short_product::<4, 2>(sum, a, b, subtract),
        (6, 4) => add_short_product::<6, 4>(sum, a, b, subtract),
        _ => add_long_product(sum, a, b, fraction, subtract),
    }
}

fn add_long_product(sum: &mut [u64], a: &[u64], b: &[u64], fraction: usize, subtract: bool) {
    match (sum.len(), fraction) {
        (6, 3) => add_short_product::<6, 3>(sum, a, b, subtract),
        (7, 5) => add_short_product::<7, 5>(sum, a, b, subtract),
        (width, _) => {
            let scratch = match width {
                ..32 => &mut [0; 32][..=width],
                _ => &mut vec![0; width + 1][..],
            };
            (0..width).for_each(|i| add_row(scratch, a[i], &b[..width], i, fraction));
            add_signed(sum, [a, b], scratch, fraction, subtract);
        }
    }
}

/// The products of numbers that are laid end to end: `real` real ones, and then pairs of a real and
/// an imaginary part. Each part is a sum of at most two results of [`add_product`].
pub fn products(a: &[u64], b: &[u64], real: usize, width: usize, fraction: usize) -> Vec<u64> {
    unrolled!(width in [6], {
        let (mut words, mut at) = (vec![0; a.len()], 0);
        while at < a.len() {
            // The positions of the result and of its factors, and whether it is subtracted.
            let (re, im) = (at, at + width);
            let terms = [(re, re, re, false), (re, im, im, true), (im, re, im, false), (im, im, re, false)];
            let is_real = at < real * width;
            for &(target, i, j, subtract) in &terms[..if is_real { 1 } else { 4 }] {
                let (a, b) = (&a[i..][..width], &b[j..][..width]);
                // The imaginary parts of elements of a real subfield are 0.
                if a.iter().any(|&word| word != 0) && b.iter().any(|&word| word != 0) {
                    add_product(&mut words[target..][..width], a, b, fraction, subtract);
                }
            }
            at += if is_real { width } else { 2 * width };
        }
        words
    })
}

/// The rows are written out, so that every loop has a constant length.
#[inline(always)]
fn add_short_product<const WIDTH: usize, const FRACTION: usize>(
    sum: &mut [u64],
    a: &[u64],
    b: &[u64],
    subtract: bool,
) {
    let (a, b, scratch) = (&a[..WIDTH], &b[..WIDTH], &mut [0; 8][..=WIDTH]);
    macro_rules! rows {
        ($($i:literal)*) => {$(
            if $i < WIDTH {
                add_row(scratch, a[$i], b, $i, FRACTION);
            }
        )*};
    }
    rows!(0 1 2 3 4 5 6);
    add_signed(&mut sum[..WIDTH], [a, b], scratch, FRACTION, subtract);
}

/// Adds word i of one factor times the other. `scratch[c]` is column c + `fraction` - 1.
#[inline(always)]
fn add_row(scratch: &mut [u64], word: u64, b: &[u64], i: usize, fraction: usize) {
    let (first, end) = (
        (fraction - 1).saturating_sub(i),
        b.len().min(b.len() + fraction - i),
    );
    let (mut carry, columns) = (0u128, &mut scratch[i + first + 1 - fraction..]);
    for (total, other) in columns.iter_mut().zip(&b[first..end]) {
        carry += u128::from(word) * u128::from(*other) + u128::from(*total);
        (*total, carry) = (carry as u64, carry >> 64);
    }
    if let Some(next) = columns.get_mut(end - first) {
        *next = carry as u64;
    }
}

/// Finishes a product. The words were taken as unsigned, which added 2^width to a negative factor.
#[inline(always)]
fn add_signed(
    sum: &mut [u64],
    [a, b]: [&[u64]; 2],
    scratch: &mut [u64],
    fraction: usize,
    subtract: bool,
) {
    let high = &mut scratch[sum.len() + 1 - fraction..];
    for (x, y) in [(a, b), (b, a)] {
        let (keep, mut borrow) = (mask(is_negative(x)), false);
        for (total, word) in high.iter_mut().zip(y) {
            let (partial, first) = total.overflowing_sub(word & keep);
            let (whole, second) = partial.overflowing_sub(borrow.into());
            (*total, borrow) = (whole, first | second);
        }
    }
    add(sum, &scratch[1..], subtract);
}
