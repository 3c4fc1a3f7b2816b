package cluster

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"sync"
)

// ownBuild is equal for two programs only if they have the same source. It is their stamped version, or else a hash of the program.
var ownBuild = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") && !strings.HasSuffix(info.Main.Version, "+dirty") {
		return info.Main.Version
	}
	const shownBytes = 8
	digest := sha256.New()
	program, err := os.Executable()
	var file *os.File
	if err == nil {
		file, err = os.Open(program)
	}
	if err == nil {
		defer file.Close()
		_, err = io.Copy(digest, file)
	}
	if err != nil {
		return "unknown " + rand.Text()
	}
	return fmt.Sprintf("build %x", digest.Sum(nil)[:shownBytes])
})
