package host

import "runtime/debug"

// Version returns the release that the build has set, or else the version of the module.
func Version(release string) string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		return info.Main.Version
	}
	return "unknown"
}
