predicate fzn_gip(int: mode, bool: directed,
    array[int] of int: g_ends, array[int] of int: g_vertex_labels, array[int] of int: g_edge_labels,
    array[int] of int: h_ends, array[int] of int: h_vertex_labels, array[int] of int: h_edge_labels,
    array[int] of var int: f);
