/* Polynomials over the p-adic integers, to a finite precision. */
#include "shim.h"

GEN ecgrid_division_polynomial_modulo(GEN in)
{
  GEN modulus = gel(in, 4), a = modii(gel(in, 1), modulus), b = modii(gel(in, 2), modulus);
  return coefficients(FpX_normalize(FpX_red(Fp_elldivpol(a, b, itos(gel(in, 3)), modulus), modulus), modulus));
}

/* Lifts a monic divisor g of f modulo p, coprime to its cofactor h, by Newton's iteration. Only 1/h
 * modulo g is kept, which is far cheaper than lifting both factors when g is small. */
static GEN lift_divisor(GEN f, GEN g, GEN p, long exponent)
{
  GEN q = p, inverse = FpXQ_inv(FpX_rem(FpX_div(FpX_red(f, p), g, p), g, p), g, p);
  ulong steps;
  for (steps = quadratic_prec_mask(exponent); steps > 1; steps >>= 1) {
    GEN h, remainder, error, before = q;
    q = steps & 1 ? diviiexact(sqri(q), p) : sqri(q);
    h = FpX_divrem(FpX_red(f, q), g, q, &remainder);
    error = FpXQ_mul(inverse, FpX_rem(FpX_red(h, before), g, before), g, before);
    inverse = FpXQ_mul(inverse, Fp_FpX_sub(gen_2, error, before), g, before);
    g = FpX_add(g, FpXQ_mul(remainder, inverse, g, q), q);
  }
  if (signe(FpX_rem(f, g, q))) pari_err_BUG("lift_divisor");
  return g;
}

GEN ecgrid_divisor_split_by(GEN in)
{
  GEN f = RgV_to_RgX(gel(in, 1), X), p = gel(in, 2), reduced = FpX_red(f, p), x = pol_x(X);
  GEN g = FpX_sub(FpXQ_pow(x, powii(p, gel(in, 4)), reduced, p), x, p);
  g = FpX_normalize(FpX_gcd(reduced, g, p), p);
  return coefficients(degpol(g) ? lift_divisor(f, g, p, itos(gel(in, 3))) : g);
}

GEN ecgrid_small_local_factors(GEN in)
{
  GEN prime = gel(in, 2), modulus = powii(prime, gel(in, 3));
  GEN f = FpX_red(RgV_to_RgX(gel(in, 1), X), modulus), found = cgetg(1, t_VEC);
  ulong p = itou(prime);
  GEN rest = ZX_to_Flx(f, p), x = polx_Flx(rest[1]), power = x;
  long i, count, degree, exponent = itos(gel(in, 3)), largest = itos(gel(in, 4));
  if (!Flx_is_squarefree(rest, p)) return found;
  /* With the smaller factors gone, gcd(rest, x^(p^degree) - x) has those of this degree. */
  for (degree = 1; degree <= largest && degree <= degpol(rest); degree++) {
    GEN part;
    power = Flxq_powu(Flx_rem(power, rest, p), p, rest, p);
    part = Flx_normalize(Flx_gcd(rest, Flx_sub(power, x, p), p), p);
    if (!degpol(part)) continue;
    rest = Flx_div(rest, part, p);
    found = shallowconcat(found, degpol(part) == degree ? mkvec(part) : shallowtrans(gel(Flx_factor(part, p), 1)));
  }
  count = lg(found) - 1;
  if (!count) return found;
  found = FlxV_to_ZXV(found);
  if (exponent > 1) {
    if (degpol(rest)) f = lift_divisor(f, FpXV_prod(found, prime), prime, exponent);
    found = count == 1 ? mkvec(f) : ZpX_liftfact(f, found, modulus, prime, exponent);
  }
  for (i = 1; i <= count; i++) gel(found, i) = coefficients(gel(found, i));
  return found;
}

/* The polynomial of t, from the coordinates of t^n in 1, ..., t^(n-1). */
static GEN relation(GEN top, GEN modulus)
{
  return FpX_sub(pol_xn(lg(top) - 1, Y), RgV_to_RgX(top, Y), modulus);
}

/* Among a few primes that do not divide the index of t, one that has few factors in the field. */
static ulong prime_with_few_factors(GEN powers, GEN top, long enough, GEN *reduced)
{
  ulong p = 1UL << 30, best = 0;
  long tries = 0, least = LONG_MAX;
  while (least > enough && tries < 24) {
    GEN T;
    long count;
    p = unextprime(p + 1);
    T = Flm_Flc_gauss(ZM_to_Flm(powers, p), ZV_to_Flv(top, p), p);
    if (!T) continue;
    T = ZX_to_Flx(relation(Flc_to_ZC(T), utoi(p)), p);
    if (!Flx_is_squarefree(T, p)) continue;
    tries++;
    count = Flx_nbfact(T, p);
    if (count < least) { least = count; best = p; *reduced = T; }
  }
  return best;
}

GEN ecgrid_local_roots(GEN in)
{
  GEN all = matrix(gel(in, 1)), powers = vecslice(all, 1, lg(all) - 2), top = gel(all, lg(all) - 1);
  GEN reduced = NULL, given = shallowconcat(mkmat(top), matrix(gel(in, 2))), T, weight, f, places;
  ulong p = prime_with_few_factors(powers, top, itos(gel(in, 4)), &reduced);
  long i, j, exponent = itos(gel(in, 3)) / 30 + 1, n = lg(powers) - 1;
  GEN prime = utoi(p), modulus = powiu(prime, exponent);
  given = ZlM_gauss(FpM_red(powers, modulus), FpM_red(given, modulus), p, exponent, NULL);
  given = FpM_red(given, modulus);
  T = relation(gel(given, 1), modulus);
  weight = RgV_to_RgX(gel(given, 2), Y);
  f = RgM_to_RgXX(vecslice(given, 3, lg(given) - 1), X, Y);
  places = FlxV_to_ZXV(shallowtrans(gel(Flx_factor(reduced, p), 1)));
  places = lg(places) == 2 ? mkvec(T) : ZpX_liftfact(T, places, modulus, prime, exponent);
  for (i = 1; i < lg(places); i++) {
    GEN local = gel(places, i), others = FpX_div(T, local, modulus), residue = ZX_to_Flx(local, p);
    GEN g = FpXQX_red(f, local, modulus), small = ZXX_to_FlxX(g, p, Y), roots, scale;
    roots = FlxqX_is_squarefree(small, residue, p) ? FlxqX_roots(small, residue, p) : cgetg(1, t_COL);
    if (lg(roots) == 1) return mkvec2(modulus, cgetg(1, t_VEC));
    scale = ZpXQ_inv(FpX_rem(others, local, modulus), local, prime, exponent);
    scale = FpXQ_mul(scale, FpX_rem(weight, local, modulus), local, modulus);
    for (j = 1; j < lg(roots); j++) {
      GEN root = ZpXQX_liftroot(g, Flx_to_ZX(gel(roots, j)), local, prime, exponent);
      root = FpX_mul(Fq_to_FpXQ(Fq_mul(root, scale, local, modulus), local, modulus), others, modulus);
      gel(roots, j) = FpM_FpC_mul(powers, RgX_to_RgC(root, n), modulus);
    }
    gel(places, i) = roots;
  }
  return mkvec2(modulus, places);
}
