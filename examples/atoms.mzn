% Map the heavy atoms of two drawings of isobutanol onto each other, moving them least.
include "gip.mzn";

array[int, 1..2] of int: old_bonds = [| 1, 2 | 2, 3 | 2, 4 | 4, 5 |];
array[int, 1..2] of int: new_bonds = [| 1, 2 | 2, 3 | 3, 4 | 3, 5 |];
array[int] of int: old_element = [6, 6, 6, 6, 8];
array[int] of int: new_element = [8, 6, 6, 6, 6];
array[int] of int: old_x = [0, 10, 12, 20, 30];
array[int] of int: new_x = [31, 21, 10, 13, 1];
array[int] of int: single = [1, 1, 1, 1];

array[1..5] of var 1..5: f;
constraint gip_isomorphism(false, old_bonds, old_element, single, new_bonds, new_element, single, f);

solve minimize sum(v in 1..5)(abs(old_x[v] - new_x[f[v]]));
