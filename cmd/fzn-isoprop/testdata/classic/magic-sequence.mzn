% s[i] is how often i occurs.
% Sizes: n=7 to test, n=150 to time.
int: n;
array[0..n - 1] of var 0..n - 1: s;
constraint forall(i in 0..n - 1)(s[i] = sum(j in 0..n - 1)(bool2int(s[j] = i)));
constraint sum(s) = n /\ sum(i in 0..n - 1)(i * s[i]) = n;
solve :: int_search(s, input_order, indomain_min) satisfy;
