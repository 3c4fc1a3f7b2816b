// Package layout holds no code. Its test pins the layout that docs/architecture.md describes.
package layout

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/isoprop/isoprop/"

// faults imports nothing of ours, and lies below all else.
const faults = "internal/fault"

// mayImport lists, for each layer, the others that it may import.
func mayImport() map[string]string {
	return map[string]string{
		"cp":                "",
		"graph":             "",
		"internal/molecule": "graph",
		"graph/format":      "graph internal/molecule",
		"internal":          "cp graph internal/molecule",
		"internal/testing":  "cp graph graph/format internal",
		"symmetry":          "graph internal",
		"propagators":       "cp graph internal",
		"constraints":       "cp internal propagators",
		"search":            "cp internal",
		"gip":               "cp graph internal/molecule internal propagators constraints search",
		"models":            "cp graph graph/format internal/molecule internal propagators constraints search gip",
		"cmd":               "cp graph graph/format internal/testing internal symmetry propagators constraints search gip models",
	}
}

// packages returns what each package imports, leaving out its tests.
func packages(t *testing.T) map[string][]string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	require.NoError(t, err)
	imports := map[string][]string{}
	for line := range strings.Lines(string(output)) {
		words := strings.Fields(line)
		if name, found := strings.CutPrefix(words[0], module); found {
			imports[name] = words[1:]
		}
	}
	require.NotEmpty(t, imports)
	return imports
}

func folderOf(name string) string {
	for _, layer := range []string{faults, "internal/molecule", "internal/testing", "graph/format"} {
		if strings.HasPrefix(name+"/", layer+"/") {
			return layer
		}
	}
	folder, _, _ := strings.Cut(name, "/")
	return folder
}

func TestImportsRunOneWay(t *testing.T) {
	for name, imports := range packages(t) {
		allowed := append(strings.Fields(mayImport()[folderOf(name)]), folderOf(name), faults)
		for _, path := range imports {
			if imported, own := strings.CutPrefix(path, module); own {
				assert.Contains(t, allowed, folderOf(imported), "%s imports %s", name, imported)
			}
		}
	}
}

func TestTheSolverImportsNoFileOrProgramDependency(t *testing.T) {
	for name, imports := range packages(t) {
		if slices.Contains([]string{"graph", "graph/format", "internal/testing", "models", "cmd"}, folderOf(name)) {
			continue
		}
		for _, path := range imports {
			assert.NotRegexp(t, `graph/format|cobra|klauspost|x/text|gonum|nats`, path, name)
		}
	}
}

func TestArchitectureListsEveryPackage(t *testing.T) {
	text, err := os.ReadFile("../../../docs/architecture.md")
	require.NoError(t, err)
	for name := range packages(t) {
		assert.True(t, strings.Contains(string(text), "`"+name+"`"), name)
	}
}

func TestOnlyTheClusterLinksNATS(t *testing.T) {
	for program, links := range map[string]bool{"isoprop": false, "fzn-isoprop": false, "isoprop-cluster": true} {
		output, err := exec.CommandContext(t.Context(), "go", "list", "-deps", module+"cmd/"+program).Output()
		require.NoError(t, err)
		assert.Equal(t, links, strings.Contains(string(output), "nats-io"), program)
	}
}

// A goroutine that is started any other way would end the program with a trace, if it panicked.
func TestEveryGoroutineIsGuarded(t *testing.T) {
	starts := regexp.MustCompile(`(?m)^\s*go [a-z(]|sync\.WaitGroup`)
	guarded := regexp.MustCompile(`_test\.go$|internal/fault/|host/fault\.go|internal/bench/`)
	err := filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || guarded.MatchString(filepath.ToSlash(path)) {
			return err
		}
		text, err := os.ReadFile(path)
		assert.False(t, starts.Match(text), path)
		return err
	})
	require.NoError(t, err)
}

func TestNoConditionHidesAnAction(t *testing.T) {
	files := token.NewFileSet()
	err := filepath.WalkDir("../../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		require.NoError(t, err)
		for node := range ast.Preorder(file) {
			var first ast.Stmt
			switch statement := node.(type) {
			case *ast.IfStmt:
				first = statement.Init
			case *ast.SwitchStmt:
				first = statement.Init
			}
			assignment, assigns := first.(*ast.AssignStmt)
			if first != nil && (!assigns || assignment.Tok != token.DEFINE) {
				t.Errorf("%s: give the action a line of its own", files.Position(first.Pos()))
			}
		}
		return nil
	})
	require.NoError(t, err)
}
