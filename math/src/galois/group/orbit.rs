//! Orbits and stabilisers in a soluble group.
//!
//! The group is given by a **polycyclic sequence** g₁, …, gₙ: each ⟨gᵢ₊₁, …, gₙ⟩ is normal in
//! ⟨gᵢ, …, gₙ⟩. So gᵢ permutes the orbits of the later generators, and the orbit grows by whole blocks.
//! It can only come back to the first block, so nothing is hashed. The stabiliser comes as a polycyclic
//! sequence too, and is never longer.

/// How the elements of a group are multiplied.
pub(crate) trait Multiplication {
    type Element: Clone + PartialEq;

    fn one(&self) -> Self::Element;
    fn product(&self, g: &Self::Element, h: &Self::Element) -> Self::Element;
    fn inverse(&self, g: &Self::Element) -> Self::Element;

    fn power(&self, g: &Self::Element, exponent: u64) -> Self::Element {
        match exponent {
            0 => self.one(),
            1 => g.clone(),
            _ => {
                let half = self.power(g, exponent / 2);
                let square = self.product(&half, &half);
                match exponent % 2 {
                    0 => square,
                    _ => self.product(&square, g),
                }
            }
        }
    }

    /// g⁻¹h⁻¹gh
    fn commutator(&self, g: &Self::Element, h: &Self::Element) -> Self::Element {
        self.product(&self.inverse(&self.product(h, g)), &self.product(g, h))
    }
}

/// What one generator g did to the orbit of the later ones.
#[derive(Clone, Copy)]
struct Step {
    /// The size of the orbit before it.
    block: usize,
    /// The least k for which gᵏ takes the first point into that block, and the point's position.
    blocks: usize,
    returns_to: usize,
}

pub(crate) struct Orbit<P> {
    /// The first is the one that the orbit was started from.
    pub points: Vec<P>,
    /// One for each generator, from the last to the first.
    steps: Vec<Step>,
}

impl<P: Eq> Orbit<P> {
    /// `act(i, p)` is the image of p under the i-th of the `generators`.
    pub fn new(generators: usize, start: P, act: impl Fn(usize, &P) -> P) -> Self {
        Self::up_to(usize::MAX, generators, start, act)
    }

    /// The same, but it stops once it has more than `most` points. Then only they are of use.
    pub fn up_to(most: usize, generators: usize, start: P, act: impl Fn(usize, &P) -> P) -> Self {
        let (mut points, mut steps) = (Vec::with_capacity(8), Vec::with_capacity(generators));
        points.push(start);
        for generator in (0..generators).rev() {
            let block = points.len();
            while points.len() <= most {
                let last_block = points.len() - block;
                let image = act(generator, &points[last_block]);
                if let Some(returns_to) = points[..block].iter().position(|p| *p == image) {
                    steps.push(Step {
                        block,
                        blocks: points.len() / block,
                        returns_to,
                    });
                    break;
                }
                points.push(image);
                for position in last_block + 1..last_block + block {
                    points.push(act(generator, &points[position]));
                }
            }
        }
        Self { points, steps }
    }

    pub fn size(&self) -> usize {
        self.points.len()
    }

    pub fn position(&self, point: &P) -> Option<usize> {
        self.points.iter().position(|other| other == point)
    }

    /// An element that takes the first point to the one at `position`.
    pub fn carrier<M: Multiplication>(
        &self,
        group: &M,
        generators: &[M::Element],
        mut position: usize,
    ) -> M::Element {
        let mut carrier = group.one();
        for (step, g) in self.steps.iter().rev().zip(generators) {
            if position >= step.block {
                carrier = group.product(&carrier, &group.power(g, (position / step.block) as u64));
                position %= step.block;
            }
        }
        carrier
    }

    /// A carrier for each point, in order.
    pub fn transversal<M: Multiplication>(
        &self,
        group: &M,
        generators: &[M::Element],
    ) -> Vec<M::Element> {
        let mut carriers = vec![group.one()];
        for (step, g) in self.steps.iter().zip(generators.iter().rev()) {
            for position in 0..step.block * (step.blocks - 1) {
                carriers.push(group.product(g, &carriers[position]));
            }
        }
        carriers
    }

    /// A polycyclic sequence for the stabiliser of the first point.
    pub fn stabiliser<M: Multiplication>(
        &self,
        group: &M,
        generators: &[M::Element],
    ) -> Vec<M::Element> {
        let (mut fixing, one) = (Vec::with_capacity(generators.len()), group.one());
        for (step, g) in self.steps.iter().rev().zip(generators) {
            let mut power = group.power(g, step.blocks as u64);
            if step.returns_to != 0 {
                let back = group.inverse(&self.carrier(group, generators, step.returns_to));
                power = group.product(&back, &power);
            }
            if power != one {
                fixing.push(power);
            }
        }
        fixing
    }
}
