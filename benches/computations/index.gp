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
