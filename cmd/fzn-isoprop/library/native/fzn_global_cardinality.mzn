include "fzn_count_eq.mzn";

% The values must differ.
predicate isoprop_cardinality(array[int] of var int: x, array[int] of int: values, array[int] of var int: counts);

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts) =
  if card(array2set(cover)) = length(cover) then isoprop_cardinality(x, cover, counts)
  else forall(i in index_set(cover))(isoprop_count(x, cover[i], counts[i])) endif;
