//go:build unix

package main

import (
	"cmp"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// TestTheManualIsTrue follows the pages in a copy of the checkout. It runs each console block and compares
// the output. A comment before any other block says what to do with it:
//
//	<!-- file PATH -->          write it
//	<!-- same PATH -->          compare it with the file
//	<!-- insert PATH TEXT -->   put it before the first line that holds the text
func TestTheManualIsTrue(t *testing.T) {
	t.Parallel()
	folder := copyCheckout(t)
	blocks := regexp.MustCompile("(?s)(?:<!-- (\\w+) (\\S+) ?([^\n]*?) -->\n)?```(\\w*)\n(.*?)```\n")
	for _, page := range []string{"README.md", "docs/tutorial.md", "docs/recipes.md", "docs/embedding.md", "CONTRIBUTING.md"} {
		commands := 0
		for _, block := range blocks.FindAllStringSubmatch(readText(t, filepath.Join(folder, page)), -1) {
			path, text := filepath.Join(folder, block[2]), block[5]
			switch cmp.Or(block[1], block[4]) {
			case "console":
				commands += runSession(t, folder, text)
			case "same":
				require.Equal(t, readText(t, path), text, page)
			case "insert":
				before, after, found := strings.Cut(readText(t, path), block[3])
				require.True(t, found, block[0])
				line := strings.LastIndexByte(before, '\n') + 1
				writeText(t, path, before[:line]+text+before[line:]+block[3]+after)
			case "file":
				writeText(t, path, text)
			default:
				require.NotEqual(t, "go", block[4], "%s has Go that is never run", page)
			}
		}
		require.Positive(t, commands, page)
	}
}

func runSession(t *testing.T, folder, session string) (commands int) {
	t.Helper()
	for _, step := range strings.Split("\n"+strings.TrimSuffix(session, "\n"), "\n$ ")[1:] {
		line, want, _ := strings.Cut(step, "\n")
		command := exec.CommandContext(t.Context(), "sh", "-c", line)
		command.Dir = folder
		command.Env = append(os.Environ(), "GOFLAGS="+os.Getenv("GOFLAGS")+" -trimpath -buildvcs=false") // so that the build cache serves any copy
		var complaints strings.Builder
		command.Stderr = &complaints
		got, _ := command.Output() // a "no" is an answer too
		require.Equal(t, want, strings.TrimSuffix(string(got), "\n"), "%s\n%s", line, &complaints)
		require.Contains(t, []int{0, 1}, command.ProcessState.ExitCode(), "%s\n%s", line, &complaints)
		commands++
	}
	return commands
}

func copyCheckout(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	require.NoError(t, fs.WalkDir(os.DirFS("../.."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (path == ".git" || path == "dist"):
			return fs.SkipDir
		case entry.Type().IsRegular():
			writeText(t, filepath.Join(folder, path), readText(t, filepath.Join("../..", path)))
		}
		return nil
	}))
	return folder
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
}
