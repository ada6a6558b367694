//! The integers of F(√d), each joined from its part in F and its part along √d.
//!
//! Their coordinates are for the basis of O, the maximal order of F, and then for each of the
//! [`Parts`] with half its trace.

use std::borrow::Cow;
use std::f64::consts::SQRT_2;
use std::rc::Rc;

use super::conjugates::{Conjugates, Shape};
use super::frame::subtract;
use super::lattice::{Lattice, rows_of};
use super::limbs::push_sum;
use super::obstacle::Attempt;
use super::order::Order;
use super::parts::Parts;
use super::table::set_bits;
use super::vector::unrolled;

pub(super) struct Joined {
    pub below: Rc<Order>,
    pub parts: Parts,
    pub above: Shape,
    /// Whether d is, at each real place of F.
    pub positive: Vec<bool>,
}

impl Joined {
    /// The coordinates in O of the part in F, which are integers or halves.
    #[inline(always)]
    fn in_base(&self, coordinates: &[f64]) -> [f64; 32] {
        let (whole, along) = coordinates.split_at(coordinates.len() / 2);
        let mut sums = [0.0; 32];
        sums[..whole.len()].copy_from_slice(whole);
        for (c, &trace) in along.iter().zip(&self.parts.traces) {
            if *c != 0.0 {
                set_bits(trace).for_each(|i| sums[i] += c / 2.0);
            }
        }
        sums
    }

    /// The coordinates must add up to less than 2⁵² in size, so that their halves add up exactly.
    pub fn element(&self, coordinates: &[f64]) -> Attempt<Conjugates> {
        let (shape, basis) = (self.below.shape(), self.below.lattice.basis()?);
        let first = &mut self.in_base(coordinates)[..shape.degree];
        let x = if first.iter().all(|&c| c as i64 as f64 == c) {
            combination(shape, first, basis)?
        } else {
            first.iter_mut().for_each(|c| *c *= 2.0);
            let mut x = shape.combination(first, basis)?;
            shape.halve(&mut x);
            Some(Cow::Owned(x))
        };
        let y = combination(shape, &coordinates[shape.degree..], &self.parts.basis)?;
        join(self.above, &self.positive, x.as_deref(), y.as_deref())
    }

    /// The lattice whose basis has these rows of coordinates, in floats alone. Each row must add up to
    /// less than [`LIGHT`](super::lattice::LIGHT) in size.
    pub fn into_lattice(self, change: Vec<f64>) -> Attempt<Lattice> {
        let (above, (rows, lengths)) = (self.above, self.in_floats(&change)?);
        let maker = move |first: usize, x: &[f64]| {
            let coordinates = &mut [0.0; 64][..above.degree];
            let rows = change[first * above.degree..].chunks(above.degree);
            for (c, row) in x.iter().zip(rows).filter(|(c, _)| **c != 0.0) {
                subtract(coordinates, -c, row);
            }
            self.element(coordinates)
        };
        Ok(Lattice::of_floats(above, rows, lengths, Rc::new(maker)))
    }

    /// The rows and the lengths of that lattice.
    fn in_floats(&self, change: &[f64]) -> Attempt<(Vec<f64>, Vec<f64>)> {
        let (lower, n) = (&self.below.lattice, self.below.shape().degree);
        let (parts, sizes) = rows_of(lower.shape, &self.parts.basis)?;
        let real = |sign: bool| (0..lower.shape.real).filter(move |&i| self.positive[i] == sign);
        let (mut rows, mut lengths) = (Vec::with_capacity(4 * n * n), Vec::with_capacity(2 * n));
        unrolled!(n in [2, 4, 6, 8], {
            for coordinates in change.chunks_exact(2 * n) {
                let (x, y, mut spread) = (&mut [0.0; 32][..n], &mut [0.0; 32][..n], 0.0);
                let first = self.in_base(coordinates);
                for k in 0..n {
                    let (a, b) = (first[k], coordinates[n + k]);
                    subtract(x, -a, &lower.rows[k * n..][..n]);
                    subtract(y, -b, &parts[k * n..][..n]);
                    spread += a.abs() * lower.lengths[k] + b.abs() * sizes[k];
                }
                // Together x and y are wrong by at most (n + 9)·2⁻⁵³ of the spread. To join them
                // multiplies that by √2, and rounds twice more.
                lengths.push(spread * (n + 12) as f64 / 6.0);
                real(true).for_each(|i| rows.extend([x[i] + y[i], x[i] - y[i]]));
                real(false).for_each(|i| rows.extend([SQRT_2 * x[i], SQRT_2 * y[i]]));
                rows.extend((lower.shape.real..n).map(|i| x[i] + y[i]));
                rows.extend((lower.shape.real..n).map(|i| x[i] - y[i]));
            }
        });
        Ok((rows, lengths))
    }
}

/// Σ coefficient·row, or `None` for 0. Most are one of the rows.
fn combination<'a>(
    shape: Shape,
    coefficients: &[f64],
    rows: &'a [Conjugates],
) -> Attempt<Option<Cow<'a, Conjugates>>> {
    let mut terms = coefficients.iter().zip(rows).filter(|(c, _)| **c != 0.0);
    Ok(match (terms.next(), terms.next()) {
        (None, _) => None,
        (Some((1.0, row)), None) => Some(Cow::Borrowed(row)),
        _ => Some(Cow::Owned(shape.combination(coefficients, rows)?)),
    })
}

/// The conjugates of x + y, for x in F and y in F·√d. Where d is negative, y is given divided by i.
pub(super) fn join(
    above: Shape,
    positive: &[bool],
    x: Option<&Conjugates>,
    y: Option<&Conjugates>,
) -> Attempt<Conjugates> {
    let width = above.width();
    let words = unrolled!(width in [6], {
        let mut words = Vec::with_capacity(above.degree * width);
        let real = |sign: bool| (0..positive.len()).filter(move |&i| positive[i] == sign);
        let [x, y] = [x, y].map(|x| x.map(Conjugates::words));
        for i in real(true) {
            push_sum(&mut words, width, [x, y], i, false);
            push_sum(&mut words, width, [x, y], i, true);
        }
        for i in real(false) {
            push_sum(&mut words, width, [x, None], i, false);
            push_sum(&mut words, width, [y, None], i, false);
        }
        for i in positive.len()..above.degree / 2 {
            push_sum(&mut words, width, [x, y], i, false);
        }
        for i in positive.len()..above.degree / 2 {
            push_sum(&mut words, width, [x, y], i, true);
        }
        words
    });
    let carry = u32::from(x.is_some() && y.is_some());
    let larger = |of: fn(&Conjugates) -> u32| x.map(of).max(y.map(of)).unwrap_or(0) + carry;
    above.bounded(words, larger(|x| x.size), larger(|x| x.noise))
}
