package cli

import (
	"bytes"
	"context"
	"fmt"
	"hash/maphash"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/graph/format"
	"github.com/isoprop/isoprop/symmetry"
)

func (a *app) canonCommand() *cobra.Command {
	hash := false
	c := &cobra.Command{
		Use:     "canon FILE...",
		Short:   "Print a line for each graph that is equal exactly for isomorphic graphs",
		Example: "  isoprop canon graphs.g6\n  isoprop canon --hash --vertex-label element a.json b.json",
		Args:    arguments(1, -1),
		RunE: a.run(func(ctx context.Context, paths []string) (exitStatus, error) {
			return exitYes, a.canon(ctx, hash, paths)
		}),
	}
	c.Flags().BoolVar(&hash, "hash", false, "print the SHA-256 digest of each form instead")
	c.Flags().BoolVar(&a.out.json, "json", false, "print JSON")
	a.input.addTo(c)
	a.input.addStereoTo(c)
	return c
}

func (a *app) canon(ctx context.Context, hash bool, paths []string) error {
	a.takesTiny = a.input.isPlain()
	return a.streamGraphs(ctx, paths, func(ctx context.Context, in *streamed) (func() error, error) {
		form, err := a.formOf(ctx, in)
		field, text := "form", string(form)
		if hash {
			field, text = "hash", form.Hash()
		}
		return func() error {
			if a.out.json {
				a.out.line(func(j *jsonObject) {
					j.text(field, text)
					in.origin().addTitle(j, "title")
				})
			} else {
				a.out.WriteString(text)
				a.out.WriteByte('\n')
			}
			return nil
		}, err
	})
}

func (a *app) formOf(ctx context.Context, in *streamed) (symmetry.Form, error) {
	if in.graph == nil {
		return symmetry.Form(in.tiny.Form()), nil
	}
	options := symmetry.Options{Seed: a.seed, Threads: in.threads(a)}
	if a.input.Stereo {
		return stereoForm(ctx, in.graph, options)
	}
	return symmetry.Canonical(ctx, in.graph, options)
}

func (a *app) uniqCommand() *cobra.Command {
	count := false
	c := &cobra.Command{
		Use:     "uniq FILE...",
		Short:   "Print the first graph of each isomorphism class, in the input's format",
		Example: "  isoprop uniq graphs.g6 > distinct.g6\n  isoprop uniq --count a.g6 b.g6",
		Args:    arguments(1, -1),
		RunE: a.run(func(ctx context.Context, paths []string) (exitStatus, error) {
			return exitYes, a.uniq(ctx, count, paths)
		}),
	}
	c.Flags().BoolVar(&count, "count", false, "print only the number of classes")
	a.input.addTo(c)
	a.input.addStereoTo(c)
	return c
}

func (a *app) uniq(ctx context.Context, onlyCount bool, paths []string) error {
	classes, seed := formSet{}, maphash.MakeSeed()
	a.takesTiny = a.input.isPlain()
	a.relay.receive = func(answer []byte) {
		form, text, _ := bytes.Cut(answer, []byte{'\n'})
		if isNew := classes.add(symmetry.Form(form), uint32(maphash.Bytes(seed, form))); isNew {
			a.out.Write(text)
		}
	}
	err := a.streamGraphs(ctx, paths, func(ctx context.Context, in *streamed) (func() error, error) {
		form, err := a.formOf(ctx, in)
		hash := uint32(maphash.String(seed, string(form)))
		return func() error {
			wanted := !onlyCount
			if a.host.Worker {
				a.out.WriteString(string(form) + "\n")
			} else if isNew := classes.add(form, hash); !isNew {
				wanted = false
			}
			if !wanted {
				return nil
			}
			return a.writeAsRead(in)
		}, err
	})
	if err == nil && onlyCount {
		a.out.finish(func() { fmt.Fprintln(a.out, len(classes.forms)) })
	}
	return err
}

// writeAsRead repeats the input's own text where that can stand alone.
func (a *app) writeAsRead(in *streamed) error {
	text := in.record.Text()
	if text == nil && (!in.format.Writable() || !in.format.HoldsMany()) {
		return fmt.Errorf("cannot write several graphs as %s; convert the input to json first, or use --count", in.format)
	} else if text == nil {
		return format.Write(a.out.Writer, in.graph, in.format)
	}
	a.out.Write(text)
	if !in.format.Binary() && !bytes.HasSuffix(text, []byte{'\n'}) {
		a.out.WriteByte('\n')
	}
	return nil
}
