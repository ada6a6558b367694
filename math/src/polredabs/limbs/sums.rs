//! Sums of many small multiples.

use super::words::{is_negative, mask};

/// A small multiplier, and the numbers that it multiplies, end to end.
pub struct Term<'a> {
    magnitude: u64,
    /// All ones if it is negative.
    flip: u64,
    numbers: &'a [u64],
}

impl<'a> Term<'a> {
    /// Magnitudes are below this, so that the products of 128 terms add up within two words.
    pub const LIMIT: u64 = 1 << 56;

    pub fn new(magnitude: u64, is_negative: bool, numbers: &'a [u64]) -> Self {
        Self {
            magnitude,
            flip: mask(is_negative),
            numbers,
        }
    }
}

/// The sum of the terms, for each of `count` numbers. The sums must fit their first `used` words.
pub fn sums(terms: &[Term], count: usize, width: usize, used: usize) -> Vec<u64> {
    if let [
        Term {
            magnitude: 1,
            flip: 0,
            numbers,
        },
    ] = terms
    {
        return numbers.to_vec();
    }
    // -x is its complement plus one.
    let ones = terms.iter().map(|term| term.magnitude & term.flip).sum();
    #[cfg(target_arch = "x86_64")]
    if terms.iter().map(|term| term.magnitude).sum::<u64>() >> 32 == 0
        && 3 * used > width
        && count * width >= 4
        && is_x86_feature_detected!("avx2")
    {
        // SAFETY: the processor has the feature.
        return unsafe { avx2::by_half_words(terms, ones, count, width) };
    }
    by_words(terms, ones, count, width, used)
}

/// A column is added up in registers, which spares the carries of each term.
fn by_words(terms: &[Term], ones: u64, count: usize, width: usize, used: usize) -> Vec<u64> {
    #[inline(always)]
    fn columns<const N: usize>(terms: &[Term], at: usize, carry: &mut u128, to: &mut [u64]) {
        let mut columns = [0u128; N];
        for term in terms {
            for (column, word) in columns.iter_mut().zip(&term.numbers[at..at + N]) {
                *column += u128::from(word ^ term.flip) * u128::from(term.magnitude);
            }
        }
        for (word, column) in to[at..at + N].iter_mut().zip(columns) {
            *carry += column;
            (*word, *carry) = (*carry as u64, *carry >> 64);
        }
    }
    let mut words = vec![0; count * width];
    for start in (0..count).map(|i| i * width) {
        let (mut at, end, mut carry) = (start, start + used, u128::from(ones));
        while at + 4 <= end {
            columns::<4>(terms, at, &mut carry, &mut words);
            at += 4;
        }
        match end - at {
            3 => columns::<3>(terms, at, &mut carry, &mut words),
            2 => columns::<2>(terms, at, &mut carry, &mut words),
            1 => columns::<1>(terms, at, &mut carry, &mut words),
            _ => {}
        }
        let sign = mask(is_negative(&words[..end]));
        words[end..start + width]
            .iter_mut()
            .for_each(|word| *word = sign);
    }
    words
}

/// If the magnitudes add up to less than 2³², their products with one half of each word add up
/// within a word. The processor makes four such products at a time.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::Term;

    /// The sum of each of 4N columns, as a word and what it carries to the next.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn columns<const N: usize>(terms: &[Term], at: usize) -> [[[u64; 4]; N]; 2] {
        let mut sums = [[_mm256_setzero_si256(); 2]; N];
        for term in terms {
            let times = _mm256_set1_epi64x(term.magnitude as i64);
            let flip = _mm256_set1_epi64x(term.flip as i64);
            let (numbers, _) = term.numbers[at..at + 4 * N].as_chunks::<4>();
            for ([low, high], &[a, b, c, d]) in sums.iter_mut().zip(numbers) {
                let words = _mm256_setr_epi64x(a as i64, b as i64, c as i64, d as i64);
                let words = _mm256_xor_si256(words, flip);
                *low = _mm256_add_epi64(*low, _mm256_mul_epu32(words, times));
                let upper = _mm256_srli_epi64::<32>(words);
                *high = _mm256_add_epi64(*high, _mm256_mul_epu32(upper, times));
            }
        }
        let mut found = [[[0; 4]; N]; 2];
        for (k, [low, high]) in sums.into_iter().enumerate() {
            let words = _mm256_add_epi64(low, _mm256_slli_epi64::<32>(high));
            let middle = _mm256_add_epi64(high, _mm256_srli_epi64::<32>(low));
            let both = [words, _mm256_srli_epi64::<32>(middle)];
            // SAFETY: any bits are valid as words.
            [found[0][k], found[1][k]] =
                unsafe { std::mem::transmute::<[__m256i; 2], [[u64; 4]; 2]>(both) };
        }
        found
    }

    /// Adds to each word what the one before it carries.
    #[inline(always)]
    fn carry(words: &mut [u64], carries: &[u64], mut carry: u64) {
        for (word, next) in words.iter_mut().zip(carries) {
            let (sum, overflows) = word.overflowing_add(carry);
            (*word, carry) = (sum, next + u64::from(overflows));
        }
    }

    /// There must be four words or more.
    #[target_feature(enable = "avx2")]
    pub fn by_half_words(terms: &[Term], ones: u64, count: usize, width: usize) -> Vec<u64> {
        let length = count * width;
        let mut words = Vec::with_capacity(length);
        if width == 6 && count.is_multiple_of(2) {
            while words.len() < length {
                let [mut pair, carries] = columns::<3>(terms, words.len());
                let (pair, carries) = (pair.as_flattened_mut(), carries.as_flattened());
                carry(&mut pair[..6], &carries[..6], ones);
                carry(&mut pair[6..], &carries[6..], ones);
                words.extend_from_slice(pair);
            }
            return words;
        }
        let mut carries = Vec::with_capacity(length);
        while words.len() + 16 <= length {
            let [more, next] = columns::<4>(terms, words.len());
            words.extend_from_slice(more.as_flattened());
            carries.extend_from_slice(next.as_flattened());
        }
        while words.len() < length {
            // The last four columns may overlap those before them.
            let at = words.len().min(length - 4);
            let [[more], [next]] = columns::<1>(terms, at);
            for (list, more) in [(&mut words, more), (&mut carries, next)] {
                list.truncate(at);
                list.extend_from_slice(&more);
            }
        }
        for (number, carries) in words.chunks_mut(width).zip(carries.chunks(width)) {
            carry(number, carries, ones);
        }
        words
    }
}
