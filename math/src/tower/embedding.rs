//! Maps between towers: composita and isomorphisms, built one step at a time.

use std::rc::Rc;

use rug::Integer;

use super::element::trimmed;
use super::polynomial::Polynomial;
use super::{DegreeSet, Element, Field, Result, Step};

/// How many split primes must agree before an isomorphism is sought exactly.
const PRIMES: usize = 6;

/// A homomorphism from some tower into `target`, given by the images of its generators.
#[derive(Clone)]
pub(crate) struct Embedding {
    pub target: Field,
    pub images: Vec<Element>,
}

impl Embedding {
    /// The map from the ground field, which has one step unless it is Q.
    pub fn into(target: &Field) -> Self {
        let generator = (target.ground_degree() > 1).then(|| Element::monomial(1));
        Self {
            target: target.clone(),
            images: generator.into_iter().collect(),
        }
    }

    /// The inclusion, if `level` is a level of the tower `target`.
    fn of_level(level: &Field, target: &Field) -> Option<Self> {
        let mut levels = std::iter::successors(Some(target), |field| Some(&field.step()?.base));
        levels.any(|field| field.is(level)).then(|| Self {
            target: target.clone(),
            images: level.steps().into_iter().map(Step::generator).collect(),
        })
    }

    fn map(&self, source: &Field, images: &[Element], coordinates: &[Integer]) -> Element {
        let (Some(step), Some((image, lower)), [_, _, ..]) =
            (source.step(), images.split_last(), coordinates)
        else {
            return Element::integral(coordinates.to_vec());
        };
        if coordinates.len() <= step.base.degree() {
            return self.map(&step.base, lower, coordinates);
        }
        let parts = coordinates.chunks(step.base.degree()).rev();
        parts.fold(Element::default(), |value, part| {
            let part = self.map(&step.base, lower, trimmed(part));
            if value.is_zero() {
                part
            } else {
                self.target.multiply(&value, image) + &part
            }
        })
    }

    /// The image of an element of `source`, the field that this map covers.
    pub fn element(&self, source: &Field, a: &Element) -> Element {
        self.map(source, &self.images, a.coordinates())
            .divided_like(a)
    }

    /// The image of a coefficient of `step`.
    fn lower_element(&self, step: &Step, c: &Element) -> Element {
        self.map(
            &step.base,
            &self.images[..step.base.height()],
            c.coordinates(),
        )
    }

    /// The image of the polynomial of `step`, whose base this map must cover.
    pub fn polynomial(&self, step: &Step) -> Polynomial {
        let lower = step.relation.iter().map(|c| -self.lower_element(step, c));
        lower.chain([1.into()]).collect()
    }

    /// The ways to continue over the next step of the source, up to conjugacy over `target`.
    fn continuations(&self, step: &Step, wanted: DegreeSet) -> Result<Vec<Self>> {
        let roots = match step.relation.as_slice() {
            [d, _] => self
                .target
                .adjoin_square_roots(&self.lower_element(step, d), wanted)?,
            _ => self.target.adjoin_roots(&self.polynomial(step), wanted)?,
        };
        Ok(roots.into_iter().map(|root| self.continued(root)).collect())
    }

    fn continued(&self, (target, root): (Field, Element)) -> Self {
        let images = self.images.iter().cloned().chain([root]).collect();
        Self { target, images }
    }

    fn continues_within_target(&self, steps: &[&Step]) -> Result<bool> {
        let Some((step, rest)) = steps.split_first() else {
            return Ok(true);
        };
        for next in self.continuations(step, DegreeSet::from_bits(1 << self.target.degree()))? {
            if next.continues_within_target(rest)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Field {
    /// Whether the places allow an isomorphism over the ground field.
    pub fn may_be_isomorphic(&self, other: &Self) -> bool {
        self.degree() == other.degree() && !self.splits_unlike(other, PRIMES)
    }

    /// Whether the two are isomorphic over the ground field.
    pub fn is_isomorphic(&self, other: &Self) -> Result<bool> {
        if self.is(other) {
            return Ok(true);
        }
        if !self.may_be_isomorphic(other) {
            return Ok(false);
        }
        self.has_image_of(other)
    }

    /// Whether `other` embeds in this field over the ground field.
    pub fn contains(&self, other: &Self) -> Result<bool> {
        if self.steps().iter().any(|step| step.base.is(other)) {
            return Ok(true);
        }
        let may_embed = self.degree().is_multiple_of(other.degree());
        Ok(may_embed && !self.has_place_missing_in(other, PRIMES) && self.has_image_of(other)?)
    }

    fn has_image_of(&self, other: &Self) -> Result<bool> {
        let fixed = Embedding::into(self);
        fixed.continues_within_target(&other.steps()[fixed.images.len()..])
    }
}

/// A tower on top of one field, with a map into it from another.
#[derive(Clone)]
pub(crate) struct Compositum {
    pub field: Field,
    /// The other field and the position of its map in a list, unless it is a level of `field`.
    map: Option<(Field, Rc<[Embedding]>, usize)>,
}

impl Compositum {
    /// The compositum of `field` with one of its levels.
    pub fn with_level(field: &Field) -> Self {
        Self {
            field: field.clone(),
            map: None,
        }
    }

    /// The image of an element of the other field.
    pub fn image(&self, a: &Element) -> Element {
        match &self.map {
            Some((source, maps, position)) => maps[*position].element(source, a),
            None => a.clone(),
        }
    }
}

/// The composita of one field with others. Work on steps that the others share is done once.
pub(crate) struct Composita {
    base: Field,
    wanted: DegreeSet,
    /// Whether one of the two fields is Galois over the ground field, so that all their composita are
    /// isomorphic and any will do.
    galois: bool,
    /// Whether `base` is linearly disjoint from the others, so that their steps stay irreducible.
    disjoint: bool,
    known: Vec<(Field, Rc<[Embedding]>)>,
}

impl Composita {
    /// `wanted` must hold the divisors of each of its members.
    pub fn new(base: &Field, wanted: DegreeSet) -> Self {
        Self {
            base: base.clone(),
            wanted,
            galois: false,
            disjoint: false,
            known: Vec::new(),
        }
    }

    /// Either `base` or each of the others must be Galois.
    pub fn of_galois(base: &Field, wanted: DegreeSet) -> Self {
        Self {
            galois: true,
            ..Self::new(base, wanted)
        }
    }

    pub fn of_disjoint(base: &Field, wanted: DegreeSet) -> Self {
        Self {
            disjoint: true,
            ..Self::new(base, wanted)
        }
    }

    /// Every compositum with `other` that has a wanted degree.
    pub fn with(&mut self, other: &Field) -> Result<Vec<Compositum>> {
        let (m, n) = (self.base.degree(), other.degree());
        if m == self.base.ground_degree() {
            return Ok(vec![Compositum::with_level(other)]);
        }
        if !(1..=n).any(|k| (m * k).is_multiple_of(n) && self.wanted.contains(m * k)) {
            return Ok(Vec::new());
        }
        let maps = self.embeddings(other)?;
        let compositum = |(position, map): (usize, &Embedding)| Compositum {
            field: map.target.clone(),
            map: Some((other.clone(), maps.clone(), position)),
        };
        Ok(maps.iter().enumerate().map(compositum).collect())
    }

    fn embeddings(&mut self, source: &Field) -> Result<Rc<[Embedding]>> {
        if self.galois
            && let Some(inclusion) = Embedding::of_level(source, &self.base)
        {
            return Ok([inclusion].into());
        }
        let above_ground = source.degree() > source.ground_degree();
        let Some(step) = source.step().filter(|_| above_ground) else {
            return Ok([Embedding::into(&self.base)].into());
        };
        if let Some((_, known)) = self.known.iter().find(|(field, _)| field.is(source)) {
            return Ok(known.clone());
        }
        let mut found = Vec::new();
        for lower in self.embeddings(&step.base)?.iter() {
            if !self.disjoint {
                found.extend(lower.continuations(step, self.wanted)?);
            } else if self.wanted.contains(lower.target.degree() * step.degree()) {
                found.push(lower.continued(lower.target.adjoin(&lower.polynomial(step))));
            }
        }
        if self.galois {
            found.truncate(1);
        }
        let found: Rc<[Embedding]> = found.into();
        self.known.push((source.clone(), found.clone()));
        Ok(found)
    }
}
