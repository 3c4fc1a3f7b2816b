package main

import (
	"cmp"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"

	"github.com/isoprop/isoprop/cmd/internal/files"
	"github.com/isoprop/isoprop/graph"
)

// library holds MiniZinc files: native for this solver, and portable for any.
//
//go:embed library
var library embed.FS

const configuration = `{
  "id": "com.github.isoprop.isoprop",
  "name": "isoprop",
  "description": "Constraint solver with native graph matching",
  "version": %s,
  "executable": %s,
  "mznlib": "isoprop-library/native",
  "tags": ["cp", "int"],
  "stdFlags": ["-a", "-n", "-i", "-f", "-s", "-p", "-r", "-t"],
  "supportsFzn": true,
  "needsSolns2Out": true
}
`

// solversFolder is where MiniZinc looks for a user's solvers on a system.
func solversFolder(system string) (string, error) {
	if system == "windows" {
		roaming, err := os.UserConfigDir()
		return filepath.Join(roaming, "MiniZinc", "solvers"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".minizinc", "solvers"), err
}

func install(folders []string) error {
	if len(folders) == 0 {
		folder, err := solversFolder(runtime.GOOS)
		if err != nil {
			return err
		}
		folders = []string{folder}
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	// The native folder gets gip.mzn too, and then its own fzn_gip.mzn.
	for _, step := range [][2]string{{"portable", "portable"}, {"portable", "native"}, {"native", "native"}} {
		if err := copyLibrary(step[0], filepath.Join(folders[0], "isoprop-library", step[1])); err != nil {
			return err
		}
	}
	file := filepath.Join(folders[0], "isoprop.msc")
	if err := writeWhole(file, fmt.Appendf(nil, configuration, graph.Text(cmp.Or(release, "0.0.0")).AppendJSON(nil), graph.Text(program).AppendJSON(nil))); err != nil {
		return err
	}
	fmt.Printf("wrote %s\nother solvers find gip.mzn with -I %s\n", file, filepath.Join(folders[0], "isoprop-library", "portable"))
	return nil
}

func copyLibrary(part, folder string) error {
	names, err := fs.Glob(library, "library/"+part+"/*")
	err = cmp.Or(err, os.MkdirAll(folder, 0o777))
	if err != nil {
		return err
	}
	for _, name := range names {
		text, err := library.ReadFile(name)
		if err == nil {
			err = writeWhole(filepath.Join(folder, path.Base(name)), text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func writeWhole(file string, text []byte) error {
	return files.WriteWhole(file, nil, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}
