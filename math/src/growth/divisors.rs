//! What finds a factor of the division polynomial ψ of an odd prime ℓ from a p-adic one, with ψ itself
//! never formed: a bound on its coefficients, and an exact test.
//!
//! ψ has integral coefficients and the leading one ℓ, so ℓ times a monic factor is integral.
//!
//! Its roots are bounded as follows. Let R bound the roots of the cubic, at some embedding in C. The
//! integral of dx/2y along a ray shows that a point with |x| > R has a logarithm of size at most
//! (|x| - R)^(-1/2). On the way from 0 to half a period, x comes from infinity to a root, so every
//! period is at least 2(2R)^(-1/2). As ℓ times the logarithm is a period, |x| ≤ R + ℓ²R/2.

use crate::curve::division::{self, Ring};
use crate::tower::{Element, Field};

/// If R is 2^`cubic_roots`, the coefficients of ℓ times a monic factor of up to this degree are below 2
/// to this power.
pub(super) fn coefficient_bits(l: u32, degree: usize, cubic_roots: u32) -> u32 {
    // 1 + |x| is below ℓ²R, and a coefficient below the product of those over the roots.
    degree as u32 * (cubic_roots + (l * l).ilog2() + 1) + l.ilog2() + 1
}

/// Whether a monic polynomial over `field` divides ψ, for the curve with these coefficients.
pub(super) fn divides(field: &Field, divisor: &[Element], curve: &[Element; 2], l: u32) -> bool {
    // Products need no irreducible polynomial, so this is safe before the divisor is known to be one.
    let (ring, x) = field.adjoin(divisor);
    division::short_model(&ring, curve, &x, l.into()).is_zero()
}

impl Ring for Field {
    type Element = Element;

    fn integer(&self, n: i32) -> Element {
        n.into()
    }

    fn product(&self, x: &Element, y: &Element) -> Element {
        self.multiply(x, y)
    }

    fn difference(&self, x: &Element, y: &Element) -> Element {
        x.clone() - y
    }
}
