/* What ecgrid asks of libpari. Each function maps a tree of integers to another; the Rust function
 * of the same name states the contract. Polynomials are coefficient lists, constant first. */
#include <pari/pari.h>

enum { X, Y }; /* PARI's variable numbers */

static GEN coefficients(GEN f) { return RgX_to_RgC(f, lgpol(f)); }

static GEN matrix(GEN columns)
{
  long i;
  for (i = 1; i < lg(columns); i++) settyp(gel(columns, i), t_COL);
  settyp(columns, t_MAT);
  return columns;
}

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

GEN ecgrid_factor_polynomial(GEN in)
{
  GEN factors = gel(ZX_factor(RgV_to_RgX(in, X)), 1);
  long i;
  for (i = 1; i < lg(factors); i++) gel(factors, i) = coefficients(gel(factors, i));
  return factors;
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

/* The caller's order made maximal at the primes: a basis, as polynomials in t. */
static GEN order_basis(field *K, GEN primes)
{
  GEN local = RgV_to_RgM(nfbasis(mkvec2(K->polynomial, primes), NULL), K->degree);
  GEN d, both = Q_remove_denom(shallowconcat(local, RgM_Rg_div(K->inverse, K->denominator)), &d);
  if (!d) return pol_x_powers(K->degree, Y);
  return RgM_to_RgXV(RgM_Rg_div(ZM_hnfmodid(both, d), d), Y);
}

GEN ecgrid_polredabs(GEN in)
{
  field K = read_field(gel(in, 1));
  return coefficients(polredabs(mkvec2(K.polynomial, order_basis(&K, gel(in, 2)))));
}

GEN ecgrid_polredbest(GEN in)
{
  field K = read_field(gel(in, 1));
  return coefficients(polredbest(mkvec2(K.polynomial, order_basis(&K, gel(in, 2))), 0));
}

static GEN fixed_point(GEN x, long bits)
{
  long error;
  GEN rounded = grndtoi(gmul2n(x, bits), &error);
  if (error > 0) pari_err_PREC("ecgrid conjugates");
  return rounded;
}

/* `roots` has the real roots, then one of each conjugate pair. */
static GEN conjugates(GEN elements, GEN roots, long real, long bits)
{
  long i, j, k, count = lg(elements), places = lg(roots) - 1;
  GEN all = cgetg(count, t_VEC);
  for (i = 1; i < count; i++) {
    GEN row = gel(all, i) = cgetg(2 * places - real + 1, t_VEC);
    for (j = k = 1; j <= places; j++) {
      GEN z = poleval(gel(elements, i), gel(roots, j));
      gel(row, k++) = fixed_point(real_i(z), bits);
      if (j > real) gel(row, k++) = fixed_point(imag_i(z), bits);
    }
  }
  return all;
}

GEN ecgrid_embed_maximal_order(GEN in)
{
  field K = read_field(gel(in, 1));
  GEN basis = order_basis(&K, gel(in, 2));
  GEN given = RgM_to_RgXV(RgM_Rg_div(K.inverse, K.denominator), Y);
  long i, bits = itos(gel(in, 3)), real = 0, places = 0;
  long root_bits = (long)maxdd(fujiwara_bound(K.polynomial), 0) + 2;
  long guard = maxss(gexpo(given), 0) + K.degree * root_bits + 32;
  GEN roots = QX_complex_roots(K.polynomial, nbits2prec(bits + guard));
  GEN chosen = cgetg(K.degree + 1, t_VEC);
  for (i = 1; i <= K.degree; i++)
    if (typ(gel(roots, i)) != t_COMPLEX) gel(chosen, real = ++places) = gel(roots, i);
  for (i = 1; i <= K.degree; i++)
    if (typ(gel(roots, i)) == t_COMPLEX && gsigne(gmael(roots, i, 2)) > 0) gel(chosen, ++places) = gel(roots, i);
  if (2 * places - real != K.degree) pari_err_BUG("ecgrid roots");
  setlg(chosen, places + 1);
  return mkvec3(stoi(real), conjugates(basis, chosen, real, bits), conjugates(given, chosen, real, bits));
}
