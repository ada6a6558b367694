//! The group that a name stands for: the product of the largest groups of its two shapes, cut down by
//! the relations among their quadratic characters.

use super::five_isogeny::Quadratic;
use super::three_isogeny::Place;
use super::two_isogeny::Shape;
use super::{Name, OddShape};
use crate::galois::group::{Character, Factor, Kind, Matrix, Subgroup, Tops};
use crate::galois::square_classes::is_odd_on;

/// The characters of a shape are known modulo 8, and so modulo 16 on a neighbouring lattice.
const EXPONENT_AT_TWO: u32 = 4;

impl Name {
    /// The image at 2 and at the odd prime, and the determinant modulo 3 if that is followed.
    pub fn group(&self, tops: &mut Tops) -> Subgroup {
        let mut parts = vec![self.at_two(tops)];
        if self.has_roots_of_unity {
            parts.push(Subgroup::whole(Factor::new(
                tops.get(3, Kind::Determinant),
                1,
            )));
        }
        parts.extend(self.odd.group(tops));
        let mut group = Subgroup::product(&Vec::from_iter(&parts));
        for relation in self.relations.into_iter().filter(|&relation| relation != 0) {
            let sum = |g: &Matrix| is_odd_on(relation.into(), self.characters(g)).into();
            group = Character::new(&group, 2, sum).kernel(&group).subgroup;
        }
        group
    }

    fn at_two(&self, tops: &mut Tops) -> Subgroup {
        let factor = Factor::new(tops.get(2, Kind::Whole), EXPONENT_AT_TWO);
        let (ring, whole) = (factor.ring, Subgroup::whole(factor.clone()));
        let Some((shape, position)) = self.tree else {
            return whole;
        };
        // On the first curve's lattice, with one more layer for what the change of lattice halves.
        let layers = (1..=EXPONENT_AT_TWO).flat_map(|k| factor.layer(k));
        let sequence = [[1, 1, 0, 1]].into_iter().chain(layers);
        let inside = sequence.filter(|g| shape.characters(g.map(|x| x as u8)).is_some());
        let moved = inside.map(|g| on_neighbour(g.map(|x| x as i64), position));
        let sequence = Vec::from_iter(moved.map(|g| g.map(|x| ring.signed(x))));
        Subgroup::from_sequence(&whole.ambient, &sequence)
    }

    /// As bits, which of the square roots of the name's integers an element negates.
    fn characters(&self, g: &Matrix) -> u32 {
        let at_two = g.map(|x| (x % 16) as i64);
        let (bits, count) = match self.tree {
            Some((shape, position)) => {
                let own = from_neighbour(at_two, position).map(|x| x as u8);
                (
                    shape.characters(own).expect("it is inside"),
                    2 + shape.classes(),
                )
            }
            None => (
                Shape::characters_without_isogeny(at_two.map(|x| x as u8)),
                3,
            ),
        };
        let nonsquare = |l: u64, x: u64| matches!((l, x % l), (3, 2) | (5, 2 | 3));
        let [a, _, _, d] = *g;
        let odd: &[bool] = match self.odd {
            OddShape::Nothing => &[],
            OddShape::Three(_) => &[nonsquare(3, a * d), nonsquare(3, a)],
            OddShape::Five(quadratic) => &[
                nonsquare(5, a * d),
                match quadratic {
                    Quadratic::Kernel => a % 5 == 4,
                    Quadratic::Quotient => d % 5 == 4,
                    Quadratic::Neither => nonsquare(5, a),
                },
            ],
        };
        let roots_of_unity = self.has_roots_of_unity.then(|| nonsquare(3, d));
        let later = odd.iter().copied().chain(roots_of_unity).zip(count..);
        later.fold(bits.into(), |all, (bit, place)| {
            all | u32::from(bit) << place
        })
    }
}

impl OddShape {
    fn group(self, tops: &mut Tops) -> Option<Subgroup> {
        const SHEAR: Matrix = [1, 1, 0, 1];
        let (l, top): (u64, &[Matrix]) = match self {
            Self::Nothing => return None,
            Self::Three(Place::MiddleOfThree) => (3, &[[2, 0, 0, 1], [1, 0, 0, 2]]),
            Self::Three(_) => (3, &[[2, 0, 0, 1], [1, 0, 0, 2], SHEAR]),
            Self::Five(Quadratic::Kernel) => (5, &[[4, 0, 0, 1], [1, 0, 0, 2], SHEAR]),
            Self::Five(Quadratic::Quotient) => (5, &[[2, 0, 0, 1], [1, 0, 0, 4], SHEAR]),
            Self::Five(Quadratic::Neither) => (5, &[[2, 0, 0, 1], [1, 0, 0, 2], SHEAR]),
        };
        let has_nine = self == Self::Three(Place::EndOfThree);
        let factor = Factor::new(tops.get(l, Kind::Borel), 2);
        let layer = factor.layer(1).filter(|g| g[2] == 0 || !has_nine);
        let sequence = Vec::from_iter(top.iter().copied().chain(layer));
        Some(Subgroup::from_sequence(
            &Subgroup::whole(factor).ambient,
            &sequence,
        ))
    }
}

/// The matrix on the lattice of the quotient by T₁ = (1, 0), T₂ = (0, 1) or T₃ = (1, 1). Its basis is half
/// of that vector, and then (0, 1), or (1, 0) for T₂.
fn on_neighbour([a, b, c, d]: [i64; 4], position: Option<u8>) -> [i64; 4] {
    match position {
        None => [a, b, c, d],
        Some(0) => [a, 2 * b, c / 2, d],
        Some(1) => [d, 2 * c, b / 2, a],
        Some(_) => [a + b, 2 * b, (c + d - a - b) / 2, d - b],
    }
}

/// The inverse of [`on_neighbour`].
fn from_neighbour([a, b, c, d]: [i64; 4], position: Option<u8>) -> [i64; 4] {
    match position {
        None => [a, b, c, d],
        Some(0) => [a, b / 2, 2 * c, d],
        Some(1) => [d, 2 * c, b / 2, a],
        Some(_) => [a - b / 2, b / 2, 2 * c + a - d - b / 2, d + b / 2],
    }
}
