package parse

import (
	"slices"

	"github.com/isoprop/isoprop/graph"
)

// Attribute is a named value of a vertex or an edge.
type Attribute struct {
	Name  string
	Value graph.Value
}

// SetAttribute replaces an earlier value of that name, in place.
func SetAttribute(list []Attribute, a Attribute) []Attribute {
	if at := slices.IndexFunc(list, func(b Attribute) bool { return b.Name == a.Name }); at >= 0 {
		list[at] = a
		return list
	}
	return append(list, a)
}

// PresentAttributes lists the values that a vertex or an edge has.
func PresentAttributes(names []string, item int, get func(string, int) graph.Value) (list []Attribute) {
	for _, name := range names {
		if value := get(name, item); value.Kind() != graph.KindMissing {
			list = append(list, Attribute{name, value})
		}
	}
	return list
}

// AttributeNames returns the names in a list.
func AttributeNames(list []Attribute) (names []string) {
	for _, a := range list {
		names = append(names, a.Name)
	}
	return names
}

// CutAttribute removes an attribute from a list, and returns its value or a missing one.
func CutAttribute(list []Attribute, name string) (graph.Value, []Attribute) {
	at := slices.IndexFunc(list, func(a Attribute) bool { return a.Name == name })
	if at < 0 {
		return graph.Value{}, list
	}
	value := list[at].Value
	return value, slices.Delete(list, at, at+1)
}

// FindAttribute returns the value with a name, which is missing if the list lacks it.
func FindAttribute(list []Attribute, name string) graph.Value {
	for _, a := range list {
		if a.Name == name {
			return a.Value
		}
	}
	return graph.Value{}
}

// Merged sets more attributes in base, over those of the same names.
func Merged(base, more []Attribute) []Attribute {
	for _, a := range more {
		base = SetAttribute(base, a)
	}
	return base
}
