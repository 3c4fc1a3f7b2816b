package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/internal/ip1/canontext"
	"github.com/isoprop/isoprop/internal/stereo"
	"github.com/isoprop/isoprop/symmetry"
)

// smartsArgument stands for a file with the patterns that the flag gives.
const smartsArgument = "--smarts"

func (f *inputFlags) addStereoTo(c *cobra.Command) {
	c.Flags().BoolVar(&f.Stereo, "stereo", false, "tetrahedral centres and double bonds must agree; implies --chemistry")
}

// addSMARTSTo lets the flag take the place of the first argument.
func (f *inputFlags) addSMARTSTo(c *cobra.Command) {
	c.Flags().StringArrayVar(&f.smarts, "smarts", nil, "a `PATTERN` in SMARTS, in place of the file of patterns; repeatable")
	check := c.Args
	c.Args = func(c *cobra.Command, paths []string) error { return check(c, f.withSMARTS(paths)) }
}

func (f *inputFlags) withSMARTS(paths []string) []string {
	if f.smarts == nil {
		return paths
	}
	return slices.Concat([]string{smartsArgument}, paths)
}

// formatOf returns the format that the flags or the name give an input, or "".
func (f *inputFlags) formatOf(path string) format.Format {
	named, _ := format.Parse(f.formatName) // options reports an error
	switch byName := format.ByExtension(path); {
	case path == smartsArgument || byName == format.SMARTS && named != "" && f.app.command != "convert":
		return format.SMARTS
	case named == "":
		return byName
	}
	return named
}

// noticeMolecules turns chemistry on for all inputs if one implies it, so that they can be compared.
func (f *inputFlags) noticeMolecules(paths []string) error {
	for i, path := range paths {
		own := f.formatOf(path)
		f.Chemistry = f.Chemistry || f.Stereo || own == format.SMILES || own == format.SMARTS
		if own == format.SMARTS && (i > 0 || !slices.Contains([]string{"match", "verify", "convert"}, f.app.command)) {
			return fmt.Errorf("%s: SMARTS describes patterns, so it can only be the first input of match", inputName(path))
		}
	}
	if slices.ContainsFunc(f.smarts, func(text string) bool {
		return text == "" || text[0] == '#' || strings.ContainsFunc(text, unicode.IsSpace)
	}) {
		return errors.New("--smarts takes one pattern, which starts with an atom and has no blanks")
	}
	return nil
}

// spatial returns graphs whose isomorphisms keep the stereochemistry too, if the flags ask for that. Their first vertices are the atoms.
func (a *app) spatial(ctx context.Context, graphs ...*graph.Graph) (encoded []*graph.Graph, err error) {
	encoded = slices.Clone(graphs)
	for i := 0; a.input.Stereo && i < len(graphs) && err == nil; i++ {
		encoded[i], err = stereo.Graph(ctx, graphs[i])
	}
	return encoded, err
}

func stereoForm(ctx context.Context, g *graph.Graph, options symmetry.Options) (symmetry.Form, error) {
	encoded, err := stereo.Graph(ctx, g)
	if err != nil {
		return "", err
	}
	form, err := symmetry.Canonical(ctx, encoded, options)
	return symmetry.Form(canontext.StereoVersion + strings.TrimPrefix(string(form), canontext.Version)), err
}

// stereoReason says why two molecules differ in their own terms, and not in those of their spatial graphs.
func stereoReason(ctx context.Context, a, b *graph.Graph) string {
	r, err := gip.Isomorphism(ctx, a, b, gip.Options{})
	if err == nil && r.Reason != "" {
		return r.Reason
	}
	return "no map keeps the stereochemistry"
}

// checkStereo returns nil if an isomorphism keeps the stereochemistry.
func checkStereo(ctx context.Context, a, b *graph.Graph, image []int) error {
	here, err := stereo.Elements(ctx, a)
	if err != nil {
		return err
	}
	there, err := stereo.Elements(ctx, b)
	if err != nil {
		return err
	}
	if len(here) != len(there) {
		return fmt.Errorf("the molecules state %d and %d arrangements", len(here), len(there))
	}
	return stereo.NewIndex(there).Check(a, here, image)
}

// substructureFlags say what a common substructure of molecules keeps.
type substructureFlags struct {
	keepHydrogens, ringMatchesRing, completeRings, anyBond bool
}

// each visits the flags with their names, which are also words of a result's mode.
func (f *substructureFlags) each(visit func(flag *bool, name, usage string)) {
	visit(&f.keepHydrogens, "keep-hydrogens", "also keep charges, isotopes and hydrogen counts")
	visit(&f.ringMatchesRing, "ring-matches-ring", "ring atoms and ring bonds match only their like")
	visit(&f.completeRings, "complete-rings", "keep a ring bond only within a whole ring")
	visit(&f.anyBond, "any-bond", "ignore the orders of bonds")
}

func (f *substructureFlags) addTo(c *cobra.Command) {
	f.each(func(flag *bool, name, usage string) { c.Flags().BoolVar(flag, name, false, "for molecules: "+usage) })
}

func (f *substructureFlags) words() (text string) {
	f.each(func(flag *bool, name, _ string) {
		if *flag {
			text += " " + name
		}
	})
	return text
}

// relabel leaves alone the labels that the user has named.
func (f *substructureFlags) relabel(g *graph.Graph, input *inputFlags) *graph.Graph {
	if !input.Chemistry {
		return g
	}
	vertexLabels, edgeLabels := g.LabelAttributes()
	if !f.keepHydrogens && input.VertexLabels == nil && !input.noLabels {
		vertexLabels = []string{"element"}
	}
	if f.anyBond {
		edgeLabels = slices.DeleteFunc(edgeLabels, func(name string) bool { return name == "order" })
	}
	if f.ringMatchesRing {
		vertexLabels = slices.Insert(vertexLabels, 0, "ring")
	}
	if f.ringMatchesRing || f.completeRings {
		edgeLabels = append(edgeLabels, "ring")
	}
	return g.WithOptionalLabels(vertexLabels, edgeLabels)
}
