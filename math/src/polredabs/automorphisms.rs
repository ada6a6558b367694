//! The automorphisms of a field, as permutations of its embeddings.
//!
//! An automorphism keeps the T₂ norm, so it takes a shortest generator to another. The search for
//! those therefore meets every automorphism, as two generators that have the same conjugates.

use super::characteristic::places_needed;
use super::conjugates::{Conjugates, Shape};
use super::distances::{near, radius};
use super::limbs;
use super::obstacle::{Attempt, Obstacle};
use super::table::set_bits;

/// The automorphism τ for which σⱼ∘τ is the embedding whose number stands at position j.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Automorphism(Vec<u8>);

/// A generator of the field, with its conjugates in floats.
pub(super) struct Generator<'a> {
    x: &'a Conjugates,
    points: Vec<[f64; 2]>,
    /// The floats of equal conjugates are closer than this.
    tolerance: f64,
}

impl<'a> Generator<'a> {
    /// `x` must generate the field, and be known to [`super::subfield::KNOWN_PLACES`].
    pub fn new(shape: Shape, x: &'a Conjugates) -> Self {
        let points = shape.points(x);
        let tolerance = radius(&points) * 1e-12;
        Self {
            x,
            points,
            tolerance,
        }
    }

    /// The automorphism that takes this generator to `other`, or to its negative if `opposite`.
    ///
    /// Equal conjugates are within their errors of each other, so a no is proved. If the conjugates
    /// pair off closely enough, the two polynomials differ by less than 1 and are the same.
    pub fn map_to(
        &self,
        shape: Shape,
        other: &Self,
        opposite: bool,
    ) -> Attempt<Option<Automorphism>> {
        let (noise, sign) = (
            self.x.noise.max(other.x.noise) + 2,
            [1.0, -1.0][usize::from(opposite)],
        );
        let (mut images, mut is_unique, mut taken) = (Vec::new(), true, 0u64);
        while images.len() < shape.degree {
            let j = images.len();
            let close = near(
                &self.points,
                other.points[j].map(|t| sign * t),
                self.tolerance,
            );
            let mut partners = set_bits(close).filter(|&i| {
                (i < shape.real) == (j < shape.real)
                    && shape.size_of_difference((self.x, i), (other.x, j), opposite) <= noise
            });
            let Some(i) = partners.next() else {
                return Ok(None);
            };
            is_unique &= partners.next().is_none();
            images.push(i as u8);
            if let (at, Some(negated)) = shape.locate(i) {
                images.push((at + usize::from(!negated)) as u8);
            }
        }
        images.iter().for_each(|i| taken |= 1 << i);
        let is_close = noise + 1 + places_needed(&self.points) <= shape.bits();
        match is_unique && is_close && taken.count_ones() as usize == shape.degree {
            true => Ok(Some(Automorphism(images))),
            false => Err(Obstacle::Precision),
        }
    }
}

impl Automorphism {
    /// The one that negates the square root of a quadratic step, whose places are laid out as
    /// [`super::quadratic`] does it.
    pub fn of_square_root(above: Shape, below: Shape) -> Self {
        let (paired, complex) = (2 * below.real, below.degree - below.real);
        let image = |j: usize| match j.checked_sub(paired) {
            None => j ^ 1,
            Some(offset) => paired + (offset + complex) % (2 * complex),
        };
        Self((0..above.degree).map(|j| image(j) as u8).collect())
    }

    /// The one that fixes a subfield of index 2. `leaders` gives each embedding the first that agrees
    /// with it there.
    pub fn of_pairs(leaders: &[usize]) -> Self {
        let mut images = vec![0; leaders.len()];
        for (i, &leader) in leaders.iter().enumerate() {
            (images[i], images[leader]) = (leader as u8, i as u8);
        }
        Self(images)
    }

    pub fn image(&self, embedding: usize) -> usize {
        self.0[embedding].into()
    }

    /// This after `other`.
    fn after(&self, other: &Self) -> Self {
        Self(self.0.iter().map(|&i| other.0[usize::from(i)]).collect())
    }

    pub fn inverse(&self) -> Self {
        let mut inverse = vec![0; self.0.len()];
        (0..)
            .zip(&self.0)
            .for_each(|(j, &i)| inverse[usize::from(i)] = j);
        Self(inverse)
    }

    pub fn apply(&self, shape: Shape, x: &Conjugates) -> Attempt<Conjugates> {
        let mut words = shape.zeros();
        for (j, target) in words.chunks_exact_mut(shape.width()).enumerate() {
            let (place, is_imaginary) = shape.locate(j);
            let (at, negated) = shape.locate(self.0[place].into());
            match is_imaginary {
                Some(true) => limbs::add(target, shape.value(x, at + 1), negated == Some(true)),
                _ => target.copy_from_slice(shape.value(x, at)),
            }
        }
        shape.checked(words, x.size + 1, x.noise)
    }
}

/// A group of automorphisms. The identity is first.
#[derive(Clone)]
pub(super) struct Group {
    members: Vec<Automorphism>,
    generators: Vec<Automorphism>,
    /// A bit for the image of embedding 0 under each member. That tells the members apart.
    images: u64,
}

impl Group {
    pub fn trivial(degree: usize) -> Self {
        Self {
            members: vec![Automorphism((0..degree as u8).collect())],
            generators: Vec::new(),
            images: 1,
        }
    }

    pub fn members(&self) -> &[Automorphism] {
        &self.members
    }

    /// Makes it the group that it generates with `new`.
    pub fn insert(&mut self, new: Automorphism) {
        if self.images >> new.image(0) & 1 == 1 {
            return;
        }
        self.generators.push(new);
        let mut next = 0;
        while next < self.members.len() {
            for generator in &self.generators {
                let bit = 1 << self.members[next].image(generator.image(0));
                if self.images & bit == 0 {
                    self.members.push(generator.after(&self.members[next]));
                    self.images |= bit;
                }
            }
            next += 1;
        }
    }

    pub fn insert_all(&mut self, other: Self) {
        (other.generators.into_iter()).for_each(|map| self.insert(map));
    }

    /// With the automorphisms that take `root` to one of `generators` or to its negative.
    pub fn completed(
        mut self,
        shape: Shape,
        root: &Conjugates,
        generators: &[Conjugates],
    ) -> Attempt<Vec<Automorphism>> {
        let root = Generator::new(shape, root);
        for y in generators {
            let y = Generator::new(shape, y);
            for opposite in [false, true] {
                if let Some(map) = root.map_to(shape, &y, opposite)? {
                    self.insert(map);
                }
            }
        }
        Ok(self.members)
    }
}

/// An automorphism is known by what it does to one embedding.
pub(super) fn is_abelian(group: &[Automorphism]) -> bool {
    let commute =
        |a: &Automorphism, b: &Automorphism| a.0[usize::from(b.0[0])] == b.0[usize::from(a.0[0])];
    group.iter().all(|a| group.iter().all(|b| commute(a, b)))
}
