\\ Algorithm 5.1 of Campagna and Pengo, with PARI's own functions: the index is 2 when a point of
\\ order 3 generates an abelian extension of K, and 1 otherwise. For class number at least 2.
cmindex(D) =
{
  my(J = polclass(D, 0, 'y), j = Mod('y, J), A = -3*j*(j - 1728), B = -2*j*(j - 1728)^2);
  my(f = nffactor(J, 3*'x^4 + 6*A*'x^2 + 12*B*'x - A^2)[1, 1]);
  my(L = subst(polresultant(J, lift(charpoly(Mod('x^3 + A*'x + B, f))), 'y), 'x, 'x^2));
  if (!issquarefree(L), error("the ordinate does not generate the field of the point"));
  L = polredbest(polcompositum(polredbest(factor(L)[1, 1]), 'x^2 - D)[1]);
  my(K = nfinit('y^2 - core(D)), R = nffactor(K, L)[1, 1]);
  1 + (#nfgaloisconj(L) >= poldegree(R) && rnfisabelian(K, R));
}

\\ With index 2 the curve's Hecke character factors through the norm to K, so its conjugates have
\\ equally many points modulo each prime that splits completely. This is 1 if they are seen not to,
\\ which proves that the index is 1; and otherwise 2.
bycounting(D) =
{
  my(J = polclass(D), tried = 0);
  forprime (p = 5, oo,
    my(js = [j | j <- polrootsmod(J, p), j != 0 && j != 1728]);
    if (kronecker(D, p) != 1 || #js < poldegree(J), next);
    if (#Set([ellcard(ellinit([-3*j*(j - 1728), -2*j*(j - 1728)^2])) | j <- js]) > 1, return (1));
    if (tried++ == 200, return (2)));
}
