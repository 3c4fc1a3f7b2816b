% The two copies of k have k numbers between them.
% Sizes: n=7 to test, n=11 to time.
int: n;
include "inverse.mzn";
array[1..2 * n] of var 1..2 * n: place;
array[1..2 * n] of var 1..2 * n: item;
constraint inverse(place, item) /\ forall(k in 1..n)(place[n + k] = place[k] + k + 1);
solve :: int_search(place, first_fail, indomain_min) satisfy;
