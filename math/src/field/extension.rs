//! Passing to another field: a smaller polynomial for the same one, or the field of a root.

use ecgrid_pari::fields;
use rug::{Complete, Integer};

use super::{Element, FieldError, NumberField};

/// A homomorphism of number fields, known by the image of a.
#[derive(Clone, Debug)]
pub(crate) struct Embedding(Element);

impl Embedding {
    pub fn target(&self) -> &NumberField {
        self.0.field()
    }

    pub fn apply(&self, element: &Element) -> Element {
        let inverse = (vec![1.into()], element.denominator().clone());
        &self.0.substituted_in(element.numerator()) * &self.target().fraction(inverse)
    }
}

impl NumberField {
    /// An isomorphism to a field with a small monic polynomial.
    pub(crate) fn simplified(&self) -> Result<Embedding, FieldError> {
        if self.degree() == 1 {
            let [constant, lead] = [0, 1].map(|i| self.polynomial()[i].clone());
            return Ok(Embedding(
                Self::rationals().fraction((vec![-constant], lead)),
            ));
        }
        let (polynomial, image) = fields::smaller_generator(self.polynomial())?;
        Ok(Embedding(Self::trusting(polynomial).fraction(image)))
    }

    /// The distinct monic irreducible factors of a polynomial over the field, constant first.
    pub(crate) fn factor(&self, polynomial: &[Element]) -> Result<Vec<Vec<Element>>, FieldError> {
        let common = (polynomial.iter()).fold(Integer::from(1), |d, c| d.lcm(c.denominator()));
        let cleared = |c: &Element| {
            let scale = common.div_exact_ref(c.denominator()).complete();
            c.numerator().iter().map(|n| (n * &scale).into()).collect()
        };
        let integral: Vec<Vec<Integer>> = polynomial.iter().map(cleared).collect();
        let monic = |factor: Vec<_>| {
            let factor: Vec<Element> = factor.into_iter().map(|c| self.fraction(c)).collect();
            let lead = &factor[factor.len() - 1];
            factor.iter().filter_map(|c| c.checked_div(lead)).collect()
        };
        let factors = fields::factor(self.polynomial(), &integral)?;
        Ok(factors.into_iter().map(monic).collect())
    }

    /// The embedding in the field of a root of a monic irreducible polynomial, and that root.
    pub(crate) fn adjoin(&self, factor: &[Element]) -> Result<(Embedding, Element), FieldError> {
        if let [constant, _] = factor {
            return Ok((Embedding(self.generator()), -constant));
        }
        let parts = |c: &Element| (c.numerator().to_vec(), c.denominator().clone());
        let factor: Vec<_> = factor.iter().map(parts).collect();
        let (polynomial, (old, root)) = fields::extension(self.polynomial(), &factor)?;
        let field = Self::trusting(polynomial);
        Ok((Embedding(field.fraction(old)), field.fraction(root)))
    }
}
