% The fewest colours for a dense graph.
% Sizes: n=12 to test, n=48 to time.
int: n;
array[1..n] of var 1..n: colour;
constraint forall(i, j in 1..n where i < j /\ (i * i * 31 + j * j * j * 17 + i * j * 7) mod 101 < 50)(colour[i] != colour[j]);
constraint colour[1] = 1 /\ forall(i in 2..n)(colour[i] <= max(colour[1..i - 1]) + 1);
solve :: int_search(colour, first_fail, indomain_min) minimize max(colour);
