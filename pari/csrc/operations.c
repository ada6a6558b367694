/* Integers, polynomials over Z, and number fields with a basis of the caller's choice. */
#include "shim.h"

GEN ecgrid_prime_divisors(GEN n) { return gel(absZ_factor(n), 1); }

GEN ecgrid_is_prime(GEN n) { return stoi(isprime(n)); }

GEN ecgrid_find_factor(GEN in)
{
  GEN factor = Z_ECM(gel(in, 1), itos(gel(in, 2)), 1, itou(gel(in, 3)));
  return factor ? mkvec(factor) : cgetg(1, t_VEC);
}

GEN ecgrid_conductor_exponent(GEN in)
{
  GEN curve = ellinit(gel(in, 1), NULL, DEFAULTPREC);
  GEN exponent = gcopy(gel(elllocalred(curve, gel(in, 2)), 1));
  obj_free(curve);
  return exponent;
}

GEN ecgrid_division_polynomial(GEN in)
{
  return coefficients(elldivpol(ellinit(gel(in, 1), NULL, DEFAULTPREC), itos(gel(in, 2)), X));
}

GEN ecgrid_discriminant(GEN in) { return ZX_disc(RgV_to_RgX(in, X)); }

GEN ecgrid_factor_polynomial(GEN in)
{
  return each_coefficients(gel(ZX_factor(RgV_to_RgX(in, X)), 1));
}

GEN ecgrid_lowest_terms(GEN in)
{
  GEN top = RgV_to_RgX(gel(in, 1), X), bottom = RgV_to_RgX(gel(in, 2), X), common;
  if (!signe(top)) return mkvec2(cgetg(1, t_VEC), mkvec(gen_1));
  common = ZX_gcd(top, bottom);
  if (signe(leading_coeff(common)) != signe(leading_coeff(bottom))) common = ZX_neg(common);
  return mkvec2(coefficients(RgX_div(top, common)), coefficients(RgX_div(bottom, common)));
}

GEN ecgrid_rational_roots(GEN in)
{
  GEN roots = nfrootsQ(RgV_to_RgX(in, X));
  long i;
  for (i = 1; i < lg(roots); i++) gel(roots, i) = mkvec2(numer_i(gel(roots, i)), denom_i(gel(roots, i)));
  return roots;
}

/* A number field arrives as the coordinates of 1, t, ..., t^n in the caller's basis. */
typedef struct {
  long degree;
  GEN polynomial;  /* of t, in the variable Y */
  GEN powers;      /* columns: 1, ..., t^(n-1) in the caller's basis */
  GEN inverse;     /* columns: the caller's basis in powers of t, times the denominator */
  GEN denominator;
} field;

static field read_field(GEN powers)
{
  field K;
  GEN top;
  matrix(powers);
  K.degree = lg(powers) - 2;
  K.powers = vecslice(powers, 1, K.degree);
  K.inverse = ZM_inv(K.powers, &K.denominator);
  if (!K.inverse) pari_err_INV("ecgrid field", K.powers);
  top = RgC_Rg_div(ZM_ZC_mul(K.inverse, gel(powers, K.degree + 1)), K.denominator);
  K.polynomial = RgX_sub(pol_xn(K.degree, Y), RgV_to_RgX(top, Y));
  return K;
}

GEN ecgrid_factor_over_field(GEN in)
{
  field K = read_field(gel(in, 1));
  GEN f = RgM_to_RgXX(Q_primpart(ZM_mul(K.inverse, matrix(gel(in, 2)))), X, Y);
  GEN factors = gel(nffactor(K.polynomial, simplify_shallow(f)), 1);
  long i;
  for (i = 1; i < lg(factors); i++) {
    GEN g = Q_primpart(liftpol_shallow(gel(factors, i)));
    gel(factors, i) = Q_primpart(ZM_mul(K.powers, RgXX_to_RgM(g, K.degree)));
  }
  return factors;
}

/* Z[t] made maximal at the primes: a basis, as columns of coefficients in t. */
static GEN local_basis(field *K, GEN primes)
{
  if (lg(primes) == 1) return matid(K->degree);
  return RgV_to_RgM(nfbasis(mkvec2(K->polynomial, primes), NULL), K->degree);
}

/* Its sum with the caller's order, as polynomials in t. */
static GEN order_basis(field *K, GEN primes)
{
  GEN local = local_basis(K, primes);
  GEN d, both = Q_remove_denom(shallowconcat(local, RgM_Rg_div(K->inverse, K->denominator)), &d);
  if (!d) return pol_x_powers(K->degree, Y);
  return RgM_to_RgXV(RgM_Rg_div(ZM_hnfmodid(both, d), d), Y);
}

GEN ecgrid_polredabs(GEN in)
{
  field K = read_field(gel(in, 1));
  return coefficients(polredabs(mkvec2(K.polynomial, order_basis(&K, gel(in, 2)))));
}

GEN ecgrid_minimal_polynomial(GEN in) { return coefficients(read_field(in).polynomial); }

GEN ecgrid_maximal_order(GEN in)
{
  field K = read_field(gel(in, 1));
  GEN d, basis = RgM_mul(K.powers, local_basis(&K, gel(in, 2)));
  basis = Q_remove_denom(basis, &d);
  return d ? mkvec2(ZM_hnfmodid(basis, d), d) : mkvec2(matid(K.degree), gen_1);
}
