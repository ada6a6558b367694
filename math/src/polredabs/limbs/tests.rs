//! Arithmetic in a fixed width, against GMP.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use rug::Integer;
use rug::ops::DivRounding;

use super::*;

/// Words that make long carries, and others.
fn words(width: usize) -> impl Strategy<Value = Vec<u64>> {
    let word = prop_oneof![Just(0), Just(u64::MAX), Just(1 << 63), any::<u64>()];
    prop::collection::vec(word, width)
}

fn cases() -> impl Strategy<Value = (usize, [Vec<u64>; 3])> {
    prop_oneof![9 => 2..9usize, 1 => 30..34usize]
        .prop_flat_map(|width| (1..width, [words(width), words(width), words(width)]))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    /// The multipliers add up to either side of 2³², where the method changes.
    #[test]
    fn sums_agree_with_gmp(
        (width, rows) in (2..9usize, 1..7usize).prop_flat_map(|(width, count)| {
            let (quarter, most) = (1i64 << 30, 1i64 << 55);
            let times = prop_oneof![-2..=2i64, quarter - 2..=quarter, -quarter..0, -most..most];
            (Just(width), prop::collection::vec((times, words(width * count)), 1..6))
        }),
        spare in 0..3usize,
    ) {
        // The numbers are cut down, so that their sums fit the words that are used.
        let (used, mut rows) = (width.saturating_sub(spare).max(2), rows);
        for number in rows.iter_mut().flat_map(|(_, row)| row.chunks_mut(width)) {
            let low = number[..used - 1].to_vec();
            resize(number, &low);
        }
        let terms = Vec::from_iter(rows.iter().map(|(c, row)| Term::new(c.unsigned_abs(), *c < 0, row)));
        let found = sums(&terms, rows[0].1.len() / width, width, used);
        prop_assert_eq!(found.len(), rows[0].1.len());
        for (i, sum) in found.chunks(width).enumerate() {
            let terms = rows.iter().map(|(c, row)| to_integer(&row[i * width..][..width]) * c);
            prop_assert_eq!(to_integer(sum), terms.sum::<Integer>());
        }
    }

    #[test]
    fn words_agree_with_gmp((fraction, [c, a, b]) in cases(), subtract: bool) {
        let (width, sign) = (a.len(), if subtract { -1 } else { 1 });
        let [x, y, z] = [&a, &b, &c].map(|words| to_integer(words));
        let error = |words: &[u64], exact: Integer| {
            (to_integer(words) - exact).keep_signed_bits(64 * width as u32).abs()
        };
        let mut sum = c.clone();
        add_product(&mut sum, &a, &b, fraction, subtract);
        let product = (x.clone() * &y) >> (64 * fraction as u32);
        prop_assert!(error(&sum, product * sign + &z) <= fraction);

        let mut sum = c.clone();
        add_multiples(&mut sum, &a, width, (b[0], fraction - 1, subtract));
        add_integer(&mut sum, &y);
        let multiple = (x.clone() * b[0]) << (64 * (fraction as u32 - 1));
        prop_assert_eq!(error(&sum, multiple * sign + &z + &y), 0);

        let mut magnitude = Integer::new();
        prop_assert_eq!(assign_magnitude(&mut magnitude, &a), x.is_negative());
        prop_assert_eq!(magnitude, x.clone().abs());

        let mut quotient = a.clone();
        divide(&mut quotient, b[0] | 1);
        prop_assert_eq!(to_integer(&quotient), x.clone().div_floor(b[0] | 1));

        prop_assert!(x.clone().abs() <= Integer::from(1) << size(&a));
        if width < 9 {
            let scaled = x.to_f64() / 2f64.powi(64 * fraction as i32);
            let wrong = (coarse_float(&a, fraction) - scaled).abs();
            prop_assert!(wrong <= (6.0 * scaled.abs() + 2.0) * 2f64.powi(-53));
            let exact = x.to_f64();
            prop_assert!((float(&a, 0) - exact).abs() <= exact.abs() * 2f64.powi(-51) + 1.0);
        }
    }
}
