package cli

import (
	"strconv"

	"github.com/isoprop/isoprop/graph"
)

// pairTexts keeps the text of each pair of the last map. In a listing most pairs stay the same.
type pairTexts struct {
	source, target *graph.Graph
	image          []int
	texts          [][]byte
}

// mapping writes a map as a JSON object, or as lines "source -> target". It leaves out the
// vertices with a negative image.
func (o *output) mapping(source, target *graph.Graph, image []int) {
	p := &o.pairs
	again := p.source == source && p.target == target
	switch {
	case !again:
		*p = pairTexts{source: source, target: target}
	case p.image == nil:
		p.image, p.texts = make([]int, len(image)), make([][]byte, len(image))
	}
	written := 0
	if o.json {
		o.WriteByte('{')
		defer o.WriteByte('}')
	}
	for u, v := range image {
		if v < 0 {
			continue
		}
		if o.json && written > 0 {
			o.WriteByte(',')
		}
		written++
		if !again {
			o.Write(o.appendPair(o.AvailableBuffer(), u, v))
			continue
		}
		if p.texts[u] == nil || p.image[u] != v {
			p.image[u], p.texts[u] = v, o.appendPair(p.texts[u][:0], u, v)
		}
		o.Write(p.texts[u])
	}
}

func (o *output) appendPair(dst []byte, u, v int) []byte {
	from, to := o.pairs.source.Name(u), o.pairs.target.Name(v)
	if o.json {
		return graph.Text(to).AppendJSON(append(graph.Text(from).AppendJSON(dst), ':'))
	}
	return append(appendName(append(appendName(dst, from), " -> "...), to), '\n')
}

// edgeMapping writes, for each edge, its ends and the position of its image in the target's file.
func (o *output) edgeMapping(source *graph.Graph, edges []int) {
	if o.json {
		o.array(len(edges), func(e int) {
			from, to := source.Edge(e)
			o.object(func(j *jsonObject) {
				j.text("source", source.Name(from))
				j.text("target", source.Name(to))
				j.number("image", edges[e]+1)
			})
		})
		return
	}
	for e, image := range edges {
		from, to := source.Edge(e)
		line := appendName(append(appendName(append(o.AvailableBuffer(), "edge "...), source.Name(from)), ' '), source.Name(to))
		o.Write(append(strconv.AppendInt(append(line, " -> "...), int64(image+1), 10), '\n'))
	}
}
