% A series whose steps all differ.
% Sizes: n=7 to test, n=11 to time.
int: n;
include "all_different.mzn";
array[1..n] of var 1..n: x;
constraint all_different(x) /\ all_different(i in 2..n)(abs(x[i] - x[i - 1]));
solve :: int_search(x, first_fail, indomain_min) satisfy;
