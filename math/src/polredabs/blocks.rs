//! Block reduction (Schnorr and Euchner's BKZ), which makes a long search much shorter. Like LLL, it
//! only changes the basis.

use super::frame::nearest;
use super::lattice::Lattice;
use super::lll::transformed;
use super::obstacle::Attempt;
use super::triangle::{Stop, Triangle};

const MOST_TOURS: usize = 8;

/// A basis in which each vector is about the shortest of the next `block`, modulo the earlier ones.
pub(super) fn reduce(lattice: &Lattice, block: usize) -> Attempt<Lattice> {
    let mut triangle = Triangle::new(lattice);
    if tours(&mut triangle, block).is_err() || !triangle.is_accurate() {
        return Ok(lattice.clone());
    }
    let basis = transformed(
        lattice.shape,
        lattice.basis()?.to_vec(),
        &triangle.transformation,
    )?;
    Lattice::new(lattice.shape, basis)
}

fn tours(triangle: &mut Triangle, block: usize) -> Result<(), Stop> {
    let n = triangle.n;
    for _ in 0..MOST_TOURS {
        let mut changed = false;
        for start in 0..n - 1 {
            let Some(mut x) = Block::shorter(triangle, start, block.min(n - start)) else {
                continue;
            };
            // Euclid's algorithm on the coordinates moves the vector to the front.
            for j in (1..x.len()).rev() {
                while x[j] != 0.0 {
                    let times = nearest(x[j - 1] / x[j]);
                    triangle.subtract(n, start + j, -times, start + j - 1)?;
                    triangle.swap(n, start + j);
                    (x[j - 1], x[j]) = (x[j], x[j - 1] - times * x[j]);
                }
            }
            triangle.reduce(start, n)?;
            changed = true;
        }
        if !changed {
            break;
        }
    }
    Ok(())
}

struct Block {
    /// μⱼₖ, at k·size + j.
    mu: Vec<f64>,
    norms: Vec<f64>,
    coordinates: Vec<f64>,
    bound: f64,
    best: Option<Vec<f64>>,
}

impl Block {
    /// The shortest vector of a block, if it is clearly shorter than the first.
    fn shorter(triangle: &Triangle, start: usize, size: usize) -> Option<Vec<f64>> {
        let entry = |j: usize, k: usize| triangle.lower[(start + j) * triangle.n + start + k];
        let mu = |at: usize| entry(at % size, at / size) / entry(at / size, at / size);
        let mut block = Self {
            mu: (0..size * size).map(mu).collect(),
            norms: (0..size).map(|k| entry(k, k).powi(2)).collect(),
            coordinates: vec![0.0; size],
            bound: 0.98 * entry(0, 0).powi(2),
            best: None,
        };
        block.visit(size - 1, 0.0);
        block.best
    }

    fn visit(&mut self, k: usize, forced: f64) {
        let size = self.norms.len();
        let mu = &self.mu[k * size..][k + 1..size];
        let centre = -super::frame::dot(mu, &self.coordinates[k + 1..]);
        let mut x = nearest(centre);
        let mut step = 1f64.copysign(centre - x);
        // A vector need not be the very shortest, so unlikely branches are cut.
        let share = (0.3 + (size - k) as f64 / size as f64).min(1.0);
        loop {
            let norm = forced + (x - centre).powi(2) * self.norms[k];
            if norm >= self.bound * share {
                return;
            }
            self.coordinates[k] = x;
            if k > 0 {
                self.visit(k - 1, norm);
            } else if norm > 0.0 {
                (self.bound, self.best) = (norm, Some(self.coordinates.clone()));
            }
            x += if forced == 0.0 { 1.0 } else { step };
            step = -step - 1f64.copysign(step);
        }
    }
}
