//! Algebraic integers from Newton polygons (Ore's method).
//!
//! Let θ be a root of the monic f = Σ aᵢ(x - r)ⁱ, and let the Newton polygon of the aᵢ at p have
//! height h above j. Then Σ aᵢ(θ - r)ⁱ⁻ʲ, over i ≥ j, is divisible by p^⌊h⌋: this is clear where
//! θ - r has a valuation as large as the slope at j; elsewhere, write it as minus the sum over i < j.
//!
//! That holds for every integer r. The centres r are chosen close to clusters of roots, where the
//! quotients mostly give the whole maximal order, but nothing rests on the choice.

use rug::ops::Pow;
use rug::{Complete, Integer};

use super::ring::{Large, ResidueRing, Residues};
use super::word::Word;
use crate::arith::integer::remove_prime;
use crate::arith::polynomial::shifted;

pub(super) struct Polygon {
    pub centre: Integer,
    /// The aᵢ.
    pub coefficients: Vec<Integer>,
    /// The ⌊h⌋, from j = 1 for as long as they are positive.
    pub heights: Vec<u32>,
}

/// Every residue is tried as a multiple root modulo a prime below this, which exceeds the degree.
const SMALL_PRIME: i64 = 50;

/// `f` must be squarefree, with no rational root.
pub(super) fn polygons(f: &[Integer], p: &Integer) -> Vec<Polygon> {
    let mut found = Vec::new();
    // Centres to visit, each with the number of its digits.
    let mut pending: Vec<_> = multiple_roots(f, p).into_iter().map(|r| (r, 1)).collect();
    while let Some((centre, digits)) = pending.pop() {
        let coefficients = shifted(f, &centre);
        let mut units = coefficients.clone();
        let valuation = |c: &mut Integer| (!c.is_zero()).then(|| remove_prime(c, p));
        let valuations: Vec<Option<u32>> = units.iter_mut().map(valuation).collect();
        let (mut left, mut heights, mut superseded) = (0, Vec::new(), false);
        while let Some(top) = valuations[left].filter(|&top| top > 0) {
            // The steepest side from this vertex, and the longest of those.
            let drops = (1..).zip(&valuations[left + 1..]);
            let drops = drops.filter_map(|(length, v)| Some((length, top.checked_sub((*v)?)?)));
            let steeper = |a: &(u32, u32), b: &(u32, u32)| (a.1 * b.0).cmp(&(b.1 * a.0));
            let (length, drop) = drops.max_by(steeper).expect("f is monic");
            heights.extend((1..=length).map(|i| top - (drop * i).div_ceil(length)));
            let slope = drop / length;
            if length > 1 && drop % length == 0 && slope >= digits {
                let on_side = |i: u32| match valuations[left + i as usize] {
                    Some(v) if v == top - slope * i => units[left + i as usize].clone(),
                    _ => Integer::new(),
                };
                let residual: Vec<Integer> = (0..=length).map(on_side).collect();
                for root in multiple_roots(&residual, p) {
                    pending.push((root * p.pow(slope).complete() + &centre, slope + 1));
                    superseded |= left <= 1;
                }
            }
            left += length as usize;
        }
        heights.retain(|&height| height > 0);
        if !superseded && !heights.is_empty() {
            found.push(Polygon {
                centre,
                coefficients,
                heights,
            });
        }
    }
    found
}

/// Multiple roots modulo p, of a polynomial whose leading coefficient is a unit. For a large prime,
/// one is found only if there is no other multiple factor.
fn multiple_roots(f: &[Integer], p: &Integer) -> Vec<Integer> {
    fn over<R: ResidueRing>(field: &R, f: &[Integer], small: Option<i64>) -> Vec<Integer> {
        let f = field.residues(f);
        let terms = (1..).zip(&f[1..]);
        let derivative: Residues<R> = terms.map(|(i, c)| field.product(c, &i.into())).collect();
        let candidates: Residues<R> = match small {
            Some(p) => (0..p).map(Into::into).collect(),
            None => Vec::from_iter(mean_root(field, gcd(field, f.clone(), derivative.clone()))),
        };
        let vanishes = |g: &[R::Residue], x: &R::Residue| {
            let horner = |value: R::Residue, c| field.dot(c, [(&value, x)]);
            R::is_zero(&g.iter().rev().fold(Default::default(), horner))
        };
        let roots = candidates.iter();
        let roots = roots.filter(|x| vanishes(&f, x) && vanishes(&derivative, x));
        roots.map(R::lift).collect()
    }
    match Word::new(p) {
        Some(field) => over(&field, f, p.to_i64().filter(|&p| p < SMALL_PRIME)),
        None => over(&Large(p.clone()), f, None),
    }
}

fn gcd<R: ResidueRing>(field: &R, mut f: Residues<R>, mut g: Residues<R>) -> Residues<R> {
    while let Some(last) = g.iter().rposition(|c| !R::is_zero(c)) {
        g.truncate(last + 1);
        let scale = -field.inverse(&g[last]);
        while f.len() > last {
            let times = field.product(&f.pop().unwrap_or_default(), &scale);
            for (total, c) in f.iter_mut().rev().zip(g[..last].iter().rev()) {
                *total = field.dot(total, [(&times, c)]);
            }
        }
        (f, g) = (g, f);
    }
    f
}

fn mean_root<R: ResidueRing>(field: &R, f: Residues<R>) -> Option<R::Residue> {
    let [.., second, first] = f.as_slice() else {
        return None;
    };
    let below = field.product(first, &(1 - f.len() as i64).into());
    Some(field.product(second, &field.inverse(&below)))
}
