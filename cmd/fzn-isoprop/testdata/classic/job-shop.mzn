% The shortest schedule of n jobs on five machines.
% Sizes: n=3 to test, n=6 to time.
int: n;
function int: length_of(int: j, int: t) = 1 + (j * j * 5 + t * t * 3 + j * t) mod 13;
function int: machine(int: j, int: t) = (t * (j mod 4 + 1) + j * j) mod 5;
array[1..n, 1..5] of var 0..40 * n: start;
array[int] of var bool: before = [
  let {
    var bool: b = start[j, t] + length_of(j, t) <= start[k, u];
    constraint b \/ start[k, u] + length_of(k, u) <= start[j, t];
  } in b | j, k in 1..n, t, u in 1..5 where j < k /\ machine(j, t) = machine(k, u)];
constraint forall(j in 1..n, t in 1..4)(start[j, t] + length_of(j, t) <= start[j, t + 1]);
solve :: seq_search([bool_search(before, input_order, indomain_max), int_search(array1d(start), smallest, indomain_min)])
  minimize max(j in 1..n)(start[j, 5] + length_of(j, 5));
