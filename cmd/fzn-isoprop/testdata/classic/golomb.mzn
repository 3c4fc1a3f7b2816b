% The shortest ruler whose distances all differ.
% Sizes: n=6 to test, n=9 to time.
int: n;
include "all_different.mzn";
array[1..n] of var 0..n * n: mark;
constraint mark[1] = 0 /\ forall(i in 2..n)(mark[i - 1] < mark[i]);
constraint all_different(i, j in 1..n where i < j)(let { var 1..n * n: d = mark[j] - mark[i] } in d);
constraint mark[2] < mark[n] - mark[n - 1];
solve :: int_search(mark, input_order, indomain_min) minimize mark[n];
