package nodelink

import "fmt"

// parseAdjacency reads networkx's list of neighbours for each node, in the order of the nodes.
// An undirected edge is listed at both its ends.
func (j *jsonParser) parseAdjacency(multigraph, directed bool) {
	first, from := j.At, 0
	// unanswered counts the edges that only their lower end has listed so far.
	unanswered := map[[2]int]int{}
	j.Array(func() {
		j.Array(func() {
			start := j.At
			j.readFields()
			to := j.takeEnd(start, "id")
			if multigraph {
				j.takeField("key")
			}
			if pair := [2]int{to, from}; !directed && unanswered[pair] > 0 {
				unanswered[pair]--
				return
			}
			if !directed && from < to {
				unanswered[[2]int{from, to}]++
			}
			j.addEdge(from, to)
		})
		from++
	})
	if from != len(j.byID) {
		j.FailAt(first, fmt.Sprintf(`"adjacency" has %d lists for %d nodes`, from, len(j.byID)))
	}
}
