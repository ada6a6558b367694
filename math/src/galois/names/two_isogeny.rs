//! The rational 2-isogenies near a curve, and the square classes that they give.
//!
//! Galois fixes each lattice of the tree of rational 2-isogenies, so the 2-adic image lies in a
//! pro-2 group that depends only on the shape of the tree. Besides -1 and 2, which the determinant
//! gives, that group has a few quadratic characters, and each is that of a known integer.
//!
//! For y² = x(x² + Ax + B) they are those of A² - 4B and B, the discriminants of the curve and of its
//! neighbour. For y² = (x - e₁)(x - e₂)(x - e₃), with Galois acting as 1 + 2X and Tᵢ = (eᵢ, 0), the
//! character of eᵢ - eⱼ is the Weil pairing of XTᵢ with Tⱼ, by 2-descent. If (e₁ - e₂)(e₁ - e₃) = s²,
//! the quotient by T₁ has rational 2-torsion too, and the one new difference of its roots is 4s. The
//! sign of s is a choice of basis.

use rug::{Complete, Integer};

use crate::curve::model::Model;

/// A part of the tree of 2-isogenies. Matrices act on the lattice of its first curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// Two curves.
    Edge,
    /// A curve with its three neighbours.
    Star,
    /// A star, and the star of its first neighbour.
    TwoStars,
}

impl Shape {
    /// How many square classes come with the shape.
    pub fn classes(self) -> usize {
        self as usize + 2
    }

    /// For a matrix in the group of this shape, known modulo 8: as bits, which of -1, 2 and the
    /// shape's classes have their square root negated. `None` for other matrices.
    pub fn characters(self, [a, b, c, d]: [u8; 4]) -> Option<u8> {
        let determinant = a.wrapping_mul(d).wrapping_sub(b.wrapping_mul(c));
        let differences = [a >> 1, (a ^ c) >> 1, (b ^ d) >> 1, a >> 1 ^ c >> 2];
        let (inside, bits) = match self {
            Self::Edge => (c % 2 == 0, [b, c >> 1, 0, 0]),
            Self::Star => ((b | c) % 2 == 0, differences),
            Self::TwoStars => (b % 2 == 0 && c % 4 == 0, differences),
        };
        let own = (0..self.classes()).fold(0, |all, i| all | (bits[i] & 1) << i);
        (inside && determinant % 2 == 1).then_some(cyclotomic(determinant) | own << 2)
    }

    /// The same for any invertible matrix, with Δ as the one class. Its root is negated by the
    /// elements of order 2 modulo 2.
    pub fn characters_without_isogeny([a, b, c, d]: [u8; 4]) -> u8 {
        let is_odd = (a ^ d) % 2 == 0 && (b | c) % 2 == 1;
        cyclotomic(a.wrapping_mul(d).wrapping_sub(b.wrapping_mul(c))) | u8::from(is_odd) << 2
    }
}

/// As bits, whether √-1 and √2 are negated.
fn cyclotomic(determinant: u8) -> u8 {
    determinant >> 1 & 1 | ((determinant >> 1 ^ determinant >> 2) & 1) << 1
}

/// A curve with a rational point of order 2.
pub(super) struct TwoIsogeny {
    pub shape: Shape,
    /// The curve is the quotient of the first curve of the shape by T₁, T₂ or T₃; or is that curve.
    pub position: Option<u8>,
    /// A² - 4B and B; or e₁ - e₂, e₁ - e₃, e₂ - e₃ and perhaps s.
    pub classes: Vec<Integer>,
}

impl TwoIsogeny {
    /// `None` if no rational point of order 2 is found.
    pub fn of(model: &Model) -> Option<Self> {
        let Model { a, twist, .. } = model;
        let e = model.rational_roots().pop()?;
        // With that point at the origin, the model is y² = x(x² + 3e·x + constant).
        let triple = e.square_ref().complete() * 3u32;
        let constant = (&triple + a).complete();
        let discriminant = -(triple + a * 4u32);
        let twisted = |roots: [Integer; 3]| roots.map(|root| root * twist);
        if discriminant.is_perfect_square() {
            let root = discriminant.sqrt();
            let [plus, minus] = [(&root - &e).complete(), -root - &e].map(|x| x >> 1u32);
            Some(Self::around(twisted([e, plus, minus]), None))
        } else if constant.is_perfect_square() {
            // The neighbour's roots, of which 0 leads back to the curve.
            let (middle, gap) = (e * 3u32, constant.sqrt() * 2u32);
            let roots = [Integer::new(), (&middle + &gap).complete(), middle - gap];
            Some(Self::around(twisted(roots), Some(&Integer::ZERO)))
        } else {
            Some(Self {
                shape: Shape::Edge,
                position: None,
                classes: vec![discriminant, constant],
            })
        }
    }

    /// From the roots of a curve with rational 2-torsion, and the one that leads to our curve.
    fn around(mut roots: [Integer; 3], towards: Option<&Integer>) -> Self {
        let differences = |roots: &[Integer; 3]| {
            let mut classes = Vec::with_capacity(4);
            let difference = |(i, j): (usize, usize)| (&roots[i] - &roots[j]).complete();
            classes.extend([(0, 1), (0, 2), (1, 2)].map(difference));
            classes
        };
        // Only the largest and the smallest root can give a square.
        roots.sort_unstable();
        let mut classes = differences(&roots);
        let mut product = (&classes[0] * &classes[1]).complete();
        if !product.is_perfect_square() {
            roots.reverse();
            classes = differences(&roots);
            product = (&classes[0] * &classes[1]).complete();
        }
        let shape = if product.is_perfect_square() {
            classes.push(product.sqrt());
            Shape::TwoStars
        } else {
            Shape::Star
        };
        Self {
            shape,
            position: (0..3).find(|&i| Some(&roots[i as usize]) == towards),
            classes,
        }
    }
}
