predicate isoprop_count(array[int] of var int: x, int: value, var int: c);

predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) =
  if is_fixed(y) then isoprop_count(x, fix(y), c) else c = sum(e in x)(bool2int(e = y)) endif;
