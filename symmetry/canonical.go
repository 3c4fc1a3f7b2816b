package symmetry

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/internal/fault"
	"github.com/isoprop/isoprop/internal/ip1/canontext"
	"github.com/isoprop/isoprop/internal/ip1/tiny"
	"github.com/isoprop/isoprop/internal/ir/automorph"
	"github.com/isoprop/isoprop/internal/ir/structure"
)

// Form is a canonical form: one line of text that is equal for two graphs exactly
// if they are isomorphic. It includes the values of labels and a format version,
// does not depend on options or platform, and package format reads it back as a
// graph.
type Form string

// Hash returns the form's version and its SHA-256 digest.
func (f Form) Hash() string {
	digest := sha256.Sum256([]byte(f))
	version := canontext.Version
	if strings.HasPrefix(string(f), canontext.StereoVersion+":") {
		version = canontext.StereoVersion
	}
	return version + "-" + hex.EncodeToString(digest[:])
}

// Canonical returns the canonical form of g. It fails if ctx ends or an option
// is wrong.
func Canonical(ctx context.Context, g *graph.Graph, options Options) (_ Form, err error) {
	defer fault.Catch(&err)
	order, err := canonicalOrder(ctx, g, options)
	if err != nil {
		return "", err
	}
	return Form(canontext.Append(nil, g, order)), nil
}

// CanonicalOrder returns the vertices of g in the order that its canonical form
// lists them. It fails as Canonical does.
func CanonicalOrder(ctx context.Context, g *graph.Graph, options Options) (_ []int, err error) {
	defer fault.Catch(&err)
	order, err := canonicalOrder(ctx, g, options)
	if err != nil {
		return nil, err
	}
	vertices := make([]int, len(order))
	for i, v := range order {
		vertices[i] = int(v)
	}
	return vertices, nil
}

func canonicalOrder(ctx context.Context, g *graph.Graph, options Options) ([]int32, error) {
	engine, err := options.engine()
	err = cmp.Or(err, graph.CheckLabels(g))
	if err != nil {
		return nil, err
	}
	if small, ok := tiny.From(g); ok {
		return small.Order(), nil
	}
	engine.Canonical = true
	engine.Check = true
	analysis, err := automorph.NewSolver(ctx, engine).Analyze(automorph.Equitable(structure.Build(g)[0]))
	if err != nil {
		return nil, err
	}
	return analysis.Labelling, nil
}
