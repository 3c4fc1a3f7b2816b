package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/isoprop/isoprop/cmd/internal/cli"
	"github.com/isoprop/isoprop/cmd/internal/fzn"
	"github.com/isoprop/isoprop/cmd/internal/host"
	"github.com/isoprop/isoprop/internal/solver/remote"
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

// command is all that a job runs on. Its paths have slashes on every system.
type command struct {
	arguments []string
	files     map[string][]byte
}

// portable takes the paths of a system with that separator.
func portable(arguments []string, files map[string][]byte, separator string) command {
	c := command{files: map[string][]byte{}}
	for name, data := range files {
		c.files[path.Clean(strings.ReplaceAll(name, separator, "/"))] = data
	}
	for _, word := range arguments {
		_, value, _ := strings.Cut(word, "=")
		if files[word] != nil || files[value] != nil {
			word = strings.ReplaceAll(word, separator, "/")
		}
		c.arguments = append(c.arguments, word)
	}
	return c
}

// pack gives the arguments, and then each path and its contents.
func (c command) pack() []byte {
	var words [][]byte
	for _, word := range c.arguments {
		words = append(words, []byte(word))
	}
	items := [][]byte{pack(words)}
	for _, name := range slices.Sorted(maps.Keys(c.files)) {
		items = append(items, []byte(name), c.files[name])
	}
	return pack(items)
}

func unpackCommand(data []byte) (c command, err error) {
	items, err := unpack(data)
	if err != nil || len(items)%2 == 0 {
		return c, remote.ErrForeign
	}
	words, err := unpack(items[0])
	for _, word := range words {
		c.arguments = append(c.arguments, string(word))
	}
	c.files = map[string][]byte{}
	for pair := range slices.Chunk(items[1:], 2) {
		c.files[string(pair[0])] = pair[1]
	}
	return c, cmp.Or(err, checkCommand(c.arguments))
}

// open never looks at the disk.
func (c command) open(name string) (io.ReadCloser, error) {
	slashed := path.Clean(strings.ReplaceAll(name, `\`, "/"))
	keys := []string{path.Clean(name), slashed}
	// An absolute path of another system is no such path here, and has been put after a model's folder.
	for i := 1; i < len(slashed); i++ {
		if slashed[i] == '/' {
			keys = append(keys, slashed[i:])
		} else if strings.HasPrefix(slashed[i:], ":/") {
			keys = append(keys, slashed[i-1:])
		}
	}
	for _, key := range keys {
		if data, held := c.files[key]; held {
			return io.NopCloser(bytes.NewReader(data)), nil
		}
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: errors.New("not among the inputs of the job")}
}
