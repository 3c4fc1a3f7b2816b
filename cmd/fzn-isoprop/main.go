// Command fzn-isoprop is isoprop as a solver for MiniZinc. See docs/minizinc.md.
package main

import (
	"context"
	"os"

	"github.com/isoprop/isoprop/cmd/internal/fzn"
	"github.com/isoprop/isoprop/cmd/internal/host"
)

// release is set by the release script.
var release string

func main() { os.Exit(fzn.Run(context.Background(), host.System(release), os.Args[1:], install)) }
