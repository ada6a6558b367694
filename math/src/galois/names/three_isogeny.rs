//! Proves that the 3-adic image of a curve with a 3-isogeny is as large as its isogenies allow.
//!
//! The image is upper triangular modulo 3, with the diagonal given by the quadratic field of the
//! kernel and by -3. Let P be the pro-3 group of the matrices with diagonal 1 modulo 3. By Burnside's
//! basis theorem the image contains P if it has three independent cubic characters there. The
//! determinant modulo 9 is one. The others are the cube roots of the discriminants of the curve and of
//! its neighbour, which complex conjugation inverts; so it is enough that those two integers are
//! independent modulo cubes. The second is, up to a square and cubes, (2y)² for (x, y) in the kernel.
//!
//! If three curves are in a row, the image of the middle one is diagonal modulo 3, and P is the
//! matrices that are 1 modulo 3. Its characters are the determinant, those of the two outer
//! discriminants, and one more on the diagonal. An element with determinant -1 and a nonzero trace
//! modulo 9 shows that the last is independent of the first.

use rug::{Complete, Integer};

use crate::arith::integer;
use crate::curve::frobenius::Traces;
use crate::curve::model::Model;

/// How many good primes may supply the usual witnesses, and the rarer one against a shared cubic.
const PRIMES: usize = 52;
const PRIMES_TO_SEPARATE: usize = 150;

/// The place of a curve among its 3-isogenies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    OneOfTwo,
    EndOfThree,
    MiddleOfThree,
}

/// A curve with a rational subgroup of order 3.
pub(super) struct ThreeIsogeny {
    pub place: Place,
    /// The points of that subgroup are defined over the square root of this.
    pub class: Integer,
    /// The discriminants of the two outer curves, up to squaring and cubes.
    radicands: [Integer; 2],
}

/// For each rational subgroup of order 3 of y² = x³ + ax + b: 3x and 27y².
fn kernels(a: &Integer, b: &Integer) -> Option<Vec<(Integer, Integer)>> {
    let division_polynomial = [
        a.square_ref().complete() * -27,
        (b * 108u32).complete(),
        (a * 18u32).complete(),
        Integer::new(),
        1.into(),
    ];
    let with_square = |x: Integer| {
        let square = (x.square_ref().complete() + a * 9u32) * &x + b * 27u32;
        (x, square)
    };
    let roots = integer::roots(&division_polynomial)?;
    Some(roots.into_iter().map(with_square).collect())
}

impl ThreeIsogeny {
    /// `None` if no such subgroup is found.
    pub fn of(model: &Model) -> Option<Self> {
        let Model { a, b, twist, .. } = model;
        let own = kernels(a, b)?;
        let radicand = |(_, square): &(Integer, Integer)| (square * 4u32).complete();
        let both =
            |kernels: &[_]| Some(<&[_; 2]>::try_from(kernels).ok()?.each_ref().map(radicand));
        let (x, square) = own.first()?;
        let first = radicand(&own[0]);
        let (place, radicands) = if own.len() > 1 {
            (Place::MiddleOfThree, both(&own)?)
        } else if first.clone().abs().root_rem(Integer::new(), 3).1 == 0 {
            // Vélu's formulas, on the twist by 3.
            let v = (x.square_ref().complete() + a * 3u32) * 6u32;
            let w = first + x * &v;
            let middle = kernels(&(v * -5i32 + a * 9u32), &(w * -7i32 + b * 27u32))?;
            (Place::EndOfThree, both(&middle)?)
        } else {
            (Place::OneOfTwo, [model.discriminant() * 2u32, first])
        };
        Some(Self {
            place,
            class: (square * twist).complete() * 3u32,
            radicands,
        })
    }

    /// Whether the image is proved to contain P. With `apart_from_2`, also that the field of the two
    /// cube roots does not contain Q(E\[2\]).
    pub fn has_largest_image(&self, traces: &Traces, apart_from_2: bool) -> bool {
        // The cubic residue symbols, as vectors over F₃ up to sign: the first that is not zero.
        let (mut first, mut independent) = (None, false);
        let (mut apart, mut diagonal) = (!apart_from_2, self.place == Place::OneOfTwo);
        let primes = if apart { PRIMES } else { PRIMES_TO_SEPARATE };
        traces.reductions().take(primes).any(|reduction| {
            let (p, trace) = (reduction.p, reduction.trace);
            diagonal |= p.get() % 9 == 8 && trace % 9 != 0;
            if p.get() % 3 == 1 {
                let [u, v] = self.radicands.each_ref().map(|n| p.residue(n));
                let is_cube = |unit| reduction.is_power(unit, 3);
                match (u * v != 0).then(|| [u, v, p.reduce(p.reduce(u * v) * v)].map(is_cube)) {
                    None => {}
                    Some([true, true, _]) => apart |= trace % 2 != 0,
                    Some(line) => independent |= *first.get_or_insert(line) != line,
                }
            }
            independent && apart && diagonal
        })
    }
}
