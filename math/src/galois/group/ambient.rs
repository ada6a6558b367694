//! The soluble group that an image is sought in: at each of a few primes ℓ, the matrices modulo ℓᵉ
//! that reduce into a [`Top`].
//!
//! It has one fixed series with steps of prime order. Prime by prime, first come the steps of the top,
//! and then, for each k < e, the four entries of the matrices 1 + ℓᵏA. An element's **depth** is the
//! first step on which it is not trivial.

use std::sync::Arc;

use super::matrix::{IDENTITY, Matrices, Matrix};
use super::orbit::Multiplication;
use super::top::{Kind, Step, Top};

/// The part at one prime.
#[derive(Clone)]
pub(crate) struct Factor {
    pub top: Arc<Top>,
    pub exponent: u32,
    pub ring: Matrices,
}

impl Factor {
    pub fn new(top: Arc<Top>, exponent: u32) -> Self {
        let ring = Matrices::new(top.prime().pow(exponent));
        Self {
            top,
            exponent,
            ring,
        }
    }

    pub fn prime(&self) -> u64 {
        self.top.prime()
    }

    pub fn is_determinant(&self) -> bool {
        self.top.kind == Kind::Determinant
    }

    pub(super) fn depths(&self) -> usize {
        self.top.steps.len() + 4 * (self.exponent as usize - 1)
    }

    /// Generators of the matrices that are 1 modulo ℓᵏ, modulo the next power.
    pub fn layer(&self, k: u32) -> impl Iterator<Item = Matrix> + use<> {
        let power = self.prime().pow(k);
        (if self.is_determinant() { 3 } else { 0 }..4).map(move |entry| {
            let mut g = IDENTITY;
            g[entry] += power;
            g
        })
    }

    /// Generators of the matrices that are 1 modulo ℓᵏ, as a polycyclic sequence.
    pub fn layers_from(&self, k: u32) -> Vec<Matrix> {
        let top = self.top.steps.iter().filter(|_| k == 0);
        let layers = (k.max(1)..self.exponent).flat_map(|k| self.layer(k));
        top.map(|step| step.generator).chain(layers).collect()
    }

    #[inline]
    fn leading(&self, g: &Matrix) -> Option<(usize, u64)> {
        let l = self.prime();
        if l == 2 {
            return self.leading_at_two(g);
        }
        let mut g = self.ring.reduce(g);
        if g == IDENTITY {
            return None;
        }
        let top = self.top.field.reduce(&g);
        if top != IDENTITY {
            return self.top.leading(&top);
        }
        (g[0], g[3]) = (g[0] - 1, g[3] - 1);
        let mut depth = self.top.steps.len();
        loop {
            g = g.map(|x| x / l);
            let digits = self.top.field.reduce(&g);
            if let Some(entry) = digits.iter().position(|&digit| digit != 0) {
                return Some((depth + entry, digits[entry]));
            }
            depth += 4;
        }
    }

    /// The same, read off the binary digits.
    #[inline]
    fn leading_at_two(&self, &[a, b, c, d]: &Matrix) -> Option<(usize, u64)> {
        let changes = [a ^ 1, b, c, d ^ 1];
        match changes.iter().fold(0, |any, x| any | x).trailing_zeros() {
            k if k >= self.exponent => None,
            0 => self.top.leading(&[a, b, c, d].map(|x| x & 1)),
            k => {
                let entry = changes.iter().position(|x| x >> k & 1 == 1)?;
                Some((self.top.steps.len() + 4 * (k as usize - 1) + entry, 1))
            }
        }
    }

    fn coordinate(&self, g: &Matrix, depth: usize) -> u64 {
        let field = self.top.field;
        let top = field.reduce(g);
        let Some(deep) = depth.checked_sub(self.top.steps.len()) else {
            return self.top.exponent(&top, depth);
        };
        let power = self.prime().pow(deep as u32 / 4 + 1);
        let digits = field.reduce(&g.map(|x| x / power));
        field.product(&field.inverse(&top), &digits)[deep % 4]
    }
}

pub(crate) struct Ambient {
    /// By rising prime.
    pub factors: Vec<Factor>,
    pub ring: Matrices,
    idempotents: Vec<u64>,
    /// By depth: the factor, the depth within it, and the order of the step.
    steps: Vec<(usize, usize, u64)>,
}

impl Ambient {
    pub fn new(factors: Vec<Factor>) -> Arc<Self> {
        let ring = Matrices::new(factors.iter().map(|f| f.ring.modulus()).product());
        let mut steps = Vec::new();
        for (position, factor) in factors.iter().enumerate() {
            let order =
                |depth| (factor.top.steps.get(depth)).map_or(factor.prime(), |s: &Step| s.order);
            steps.extend((0..factor.depths()).map(|depth| (position, depth, order(depth))));
        }
        let idempotent = |factor: &Factor| ring.idempotent(factor.ring.modulus());
        Arc::new(Self {
            idempotents: factors.iter().map(idempotent).collect(),
            factors,
            ring,
            steps,
        })
    }

    pub fn factor_at(&self, l: u64) -> Option<usize> {
        self.factors.iter().position(|factor| factor.prime() == l)
    }

    /// The element that is `g` at one factor, and 1 at the others.
    pub fn embed(&self, factor: usize, g: &Matrix) -> Matrix {
        let g = self.factors[factor].ring.reduce(g);
        self.ring.join(self.idempotents[factor], &g, &IDENTITY)
    }

    /// The element with these parts, which need not be reduced.
    pub fn compose(&self, part: impl Fn(&Factor) -> Matrix) -> Matrix {
        let parts = self.factors.iter().zip(&self.idempotents);
        parts.fold(IDENTITY, |g, (factor, &idempotent)| {
            self.ring
                .join(idempotent, &factor.ring.reduce(&part(factor)), &g)
        })
    }

    /// An element of `other` as one of this group: reduced, lifted, or 1, at each prime.
    pub fn import(&self, other: &Self, g: &Matrix) -> Matrix {
        self.compose(|factor| match other.factor_at(factor.prime()) {
            Some(position) => other.factors[position].ring.reduce(g),
            None => IDENTITY,
        })
    }

    pub(super) fn depths(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn order_at(&self, depth: usize) -> u64 {
        self.steps[depth].2
    }

    /// For a step of a top: its factor and its layer.
    pub(super) fn top_layer(&self, depth: usize) -> Option<(usize, usize)> {
        let (factor, depth, _) = self.steps[depth];
        Some((factor, self.factors[factor].top.steps.get(depth)?.layer))
    }

    /// The depth of an element other than 1, and its exponent on that step.
    #[inline]
    pub(super) fn leading(&self, g: &Matrix) -> Option<(usize, u64)> {
        let mut offset = 0;
        for factor in &self.factors {
            if let Some((depth, exponent)) = factor.leading(g) {
                return Some((offset + depth, exponent));
            }
            offset += factor.depths();
        }
        None
    }

    /// A number modulo the order of a step. Multiplying `g` on the right by an element of that depth
    /// adds its exponent, and leaves the coordinates of smaller depths alone.
    pub(super) fn coordinate(&self, g: &Matrix, depth: usize) -> u64 {
        let (factor, depth, _) = self.steps[depth];
        self.factors[factor].coordinate(g, depth)
    }
}
