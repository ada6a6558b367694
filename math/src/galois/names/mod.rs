//! A quick way round the descent. It names the Galois image of a curve at 2 and at one odd prime with an isogeny, where a few integers
//! and traces prove what it is.
//!
//! Each of the two images is proved as large as its isogenies and square classes allow. By Goursat's
//! lemma the joint image is then fixed by their common quotient. The only 2-groups that the odd image
//! maps to are quotients of its diagonal. At 3 these come from its two square classes. At 5 they
//! could have a character of order 4, but the square of that is 5 or χ² or their product, and curves
//! whose 2-adic image has one of those are left out. The quotient is a 2-group unless it maps to the
//! S₃ of Q(E\[2\]). That needs a 3-isogeny and Δ to be -3 times a square, and then one Frobenius
//! element rules it out. So the relations among all the square classes determine the joint image, up
//! to conjugacy.

mod five_isogeny;
mod frattini;
mod group;
mod three_isogeny;
mod two_isogeny;

use std::sync::LazyLock;

use rug::Integer;
use rustc_hash::FxHashMap;

use self::five_isogeny::{FiveIsogeny, Quadratic};
use self::frattini::FrattiniQuotient;
use self::three_isogeny::{Place, ThreeIsogeny};
use self::two_isogeny::{Shape, TwoIsogeny};
use super::square_classes;
use super::witnesses::{FULL_THREE_TORSION, Witnesses, three_is_large};
use crate::curve::frobenius::Traces;
use crate::curve::model::Model;

/// If this many primes do not rule out an isogeny of degree 2 or 3, it is looked for.
const PRIMES_BEFORE_ROOTS: usize = 10;
/// The most square classes, so that their symbols at a prime are a byte.
const MOST_CLASSES: usize = 8;

static CONSTANTS: LazyLock<[Integer; 4]> = LazyLock::new(|| [-1, 2, -3, 5].map(Integer::from));

/// What is followed besides the 2-power torsion.
enum Odd {
    Nothing,
    Three(ThreeIsogeny),
    Five(FiveIsogeny),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum OddShape {
    Nothing,
    Three(Place),
    Five(Quadratic),
}

/// An image up to conjugacy, at the primes that are followed. The others are large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name {
    /// The curve's place among its 2-isogenies, or `None` for a surjective representation modulo 4.
    tree: Option<(Shape, Option<u8>)>,
    odd: OddShape,
    /// Whether the cube roots of unity are followed, although 3 is large.
    has_roots_of_unity: bool,
    /// Among the integers of [`all_classes`].
    relations: [u8; MOST_CLASSES],
}

/// Names images. It keeps the groups that it has met.
#[derive(Default)]
pub(super) struct Names {
    quotients: FxHashMap<(Shape, [u8; MOST_CLASSES]), Option<FrattiniQuotient>>,
}

impl Names {
    /// The name of a curve's image, if it is proved, as far as growth up to degree `largest` depends on
    /// it. The primes above 3 that matter are large, but for the `doubtful` ones.
    pub fn of(
        &mut self,
        model: &Model,
        traces: &Traces,
        doubtful: &[u64],
        largest: u32,
    ) -> Option<Name> {
        let missing = Witnesses::ORDER_3
            .and(Witnesses::ORDER_8)
            .missing(traces, PRIMES_BEFORE_ROOTS);
        let two = missing
            .meets(Witnesses::ORDER_3)
            .then(|| TwoIsogeny::of(model))
            .flatten();
        let three = missing
            .meets(Witnesses::ORDER_8)
            .then(|| ThreeIsogeny::of(model))
            .flatten();
        let roots_of_unity = three.is_none() && largest >= FULL_THREE_TORSION;
        let odd = match (three, doubtful) {
            (Some(three), []) => Odd::Three(three),
            (None, []) if three_is_large(traces, &[]) => Odd::Nothing,
            (None, [5]) if three_is_large(traces, &[]) => Odd::Five(FiveIsogeny::of(model)?),
            _ => return None,
        };
        match (two, &odd) {
            (Some(two), _) => self.with_two_isogeny(&two, &odd, roots_of_unity, traces),
            (None, Odd::Nothing) if Witnesses::generic_at_two(largest).hold(traces) => Some(Name {
                tree: None,
                odd: OddShape::Nothing,
                has_roots_of_unity: false,
                relations: [0; MOST_CLASSES],
            }),
            _ if Witnesses::MODULO_4.hold(traces) => {
                surjective_modulo_4(model, &odd, roots_of_unity, traces)
            }
            _ => None,
        }
    }

    fn with_two_isogeny(
        &mut self,
        two: &TwoIsogeny,
        odd: &Odd,
        roots_of_unity: bool,
        traces: &Traces,
    ) -> Option<Name> {
        let classes = all_classes(&two.classes, odd, roots_of_unity)?;
        let relations = square_classes::relations(&classes);
        let (own, others) = relations.split_at(2 + two.classes.len());
        let quotient = self.quotients.entry((two.shape, packed(own)));
        let quotient = quotient.or_insert_with(|| FrattiniQuotient::new(two.shape, own));
        let odd = odd.proved(others, false, traces)?;
        quotient
            .as_ref()?
            .is_reached(&classes, traces)
            .then_some(Name {
                tree: Some((two.shape, two.position)),
                odd,
                has_roots_of_unity: roots_of_unity,
                relations: packed(&relations),
            })
    }
}

/// Such a 2-adic image holds every matrix of determinant 1 that is 1 modulo 4. So it is all of GL₂(Z₂),
/// or makes Δ twice a square up to sign.
fn surjective_modulo_4(
    model: &Model,
    odd: &Odd,
    roots_of_unity: bool,
    traces: &Traces,
) -> Option<Name> {
    let discriminant = [-model.discriminant()];
    let relations = square_classes::relations(&all_classes(&discriminant, odd, roots_of_unity)?);
    let discriminant_is_the_next_class = relations.get(3) == Some(&0b1100);
    Some(Name {
        tree: None,
        odd: odd.proved(&relations[3..], discriminant_is_the_next_class, traces)?,
        has_roots_of_unity: roots_of_unity,
        relations: packed(&relations),
    })
}

/// The relations among at most [`MOST_CLASSES`] integers, a byte for each.
fn packed(relations: &[u32]) -> [u8; MOST_CLASSES] {
    std::array::from_fn(|i| relations.get(i).map_or(0, |&relation| relation as u8))
}

impl Odd {
    /// The shape, if the image is as large as it allows and shares only square roots with that at 2.
    /// `relations` start at this prime's first class.
    fn proved(&self, relations: &[u32], may_share_s3: bool, traces: &Traces) -> Option<OddShape> {
        match self {
            Self::Nothing => Some(OddShape::Nothing),
            Self::Three(three) => (three.has_largest_image(traces, may_share_s3))
                .then_some(OddShape::Three(three.place)),
            Self::Five(five) => {
                let squares = 1 + usize::from(five.quadratic == Quadratic::Neither);
                let apart = relations[..squares].iter().all(|&relation| relation == 0);
                (apart && five.has_largest_image(traces)).then_some(OddShape::Five(five.quadratic))
            }
        }
    }
}

/// -1, 2 and the classes `at_two`; ±ℓ and the class of an odd isogeny; and perhaps -3.
fn all_classes<'a>(
    at_two: &'a [Integer],
    odd: &'a Odd,
    roots_of_unity: bool,
) -> Option<Vec<&'a Integer>> {
    let [minus_one, two, minus_three, five] = &*CONSTANTS;
    let mut classes = Vec::with_capacity(MOST_CLASSES);
    classes.extend([minus_one, two].into_iter().chain(at_two));
    match odd {
        Odd::Nothing => {}
        Odd::Three(isogeny) => classes.extend([minus_three, &isogeny.class]),
        Odd::Five(isogeny) => classes.extend([five, &isogeny.class]),
    }
    classes.extend(roots_of_unity.then_some(minus_three));
    (classes.len() <= MOST_CLASSES).then_some(classes)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::galois::listed::{General, Matrix};

    /// The Frattini subgroup of P modulo ℓ². Since P contains the matrices that are 1 modulo ℓ, its
    /// ℓ-th powers include those that are 1 modulo ℓ², so nothing is lost.
    #[test]
    fn the_three_characters_of_an_odd_isogeny_generate_all_those_of_its_order() {
        for l in [3, 5] {
            let all = General(l * l);
            let mut group = all.elements();
            group.retain(|&[a, _, c, d]| [a, c, d].map(|x| x % l) == [1, 0, 1]);
            let inverse = |m: Matrix| (2..l * l).fold(m, |power, _| all.product(power, m));
            let mut frattini = all.powers(&group, l);
            for &g in &group {
                let commutator = |h| {
                    let factors = [h, inverse(g), inverse(h)].into_iter();
                    factors.fold(g, |m, n| all.product(m, n))
                };
                frattini.extend([[1, 1, 0, 1], [1, 0, l, 1]].map(commutator));
            }
            let frattini = all.generated(&frattini);
            group.retain(|&m| m[1] % l == 0 && m[2] == 0 && all.determinant(m) == 1);
            assert_eq!(frattini, group);
        }
    }

    /// The subgroups of GL₂(Z/8) that map onto GL₂(Z/4) and have a surjective determinant. Each is
    /// generated by lifts of two generators and by its part that is 1 modulo 4.
    fn images() -> BTreeSet<Vec<Matrix>> {
        let all = General(8);
        let generators = [[1, 1, 0, 1], [0, 1, 1, 0]];
        assert_eq!(General(4).generated(&generators).len(), 96);
        let above = |m: Matrix| {
            let lifts = all.elements().into_iter();
            lifts.filter(move |lift| lift.map(|x| x % 4) == m)
        };
        let kernel: Vec<Matrix> = above([1, 0, 0, 1]).collect();
        let pairs =
            above(generators[0]).flat_map(|g| above(generators[1]).map(move |h| vec![g, h]));
        let (mut found, mut fresh) = (BTreeSet::new(), pairs.collect::<Vec<_>>());
        while let Some(generators) = fresh.pop() {
            if found.insert(all.generated(&generators)) {
                fresh.extend(kernel.iter().map(|&m| [&generators[..], &[m]].concat()));
            }
        }
        let determinants = |group: &[Matrix]| -> BTreeSet<u32> {
            group.iter().map(|&m| all.determinant(m)).collect()
        };
        found.retain(|group| determinants(group).len() == 4);
        found
    }

    #[test]
    fn the_image_modulo_8_and_its_quadratic_fields_follow_from_the_class_of_the_discriminant() {
        let all = General(8);
        let where_twice_a_square = |trivial: [u32; 2]| -> Vec<Matrix> {
            let even = |m| trivial.contains(&all.determinant(m));
            let elements = all.elements().into_iter();
            elements
                .filter(|&m| all.is_odd_modulo_2(m) != even(m))
                .collect()
        };
        let expected = [
            (all.elements(), 8),
            (where_twice_a_square([1, 7]), 4),
            (where_twice_a_square([1, 3]), 4),
        ];
        assert_eq!(images(), expected.iter().map(|(g, _)| g.clone()).collect());
        for (group, characters) in expected {
            assert_eq!(group.len() / all.powers(&group, 2).len(), characters);
        }
    }
}
