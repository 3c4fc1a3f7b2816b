% Rows, columns and diagonals of equal sum.
% Sizes: n=3 to test, n=4 to time.
int: n;
include "all_different.mzn";
array[1..n, 1..n] of var 1..n * n: s;
int: total = n * (n * n + 1) div 2;
constraint all_different(array1d(s));
constraint forall(i in 1..n)(sum(s[i, ..]) = total /\ sum(s[.., i]) = total);
constraint sum(i in 1..n)(s[i, i]) = total /\ sum(i in 1..n)(s[i, n + 1 - i]) = total;
solve :: int_search(array1d(s), first_fail, indomain_split) satisfy;
