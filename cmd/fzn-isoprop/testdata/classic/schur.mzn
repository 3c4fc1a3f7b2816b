% Three boxes, none of which holds x, y and x + y.
% Sizes: n=9 to test, n=13 to time.
int: n;
array[1..n, 1..3] of var bool: inside;
constraint forall(i in 1..n)(sum(inside[i, ..]) = 1);
constraint forall(x, y in 1..n where x < y /\ x + y <= n, b in 1..3)(not (inside[x, b] /\ inside[y, b] /\ inside[x + y, b]));
solve :: bool_search(array1d(inside), input_order, indomain_max) satisfy;
