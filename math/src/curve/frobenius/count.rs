//! The trace of Frobenius of one curve over F_p: a_p = -Σ χ(x³ + ax + b), for the quadratic
//! character χ.

use crate::arith::modular::Modulus;

/// a_p of y² = x³ + ax + b at any p > 3. The cubic is stepped through by its differences.
pub(super) fn counted_trace(prime: &Modulus, a: u64, b: u64) -> i32 {
    let p = prime.get();
    let add = |x: u32, y: u32| (x + y).min((x + y).wrapping_sub(p));
    let mut character = vec![-1i8; p as usize];
    character[0] = 0;
    let mut square = 0;
    for root in 0..p / 2 {
        square = add(square, 2 * root + 1);
        character[square as usize] = 1;
    }
    let (six, mut sum) = (6 % p, 0);
    let (mut value, mut first, mut second) = (b as u32, add(a as u32, 1), six);
    for _ in 0..p {
        sum -= i32::from(character[value as usize]);
        (value, first, second) = (add(value, first), add(first, second), add(second, six));
    }
    sum
}
