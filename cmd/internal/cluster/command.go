package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/isoprop/isoprop/cmd/internal/cli"
	"github.com/isoprop/isoprop/cmd/internal/fzn"
	"github.com/isoprop/isoprop/cmd/internal/host"
)

const flatZinc = "fzn-isoprop"

func checkCommand(arguments []string) error {
	commands := []string{"iso", "match", "solve", "diff", "common", "almost", "canon", "uniq", flatZinc}
	if len(arguments) == 0 || !slices.Contains(commands, arguments[0]) {
		return fmt.Errorf("the command must start with one of %s", strings.Join(commands, ", "))
	}
	return nil
}

func runCommand(ctx context.Context, h *host.Host, arguments []string) int {
	if arguments[0] == flatZinc {
		return fzn.Run(ctx, h, arguments[1:], nil)
	}
	return cli.Run(ctx, h, arguments)
}

// withoutLimits drops the flags that bound only one run, so that another with other values resumes it.
func withoutLimits(arguments []string) (kept []string) {
	limits := []string{"--timeout", "--threads", "--max-memory"}
	if arguments[0] == flatZinc {
		limits = []string{"-t", "-p", "-max-memory", "--max-memory"}
	}
	for i := 0; i < len(arguments); i++ {
		name, _, hasValue := strings.Cut(arguments[i], "=")
		if !slices.Contains(limits, name) {
			kept = append(kept, arguments[i])
		} else if !hasValue {
			i++
		}
	}
	return kept
}

// inputs holds the files of a job.
type inputs struct {
	mutex sync.Mutex
	files map[string][]byte
	// disk opens the files that are not yet held. A worker has none.
	disk func(path string) (io.ReadCloser, error)
}

func (in *inputs) open(path string) (io.ReadCloser, error) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	data, held := in.files[path]
	if held {
		return io.NopCloser(bytes.NewReader(data)), nil
	}
	if in.disk == nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: errors.New("not among the inputs of the job")}
	}
	file, err := in.disk(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err = io.ReadAll(file)
	if err == nil {
		in.files[path] = data
	}
	return io.NopCloser(bytes.NewReader(data)), err
}
