//! Each quick kind of vectors against plain residues in GMP.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rug::Integer;

use super::{Plain, Vectors, with_vectors};
use crate::polredabs::ring::{Large, ResidueRing};
use crate::polredabs::word::Word;

/// The coordinates of some vectors.
fn lifted<V: Vectors<Word>>(vectors: &V, space: &[V::Entry]) -> Vec<Integer> {
    let coordinates = space.chunks(vectors.stride()).flat_map(|x| vectors.lift(x));
    coordinates.map(Integer::from).collect()
}

fn compare<V: Vectors<Word>>(vectors: &V, p: i64, n: usize, [x, y]: [&[i64]; 2]) {
    let field = Large(p.into());
    let plain = Plain::new(&field, n);
    let exact = |x: &[i64]| plain.reduce(&Vec::from_iter(x.iter().map(Word::lift)));
    let (space, matrix) = (vectors.reduce(x), vectors.reduce(y));

    let images = lifted(vectors, &vectors.images(&space, &matrix, vectors.stride()));
    let wanted = plain.images(&exact(x), &exact(y), n);
    assert_eq!(images.len(), wanted.len());
    for (image, wanted) in images.iter().zip(&wanted) {
        assert!(image.is_congruent(wanted, field.modulus()) && image.clone().abs() < p);
    }

    let kernel = lifted(vectors, &vectors.kernel(&vectors.identity(), &matrix));
    let wanted = plain.kernel(&plain.identity(), &exact(y));
    assert_eq!(kernel.len(), wanted.len());
    assert!(
        plain
            .images(&kernel, &exact(y), n)
            .iter()
            .all(Integer::is_zero)
    );
    assert!(plain.kernel(&kernel, &kernel).is_empty());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: crate::cases(3000), rng_seed: RngSeed::Fixed(7), failure_persistence: None,
        ..Default::default()
    })]

    /// The primes are at the ends of each kind's range. Half the prime is the largest reduced entry.
    #[test]
    fn images_and_kernels_agree_with_gmp(
        p in prop::sample::select(vec![2, 3, 7, 65_537, 8_388_593, 8_388_617, (1i64 << 31) - 1]),
        n in prop_oneof![60 => 1..14usize, 1 => Just(27), 1 => Just(48)],
        seed: u64,
    ) {
        let mut random = fastrand::Rng::with_seed(seed);
        let kinds = random.usize(2..=6);
        let entry = |_| [p / 2, 0, 0, 1, -1, random.i64(..) >> 4][random.usize(..kinds)];
        let entries = Vec::from_iter((0..2 * n * n).map(entry));
        let field = Word::from_word(p).unwrap();
        with_vectors!(&field, n, |vectors| compare(&vectors, p, n, entries.split_at(n * n).into()));
    }
}
