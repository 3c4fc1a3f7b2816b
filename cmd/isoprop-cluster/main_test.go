package main

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/isoprop/isoprop/cmd/internal/cli"
	"github.com/isoprop/isoprop/cmd/internal/host"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"isoprop-cluster": main,
		"isoprop":         func() { os.Exit(cli.Run(context.Background(), host.System(""), os.Args[1:])) },
	})
}

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
	})
}
