//! A new step on top of a tower.

use super::{Element, Field, Step, polynomial};

impl Field {
    /// The field that a root of a monic irreducible polynomial generates, and that root.
    pub fn adjoin(&self, f: &[Element]) -> (Self, Element) {
        match f {
            [constant, _] => (self.clone(), -constant.clone()),
            [constant, linear, _] if !linear.is_zero() => {
                let half = linear.clone().divided(2);
                let (field, root) =
                    self.adjoin_nonsquare(&(self.multiply(&half, &half) - constant));
                (field, root - &half)
            }
            _ => self.extend(f.to_vec()),
        }
    }

    /// The field of the square root of `d`, which must not be a square, and that root.
    pub fn adjoin_nonsquare(&self, d: &Element) -> (Self, Element) {
        if d.is_integral() {
            return self.with_step(vec![d.clone(), Element::default()]);
        }
        self.extend(vec![-d.clone(), 0.into(), 1.into()])
    }

    fn extend(&self, f: Vec<Element>) -> (Self, Element) {
        let (mut f, scale) = polynomial::integral_form(f);
        f.pop();
        let (field, root) = self.with_step(f.into_iter().map(|c| -c).collect());
        (field, root.divided(scale))
    }

    fn with_step(&self, relation: Vec<Element>) -> (Self, Element) {
        let step = Step {
            base: self.clone(),
            relation,
        };
        let generator = step.generator();
        (
            Self::new(self.degree() * step.degree(), Some(step)),
            generator,
        )
    }
}
