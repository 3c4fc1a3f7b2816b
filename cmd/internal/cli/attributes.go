package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/graph"
)

// attributeSurvey collects which attributes the inputs have and use, for
// vertices and for edges.
type attributeSurvey [2]attributeUse

type attributeUse struct {
	present, ignored []string
	carriers         bool // some vertex or edge exists
}

func (s *attributeSurvey) add(g *graph.Graph) {
	s[0].carriers, s[1].carriers = s[0].carriers || g.NumVertices() > 0, s[1].carriers || g.NumEdges() > 0
	if vertexAttributes, edgeAttributes := g.VertexAttributes(), g.EdgeAttributes(); len(vertexAttributes)+len(edgeAttributes) > 0 {
		vertexLabels, edgeLabels := g.LabelAttributes()
		s[0].add(vertexAttributes, vertexLabels)
		s[1].add(edgeAttributes, edgeLabels)
	}
}

func (u *attributeUse) add(present, labels []string) {
	u.present = union(u.present, present)
	u.ignored = union(u.ignored, slices.DeleteFunc(present, func(name string) bool { return slices.Contains(labels, name) }))
}

func (s *attributeSurvey) merge(other *attributeSurvey) {
	for side, use := range other {
		s[side] = attributeUse{union(s[side].present, use.present), union(s[side].ignored, use.ignored), s[side].carriers || use.carriers}
	}
}

func union(names, more []string) []string {
	for _, name := range more {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func sideName(side int) string { return [2]string{"vertex", "edge"}[side] }

// checkNamed refuses a label attribute that no input has.
func (s *attributeSurvey) checkNamed(flags *inputFlags) error {
	for side, named := range [2][]string{flags.VertexLabels, flags.EdgeLabels} {
		for _, name := range named {
			if s[side].carriers && !slices.Contains(s[side].present, name) {
				found := cmp.Or(strings.Join(s[side].present, ", "), "none")
				return fmt.Errorf("no %[1]s has the attribute %[2]q; %[1]s attributes found: %[3]s", sideName(side), name, found)
			}
		}
	}
	return nil
}

// review is checkNamed, and says which attributes were ignored.
func (s *attributeSurvey) review(flags *inputFlags) error {
	if err := s.checkNamed(flags); err != nil || flags.noLabels || flags.Chemistry {
		return err
	}
	var ignored []string
	for side, use := range s {
		if len(use.ignored) > 0 {
			ignored = append(ignored, sideName(side)+" attributes "+strings.Join(use.ignored, ", "))
		}
	}
	if len(ignored) > 0 {
		flags.app.note("ignored " + strings.Join(ignored, " and ") + "; --vertex-label and --edge-label keep them")
	}
	return nil
}
