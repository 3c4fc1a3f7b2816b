% The shortest round trip.
% Sizes: n=6 to test, n=12 to time.
int: n;
include "all_different.mzn";
array[1..n] of var 1..n: city;
array[1..n, 1..n] of int: distance = array2d(1..n, 1..n, [abs(i * i * 7 mod 41 - j * j * 7 mod 41) + abs(i * 17 mod 29 - j * 17 mod 29) | i, j in 1..n]);
constraint city[1] = 1 /\ all_different(city);
solve :: int_search(city, input_order, indomain_min) minimize sum(i in 1..n)(distance[city[i], city[i mod n + 1]]);
