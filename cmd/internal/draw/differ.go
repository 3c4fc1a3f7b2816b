package draw

import (
	"fmt"
	"slices"
)

// Differences refines the vertices of both panels until some class has more members in one,
// and colours those classes. It reports false if refinement finds none.
func Differences(a, b *Panel) bool {
	panels, classes, count := [2]*Panel{a, b}, [2][]int{make([]int, len(a.class)), make([]int, len(b.class))}, 0
	for round := 0; ; round++ {
		numbers := map[string]int{}
		var surplus []int
		for side, p := range panels {
			next := make([]int, len(p.class))
			for v := range next {
				text := p.g.VertexLabel(v)
				if round > 0 {
					text = p.signature(v, classes[side])
				}
				if _, known := numbers[text]; !known {
					numbers[text], surplus = len(surplus), append(surplus, 0)
				}
				next[v] = numbers[text]
				surplus[next[v]] += 1 - 2*side
			}
			classes[side] = next
		}
		if slices.ContainsFunc(surplus, func(difference int) bool { return difference != 0 }) {
			a.colourUneven(classes[0], surplus)
			b.colourUneven(classes[1], surplus)
			return true
		}
		if len(numbers) == count {
			return false
		}
		count = len(numbers)
	}
}

func (p *Panel) colourUneven(classes, surplus []int) {
	for v, class := range classes {
		if surplus[class] != 0 {
			p.class[v] = class + 1
		}
	}
}

func (p *Panel) signature(v int, classes []int) string {
	var around []string
	for way, edges := range [2][]int32{p.g.OutEdges(v), p.g.InEdges(v)} {
		for _, e := range edges {
			from, to := p.g.Edge(int(e))
			around = append(around, fmt.Sprintln(way, from == to, classes[from+to-v], p.g.EdgeLabel(int(e))))
		}
	}
	slices.Sort(around)
	return fmt.Sprint(classes[v], around)
}
