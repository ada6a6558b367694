//! LLL reduction on a triangular matrix of floats, with the exact rows brought up to date only when
//! the floats have lost their accuracy. Every change to the exact rows is unimodular, so rounding
//! can spoil the quality of the basis but never the lattice.

use super::conjugates::{Conjugates, Shape, log2_above};
use super::frame::dot;
use super::lattice::Lattice;
use super::obstacle::{Attempt, Obstacle};
use super::triangle::{Stop, Triangle};

const MOST_STAGES: usize = 10_000;

/// A reduced basis of the lattice that `rows` span. `tags` are the values on the basis of a
/// homomorphism to F₂⁶⁴, before and after; there may be none.
pub(super) fn reduce(shape: Shape, rows: Vec<Conjugates>, tags: &mut [u64]) -> Attempt<Lattice> {
    let n = shape.degree;
    let noise = rows.iter().fold(0, |noise, row| row.noise.max(noise)) + log2_above(n as u64);
    let mut lattice = Lattice::new(shape, rows)?;
    // The rows in terms of the first ones: this bounds the error far better than its stages do.
    let mut total: Option<Vec<Conjugates>> = None;
    for _ in 0..MOST_STAGES {
        let mut triangle = Triangle::new(&lattice);
        let stop = triangle.reduce(1, n);
        let finished = stop.is_ok() && triangle.is_accurate();
        if finished && triangle.is_unchanged {
            return Ok(lattice);
        }
        let mut changes = vec![triangle.transformation];
        if let Err(Stop::TooLarge { row, times, other }) = stop {
            changes.push(Triangle::identity(n));
            changes[1][row * n + other] = -times;
        }
        let mut rows = lattice.into_basis()?;
        for change in changes {
            rows = transformed(shape, rows, &change)?;
            transform_tags(tags, &change);
            total = match total {
                Some(total) => Some(transformed(shape, total, &change)?),
                None if finished => None,
                None => Some(as_rows(shape, &change)?),
            };
        }
        for (row, coefficients) in rows.iter_mut().zip(total.iter().flatten()) {
            row.noise = row.noise.min(noise + coefficients.size);
        }
        lattice = Lattice::new(shape, rows)?;
        if finished {
            return Ok(lattice);
        }
    }
    Err(Obstacle::Unsuitable)
}

/// `change`·`rows`, for an invertible matrix of integers.
pub(super) fn transformed(
    shape: Shape,
    mut rows: Vec<Conjugates>,
    change: &[f64],
) -> Attempt<Vec<Conjugates>> {
    // A row that has only changed its place is moved, once the others have been computed.
    let mut moves = Vec::with_capacity(rows.len());
    let mut new = Vec::with_capacity(rows.len());
    for coefficients in change.chunks(rows.len()) {
        let alone = dot(coefficients, coefficients) == 1.0;
        match alone
            .then(|| coefficients.iter().position(|&c| c == 1.0))
            .flatten()
        {
            Some(source) => {
                moves.push((new.len(), source));
                new.push(Conjugates::default());
            }
            None => new.push(shape.combination(coefficients, &rows)?),
        }
    }
    for (target, source) in moves {
        new[target] = std::mem::take(&mut rows[source]);
    }
    Ok(new)
}

pub(super) fn transform_tags(tags: &mut [u64], change: &[f64]) {
    if tags.iter().all(|&tag| tag == 0) {
        return;
    }
    let (old, is_odd) = (tags.to_vec(), |c: f64| c.abs() < 1e18 && c as i64 & 1 == 1);
    for (tag, coefficients) in tags.iter_mut().zip(change.chunks_exact(old.len())) {
        let terms = coefficients.iter().zip(&old);
        *tag = terms.fold(0, |sum, (&c, old)| sum ^ (u64::from(is_odd(c)) * old));
    }
}

/// A matrix of integers below 2⁶³, each as that many units.
fn as_rows(shape: Shape, matrix: &[f64]) -> Attempt<Vec<Conjugates>> {
    let row = |coefficients: &[f64]| {
        let mut words = shape.zeros();
        for (value, &c) in words.chunks_exact_mut(shape.width()).zip(coefficients) {
            super::limbs::resize(value, &[c as i64 as u64]);
        }
        shape.checked(words, 63, 0)
    };
    matrix.chunks_exact(shape.degree).map(row).collect()
}
