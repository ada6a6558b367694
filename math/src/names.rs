//! Names for fields that are given by polynomials: Q(√−3), Q(ζ5), Q(ζ9)+ and K(√(a + 1)).
//!
//! A name is given only if the polynomial proves it. The canonical polynomial of a cyclotomic field is
//! that of a root of unity, as no other algebraic integer is as short. That of its real subfield is
//! the one of ±2cos(2π/n), as a test confirms degree by degree.

use rug::{Integer, Rational};

use crate::arith::polynomial::{exact_quotient, negate_roots, text};
use crate::arith::polynomial_product::product;
use crate::arith::small::{moebius_divisors, root_of_square_part, totient};
use crate::field::{Element, FieldError, NumberField};

/// The name of the field of a monic irreducible polynomial, if it is quadratic, cyclotomic or the real
/// subfield of a cyclotomic field. A polynomial that is not canonical may go without its name.
///
/// ```
/// use ecgrid_math::names::over_q;
/// assert_eq!(over_q(&[1, -1, 1].map(Into::into)).unwrap(), "Q(√−3)");
/// assert_eq!(over_q(&[-1, -3, 0, 1].map(Into::into)).unwrap(), "Q(ζ9)+");
/// assert_eq!(over_q(&[-2, 0, 0, 1].map(Into::into)), None);
/// ```
pub fn over_q(polynomial: &[Integer]) -> Option<String> {
    if let [c, b, _] = polynomial {
        let discriminant = b.clone().square() - c.clone() * 4;
        return Some(format!("Q({})", radical(vec![discriminant])));
    }
    let [_, .., second, first, _] = polynomial else {
        return None;
    };
    let degree = polynomial.len() as u64 - 1;
    let is_it = |mut known: Vec<Integer>| {
        known == polynomial || {
            negate_roots(&mut known);
            known == polynomial
        }
    };
    // The squares of the primitive nth roots of unity add up to at most 2 in size (Ramanujan's sum).
    // Those of the 2cos(2πk/n) add up to that and twice their number.
    let squares = (first.clone().square() - second.clone() * 2u32).to_i64()?;
    if squares.unsigned_abs() <= 2 && polynomial.iter().eq(polynomial.iter().rev()) {
        let n = conductors(degree).find(|&n| is_it(cyclotomic(n)))?;
        Some(format!("Q(ζ{n})"))
    } else if squares.abs_diff(2 * degree as i64) <= 2 {
        let n = conductors(2 * degree).find(|&n| is_it(real_cyclotomic(n)))?;
        Some(format!("Q(ζ{n})+"))
    } else {
        None
    }
}

/// The n with φ(n) = `degree`, one for each cyclotomic field. Every n of a word is below 8φ(n).
fn conductors(degree: u64) -> impl Iterator<Item = u64> {
    (degree + 1..8 * degree).filter(move |&n| n % 4 != 2 && totient(n) == degree)
}

/// The product of the (x^(n/d) - 1)^μ(d).
fn cyclotomic(n: u64) -> Vec<Integer> {
    let mut parts = [vec![Integer::from(1)], vec![Integer::from(1)]];
    for (d, sign) in moebius_divisors(n) {
        let mut binomial = vec![Integer::new(); (n / d) as usize];
        binomial[0] -= 1;
        binomial.push(1.into());
        let part = &mut parts[usize::from(sign < 0)];
        *part = product(part, &binomial);
    }
    let [top, bottom] = parts;
    exact_quotient(top, &bottom).expect("a cyclotomic polynomial is integral")
}

/// The polynomial of ζ + 1/ζ. Powers of x + 1/x are taken from the cyclotomic one, from the top down.
fn real_cyclotomic(n: u64) -> Vec<Integer> {
    let mut f = cyclotomic(n);
    let mut upper = f.split_off(f.len() / 2);
    for k in (2..upper.len()).rev() {
        for j in 1..=k / 2 {
            let term = Integer::from(Integer::binomial_u(k as u32, j as u32)) * &upper[k];
            upper[k - 2 * j] -= term;
        }
    }
    upper
}

/// √d for a polynomial d in `a`, without the square factors that are easy to find.
fn radical(mut d: Vec<Integer>) -> String {
    let content = d.iter().fold(Integer::new(), Integer::gcd);
    let twos = content.find_one(0).unwrap_or(0) / 2 * 2;
    let root = (content >> twos).to_u64().map_or(1, root_of_square_part);
    let square = Integer::from(root).square() << twos;
    d.iter_mut().for_each(|c| c.div_exact_mut(&square));
    let written = text(&d, 'a');
    match written.contains([' ', '*', '^']) {
        true => format!("√({written})"),
        false => format!("√{}", written.replace('-', "−")),
    }
}

/// An extension of a number field K = Q(a), by the minimal polynomial over K of its generator x.
pub struct RelativePolynomial(Vec<Element>);

impl RelativePolynomial {
    /// For the field that `polynomial` defines over Q, in which `a` is `base_root`, a polynomial in x.
    /// `base` must be the irreducible polynomial of `a`.
    pub fn new(
        base: &[Integer],
        polynomial: &[Integer],
        base_root: &[Rational],
    ) -> Result<Self, FieldError> {
        let field = NumberField::new_unchecked(base.to_vec());
        let absolute = Vec::from_iter(polynomial.iter().map(|c| field.integer(c)));
        // A root of both is an image of x under an embedding that fixes K.
        let mut fixing = Vec::from_iter(
            base_root
                .iter()
                .map(|c| field.element(std::slice::from_ref(c))),
        );
        while fixing.pop_if(|c| c.is_zero()).is_some() {}
        if fixing.len() < 2 {
            return Ok(Self(absolute));
        }
        fixing[0] = &fixing[0] - &field.generator();
        field.gcd(&absolute, &fixing).map(Self)
    }

    /// K(√d), if the extension is quadratic.
    pub fn name(&self) -> Option<String> {
        let [c, b, _] = &self.0[..] else {
            return None;
        };
        let discriminant = &(b * b) - &(c * &c.field().integer(4));
        let scaled = discriminant.numerator().iter();
        let integral = scaled.map(|c| c.clone() * discriminant.denominator());
        Some(format!("K({})", radical(integral.collect())))
    }
}

/// As gp, Sage and Magma read it: `x^3 + (a - 1)*x - 2*a`.
impl std::fmt::Display for RelativePolynomial {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let written = |c: &Element| {
            let written = text(&c.coefficients(), 'a');
            Coefficient(if written.contains(' ') {
                format!("({written})")
            } else {
                written
            })
        };
        out.write_str(&text(&Vec::from_iter(self.0.iter().map(written)), 'x'))
    }
}

/// An element that is already written, as a coefficient for [`text`].
struct Coefficient(String);

impl std::fmt::Display for Coefficient {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl PartialEq<u8> for Coefficient {
    fn eq(&self, n: &u8) -> bool {
        self.0 == n.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::polredabs::{Goal, KnownOrders, Reducer, Request};
    use crate::tower::{Field, polynomial};

    fn integers(coefficients: &[i32]) -> Vec<Integer> {
        coefficients.iter().map(|&c| c.into()).collect()
    }

    #[test]
    fn every_canonical_polynomial_of_a_cyclotomic_field_has_its_name() {
        let largest = crate::cases(24).min(crate::growth::MAX_DEGREE).into();
        for degree in 3..=largest {
            let whole = conductors(degree).map(|n| (n, cyclotomic(n), ""));
            let real = conductors(2 * degree).map(|n| (n, real_cyclotomic(n), "+"));
            for (n, f, mark) in whole.chain(real) {
                let primes = ecgrid_pari::prime_divisors(&(6 * n).into()).unwrap();
                let (field, _) = Field::rationals().adjoin(&polynomial::monic(f));
                let mut orders = KnownOrders::default();
                let named = Reducer::new(Goal::Canonical, primes, &mut orders)
                    .named(&field, &Request::default());
                assert_eq!(
                    over_q(&named.unwrap().polynomial),
                    Some(format!("Q(ζ{n}){mark}"))
                );
            }
        }
    }

    #[test]
    fn the_quick_tests_refuse_no_polynomial_of_a_root_of_unity_or_its_trace() {
        for degree in 3..=crate::growth::MAX_DEGREE.into() {
            let whole = conductors(degree).map(|n| (format!("Q(ζ{n})"), cyclotomic(n)));
            let real = conductors(2 * degree).map(|n| (format!("Q(ζ{n})+"), real_cyclotomic(n)));
            for (name, mut f) in whole.chain(real) {
                assert_eq!(over_q(&f).as_ref(), Some(&name));
                negate_roots(&mut f);
                assert_eq!(over_q(&f), Some(name));
            }
        }
    }

    #[test]
    fn a_name_is_given_only_to_its_field() {
        let name = |f: &[i32]| over_q(&integers(f));
        assert_eq!(name(&[1, 0, 1]).unwrap(), "Q(√−1)");
        assert_eq!(name(&[-1, -1, 1]).unwrap(), "Q(√5)");
        assert_eq!(name(&[-18, 0, 1]).unwrap(), "Q(√2)");
        assert_eq!(name(&[1, -1, 1, -1, 1]).unwrap(), "Q(ζ5)");
        assert_eq!(name(&[1, 4, -4, -1, 1]).unwrap(), "Q(ζ15)+");
        assert_eq!([name(&[1, 1, -1, 1]), name(&[1, 0, 3, 0, 1])], [None, None]);
    }

    #[test]
    fn an_extension_is_written_over_its_base() {
        let relative = |base: &[i32], f: &[i32], root: &[i32]| {
            let root = Vec::from_iter(root.iter().map(|&c| Rational::from(c)));
            RelativePolynomial::new(&integers(base), &integers(f), &root).unwrap()
        };
        let quartic = relative(&[-1, -1, 1], &[-1, 0, -1, 0, 1], &[1, 0, -1, 0]);
        assert_eq!(quartic.to_string(), "x^2 + (a - 1)");
        assert_eq!(quartic.name().unwrap(), "K(√(-a + 1))");
        let sextic = relative(&[3, 0, 1], &[3, 0, 0, 0, 0, 0, 1], &[0, 0, 0, 1, 0, 0]);
        assert_eq!(
            (sextic.to_string(), sextic.name()),
            ("x^3 - a".into(), None)
        );
        assert_eq!(
            relative(&[0, 1], &[1, -1, 1], &[0, 0]).name().unwrap(),
            "K(√−3)"
        );
    }
}
