//! The characteristic polynomial of an algebraic integer, from its conjugates.

use rug::Integer;

use super::conjugates::{Conjugates, Shape};
use super::limbs;
use super::obstacle::Attempt;
use super::vector::unrolled;

/// Moving each root by 2 to minus this power moves no coefficient by as much as 2⁻¹⁶.
///
/// The sum of the sizes of the coefficients is at most P = ∏(1 + |root|), and an error in a root,
/// or in a product of some of the factors, grows by less than P. The margin of 2²⁴ also covers the
/// truncations below: at most 64² products, each wrong by less than 2¹⁰ units.
pub(super) fn places_needed(points: &[[f64; 2]]) -> u32 {
    let (mut places, mut product) = (24, 1.0);
    for z in points {
        product *= 1.01 + z[0].abs() + z[1].abs();
        while product >= 256.0 && product.is_finite() {
            (places, product) = (places + 4, product / 16.0);
        }
    }
    places + 8
}

/// The coefficients, constant first.
pub(super) fn characteristic(shape: Shape, x: &Conjugates) -> Attempt<Vec<Integer>> {
    let places = places_needed(&shape.points(x));
    shape.require(x, places)?;
    let fraction = places.div_ceil(64) as usize;
    Ok(unrolled!(fraction in [1, 2], with_words(shape, x, fraction)))
}

/// The product of the factors, with this many words before the point and after it.
#[inline(always)]
fn with_words(shape: Shape, x: &Conjugates, fraction: usize) -> Vec<Integer> {
    let (n, width, dropped) = (
        shape.degree,
        2 * fraction,
        shape.precision.fraction - fraction,
    );

    // Coefficients from the top, after the leading 1.
    let mut f = vec![0; n * width];
    let mut scratch = vec![0; 4 * width];
    let (re, rest) = scratch.split_at_mut(width);
    let (im, rest) = rest.split_at_mut(width);
    let (trace, norm) = rest[..2 * width].split_at_mut(width);
    let mut done = 0;
    while done < n {
        // The next factor is x - trace or x² - trace·x + norm.
        let complex = done >= shape.real;
        limbs::resize(re, &shape.value(x, done)[dropped..]);
        trace.copy_from_slice(re);
        if complex {
            limbs::resize(im, &shape.value(x, done + 1)[dropped..]);
            limbs::add(trace, re, false);
            norm.fill(0);
            limbs::add_product(norm, re, re, fraction, false);
            limbs::add_product(norm, im, im, fraction, false);
        }
        let terms = [(1, &*trace, true), (2, &*norm, false)];
        let terms = &terms[..1 + usize::from(complex)];
        for i in (0..done + terms.len()).rev() {
            let (earlier, rest) = f.split_at_mut(i * width);
            for &(back, factor, subtract) in terms {
                if i + 1 == back {
                    limbs::add(&mut rest[..width], factor, subtract);
                } else if let Some(j) = i.checked_sub(back).filter(|&j| j < done) {
                    let c = &earlier[j * width..][..width];
                    limbs::add_product(&mut rest[..width], c, factor, fraction, subtract);
                }
            }
        }
        done += terms.len();
    }
    let rounded = |c: &[u64]| limbs::to_integer(&c[fraction..]) + (c[fraction - 1] >> 63);
    let lower = f.chunks_exact(width).rev().map(rounded);
    lower.chain([1.into()]).collect()
}
