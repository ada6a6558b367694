//! The powers of exp(πi/n), to any precision.

use std::cell::RefCell;
use std::f64::consts::PI;
use std::rc::Rc;

use rug::Integer;

use super::fixed::Fixed;
use super::gaussian::Gaussian;
use crate::galois::memory::Memory;

/// The powers with more bits than this are not kept.
const KEPT_BITS: u32 = 1024;

type Powers = Rc<[Gaussian]>;

thread_local! {
    /// By n and the number of bits. They are the same for every curve.
    static KNOWN: RefCell<Memory<(u64, u32), Powers>> = RefCell::default();
}

/// exp(πik/n)·2^bits for each k < 2n, with each part within 2 of the truth.
pub(super) fn scaled<T: Fixed>(n: u64, bits: u32) -> Vec<Gaussian<T>> {
    Vec::from_iter(powers(n, bits).iter().map(|power| power.map(T::new)))
}

fn powers(n: u64, bits: u32) -> Powers {
    if let Some(known) = KNOWN.with_borrow(|known| known.get(&(n, bits))) {
        return known;
    }
    // A power k times as large has k times the error.
    let working = bits + 2 * n.ilog2() + 16;
    let root = primitive_root(n, working);
    let next = |power: &Gaussian| Some(power.times(&root, 0).shortened(working));
    let powers = std::iter::successors(Some(Gaussian::real(Integer::from(1) << working)), next);
    let shortened = powers.map(|power| power.shortened(working - bits));
    let powers = shortened.take(2 * n as usize).collect();
    match bits <= KEPT_BITS {
        true => KNOWN.with_borrow_mut(|known| known.keep((n, bits), powers)),
        false => powers,
    }
}

/// Newton's iteration z ↦ z + z(zⁿ + 1)/n from a float, until zⁿ + 1 is lost in the roundings. Then z is
/// within 64 units of a root of that, and the float is near to only one.
fn primitive_root(n: u64, bits: u32) -> Gaussian {
    let (sine, cosine) = (PI / n as f64).sin_cos();
    let [re, im] = [cosine, sine].map(|x| Integer::from((x * 2f64.powi(60)) as i64) << (bits - 60));
    let mut z = Gaussian { re, im };
    loop {
        let mut residual = (0..n.ilog2()).rev().fold(z.clone(), |power, bit| {
            let square = power.times(&power, 0).shortened(bits);
            match n >> bit & 1 {
                0 => square,
                _ => square.times(&z, 0).shortened(bits),
            }
        });
        residual.re += Integer::from(1) << bits;
        if [&residual.re, &residual.im]
            .iter()
            .all(|part| *part.as_abs() <= 16 * n)
        {
            return z;
        }
        let Gaussian { re, im } = z.times(&residual, 0).shortened(bits);
        z.add(
            &Gaussian {
                re: re / n,
                im: im / n,
            },
            [false; 2],
        );
    }
}
