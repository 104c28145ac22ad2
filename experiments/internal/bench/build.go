package bench

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/parallelddm/parallel-ddm/ddm"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// DescribeBuild identifies this program. A commit that is given overrides the one stamped into it.
func DescribeBuild(commit string) (record.Build, error) {
	b := record.Build{GoVersion: runtime.Version(), VectorPath: ddm.VectorPath()}
	b.Commit, b.Dirty = strings.CutSuffix(cmp.Or(commit, stampedCommit(), "unknown"), "-dirty")
	path, err := os.Executable()
	if err == nil {
		b.Executable, err = FileDigest(path)
	}
	if err != nil {
		return record.Build{}, fmt.Errorf("identifying this build: %w", err)
	}
	return b, nil
}

func stampedCommit() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return ""
	}
	var revision, suffix string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			suffix = "-dirty"
		}
	}
	if revision == "" {
		return ""
	}
	return revision + suffix
}

// FileDigest returns the SHA-256 of a file, in hexadecimal.
func FileDigest(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return fmt.Sprintf("%x", digest.Sum(nil)), err
}
