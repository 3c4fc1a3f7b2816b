% Both arrays count from 1.
predicate isoprop_inverse(array[int] of var int: f, array[int] of var int: g);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  length(f) = length(invf) /\
  if length(f) = 0 \/ length(f) != length(invf) then true else
    isoprop_inverse([x - min(index_set(invf)) + 1 | x in f], [x - min(index_set(f)) + 1 | x in invf])
  endif;
