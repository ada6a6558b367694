//! Values of division polynomials, modulo a prime or a power of one.

use rug::{Complete, Integer};

use crate::modular::Modulus;

pub(super) trait Ring {
    type Residue: Clone;

    fn product(&self, x: &Self::Residue, y: &Self::Residue) -> Self::Residue;

    /// The sum of the terms, each times a small integer.
    fn sum<const N: usize>(&self, terms: [(i32, &Self::Residue); N]) -> Self::Residue;
}

impl Ring for Modulus {
    type Residue = u64;

    fn product(&self, x: &u64, y: &u64) -> u64 {
        self.reduce(x * y)
    }

    fn sum<const N: usize>(&self, terms: [(i32, &u64); N]) -> u64 {
        let term = |(k, &x): (i32, &u64)| {
            u64::from(k.unsigned_abs()) * if k < 0 { self.negate(x) } else { x }
        };
        self.reduce(terms.into_iter().map(term).sum())
    }
}

/// The integers modulo this one. Residues may be negative.
impl Ring for i64 {
    type Residue = i64;

    fn product(&self, x: &i64, y: &i64) -> i64 {
        (i128::from(*x) * i128::from(*y) % i128::from(*self)) as i64
    }

    fn sum<const N: usize>(&self, terms: [(i32, &i64); N]) -> i64 {
        let term = |(k, &x): (i32, &i64)| i128::from(k) * i128::from(x);
        (terms.into_iter().map(term).sum::<i128>() % i128::from(*self)) as i64
    }
}

/// The integers modulo this one. Residues may be negative, or a few bits too long.
impl Ring for Integer {
    type Residue = Integer;

    fn product(&self, x: &Integer, y: &Integer) -> Integer {
        (x * y).complete() % self
    }

    fn sum<const N: usize>(&self, terms: [(i32, &Integer); N]) -> Integer {
        (terms.into_iter()).fold(Integer::new(), |sum, (k, x)| sum + x * k)
    }
}

/// The value at `x` of the polynomial whose roots are the abscissae of the points of
/// y² = x³ + ax + b of order exactly `order`, which is 2, 3, 4, 5, 7, 8 or 9. The roots are simple
/// modulo a good prime that does not divide the order.
pub(super) fn value<R: Ring>(ring: &R, order: u32, [a, b, x]: [&R::Residue; 3]) -> R::Residue {
    let times = |x: &R::Residue, y: &R::Residue| ring.product(x, y);
    let minus = |x: &R::Residue, y: &R::Residue| ring.sum([(1, x), (-1, y)]);
    let x2 = times(x, x);
    let cubic = || ring.sum([(1, &times(&ring.sum([(1, &x2), (1, a)]), x)), (1, b)]);
    if order == 2 {
        return cubic();
    }
    // fn is ψn for odd n, and ψn / 2y for even n. The values for 8 and 9 are f8 / f4 and f9 / f3.
    let (a2, bx) = (times(a, a), times(b, x));
    let top = times(&ring.sum([(3, &x2), (6, a)]), &x2);
    let f3 = ring.sum([(1, &top), (12, &bx), (-1, &a2)]);
    if order == 3 {
        return f3;
    }
    let top = times(&ring.sum([(1, &x2), (5, a)]), &x2);
    let top = times(&ring.sum([(1, &top), (20, &bx), (-5, &a2)]), &x2);
    let low = times(&ring.sum([(4, &bx), (1, &a2)]), a);
    let f4 = ring.sum([(2, &top), (-2, &low), (-16, &times(b, b))]);
    if order == 4 {
        return f4;
    }
    let square_of_2y = ring.sum([(4, &cubic())]);
    let weighted_f4 = times(&times(&square_of_2y, &square_of_2y), &f4);
    let f3_cubed = times(&times(&f3, &f3), &f3);
    let f5 = minus(&weighted_f4, &f3_cubed);
    if order == 5 {
        return f5;
    }
    let f4_squared = times(&f4, &f4);
    let f6_over_f3 = minus(&f5, &f4_squared);
    match order {
        7 => minus(&times(&f5, &f3_cubed), &times(&weighted_f4, &f4_squared)),
        8 => minus(&times(&f6_over_f3, &f3_cubed), &times(&f5, &f5)),
        9 => {
            let first = times(&times(&weighted_f4, &f4_squared), &f6_over_f3);
            minus(&first, &times(&times(&f5, &f5), &f5))
        }
        _ => unreachable!("no rational point has prime-power order {order}"),
    }
}
