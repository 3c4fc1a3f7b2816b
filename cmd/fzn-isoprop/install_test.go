package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWindowsGetsTheFolderThatMiniZincSearches(t *testing.T) {
	roaming, err := os.UserConfigDir()
	if err != nil {
		t.Skip("this user has no home")
	}
	folder, err := solversFolder("windows")
	require.NoError(t, err)
	require.Equal(t, filepath.Join(roaming, "MiniZinc", "solvers"), folder)
}
