//! The maximal order of F(√d) from that of F.
//!
//! At a prime 𝔭 of F, the order O\[γ\] with γ² = sγ + t fails to be maximal exactly when some shift
//! of γ has 𝔭 | s and 𝔭² | t (Dedekind's criterion); then γ can be divided by 𝔭. Repeating this from
//! γ = √d gives a local generator that lies in O\[√d\] at every other prime. So if γ is the sum of
//! the local generators, the maximal order is O + O√d + Oγ.

use rug::ops::{Pow, RemRounding};
use rug::{Complete, Integer};

use super::conjugates::{Conjugates, Shape};
use super::embeddings::Embeddings;
use super::ideals::{Algebra, Prime, residues};
use super::lll;
use super::order::{Order, Table};
use super::{Attempt, Obstacle};
use crate::modular::{Modulus, linear::Subspace};

type Vector = Vec<Integer>;

/// The algebraic integer trace/2 + numerator·√d/denominator.
struct Generator {
    trace: Vector,
    numerator: Vector,
    denominator: Integer,
}

/// The prime, if it is small enough for this method.
pub(super) fn modulus(p: &Integer) -> Option<Modulus> {
    Modulus::new(p.to_u32()?)
}

pub(super) fn extend(below: &Order, radicand: Conjugates, primes: &[Integer]) -> Attempt<Order> {
    let (shape, table) = (below.shape, below.table()?);
    let root = shape.square_root(&radicand)?;
    let positive: Vec<bool> = radicand.values[..shape.real]
        .iter()
        .map(Integer::is_positive)
        .collect();
    let (gamma, scale) = generator(table, below.coordinates(radicand)?, primes)?;

    // The parts along √d form a lattice of half the rank, orthogonal to F: reduce that first.
    let along: Vec<_> = below
        .basis
        .iter()
        .map(|x| shape.product(x, &root))
        .collect();
    let denominator = scale * &gamma.denominator;
    let (numerators, traces): (Vec<Vector>, Vec<u64>) =
        triangular_basis(table, &gamma).into_iter().unzip();
    let mut rows: Vec<_> = numerators
        .iter()
        .map(|x| Conjugates::combination(x, &along))
        .collect();
    rows.iter_mut().for_each(|x| x.divide(&denominator));
    let reduced = lll::reduce(shape, rows)?;

    let zero = shape.constant(&Integer::ZERO);
    let mut basis: Vec<_> = below
        .basis
        .iter()
        .map(|x| join(&positive, x, &zero))
        .collect();
    for (conjugates, multiples) in reduced.basis.iter().zip(reduced.transformation) {
        let odd = multiples.iter().zip(&traces).filter(|(c, _)| c.is_odd());
        let parity = odd.fold(0, |parity, (_, trace)| parity ^ trace);
        let trace: Vector = (0..shape.degree)
            .map(|i| Integer::from(parity >> i & 1))
            .collect();
        let mut half = Conjugates::combination(&trace, &below.basis);
        half.divide(&2.into());
        basis.push(join(&positive, &half, conjugates));
    }
    let lower = below
        .embeddings
        .generators
        .iter()
        .map(|x| join(&positive, x, &zero));
    let generators = lower.chain([join(&positive, &zero, &root)]).collect();
    let real = 2 * positive.iter().filter(|&&positive| positive).count();
    let shape = Shape {
        degree: 2 * shape.degree,
        real,
        ..shape
    };
    Order::new(Embeddings { shape, generators }, basis)
}

/// The conjugates of x + y, for x in F and y in F·√d. Where d is negative, y is given divided by i.
fn join(positive: &[bool], x: &Conjugates, y: &Conjugates) -> Conjugates {
    let (noise, x, y) = (x.noise.max(y.noise) + 1, &x.values, &y.values);
    let sum = |i: usize| (&x[i] + &y[i]).complete();
    let difference = |i: usize| (&x[i] - &y[i]).complete();
    let real = |sign: bool| (0..positive.len()).filter(move |&i| positive[i] == sign);
    let mut values = Vec::with_capacity(2 * x.len());
    values.extend(real(true).flat_map(|i| [sum(i), difference(i)]));
    values.extend(real(false).flat_map(|i| [x[i].clone(), y[i].clone()]));
    values.extend((positive.len()..x.len()).map(sum));
    values.extend((positive.len()..x.len()).map(difference));
    Conjugates { values, noise }
}

/// γ for d/c², and the integer c whose square it was worth dividing out first.
fn generator(table: &Table, mut d: Vector, primes: &[Integer]) -> Attempt<(Generator, Integer)> {
    let mut content = d.iter().fold(Integer::new(), |gcd, c| gcd.gcd(c));
    let scale: Integer = primes
        .iter()
        .map(|p| p.pow(content.remove_factor_mut(p) / 2).complete())
        .product();
    let square = scale.square_ref().complete();
    d.iter_mut().for_each(|c| c.div_exact_mut(&square));

    let zero = vec![Integer::new(); d.len()];
    let mut sum = Generator {
        trace: zero.clone(),
        numerator: zero,
        denominator: 1.into(),
    };
    let multiples = table.matrix(&d);
    for p in primes {
        let p = modulus(p).ok_or(Obstacle::Unsuitable)?;
        // The primes that divide the discriminant 4d.
        let ideal = Subspace::span(
            p,
            multiples
                .iter()
                .filter(|_| p.get() != 2)
                .map(|x| residues(p, x)),
        );
        if ideal.dimension() == d.len() {
            continue;
        }
        let algebra = Algebra::new(table, p);
        for prime in algebra.primes_containing(ideal) {
            sum.add(local_generator(table, &algebra, p, &prime, &d));
        }
    }
    Ok((sum, scale))
}

fn local_generator(
    table: &Table,
    algebra: &Algebra,
    p: Modulus,
    prime: &Prime,
    d: &[Integer],
) -> Generator {
    let tau = table.matrix(&prime.tau);
    let divided = |x: &[Integer]| {
        let mut product = apply(&tau, x);
        let divisible = product.iter().all(|c| p.residue(c) == 0);
        divisible.then(|| {
            product.iter_mut().for_each(|c| c.div_exact_u_mut(p.get()));
            product
        })
    };
    let mut gamma = Generator {
        trace: vec![Integer::new(); d.len()],
        numerator: table.one.clone(),
        denominator: 1.into(),
    };
    let mut t = d.to_vec();
    loop {
        let mut s = gamma.trace.clone();
        if p.get() == 2 {
            // The only shift that can work is by the square root of t in the residue field.
            let r = algebra.power(&residues(p, &t), 1 << (prime.residue_degree - 1));
            let r: Vector = r.into_iter().map(Integer::from).collect();
            s.iter_mut().zip(&r).for_each(|(s, r)| *s -= r);
            t.iter_mut()
                .zip(apply(&table.matrix(&r), &s))
                .for_each(|(t, change)| *t += change);
            s.iter_mut().zip(&r).for_each(|(s, r)| *s -= r);
        }
        let Some((next_t, trace)) = divided(&t).and_then(|t| Some((divided(&t)?, divided(&s)?)))
        else {
            return gamma;
        };
        t = next_t;
        gamma = Generator {
            trace,
            numerator: apply(&tau, &gamma.numerator),
            denominator: gamma.denominator * p.get(),
        };
    }
}

fn apply(matrix: &[Vector], x: &[Integer]) -> Vector {
    let column = |k: usize| Integer::dot(x.iter().zip(matrix).map(|(c, row)| (c, &row[k]))).into();
    (0..x.len()).map(column).collect()
}

impl Generator {
    /// Adds `other`, modulo O√d.
    fn add(&mut self, other: Self) {
        let denominator = self.denominator.lcm_ref(&other.denominator).complete();
        let [mine, theirs] = [&self.denominator, &other.denominator]
            .map(|d| denominator.div_exact_ref(d).complete());
        for (x, y) in self.numerator.iter_mut().zip(other.numerator) {
            *x = (y * &theirs + &*x * &mine).rem_euc(&denominator);
        }
        self.trace
            .iter_mut()
            .zip(other.trace)
            .for_each(|(x, y)| *x += y);
        self.denominator = denominator;
    }
}

/// A basis of (O + O√d + Oγ)/O: for each element its numerator, and its trace modulo 2.
fn triangular_basis(table: &Table, gamma: &Generator) -> Vec<(Vector, u64)> {
    let modulus = &gamma.denominator;
    let parity = |trace: Vector| {
        trace
            .iter()
            .rev()
            .fold(0, |bits, c| 2 * bits + u64::from(c.is_odd()))
    };
    let parities = table.matrix(&gamma.trace).into_iter().map(parity);
    let mut rows: Vec<(Vector, u64)> = table
        .matrix(&gamma.numerator)
        .into_iter()
        .zip(parities)
        .collect();
    // Each column's pivot starts as a multiple of √d. Those of later columns are still to come,
    // so entries may be reduced modulo the denominator.
    let combine = |a: &Integer, x: &(Vector, u64), b: &Integer, y: &(Vector, u64)| {
        let entries =
            x.0.iter()
                .zip(&y.0)
                .map(|(x, y)| ((a * x).complete() + b * y) % modulus);
        (
            entries.collect::<Vector>(),
            (u64::from(a.is_odd()) * x.1) ^ (u64::from(b.is_odd()) * y.1),
        )
    };
    let mut basis = Vec::new();
    for column in (0..rows.len()).rev() {
        let (mut pivot, mut lead) = ((vec![Integer::new(); column], 0), modulus.clone());
        for row in &mut rows {
            let entry = row.0.pop().unwrap_or_default() % modulus;
            if entry.is_divisible(&lead) {
                if !entry.is_zero() {
                    *row = combine(Integer::ONE, row, &-entry.div_exact(&lead), &pivot);
                }
                continue;
            }
            let (gcd, a, b) = lead.extended_gcd_ref(&entry).complete();
            let cleared = combine(&lead.div_exact(&gcd), row, &-entry.div_exact(&gcd), &pivot);
            (pivot, lead) = (combine(&a, &pivot, &b, row), gcd);
            *row = cleared;
        }
        pivot.0.push(lead);
        basis.push(pivot);
    }
    basis.reverse();
    basis
}
