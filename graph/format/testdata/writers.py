"""Writes seeded random graphs with networkx, igraph and rdflib, for writers_test.go.

Each line of output is one case: a file's name and text, and the graph that it holds.
"""
import json
import os
import random
import sys
import tempfile
import warnings

import igraph
import networkx as nx
import rdflib

warnings.simplefilter("ignore")

WORDS = ["a", "b", "v", "e", "t", "7", "007", "1.50", "-3", "é", "東京", "node", "graph", "x_1", "A.B", "it's", "R&D", "a<b", "p=q", "source"]
BLANKS = ["New York", "San Jose", "a b c", "Route 66"]
SIGNS = ['5" pipe', "C:\\new", "a,b", "x;y", "#1", "50%", "<b>", "&amp;", "(", "a}", "=1+1", " lead", "two\nlines"]


def draw(rng, names, texts, multi=True, lone=True):
    directed = rng.random() < 0.5
    multi = multi and rng.random() < 0.4
    g = [[nx.Graph, nx.DiGraph], [nx.MultiGraph, nx.MultiDiGraph]][multi][directed]()
    chosen = rng.sample(names, rng.randint(2, 7))
    for name in chosen:
        g.add_node(name, kind=rng.choice(texts))
    for _ in range(rng.randint(1, 10)):
        g.add_edge(rng.choice(chosen), rng.choice(chosen), weight=rng.choice([1, 2.5, -0.125, 1e-7, 123456.75]), note=rng.choice(texts))
    if not lone:
        g.remove_nodes_from(list(nx.isolates(g)))
    return g


def emit(writer, name, g, write, vertex=(), edge=(), named="", says_direction=True):
    """named is the attribute that holds the names, or "-" if only their order is kept."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, name)
        write(path)
        with open(path, encoding="utf-8", newline="") as file:
            text = file.read()
    number = {v: i for i, v in enumerate(g)}
    want = {
        "directed": g.is_directed(),
        "nodes": [dict({k: d[k] for k in vertex}, id=i, title=str(v)) for i, (v, d) in enumerate(g.nodes(data=True))],
        "edges": [dict({k: d[k] for k in edge}, source=number[u], target=number[v]) for u, v, d in g.edges(data=True)],
    }
    print(json.dumps({
        "Writer": writer, "File": name, "Text": text, "Want": json.dumps(want), "Vertex": list(vertex), "Edge": list(edge), "Named": named,
        "Directed": g.is_directed() and not says_direction, "Multi": g.is_multigraph(),
    }))


def as_json(data):
    def write(path):
        with open(path, "w", encoding="utf-8") as file:
            json.dump(data, file)
    return write


def with_networkx(rng):
    anything, both = WORDS + BLANKS + SIGNS, dict(vertex=["kind"], edge=["weight", "note"])
    untyped = [w for w in WORDS + BLANKS if not w[-1].isdigit()]
    tuples = [(i, j) for i in range(3) for j in range(3)]
    g = draw(rng, anything, anything)
    emit("networkx", "g.graphml", g, lambda p: nx.write_graphml_xml(g, p), **both)
    emit("networkx", "g.gexf", g, lambda p: nx.write_gexf(g, p), **both)
    emit("networkx", "g.gml", g, lambda p: nx.write_gml(g, p), **both)
    emit("networkx", "links.json", g, as_json(nx.node_link_data(g)), **both)
    emit("networkx", "adjacency.json", g, as_json(nx.adjacency_data(g)), **both)
    emit("networkx", "g.cyjs", g, as_json(nx.cytoscape_data(g)), **both)
    g = draw(rng, tuples, anything)
    emit("networkx", "tuples.cyjs", g, as_json(nx.cytoscape_data(g)), **both)
    g = draw(rng, WORDS + BLANKS, untyped)
    emit("networkx", "g.net", g, lambda p: nx.write_pajek(g, p), **both)
    g = draw(rng, [w for w in WORDS + BLANKS if w not in ("node", "graph", "-3", "1.50")], untyped)
    emit("networkx", "g.dot", g, lambda p: nx.nx_pydot.write_dot(g, p), vertex=["kind"], edge=["note"])
    for name, names, delimiter in [("blank", WORDS, " "), ("tuple", tuples, " "), ("tab", WORDS + BLANKS, "\t"), ("comma", WORDS + BLANKS, ",")]:
        g = draw(rng, names, anything, lone=False)
        emit("networkx", name + ".edgelist", g, lambda p: nx.write_edgelist(g, p, delimiter=delimiter), edge=["weight", "note"], says_direction=False)
        emit("networkx", name + "-weighted.edgelist", g, lambda p: nx.write_weighted_edgelist(g, p, delimiter=delimiter), edge=["weight"], says_direction=False)
    for name, names, delimiter in [("blank", WORDS, " "), ("tuple", tuples, " "), ("tab", WORDS + BLANKS, "\t")]:
        g = draw(rng, names, anything)
        emit("networkx", name + ".adjlist", g, lambda p: nx.write_adjlist(g, p, delimiter=delimiter), says_direction=False)
        emit("networkx", name + "-multiline.adjlist", g, lambda p: nx.write_multiline_adjlist(g, p, delimiter=delimiter), edge=["weight", "note"], says_direction=False)
    g = nx.convert_node_labels_to_integers(draw(rng, WORDS, WORDS).to_undirected())
    emit("networkx", "g.s6", g, lambda p: nx.write_sparse6(g, p))
    g = nx.Graph(g)
    g.remove_edges_from(list(nx.selfloop_edges(g)))
    emit("networkx", "g.g6", g, lambda p: nx.write_graph6(g, p))


def to_igraph(g):
    number = {v: i for i, v in enumerate(g)}
    edges = list(g.edges(data=True))
    h = igraph.Graph(len(g), [(number[u], number[v]) for u, v, _ in edges], directed=g.is_directed())
    h.vs["name"] = list(g)
    h.vs["kind"] = [d["kind"] for _, d in g.nodes(data=True)]
    for key in ["weight", "note"]:
        h.es[key] = [d[key] for _, _, d in edges]
    return h


def with_igraph(rng):
    anything, both = WORDS + BLANKS + SIGNS, dict(vertex=["kind"], edge=["weight", "note"])
    g = draw(rng, anything, anything)
    emit("igraph", "g.graphml", g, to_igraph(g).write_graphml, named="name", **both)
    g = draw(rng, [w for w in anything if w != "&amp;"], [w for w in anything if w != "&amp;"])
    emit("igraph", "g.gml", g, to_igraph(g).write_gml, named="name", **both)
    g = draw(rng, WORDS, [w for w in WORDS + BLANKS if not w[-1].isdigit()])
    emit("igraph", "g.dot", g, to_igraph(g).write_dot, named="-", **both)
    g = draw(rng, [w for w in anything if "\n" not in w], WORDS)
    h = to_igraph(g)
    h.vs["id"] = h.vs["name"]
    emit("igraph", "g.net", g, h.write_pajek, edge=["weight"])
    g = draw(rng, WORDS, WORDS, lone=False)
    emit("igraph", "g.ncol", g, to_igraph(g).write_ncol, edge=["weight"], says_direction=False)
    g = draw(rng, WORDS, WORDS)
    emit("igraph", "g.lgl", g, to_igraph(g).write_lgl, edge=["weight"], says_direction=False)
    g = nx.convert_node_labels_to_integers(draw(rng, WORDS, WORDS, lone=False))
    emit("igraph", "g.edges", g, to_igraph(g).write_edgelist, says_direction=False)
    g = draw(rng, WORDS, WORDS, multi=False)
    g.remove_edges_from(list(nx.selfloop_edges(g)))
    g.add_node("third", kind="")  # two rows of two numbers are a list of edges
    emit("igraph", "g.matrix", g, to_igraph(g).write_adjacency, named="-", says_direction=False)


def with_rdflib(rng):
    blanks = [rdflib.BNode("b%d" % i) for i in range(4)]
    iris = [rdflib.URIRef("urn:x:" + name) for name in ["a", "é", "a#b"]]
    literals = [rdflib.Literal(text) for text in ["say \"hi\"", "a\\b", "two\nlines", "é . #"]] + [rdflib.Literal("a", lang="en"), rdflib.Literal(5)]
    data, g = rdflib.Graph(), nx.MultiDiGraph()
    for _ in range(rng.randint(1, 10)):
        data.add((rng.choice(blanks + iris), rng.choice(iris), rng.choice(blanks + iris + literals)))
    def spelled(term):
        return '"two\\nlines"' if "\n" in term else term.n3()
    for s, p, o in sorted(data):
        g.add_edge(spelled(s), spelled(o), label=p.n3())
    emit("rdflib", "g.nt", g, lambda p: data.serialize(p, format="nt", encoding="utf-8"), edge=["label"])


for seed in range(int(sys.argv[1])):
    for writers in [with_networkx, with_igraph, with_rdflib]:
        writers(random.Random(seed))
