//! The abscissae of the points of odd prime order ℓ that have a wanted degree over K.
//!
//! The division polynomial ψ is only ever formed p-adically: see [`divisors`].

use super::base::{Base, BasePlace};
use super::completion::Completion;
use super::model::ModelOverK;
use super::scaling;
use crate::growth::divisors;
use crate::tower::polynomial::Polynomial;
use crate::tower::{DegreeSet, Element, Result};

/// The irreducible factors of ψ over K that have a wanted degree, smallest first. The place must be
/// good and not above ℓ.
pub(super) fn factors(
    l: u32,
    base: &Base,
    model: &ModelOverK,
    place: BasePlace,
    wanted: DegreeSet,
) -> Result<Vec<Polynomial>> {
    let coefficients = [model.curve.a.clone(), model.curve.b.clone()];
    let largest = wanted.largest().min((l * l / 2) as usize);
    let cubic_roots = scaling::root_size(base, &coefficients);
    let size = divisors::coefficient_bits(l, largest, cubic_roots);
    let completion = Completion::new(base, place, size)?;
    let images = coefficients.each_ref().map(|c| completion.image(c));
    let division = ecgrid_pari::local::division_polynomial_modulo(&images, l, &completion.modulus)?;
    let divides = |divisor: &[Element]| divisors::divides(&base.field, divisor, &coefficients, l);
    let mut factors = completion.divisors(&division, l, 1..=largest, divides)?;
    factors.retain(|factor| wanted.contains(factor.len() - 1));
    Ok(factors)
}
