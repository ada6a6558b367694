//! Sizes, sums, quotients and conversions of single numbers.

use rug::Integer;
use rug::integer::Order;
use rug::ops::NegAssign;

pub fn is_negative(x: &[u64]) -> bool {
    (x[x.len() - 1] as i64) < 0
}

/// All ones if `condition` holds.
pub(super) fn mask(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

/// The magnitude is at most 2 to this power.
#[inline(always)]
pub fn size(x: &[u64]) -> u32 {
    let sign = mask(is_negative(x));
    let top = x.iter().rposition(|&word| word != sign);
    top.map_or(0, |i| 64 * i as u32 + 64 - (x[i] ^ sign).leading_zeros())
}

/// The largest size of numbers laid end to end, which is known to be at most `bound`.
pub fn largest_size(xs: &[u64], width: usize, bound: u32) -> u32 {
    for i in (0..=bound as usize / 64).rev() {
        let (mut all, mut rest) = (0, xs);
        while let Some((x, later)) = rest.split_at_checked(width) {
            (all, rest) = (all | x[i] ^ mask(is_negative(x)), later);
        }
        if all != 0 {
            return 64 * i as u32 + 64 - all.leading_zeros();
        }
    }
    0
}

/// sum ± x
#[inline(always)]
pub fn add(sum: &mut [u64], x: &[u64], subtract: bool) {
    let (flip, mut carry) = (mask(subtract), subtract);
    for (total, word) in sum.iter_mut().zip(x) {
        let (partial, first) = total.overflowing_add(word ^ flip);
        let (whole, second) = partial.overflowing_add(carry.into());
        (*total, carry) = (whole, first | second);
    }
}

/// Appends x ± y, which are the numbers at one position of two lists. A missing list is 0.
#[inline(always)]
pub fn push_sum(
    to: &mut Vec<u64>,
    width: usize,
    lists: [Option<&[u64]>; 2],
    position: usize,
    subtract: bool,
) {
    let start = to.len();
    match lists[0] {
        Some(x) => to.extend_from_slice(&x[position * width..][..width]),
        None => to.resize(start + width, 0),
    }
    if let Some(y) = lists[1] {
        add(
            &mut to[start..][..width],
            &y[position * width..][..width],
            subtract,
        );
    }
}

/// The size of a ± b, which must fit.
#[inline]
pub fn size_of_sum(a: &[u64], b: &[u64], subtract: bool) -> u32 {
    #[inline(always)]
    fn using(sum: &mut [u64], a: &[u64], b: &[u64], subtract: bool) -> u32 {
        sum.copy_from_slice(a);
        add(sum, &b[..a.len()], subtract);
        size(sum)
    }
    match a.len() {
        6 => using(&mut [0; 6], a, b, subtract),
        7 => using(&mut [0; 7], a, b, subtract),
        width @ ..16 => using(&mut [0; 16][..width], a, b, subtract),
        width => using(&mut vec![0; width], a, b, subtract),
    }
}

/// sum ± times·x
#[inline(always)]
fn add_multiple(sum: &mut [u64], x: &[u64], times: u64, subtract: bool) {
    // -x is its complement plus one.
    let flip = mask(subtract);
    let mut carry = u128::from(times & flip);
    for (total, word) in sum.iter_mut().zip(x) {
        carry += u128::from(word ^ flip) * u128::from(times) + u128::from(*total);
        (*total, carry) = (carry as u64, carry >> 64);
    }
}

/// The same for numbers laid end to end, with `times` moved up by `shift` words.
pub fn add_multiples(
    sums: &mut [u64],
    xs: &[u64],
    width: usize,
    (times, shift, subtract): (u64, usize, bool),
) {
    for (sum, x) in sums.chunks_exact_mut(width).zip(xs.chunks_exact(width)) {
        add_multiple(&mut sum[shift.min(width)..], x, times, subtract);
    }
}

/// Rounds down.
pub fn divide(x: &mut [u64], divisor: u64) {
    // The complement of a negative number is not negative, and has the complementary quotient.
    let (flip, mut rest) = (mask(is_negative(x)), 0u64);
    for word in x.iter_mut().rev() {
        let both = u128::from(rest) << 64 | u128::from(*word ^ flip);
        let quotient = (both / u128::from(divisor)) as u64;
        rest = (both as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        *word = quotient ^ flip;
    }
}

/// Rounds down.
pub fn halve(x: &mut [u64]) {
    let mut above = mask(is_negative(x));
    for word in x.iter_mut().rev() {
        (*word, above) = (*word >> 1 | above << 63, *word);
    }
}

/// Copies `x` into a number of another width, in which it must fit.
pub fn resize(target: &mut [u64], x: &[u64]) {
    let sign = mask(is_negative(x));
    for (i, word) in target.iter_mut().enumerate() {
        *word = x.get(i).copied().unwrap_or(sign);
    }
}

/// x·2^(-64·fraction), with a relative error below 2⁻⁵¹ and an absolute one of a unit.
#[inline(always)]
pub fn float(x: &[u64], fraction: usize) -> f64 {
    let sign = mask(is_negative(x));
    let Some(top) = x.iter().rposition(|&word| word != sign) else {
        return 0.0;
    };
    let (high, low) = (x[top] ^ sign, x[top.saturating_sub(1)] ^ sign);
    let zeros = high.leading_zeros();
    let both = u128::from(high) << 64 | u128::from(low & mask(top > 0));
    let leading = (both << zeros >> 65) as i64;
    let exponent = 64 * (top as i64 - fraction as i64) + 1 - i64::from(zeros);
    let scale = ((exponent + 1023).clamp(0, 2047) as u64) << 52;
    leading as f64 * f64::from_bits(scale | sign << 63)
}

/// The same, but faster, and with an absolute error of up to 2⁻⁵³.
#[inline(always)]
pub fn coarse_float(x: &[u64], fraction: usize) -> f64 {
    let whole = x[fraction] as i64;
    match x[fraction + 1..]
        .iter()
        .all(|&word| word == mask(whole < 0))
    {
        true => whole as f64 + (x[fraction - 1] >> 1) as i64 as f64 * 2f64.powi(-63),
        false => large_float(x, fraction),
    }
}

#[cold]
fn large_float(x: &[u64], fraction: usize) -> f64 {
    float(x, fraction)
}

/// Sets `n` to the absolute value, and returns whether `x` is negative.
pub fn assign_magnitude(n: &mut Integer, x: &[u64]) -> bool {
    n.assign_digits(x, Order::Lsf);
    if is_negative(x) {
        n.neg_assign();
        n.keep_bits_mut(64 * x.len() as u32);
    }
    is_negative(x)
}

pub fn to_integer(x: &[u64]) -> Integer {
    if size(x) < 63 {
        return Integer::from(x[0] as i64);
    }
    let mut n = Integer::from_digits(x, Order::Lsf);
    if is_negative(x) {
        n.keep_signed_bits_mut(64 * x.len() as u32);
    }
    n
}

/// sum + n
pub fn add_integer(sum: &mut [u64], n: &Integer) {
    let (flip, words) = (mask(n.is_negative()), n.as_limbs());
    let mut carry = u128::from(n.is_negative());
    for (i, total) in sum.iter_mut().enumerate() {
        carry += u128::from(*total) + u128::from(words.get(i).unwrap_or(&0) ^ flip);
        (*total, carry) = (carry as u64, carry >> 64);
    }
}
