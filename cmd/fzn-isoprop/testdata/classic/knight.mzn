% Paths of a knight over n squares of a 5 by 5 board.
% Sizes: n=5 to test, n=13 to time.
int: n;
include "all_different.mzn";
include "table.mzn";
array[int] of int: pairs = [[a, b][side] | a, b in 0..24 where abs(a div 5 - b div 5) * abs(a mod 5 - b mod 5) = 2, side in 1..2];
array[int, 1..2] of int: moves = array2d(1..length(pairs) div 2, 1..2, pairs);
array[1..n] of var 0..24: square;
constraint square[1] = 0 /\ all_different(square) /\ forall(i in 2..n)(table([square[i - 1], square[i]], moves));
solve :: int_search(square, input_order, indomain_min) satisfy;
