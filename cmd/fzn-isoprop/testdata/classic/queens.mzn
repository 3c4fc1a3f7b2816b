% Queens that do not attack each other.
% Sizes: n=8 to test, n=12 to time.
int: n;
include "all_different.mzn";
array[1..n] of var 1..n: q;
constraint all_different(q) /\ all_different(i in 1..n)(q[i] + i) /\ all_different(i in 1..n)(q[i] - i);
solve :: int_search(q, first_fail, indomain_min) satisfy;
