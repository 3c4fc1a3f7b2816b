package shared

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// RDKit returns the lines that a function of chemist.py prints.
func RDKit(t testing.TB, arguments ...string) []string {
	t.Helper()
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import rdkit").Run() != nil {
		Missing(t, "RDKit")
	}
	script := filepath.Join(moduleRoot(), "graph", "format", "testdata", "chemist.py")
	output := Peer(t, "", python, append([]string{script}, arguments...)...)
	return strings.Split(strings.TrimSuffix(output, "\n"), "\n")
}
