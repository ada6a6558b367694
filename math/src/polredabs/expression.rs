//! Writes the elements of a tower as polynomials in the root of the polynomial that names it.
//!
//! The tower's basis and the powers of the root get exact coordinates in the order's reduced basis,
//! where they are small. The rest is one system of linear equations.

use std::cell::OnceCell;

use rug::{Integer, Rational};

use super::automorphisms::Automorphism;
use super::conjugates::Conjugates;
use super::obstacle::Attempt;
use super::order::Order;
use crate::arith::integer::zeros;
use crate::arith::matrix::{Matrix, combination};
use crate::tower::power_basis::{PowerBasis, rank};
use crate::tower::{Element, Field};

/// An order's tower, with its generators moved by an automorphism.
struct Image<'a> {
    order: &'a Order,
    field: &'a Field,
    automorphism: Option<&'a Automorphism>,
    /// For each step, the multiplication by its generator.
    matrices: Vec<Option<Matrix>>,
    monomials: Vec<OnceCell<Vec<Integer>>>,
}

impl<'a> Image<'a> {
    fn new(order: &'a Order, field: &'a Field, by: Option<&'a Automorphism>) -> Attempt<Self> {
        let mut monomials = vec![OnceCell::new(); field.degree()];
        monomials[0] = order.one()?.into();
        Ok(Self {
            order,
            field,
            automorphism: by,
            matrices: vec![None; order.embeddings.generators.len()],
            monomials,
        })
    }

    fn find_monomial(&mut self, index: usize) -> Attempt<()> {
        if self.monomials[index].get().is_some() {
            return Ok(());
        }
        let steps = self.field.steps();
        let top = steps.partition_point(|step| step.base.degree() <= index) - 1;
        let lower = index - steps[top].base.degree();
        self.find_monomial(lower)?;
        let matrix = match &mut self.matrices[top] {
            Some(matrix) => matrix,
            none => {
                let (order, generator) = (self.order, &self.order.embeddings.generators[top]);
                none.insert(match self.automorphism {
                    Some(by) => order.multiplication(&by.apply(order.shape(), generator)?)?,
                    None => order.multiplication(generator)?,
                })
            }
        };
        let lower = self.monomials[lower].get().expect("it was just found");
        self.monomials[index] = combination(lower, matrix).into();
        Ok(())
    }

    /// The image of `a`, with coordinates in the order's basis.
    fn element(&mut self, a: &Element) -> Attempt<Element> {
        let mut sum = zeros(self.field.degree());
        for (index, c) in a
            .coordinates()
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero())
        {
            self.find_monomial(index)?;
            let monomial = self.monomials[index].get().expect("it was just found");
            (sum.iter_mut().zip(monomial)).for_each(|(total, x)| *total += c * x);
        }
        Ok(Element::integral(sum).divided_like(a))
    }
}

fn power_basis(order: &Order, root: &Conjugates) -> Attempt<PowerBasis> {
    let matrix = order.multiplication(root)?;
    let powers = std::iter::successors(Some(order.one()?), |x| Some(combination(x, &matrix)));
    Ok(PowerBasis::new(
        powers.take(matrix.len()).collect(),
        Integer::ONE,
    ))
}

/// Each of `elements` as a polynomial in `root`, a generator of the field.
pub(super) fn in_root(
    order: &Order,
    field: &Field,
    root: &Conjugates,
    elements: &[Element],
) -> Attempt<Vec<Vec<Rational>>> {
    if elements.is_empty() {
        return Ok(Vec::new());
    }
    let (basis, mut image) = (power_basis(order, root)?, Image::new(order, field, None)?);
    let expressed = |a| Ok(basis.coefficients(&image.element(a)?));
    elements.iter().map(expressed).collect()
}

/// Among the images of `root` under `group`, the one in which `a` has the first expression; and that
/// expression. The expression of a in τ⁻¹(y) is that of τ(a) in y.
pub(super) fn first_root(
    order: &Order,
    field: &Field,
    root: &Conjugates,
    group: &[Automorphism],
    a: &Element,
) -> Attempt<(Conjugates, Vec<Rational>)> {
    let mut images: Vec<(&Automorphism, Element)> = Vec::new();
    for automorphism in group {
        let image = Image::new(order, field, Some(automorphism))?.element(a)?;
        if images.iter().all(|(_, other)| *other != image) {
            images.push((automorphism, image));
        }
    }
    let basis = power_basis(order, root)?;
    let expressions = images.iter().map(|(by, a)| (by, basis.coefficients(a)));
    let first = expressions.min_by_key(|(_, expression)| rank(expression));
    let (by, expression) = first.expect("a group is not empty");
    Ok((by.inverse().apply(order.shape(), root)?, expression))
}
