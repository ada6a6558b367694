//! Elementary functions of integers that fit a word.

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The primes that divide a positive `n`, in order, with their exponents. By trial division.
pub(crate) fn factor(mut n: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    let mut p = 2;
    while p * p <= n {
        let mut exponent = 0;
        while n.is_multiple_of(p) {
            n /= p;
            exponent += 1;
        }
        if exponent > 0 {
            factors.push((p, exponent));
        }
        p += 1 + p % 2;
    }
    factors.extend((n > 1).then_some((n, 1)));
    factors
}

/// The positive divisors of a positive `n`, in order.
pub(crate) fn divisors(n: u64) -> Vec<u64> {
    let mut divisors = vec![1];
    for (p, exponent) in factor(n) {
        let multiples = |d: u64| (0..=exponent).map(move |e| d * p.pow(e));
        divisors = divisors.into_iter().flat_map(multiples).collect();
    }
    divisors.sort_unstable();
    divisors
}

/// Euler's φ.
pub(crate) fn totient(n: u64) -> u64 {
    factor(n).into_iter().fold(n, |n, (p, _)| n / p * (p - 1))
}
