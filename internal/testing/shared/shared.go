// Package shared finds what tests and benchmarks use from outside the
// repository: public benchmark data, and peer programs.
package shared

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// DataDir returns the folder of benchmark data, or "" if there is none. It is
// $ISOPROP_DATA, or shared/data beside the checkout.
func DataDir() string {
	dir := os.Getenv("ISOPROP_DATA")
	if dir == "" {
		dir = filepath.Join(moduleRoot(), "..", "shared", "data")
	}
	if _, err := os.Stat(dir); err != nil {
		return ""
	}
	return dir
}

func moduleRoot() string {
	dir, _ := os.Getwd() // without one, nothing is found
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}

// Missing skips the test, or fails it where nothing may be skipped.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("ISOPROP_SKIP_NOTHING") != "" {
		t.Fatal(what + " is missing")
	}
	t.Skip(what + " is missing")
}

// Path returns a path within the benchmark data.
func Path(t testing.TB, parts ...string) string {
	t.Helper()
	dir := DataDir()
	if dir == "" {
		Missing(t, "the benchmark data")
	}
	return filepath.Join(append([]string{dir}, parts...)...)
}

// ReadTable reads a tab-separated file with a header.
func ReadTable(path string) ([]map[string]string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, field := range strings.Split(line, "\t") {
			row[header[i]] = field
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Table is ReadTable for a file of the benchmark data.
func Table(t testing.TB, parts ...string) []map[string]string {
	t.Helper()
	rows, err := ReadTable(Path(t, parts...))
	if err != nil || len(rows) == 0 {
		t.Fatalf("no rows in %v: %v", parts, err)
	}
	return rows
}

// Peer runs another program on the input and returns its standard output.
func Peer(t testing.TB, input, program string, arguments ...string) string {
	t.Helper()
	output, status := PeerStatus(t, input, program, arguments...)
	if status != 0 {
		t.Fatalf("%s %v: exit status %d", program, arguments, status)
	}
	return output
}

// PeerStatus is Peer for a program whose exit status is part of its answer.
func PeerStatus(t testing.TB, input, program string, arguments ...string) (string, int) {
	t.Helper()
	r := Run(t, "", input, program, arguments...)
	if r.Status != 0 && r.Stderr != "" {
		t.Log(r.Stderr)
	}
	return r.Stdout, r.Status
}

// Outcome is all that a program answers.
type Outcome struct {
	Stdout, Stderr string
	Status         int
}

// Run runs a program in a folder, which may be "".
func Run(t testing.TB, folder, input, program string, arguments ...string) Outcome {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		Missing(t, program)
	}
	command := exec.CommandContext(t.Context(), program, arguments...)
	var complaints strings.Builder
	command.Dir, command.Stdin, command.Stderr = folder, strings.NewReader(input), &complaints
	output, _ := command.Output() // the status tells
	return Outcome{string(output), complaints.String(), command.ProcessState.ExitCode()}
}
