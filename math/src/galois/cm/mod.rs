//! The image of a curve with complex multiplication, by an order O with w units in the field K.
//!
//! The torsion is Ô ⊗ Q/Z. Galois acts over K through the Cartan subgroup Ô*, and over Q through its
//! normaliser, the maps z ↦ xz and z ↦ x·z̄. By the main theorem of complex multiplication, and as the
//! class number is 1, the image over K is the kernel of a character δ of Ô* that is the identity on the
//! units of O. So it has index w, and consists of the x/δ(x).
//!
//! At a prime p ≥ 5 that is unramified in O, the curve is a twist of one with good reduction, by a
//! d with v(d) = w·v(Δ)/12. There δ is the w-th power residue symbol to the power v(d). At a ramified
//! p ≥ 7 it is the quadratic symbol, whatever the twist. At 2 and 3 it is [found](wild) from Frobenius.
//!
//! The lattice is ωO, and complex conjugation acts as z ↦ uz̄, with u = ω̄/ω. The sign of c₆, or of c₄
//! for j = 1728, gives u up to the square of a unit, which changes the group only by conjugation.

mod order;
mod tame;
mod wild;

use std::sync::Arc;

use rug::ops::Pow;
use rug::{Complete, Integer};
use rustc_hash::FxHashMap;

use self::order::Number;
pub(crate) use self::order::Order;
use self::wild::{Candidates, Local};
use super::ImageError;
use super::action::{Action, Element, Part};
use super::factoring::{EFFORT, prime_factors, proved_primes};
use super::memory::Memory;
use crate::Curve;
use crate::arith::integer;
use crate::arith::small::{factor, gcd};
use crate::curve::model::Model;

/// The discriminant of a curve's endomorphism ring, if it has complex multiplication.
pub fn cm_discriminant(curve: &Curve) -> Option<i64> {
    Some(Order::of(&curve.model())?.discriminant)
}

/// The image at some primes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct CmImage {
    pub order: Order,
    /// u, as a power of the order's unit.
    conjugation: u32,
    /// By rising prime.
    locals: Vec<Arc<Local>>,
    /// At the other primes, δ takes the values that are powers of the unit to this power.
    elsewhere: u32,
}

/// The parts of δ that curves have in common.
#[derive(Default)]
pub(crate) struct Characters {
    candidates: FxHashMap<Order, Candidates>,
    /// By a curve that is the same at 2 and 3.
    wild: Memory<[Integer; 2], [Arc<Local>; 2]>,
    /// By the order, the prime and v(d) modulo w.
    tame: Memory<(Order, Integer, u32), Arc<Local>>,
}

impl Characters {
    /// The image at all the primes where δ is ramified, and at 2 and 3.
    pub fn adelic_image(&mut self, order: Order, model: &Model) -> Result<CmImage, ImageError> {
        let ramified = order.large_ramified_prime().unwrap_or(1);
        let primes = prime_factors(twist_parameter(order, model) * 6u32 * ramified, model)?;
        self.image(order, model, &primes)
    }

    /// Some primes that include all those at which the image is not the whole normaliser.
    ///
    /// At such a prime, δ takes fewer than w values at the others. Its quadratic part is ramified at a
    /// prime of D, so any other such prime needs j = 0, and d to be a cube outside it.
    pub fn doubtful_primes(&mut self, order: Order, model: &Model) -> Result<Vec<u64>, ImageError> {
        let mut primes = Vec::from_iter([2, 3].into_iter().chain(order.large_ramified_prime()));
        let mut d = twist_parameter(order, model);
        let wild = self.at_2_and_3(order, model, &d);
        let mut values = wild.iter().flat_map(|local| &local.values);
        if order.units() == 6 && values.all(|(_, value)| value % 3 == 0) {
            let mut divisors = integer::prime_divisors(vec![d.clone()], &model.known, EFFORT)?;
            divisors
                .found
                .retain(|p| !d.remove_factor_mut(p).is_multiple_of(3));
            // Two such primes settle it, whatever is left to factor.
            if divisors.found.len() < 2
                && let [only] = &proved_primes(divisors)?[..]
            {
                primes.push(only.to_i32().ok_or(ImageError::LargePrime)? as u64);
            }
        }
        Ok(primes)
    }

    /// The image at these primes, in rising order. Nothing is factored but p ± 1 for each.
    pub fn image(
        &mut self,
        order: Order,
        model: &Model,
        primes: &[Integer],
    ) -> Result<CmImage, ImageError> {
        let (w, mut d) = (order.units(), twist_parameter(order, model));
        let ramified = order.large_ramified_prime().map(Integer::from);
        let wild = self.at_2_and_3(order, model, &d);
        let mut locals = Vec::new();
        for p in primes {
            locals.push(match wild.iter().find(|local| local.prime == *p) {
                Some(local) => local.clone(),
                None if Some(p) == ramified.as_ref() => self.tame(order, p, 1, model)?,
                None => self.tame(order, p, d.remove_factor_mut(p) % w, model)?,
            });
        }
        let is_power = |&e: &u32| w % e == 0 && d.clone().root_rem(Integer::new(), e).1 == 0;
        let left_out = wild.iter().filter(|local| !primes.contains(&local.prime));
        let values = left_out.flat_map(|local| local.values.iter().map(|(_, value)| *value));
        let values = values.chain(ramified.filter(|p| !primes.contains(p)).map(|_| 1));
        let power = (1..=w)
            .rfind(is_power)
            .expect("every number is a first power");
        let (a, b) = model.coefficients();
        Ok(CmImage {
            order,
            conjugation: u32::from(if w == 4 {
                a.is_positive()
            } else {
                b.is_positive()
            }),
            locals,
            elsewhere: values.fold(power, |step, value| gcd(step.into(), value.into()) as u32),
        })
    }

    /// δ at 2 and 3 depends only on the curve over Q₂ and Q₃. So d is replaced by a prime that is
    /// congruent to it modulo 144, at which δ is known without factoring.
    fn at_2_and_3(&mut self, order: Order, model: &Model, d: &Integer) -> [Arc<Local>; 2] {
        let mut candidates = (2u32..).map(|k| Integer::from(d.mod_u(144) + 144 * k));
        let is_prime = |n: &Integer| factor(n.to_u64_wrapping())[0].0 == *n;
        let prime = candidates
            .find(is_prime)
            .expect("the progression has a prime");
        let (a, b) = model.coefficients();
        let weights = if order.units() == 2 { [2, 3] } else { [1, 1] };
        let replaced =
            |(c, k): (Integer, u32)| c / d.pow(k).complete() * (&prime).pow(k).complete();
        let key = [(a, weights[0]), (b, weights[1])].map(replaced);
        if let Some(known) = self.wild.get(&key) {
            return known;
        }
        let primes = [Some(prime), order.large_ramified_prime().map(Integer::from)];
        let elsewhere = |x: &Number| {
            let symbols = primes.iter().flatten().map(|p| tame::symbol(order, x, p));
            symbols.sum::<u32>() % order.units()
        };
        let [a, b] = key.clone();
        let candidates = self.candidates.entry(order);
        let candidates = candidates.or_insert_with(|| Candidates::new(order));
        let found = candidates.select(&Model::new(a, b), elsewhere);
        self.wild.keep(key, found)
    }

    fn tame(
        &mut self,
        order: Order,
        p: &Integer,
        power: u32,
        model: &Model,
    ) -> Result<Arc<Local>, ImageError> {
        let key = (order, p.clone(), power);
        if let Some(known) = self.tame.get(&key) {
            return Ok(known);
        }
        let with_value = |x: Number| {
            let value = tame::symbol(order, &x, p) * power % order.units();
            (x, value)
        };
        let local = Arc::new(Local {
            prime: p.clone(),
            values: tame::generators(order, p, model)?
                .into_iter()
                .map(with_value)
                .collect(),
            conductor: u32::from(power != 0),
        });
        Ok(self.tame.keep(key, local))
    }
}

/// The part of d at the unramified primes above 3.
fn twist_parameter(order: Order, model: &Model) -> Integer {
    let mut discriminant = model.discriminant().abs() * (&model.twist).pow(6).complete();
    for p in [2, 3].into_iter().chain(order.large_ramified_prime()) {
        discriminant.remove_factor_mut(&p.into());
    }
    discriminant.root(12 / order.units())
}

impl CmImage {
    /// Each prime with its exponent in the conductor of δ.
    pub fn conductor(&self) -> impl Iterator<Item = (&Integer, u32)> {
        self.locals
            .iter()
            .map(|local| (&local.prime, local.conductor))
    }

    /// The same image, at those of its primes that are `kept`.
    pub fn restricted(&self, kept: impl Fn(&Integer) -> bool) -> Self {
        let (locals, dropped): (Vec<_>, Vec<_>) =
            self.locals.iter().cloned().partition(|l| kept(&l.prime));
        let values = dropped
            .iter()
            .flat_map(|local| local.values.iter().map(|(_, value)| *value));
        Self {
            elsewhere: values.fold(self.elsewhere, |step, value| {
                gcd(step.into(), value.into()) as u32
            }),
            locals,
            ..*self
        }
    }

    /// Its primes, each with the index of the image at that prime alone.
    pub fn local_indices(&self) -> Vec<(u64, u32)> {
        let index = |p: &Integer| self.restricted(|other| other == p).index();
        let primes = self.locals.iter().map(|local| &local.prime);
        primes.map(|p| (p.to_u64_wrapping(), index(p))).collect()
    }

    /// The whole normaliser, at the same primes.
    pub fn normaliser(&self) -> Self {
        Self {
            elsewhere: 1,
            ..self.clone()
        }
    }

    /// The index in the normaliser, at all powers of its primes.
    pub fn index(&self) -> u32 {
        self.elsewhere
    }

    /// A polycyclic sequence, with a matrix for each prime, modulo the power of it in `moduli`.
    pub fn generators(&self, moduli: &[Integer]) -> Vec<Vec<[Integer; 4]>> {
        let (order, w) = (self.order, self.order.units());
        let unit = |k: u32, conjugates: bool| {
            let matrix = |m: &Integer| order.matrix(&order.unit(k, m), conjugates, m);
            Vec::from_iter(moduli.iter().map(matrix))
        };
        let units = Vec::from_iter((0..w).map(|k| unit(k, false)));
        let mut generators = vec![unit(self.conjugation, true)];
        for (position, (local, modulus)) in self.locals.iter().zip(moduli).enumerate() {
            for (x, value) in &local.values {
                let mut g = units[((w - value) % w) as usize].clone();
                let corrected = order.product(x, &order.unit(w - value, modulus), modulus);
                g[position] = order.matrix(&corrected, false, modulus);
                generators.push(g);
            }
        }
        generators.push(units[(self.elsewhere % w) as usize].clone());
        generators
    }

    /// The action modulo a power of each of its primes.
    pub fn action(&self, powers: &[(u64, u32)]) -> Action {
        let mut action = Action {
            parts: powers
                .iter()
                .map(|&(l, e)| Part::new(l, e, false))
                .collect(),
            generators: Vec::new(),
        };
        let moduli = Vec::from_iter(action.parts.iter().map(|part| part.ring.modulus().into()));
        self.generators(&moduli)
            .iter()
            .for_each(|g| action.push(in_words(g)));
        action
    }

    /// The powers of the order's unit, on the parts of an action.
    pub fn automorphisms(&self, action: &Action) -> Vec<Element> {
        let matrix = |k: u32, part: &Part| {
            let modulus = part.ring.modulus().into();
            self.order
                .matrix(&self.order.unit(k, &modulus), false, &modulus)
        };
        let element = |k| {
            in_words(&Vec::from_iter(
                action.parts.iter().map(|part| matrix(k, part)),
            ))
        };
        (0..self.order.units()).map(element).collect()
    }
}

fn in_words(g: &[[Integer; 4]]) -> Element {
    g.iter()
        .map(|m| m.each_ref().map(Integer::to_u64_wrapping))
        .collect()
}
