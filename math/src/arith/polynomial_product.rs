//! Products of polynomials over Z: long ones by Kronecker's substitution, as one product of integers.

use rug::{Complete, Integer};

use crate::arith::integer::zeros;

/// From this many terms in both factors, packing pays.
const PACKED: usize = 12;

/// The product of two polynomials, given constant first.
pub(crate) fn product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let shorter = f.len().min(g.len());
    if shorter < PACKED {
        return schoolbook(f, g);
    }
    let bits = |h: &[Integer]| h.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let slot = (bits(f) + bits(g) + shorter.ilog2() + 2) as usize;
    let mut result = Vec::new();
    let packed = pack(f, slot) * pack(g, slot);
    unpack(packed, f.len() + g.len() - 1, slot, &mut result);
    result
}

fn schoolbook(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let mut result = zeros((f.len() + g.len()).saturating_sub(1));
    for (i, c) in f.iter().enumerate() {
        (result[i..].iter_mut().zip(g)).for_each(|(sum, d)| *sum += c * d);
    }
    result
}

/// The value at 2^slot.
fn pack(f: &[Integer], slot: usize) -> Integer {
    if let [c] = f {
        return c.clone();
    }
    let (low, high) = f.split_at(f.len() / 2);
    (pack(high, slot) << (low.len() * slot)) + pack(low, slot)
}

/// Appends the `count` signed digits of `value` to the base 2^slot.
fn unpack(value: Integer, count: usize, slot: usize, digits: &mut Vec<Integer>) {
    if count == 1 {
        return digits.push(value);
    }
    let split = count / 2 * slot;
    let high = (((&value >> (split - 1)).complete()) + 1u32) >> 1u32;
    let low = value - (&high << split).complete();
    unpack(low, count / 2, slot, digits);
    unpack(high, count - count / 2, slot, digits);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_agrees_with_the_schoolbook_product() {
        for length in PACKED..40 {
            let term = |i: usize| Integer::from(Integer::i_pow_u(-7, (i * length % 53) as u32));
            let f: Vec<Integer> = (0..length).map(term).collect();
            let g: Vec<Integer> = (3..20).map(|i| term(i) * (i % 3)).collect();
            assert_eq!(product(&f, &g), schoolbook(&f, &g));
            let extreme = vec![Integer::from(-255); length];
            assert_eq!(product(&extreme, &extreme), schoolbook(&extreme, &extreme));
        }
    }
}
