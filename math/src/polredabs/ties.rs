//! From the shortest generators to one polynomial, by PARI's rules.
//!
//! Coefficients are ordered by size, and of ±c the negative comes first. Polynomials are ordered by
//! the first coefficient from the top that differs. Of f(x) and ±f(-x), only the earlier is
//! considered. The least |discriminant| wins, and then the earliest polynomial.
//! (`ZX_canon_neg`, `findmindisc` and `cmpii_polred` in PARI's base1.c.)

use rug::Integer;

use super::automorphisms::{Automorphism, Group};
use super::characteristic::characteristic;
use super::conjugates::{Conjugates, Shape};
use super::distances::radius;
use super::limbs;
use super::obstacle::{Attempt, Obstacle, collect_all};
use super::subfield::{SEPARATION, Subfield};
use crate::arith::polynomial::negate_roots;

/// Two norms are a tie when they agree to all the places known, which are at least this many. PARI
/// too takes norms to be equal when it cannot tell them apart.
const PLACES_FOR_TIES: u32 = 128;

/// The generators of least norm; and if there are others, a number of leading bits beyond which none
/// of their norms agrees with that.
pub(super) fn of_least_norm(
    shape: Shape,
    generators: &[Conjugates],
) -> Attempt<(Vec<Conjugates>, Option<u32>)> {
    if let [only] = generators {
        return Ok((vec![only.clone()], None));
    }
    // Each of at most 2⁷ squares is wrong by less than 2^(size + noise + 2).
    let errors = generators
        .iter()
        .map(|x| x.size.max(x.noise) + x.noise + 10);
    let error = errors.fold(0, u32::max);
    if error + PLACES_FOR_TIES > 2 * shape.bits() {
        return Err(Obstacle::Precision);
    }
    let mut value = Integer::new();
    let norm = |x: &Conjugates| {
        let mut sum = Integer::with_capacity(128 * shape.width());
        for i in (0..shape.degree).rev() {
            limbs::assign_magnitude(&mut value, shape.value(x, i));
            sum += value.square_ref();
            // A complex place counts twice.
            if i == shape.real {
                sum <<= 1;
            }
        }
        sum
    };
    let norms: Vec<Integer> = generators.iter().map(norm).collect();
    let least = norms.iter().min().cloned().unwrap_or_default();
    let (mut shortest, mut agreement) = (Vec::new(), None);
    for (x, norm) in generators.iter().zip(norms) {
        match (norm - &least).significant_bits() {
            excess if excess <= error => shortest.push(x.clone()),
            excess => {
                agreement =
                    agreement.max(Some((least.significant_bits() + 1).saturating_sub(excess)))
            }
        }
    }
    Ok((shortest, agreement))
}

/// A polynomial, and a root of it in the field.
pub(super) type WithRoot = (Vec<Integer>, Conjugates);

/// The best polynomial of some generators with one norm. `group` holds automorphisms of the field.
pub(super) fn choose(
    shape: Shape,
    mut generators: Vec<Conjugates>,
    group: &Group,
) -> Attempt<WithRoot> {
    if generators.len() > 1 {
        // Logarithms set aside the discriminants that are clearly larger.
        let sizes = collect_all(generators.iter().map(|x| log_discriminant(shape, x)))?;
        let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
        let mut sizes = sizes.into_iter();
        generators.retain(|_| sizes.next().is_some_and(|size| size <= least + 1e-4));
    }
    let polynomials = generators
        .into_iter()
        .map(|x| with_canonical_sign(shape, x));
    let mut polynomials = polynomials.collect::<Attempt<Vec<_>>>()?;
    polynomials.sort_by(|(f, _), (g, _)| {
        let order = |(a, b): (&Integer, &Integer)| a.cmp_abs(b).then_with(|| a.cmp(b));
        let mut orders = f.iter().zip(g).rev().map(order);
        orders
            .find(|order| order.is_ne())
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    polynomials.dedup_by(|(f, _), (g, _)| f == g);
    // A later polynomial that is known to have the same discriminant cannot win.
    let mut next = 1;
    while next < polynomials.len() {
        let mut later = polynomials.split_off(next);
        let (f, x) = &polynomials[next - 1];
        let turned = with_roots_turned(f);
        later.retain(|(g, y)| {
            let is_like = |map| is_sum_and_difference(shape, x, y, map).unwrap_or(false);
            turned.as_ref() != Some(g) && !group.members().iter().any(is_like)
        });
        polynomials.extend(later);
        next += 1;
    }
    let mut best = 0;
    if polynomials.len() > 1 {
        let exact = polynomials
            .iter()
            .map(|(f, _)| Ok(ecgrid_pari::discriminant(f)?.abs()));
        let exact = exact.collect::<Attempt<Vec<_>>>()?;
        best = (0..exact.len()).min_by_key(|&i| &exact[i]).unwrap_or(0);
    }
    Ok(polynomials.swap_remove(best))
}

/// For an even polynomial, that of i times its roots.
fn with_roots_turned(f: &[Integer]) -> Option<Vec<Integer>> {
    f.iter().skip(1).step_by(2).all(Integer::is_zero).then(|| {
        let mut turned = f.to_vec();
        let changing = turned.iter_mut().rev().skip(2).step_by(4);
        changing.for_each(|c| *c *= -1);
        turned
    })
}

/// Whether the generator x and the image of y are a + b and a - b, where the degrees of a and b multiply
/// to that of the field. Each conjugate of a then goes with each of b, so x and y have the same
/// differences of conjugates, and the same discriminant.
fn is_sum_and_difference(
    shape: Shape,
    x: &Conjugates,
    y: &Conjugates,
    map: &Automorphism,
) -> Attempt<bool> {
    let image = map.apply(shape, y)?;
    let index = |sign: f64| -> Attempt<usize> {
        let twice = shape.combination(&[1.0, sign], [x, &image])?;
        Ok(Subfield::generated_by(shape, &twice)?.map_or(1, |subfield| subfield.index))
    };
    Ok(index(1.0)? * index(-1.0)? == shape.degree)
}

/// Half the binary logarithm, to within 10⁻⁵: it is a sum of at most 2¹¹ terms that are right to
/// 2⁻²⁸. The floats are right to 2⁻⁴⁹ of the radius, and closer conjugates must be 2⁶⁴ times further
/// apart than their error.
fn log_discriminant(shape: Shape, x: &Conjugates) -> Attempt<f64> {
    let points = shape.points(x);
    let radius = radius(&points);
    let mut sum = 0.0;
    for (i, a) in points.iter().enumerate() {
        // Each factor is between 2⁻³⁴ and 4, so that sixteen of them fit a float.
        for (first, some) in (0..).step_by(16).zip(points[..i].chunks(16)) {
            let mut product = 1f64;
            for (j, b) in (first..).zip(some) {
                let square = ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)) / (radius * radius);
                match square > 2f64.powi(-34) {
                    true => product *= square,
                    false
                        if shape.size_of_difference((x, i), (x, j), false)
                            <= x.noise + SEPARATION =>
                    {
                        return Err(Obstacle::Precision);
                    }
                    false => sum += shape.log_distance(x, i, j) - radius.log2(),
                }
            }
            sum += product.log2() / 2.0;
        }
    }
    Ok(sum + (shape.degree * (shape.degree - 1) / 2) as f64 * radius.log2())
}

/// The earlier of the polynomials of x and of -x.
pub(super) fn with_canonical_sign(shape: Shape, mut x: Conjugates) -> Attempt<WithRoot> {
    let mut f = characteristic(shape, &x)?;
    let mut changing = f.iter().rev().skip(1).step_by(2);
    if changing
        .find(|c| !c.is_zero())
        .is_some_and(Integer::is_positive)
    {
        negate_roots(&mut f);
        x = shape.combination(&[-1.0], [&x])?;
    }
    Ok((f, x))
}
