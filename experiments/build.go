package experiments

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
)

const modulePath = "github.com/ratiolab/ratiolab"

// releaseVersion is set by the linker in release archives.
var releaseVersion string

// Version returns the version of this module in the running program.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && releaseVersion == "" {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == modulePath && module.Version != "" {
				return module.Version
			}
		}
	}
	return cmp.Or(releaseVersion, "(devel)")
}

// executableDigest stands for the code of every Go algorithm. A version number
// would not do: it stays the same while someone edits an algorithm.
var executableDigest = sync.OnceValues(func() (string, error) {
	// On Linux this is the running program, even if its file has been replaced since.
	file, err := os.Open("/proc/self/exe")
	if err != nil {
		var path string
		if path, err = os.Executable(); err == nil {
			file, err = os.Open(path)
		}
	}
	hash := sha256.New()
	if err == nil {
		defer file.Close()
		_, err = io.Copy(hash, file)
	}
	if err != nil {
		return "", fmt.Errorf("cannot identify this build: %w", err)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil)), nil
})
