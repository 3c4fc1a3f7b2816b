package cli

import (
	"encoding/json"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/check"
)

// namesFor returns the graph whose names an edit uses.
func namesFor(a, b *graph.Graph, e gip.Edit) *graph.Graph {
	if e.Operation == string(check.Add) {
		return b
	}
	return a
}

func (o *output) editLine(a, b *graph.Graph, e gip.Edit) {
	g := namesFor(a, b, e)
	o.WriteString(e.Operation + [...]string{1: " vertex ", 2: " edge "}[len(e.Ends)])
	o.name(g, e.Ends[0])
	if len(e.Ends) == 2 {
		o.WriteString(map[bool]string{false: " -- ", true: " -> "}[g.Directed()])
		o.name(g, e.Ends[1])
	}
	switch {
	case e.Operation == string(check.Relabel):
		o.WriteString(" from " + labelJSON(e.From) + " to " + labelJSON(e.To))
	case e.From+e.To != "":
		o.WriteString(" with label " + labelJSON(e.From+e.To))
	}
	o.WriteByte('\n')
}

func (o *output) editObject(a, b *graph.Graph, e gip.Edit) {
	g := namesFor(a, b, e)
	o.object(func(j *jsonObject) {
		j.text("op", e.Operation)
		if len(e.Ends) == 1 {
			j.text("vertex", g.Name(e.Ends[0]))
		} else {
			j.key("edge").array(len(e.Ends), func(i int) { o.quoted(g.Name(e.Ends[i])) })
		}
		if e.Operation != string(check.Add) {
			j.literal("from", labelJSON(e.From))
		}
		if e.Operation != string(check.Delete) {
			j.literal("to", labelJSON(e.To))
		}
	})
}

// labelJSON spells a label as null, as its one value, or as an array of its values.
func labelJSON(label string) string {
	switch {
	case label == "":
		return "null"
	case json.Valid([]byte(label)):
		return label
	}
	return "[" + label + "]"
}
