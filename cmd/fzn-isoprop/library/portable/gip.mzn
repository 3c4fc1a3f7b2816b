% Graph matching. f[v] is the image in h of vertex v of g.
%
% Vertices count from 1. A graph's edges are the rows of an array of two columns; loops are
% allowed, repeated edges are not. The map keeps the labels of vertices and of edges.

include "all_different.mzn";
include "table.mzn";
include "fzn_gip.mzn";

% f is an isomorphism.
predicate gip_isomorphism(bool: directed,
    array[int, int] of int: g_edges, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int, int] of int: h_edges, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f) =
  gip_checked(0, directed, array1d(g_edges), array1d(g_vertex_labels), array1d(g_edge_labels),
              array1d(h_edges), array1d(h_vertex_labels), array1d(h_edge_labels), array1d(f));

% The same without labels. h has h_order vertices.
predicate gip_isomorphism(bool: directed, array[int, int] of int: g_edges,
    int: h_order, array[int, int] of int: h_edges, array[int] of var int: f) =
  gip_isomorphism(directed, g_edges, gip_zeros(length(f)), gip_zeros(length(g_edges) div 2),
    h_edges, gip_zeros(h_order), gip_zeros(length(h_edges) div 2), f);

% f is injective, and maps edges to edges.
predicate gip_subgraph(bool: directed,
    array[int, int] of int: g_edges, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int, int] of int: h_edges, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f) =
  gip_checked(1, directed, array1d(g_edges), array1d(g_vertex_labels), array1d(g_edge_labels),
              array1d(h_edges), array1d(h_vertex_labels), array1d(h_edge_labels), array1d(f));

% The same without labels. h has h_order vertices.
predicate gip_subgraph(bool: directed, array[int, int] of int: g_edges,
    int: h_order, array[int, int] of int: h_edges, array[int] of var int: f) =
  gip_subgraph(directed, g_edges, gip_zeros(length(f)), gip_zeros(length(g_edges) div 2),
    h_edges, gip_zeros(h_order), gip_zeros(length(h_edges) div 2), f);

% f is injective, and maps edges to edges and non-edges to non-edges.
predicate gip_induced_subgraph(bool: directed,
    array[int, int] of int: g_edges, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int, int] of int: h_edges, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f) =
  gip_checked(2, directed, array1d(g_edges), array1d(g_vertex_labels), array1d(g_edge_labels),
              array1d(h_edges), array1d(h_vertex_labels), array1d(h_edge_labels), array1d(f));

% The same without labels. h has h_order vertices.
predicate gip_induced_subgraph(bool: directed, array[int, int] of int: g_edges,
    int: h_order, array[int, int] of int: h_edges, array[int] of var int: f) =
  gip_induced_subgraph(directed, g_edges, gip_zeros(length(f)), gip_zeros(length(g_edges) div 2),
    h_edges, gip_zeros(h_order), gip_zeros(length(h_edges) div 2), f);

% f maps edges to edges. Vertices may share an image.
predicate gip_homomorphism(bool: directed,
    array[int, int] of int: g_edges, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int, int] of int: h_edges, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f) =
  gip_checked(3, directed, array1d(g_edges), array1d(g_vertex_labels), array1d(g_edge_labels),
              array1d(h_edges), array1d(h_vertex_labels), array1d(h_edge_labels), array1d(f));

% The same without labels. h has h_order vertices.
predicate gip_homomorphism(bool: directed, array[int, int] of int: g_edges,
    int: h_order, array[int, int] of int: h_edges, array[int] of var int: f) =
  gip_homomorphism(directed, g_edges, gip_zeros(length(f)), gip_zeros(length(g_edges) div 2),
    h_edges, gip_zeros(h_order), gip_zeros(length(h_edges) div 2), f);

% The rest is internal. mode is 0 to 3, in the order above.

function array[int] of int: gip_zeros(int: n) = [0 | i in 1..n];

function int: gip_code(bool: directed, int: n, int: u, int: v) =
  if directed then u * n + v else min(u, v) * n + max(u, v) endif;

function set of int: gip_codes(bool: directed, int: n, array[int] of int: ends) =
  {gip_code(directed, n, ends[2 * e - 1], ends[2 * e]) | e in 1..length(ends) div 2};

test gip_valid(bool: directed, array[int] of int: ends, int: n, int: m) =
  assert(length(ends) = 2 * m, "gip: each edge needs two ends and one label") /\
  assert(forall(v in ends)(v in 1..n), "gip: an edge ends outside 1..\(n)") /\
  assert(card(gip_codes(directed, n, ends)) = m, "gip: an edge is repeated");

predicate gip_checked(int: mode, bool: directed,
    array[int] of int: g_ends, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int] of int: h_ends, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f) =
  assert(length(f) = length(g_vertex_labels), "gip: f needs one variable for each vertex of g") /\
  gip_valid(directed, g_ends, length(g_vertex_labels), length(g_edge_labels)) /\
  gip_valid(directed, h_ends, length(h_vertex_labels), length(h_edge_labels)) /\
  forall(x in f)(x in index_set(h_vertex_labels)) /\
  fzn_gip(mode, directed, g_ends, g_vertex_labels, g_edge_labels, h_ends, h_vertex_labels, h_edge_labels, f);

predicate fzn_gip_reif(int: mode, bool: directed,
    array[int] of int: g_ends, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int] of int: h_ends, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f, var bool: b) =
  b <-> gip_decomposed(mode, directed, g_ends, g_vertex_labels, g_edge_labels, h_ends, h_vertex_labels, h_edge_labels, f);

predicate gip_decomposed(int: mode, bool: directed,
    array[int] of int: g_ends, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int] of int: h_ends, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f) =
  let {
    int: n = length(f); int: order = length(h_vertex_labels);
  } in
  (mode = 0 -> n = order /\ length(g_ends) = length(h_ends)) /\
  if mode = 3 then true else all_different(f) endif /\
  forall(label in array2set(g_vertex_labels))(
    let { set of int: alike = {w | w in 1..order where h_vertex_labels[w] = label} } in
    forall(v in 1..n where g_vertex_labels[v] = label)(f[v] in alike)) /\
  forall(label in array2set(g_edge_labels))(
    let {
      array[int] of int: pairs = [h_ends[2 * e - (side + turn) mod 2] | e in index_set(h_edge_labels)
        where h_edge_labels[e] = label, turn in 0..bool2int(not directed), side in 1..2];
      array[int, 1..2] of int: rows = array2d(1..length(pairs) div 2, 1..2, pairs);
    } in
    if length(pairs) = 0 then false else
      forall(e in index_set(g_edge_labels) where g_edge_labels[e] = label)(
        let { int: u = g_ends[2 * e - 1]; int: v = g_ends[2 * e] } in
        if u != v then table([f[u], f[v]], rows)
        else f[u] in {rows[r, 1] | r in index_set_1of2(rows) where rows[r, 1] = rows[r, 2]} endif)
    endif) /\
  if mode != 2 then true else
    let {
      set of int: here = gip_codes(directed, n, g_ends);
      set of int: there = gip_codes(directed, order, h_ends) union
        {h_ends[2 * e] * order + h_ends[2 * e - 1] | e in index_set(h_edge_labels) where not directed} union
        {h_ends[2 * e - 1] * order + h_ends[2 * e] | e in index_set(h_edge_labels)};
    } in
    forall(u, v in 1..n where (directed \/ u <= v) /\ not (gip_code(directed, n, u, v) in here))(
      not (f[u] * order + f[v] in there))
  endif;
