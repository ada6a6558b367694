//! The class numbers of all the orders for one n together, exactly, in time O(n) and space O(√n).

use rug::Integer;

use super::{Order, conductors};
use crate::small::factor;

/// The sum of the class numbers of `orders`.
pub(super) fn classes(n: u64, orders: &[Order]) -> u64 {
    if orders.is_empty() {
        return 0;
    }
    let forms = forms_by_trace(n);
    let class_number = |order: &Order| {
        // The forms of discriminant t² - 4n are the multiples of the primitive forms of the orders
        // that contain λ, whose class numbers are known multiples of the field's.
        let element = order.elements[0];
        let whole = 4 * n - element.trace.pow(2);
        let conductors = conductors(whole);
        let largest = conductors[conductors.len() - 1];
        let ratio = |f: u64| class_number_ratio(whole / largest.pow(2), largest / f);
        let all: u64 = conductors.iter().map(|&f| ratio(f)).sum();
        u64::from(forms[element.trace as usize]) / all * ratio(element.index)
    };
    orders.iter().map(class_number).sum()
}

/// h(-f²·size) / h(-size) for a fundamental discriminant (Cox, "Primes of the form x² + ny²", 7.24).
fn class_number_ratio(size: u64, f: u64) -> u64 {
    let local = |(p, exponent): (u64, u32)| {
        let symbol = (-Integer::from(size)).kronecker(&p.into());
        p.pow(exponent - 1) * p.wrapping_add_signed((-symbol).into())
    };
    let units = match size {
        3 if f > 1 => 3,
        4 if f > 1 => 2,
        _ => 1,
    };
    factor(f).into_iter().map(local).product::<u64>() / units
}

/// For each t ≥ 0 with t² < 4n, the number of reduced forms (a, b, c) of discriminant t² - 4n,
/// primitive or not.
///
/// For one a, such a form is a b in (-a, a] with b² ≡ t² - 4n modulo 4a and c ≥ a. So a table of
/// the b by their squares serves every t. As t rises c falls, and the smallest |b| leave the table.
fn forms_by_trace(n: u64) -> Vec<u32> {
    let mut forms = vec![0; (4 * n - 1).isqrt() as usize + 1];
    let mut table: Vec<u16> = Vec::new();
    for a in 1..=(4 * n / 3).isqrt() {
        let modulus = 4 * a;
        table.clear();
        table.resize(modulus as usize, 0);
        let signs = |b: u64| if b == 0 || b == a { 1 } else { 2 };
        for (b, square) in (0..=a).zip(squares(0, modulus)) {
            table[square] += signs(b);
        }
        let mut residues = squares(modulus - 4 * n % modulus, modulus);
        let traces = (4 * n - 3 * a * a).isqrt() as usize + 1;
        // While t² < 4n - 4a², every b has c > a.
        let inner = (4 * n).checked_sub(4 * a * a + 1);
        let inner = inner.map_or(0, |bound| bound.isqrt() as usize + 1);
        for (count, residue) in forms[..inner].iter_mut().zip(&mut residues) {
            *count += u32::from(table[residue]);
        }
        let mut leaving = (0..=a).zip(squares(0, modulus)).peekable();
        for (t, residue) in (inner..traces).zip(residues) {
            // c = a for this b², and then only b ≥ 0 is reduced.
            let least = (t * t) as u64 + 4 * a * a - 4 * n;
            while let Some((b, square)) = leaving.next_if(|(b, _)| b * b <= least) {
                table[square] -= signs(b);
                forms[t] += u32::from(b * b == least);
            }
            forms[t] += u32::from(table[residue]);
        }
    }
    forms
}

/// start + k² for k = 0, 1, …, modulo `modulus`, for `start` ≤ `modulus`.
fn squares(start: u64, modulus: u64) -> impl Iterator<Item = usize> {
    let reduce = move |x: u64| x.min(x.wrapping_sub(modulus));
    let (mut value, mut step) = (reduce(start), 1);
    std::iter::repeat_with(move || {
        let current = value;
        (value, step) = (reduce(value + step), reduce(step + 2));
        current as usize
    })
}
