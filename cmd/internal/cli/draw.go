package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cmd/internal/draw"
	"github.com/isoprop/isoprop/gip"
	"github.com/isoprop/isoprop/graph"
	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/models"
	"github.com/isoprop/isoprop/search"
	"github.com/isoprop/isoprop/symmetry"
	"github.com/isoprop/isoprop/symmetry/almost"
)

var errDrawMany = errors.New("--draw shows one answer, so it needs a file with one graph")

func (a *app) addDrawFlag(c *cobra.Command) {
	c.Flags().StringVar(&a.drawing, "draw", "", "draw the answer in `FILE`, which ends in .svg or .dot")
}

// checkDrawing refuses before the search what could not be drawn after it.
func (a *app) checkDrawing(graphs ...*graph.Graph) error {
	if a.drawing == "" {
		return nil
	}
	if !strings.EqualFold(filepath.Ext(a.drawing), ".svg") && format.ByExtension(a.drawing) != format.DOT {
		return fmt.Errorf("--draw needs a file name that ends in .svg or .dot, not %q", a.drawing)
	}
	return draw.Check(graphs...)
}

func (a *app) draw(caption string, rows ...[]*draw.Panel) error {
	picture := draw.Picture{Caption: caption, Rows: rows}
	return a.out.toFile(a.drawing, func(w *bufio.Writer) error {
		if format.ByExtension(a.drawing) == format.DOT {
			picture.WriteDOT(w)
		} else {
			picture.WriteSVG(w)
		}
		return nil
	})
}

// drawPair shows the first map, or why there is none. Only between whole graphs do
// classes of different size tell anything.
func (r *answer) drawPair(paths []string, graphs [2]*graph.Graph, image []int, status search.Status, reason string) error {
	if r.drawing == "" || status == search.Unknown {
		return nil
	}
	panels := []*draw.Panel{draw.Plain("A: "+filepath.Base(paths[0]), graphs[0]), draw.Plain("B: "+filepath.Base(paths[1]), graphs[1])}
	if status != search.Unsatisfiable {
		draw.Map(panels[0], panels[1], image)
		return r.draw(r.yes, panels)
	}
	caption := r.no + ": " + reason
	if r.out.mode == "" && draw.Differences(panels[0], panels[1]) {
		caption += ". The coloured classes differ in size."
	}
	return r.draw(caption, panels)
}

func (a *app) drawSolution(s *models.Solution) error {
	if a.drawing == "" {
		return nil
	}
	if s == nil || len(s.Maps) == 0 {
		a.note("nothing is drawn, since there is no map")
		return nil
	}
	var rows [][]*draw.Panel
	for _, f := range s.Maps {
		if err := draw.Check(f.Source, f.Target); err != nil {
			return err
		}
		source, target := draw.Plain(f.Name+": source", f.Source), draw.Plain(f.Name+": target", f.Target)
		draw.Map(source, target, f.Image)
		rows = append(rows, []*draw.Panel{source, target})
	}
	if s.Objective != "" {
		return a.draw("objective "+s.Objective, rows...)
	}
	return a.draw("satisfiable", rows...)
}

// drawChange shows the orbits of the changed graph.
func (r *almostRun) drawChange(ctx context.Context, path string, result almost.Result) error {
	if r.drawing == "" {
		return nil
	}
	change := map[bool]string{false: "deleting", true: "adding"}[r.options.Add]
	changed, err := withChange(r.g, result.Edges, r.options.Add)
	if err != nil {
		return err
	}
	group, err := symmetry.Automorphisms(ctx, changed, symmetry.Options{})
	if err != nil {
		return err
	}
	caption := fmt.Sprintf("%d orbits after %s the dashed edges", result.Orbits, change)
	return r.draw(caption, []*draw.Panel{draw.Orbits(filepath.Base(path), r.g, group.Orbits(), result.Edges)})
}

// drawEdits shows both graphs with the edits in colour, or of large ones only the parts around the edits.
func (a *app) drawEdits(paths []string, source, target *graph.Graph, d gip.Difference, caption string) error {
	if a.drawing == "" || d.Image == nil {
		return nil
	}
	panels, whole := draw.Edits([2]*graph.Graph{source, target}, d.Image, d.Edits)
	for i, p := range panels {
		p.Title = "AB"[i:i+1] + ": " + filepath.Base(paths[i])
	}
	caption += ". Red is deleted, green added, and blue relabelled."
	if !whole {
		caption += " Only parts around the edits are shown."
	}
	return a.draw(caption, panels[:])
}
