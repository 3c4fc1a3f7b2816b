% The most valuable load.
% Sizes: n=12 to test, n=27 to time.
int: n;
array[1..n] of int: weight = [20 + i * i * 37 mod 53 | i in 1..n];
array[1..n] of var 0..1: take;
constraint sum(i in 1..n)(weight[i] * take[i]) <= sum(weight) div 2;
solve :: int_search(take, input_order, indomain_max) maximize sum(i in 1..n)((weight[i] + i * 7 mod 11) * take[i]);
