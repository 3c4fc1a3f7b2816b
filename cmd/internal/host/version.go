package host

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"
)

// commitDigits is as many as Go puts in the version of a module.
const commitDigits = 12

// Version returns the release that the build has set, or else a text that names the commit.
func Version(release string) string {
	return cmp.Or(release, stampedVersion(), loggedVersion(), "unknown; build with -buildvcs=true to name the commit")
}

// stampedVersion is what Go has written into the program, or "".
func stampedVersion() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	if info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			return setting.Value[:min(commitDigits, len(setting.Value))]
		}
	}
	return ""
}

// loggedVersion serves "go run" and -buildvcs=false, which stamp nothing. It asks the checkout that the program came from.
func loggedVersion() string {
	_, source, _, _ := runtime.Caller(0)
	program, err := os.Executable()
	if err != nil || !filepath.IsAbs(source) {
		return ""
	}
	built, err := os.Stat(program)
	if err != nil {
		return ""
	}
	log, err := os.ReadFile(filepath.Join(source, "../../../../.git/logs/HEAD"))
	if err != nil {
		return ""
	}
	if commit := headAt(string(log), built.ModTime()); commit != "" {
		return commit + " (by the log of its checkout)"
	}
	return ""
}

// headAt reads git's log of HEAD, whose lines begin "OLD NEW NAME <ADDRESS> SECONDS ZONE".
func headAt(log string, when time.Time) (commit string) {
	for line := range strings.Lines(log) {
		entry, _, _ := strings.Cut(line, "\t")
		words := strings.Fields(entry)
		if len(words) < 4 || len(words[1]) < commitDigits {
			continue
		}
		seconds, err := strconv.ParseInt(words[len(words)-2], 10, 64)
		if err == nil && seconds <= when.Unix() {
			commit = words[1][:commitDigits]
		}
	}
	return commit
}
