// Command isoprop matches labelled graphs. Run "isoprop help" for its commands.
package main

import (
	"context"
	"os"

	"github.com/isoprop/isoprop/cmd/internal/cli"
	"github.com/isoprop/isoprop/cmd/internal/host"
)

// release is set by the release script.
var release string

func main() {
	host.TuneCollector()
	os.Exit(cli.Run(context.Background(), host.System(release), os.Args[1:]))
}
