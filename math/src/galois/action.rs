//! How Galois acts on the torsion of one order, prime by prime. All that follows from an image is
//! read off the orbits and stabilisers of this action.

use std::rc::Rc;

use super::group::{Factor, IDENTITY, Matrices, Matrix, Multiplication, Orbit, Subgroup, Vector};
use super::units::unit_generators;

/// One matrix for each part.
pub(crate) type Element = Rc<[Matrix]>;

/// The torsion of order ℓᵉ.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub prime: u64,
    pub ring: Matrices,
    /// Whether the image holds all of SL₂ here, with 1 at the other primes. The generators leave that
    /// out, and have the form diag(1, d).
    pub is_large: bool,
}

impl Part {
    pub fn new(prime: u64, exponent: u32, is_large: bool) -> Self {
        Self {
            prime,
            ring: Matrices::new(prime.pow(exponent)),
            is_large,
        }
    }

    /// The number of units.
    pub fn totient(&self) -> u64 {
        self.ring.modulus() / self.prime * (self.prime - 1)
    }

    /// The one multiple of a vector of full order that has a 1 as its first unit.
    pub fn line(&self, v: Vector) -> Vector {
        let unit = if v[0].is_multiple_of(self.prime) {
            v[1]
        } else {
            v[0]
        };
        let scale = self.ring.unit_inverse(unit);
        v.map(|x| self.ring.times(x, scale))
    }
}

#[derive(Clone)]
pub(crate) struct Action {
    /// By rising prime.
    pub parts: Vec<Part>,
    /// A polycyclic sequence.
    pub generators: Vec<Element>,
}

impl Action {
    /// The action modulo these prime powers, of an image that is large wherever `group` has no factor.
    pub fn of(group: &Subgroup, powers: &[(u64, u32)]) -> Self {
        let factor = |l: u64| Some(&group.ambient.factors[group.ambient.factor_at(l)?]);
        let factors = Vec::from_iter(powers.iter().map(|&(l, _)| factor(l)));
        let part =
            |&(l, e): &(u64, u32)| Part::new(l, e, factor(l).is_none_or(|f| f.is_determinant()));
        let mut action = Self {
            parts: powers.iter().map(part).collect(),
            generators: Vec::new(),
        };
        for g in &group.generators {
            let at = |(part, factor): (&Part, &Option<&Factor>)| {
                factor.map_or(IDENTITY, |f| part.ring.reduce(&f.ring.reduce(g)))
            };
            action.push(action.parts.iter().zip(&factors).map(at).collect());
        }
        for (position, (&(l, e), factor)) in powers.iter().zip(factors).enumerate() {
            let unit = || action.parts[position].ring.signed(unit_generators(l)[0]);
            let more = match factor {
                Some(factor) => Vec::from_iter((factor.exponent..e).flat_map(|k| factor.layer(k))),
                None => vec![[1, 0, 0, unit()]],
            };
            for m in more {
                action.push(action.embed(position, m));
            }
        }
        action
    }

    /// Adds a generator, whose group with any later ones must be normal.
    pub fn push(&mut self, g: Element) {
        if g.iter().any(|m| *m != IDENTITY) {
            self.generators.push(g);
        }
    }

    /// The element that is `m` at one part, and 1 at the others.
    pub fn embed(&self, position: usize, m: Matrix) -> Element {
        let at = |i| if i == position { m } else { IDENTITY };
        (0..self.parts.len()).map(at).collect()
    }

    /// The orbit of a point of one part under a subgroup, up to a little more than `most` points.
    pub fn orbit(
        &self,
        subgroup: &[Element],
        position: usize,
        v: Vector,
        most: usize,
    ) -> Orbit<Vector> {
        let ring = self.parts[position].ring;
        Orbit::up_to(most, subgroup.len(), v, |i, v| {
            ring.apply(&subgroup[i][position], v)
        })
    }

    /// The orbit of the line through that point, which must have full order.
    pub fn orbit_of_line(&self, subgroup: &[Element], position: usize, v: Vector) -> Orbit<Vector> {
        let part = self.parts[position];
        let act = |i: usize, v: &Vector| part.line(part.ring.apply(&subgroup[i][position], v));
        Orbit::new(subgroup.len(), part.line(v), act)
    }

    /// Replaces a subgroup by the stabiliser of the first point of its orbit, and returns the index.
    pub fn fix<P: Eq>(&self, subgroup: &mut Vec<Element>, orbit: &Orbit<P>) -> u64 {
        if orbit.size() > 1 {
            *subgroup = orbit.stabiliser(self, subgroup);
        }
        orbit.size() as u64
    }

    /// The degree of the field of some points, each after the position of its part.
    pub fn degree(&self, points: impl IntoIterator<Item = (usize, Vector)>) -> u128 {
        let (mut subgroup, mut degree) = (self.generators.clone(), 1);
        for (position, v) in points {
            // Its line first, where that keeps the orbits short.
            if v.iter().any(|x| x % self.parts[position].prime != 0) {
                let lines = self.orbit_of_line(&subgroup, position, v);
                degree *= u128::from(self.fix(&mut subgroup, &lines));
            }
            let multiples = self.orbit(&subgroup, position, v, usize::MAX);
            degree *= u128::from(self.fix(&mut subgroup, &multiples));
        }
        degree
    }

    /// The order of the group of the generators.
    pub fn order(&self) -> u128 {
        self.degree((0..self.parts.len()).flat_map(|i| [(i, [1, 0]), (i, [0, 1])]))
    }
}

impl Multiplication for Action {
    type Element = Element;

    fn one(&self) -> Element {
        self.parts.iter().map(|_| IDENTITY).collect()
    }

    fn product(&self, g: &Element, h: &Element) -> Element {
        let triples = self.parts.iter().zip(&**g).zip(&**h);
        triples
            .map(|((part, g), h)| part.ring.product(g, h))
            .collect()
    }

    fn inverse(&self, g: &Element) -> Element {
        let pairs = self.parts.iter().zip(&**g);
        pairs.map(|(part, g)| part.ring.inverse(g)).collect()
    }
}
