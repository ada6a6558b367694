//! The power of a prime in an integer.

use rug::Integer;

use crate::arith::small::split_power;

/// Divides a nonzero `n` by the prime for as long as that is exact, and returns how often. On small
/// numbers this is many times quicker than GMP.
pub(crate) fn remove_prime(n: &mut Integer, p: &Integer) -> u32 {
    if *p == 2 {
        let exponent = n.find_one(0).unwrap_or(0);
        *n >>= exponent;
        return exponent;
    }
    match (n.as_limbs(), p.as_limbs()) {
        (&[word], &[p]) => {
            let (exponent, rest) = split_power(word, p);
            if exponent > 0 {
                *n /= word / rest;
            }
            exponent
        }
        _ if n.is_divisible(p) => n.remove_factor_mut(p),
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn it_removes_what_gmp_removes() {
        for p in [2, 3, 65_537, u64::MAX - 58].map(Integer::from) {
            for (unit, exponent) in (-9..9).flat_map(|unit| (0..70).map(move |e| (unit, e))) {
                let mut n: Integer = p.clone().pow(exponent) * (2 * unit + 1);
                let wanted = Integer::remove_factor(n.clone(), &p);
                assert_eq!((remove_prime(&mut n, &p), n), (wanted.1, wanted.0));
            }
        }
    }
}
