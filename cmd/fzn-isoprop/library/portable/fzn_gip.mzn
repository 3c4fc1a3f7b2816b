predicate fzn_gip(int: mode, bool: directed,
    array[int] of int: g_ends, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int] of int: h_ends, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f) =
  gip_decomposed(mode, directed, g_ends, g_vertex_labels, g_edge_labels, h_ends, h_vertex_labels, h_edge_labels, f);
