// Package harness builds or finds the programs that the contenders run in.
package harness

import (
	"context"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

//go:embed src crates/Cargo.toml crates/src
var sources embed.FS

// A Tool is a program that one contender or several run in. Any name but those below is that of a C++ file in src.
type Tool string

// The tools that are not written in C++.
const (
	Go       Tool = "go"     // package worker
	PureGo   Tool = "purego" // the same, built so that the library uses no assembly
	Crates   Tool = "crates" // all the peers in Rust
	DDM      Tool = "ddm"
	Bedtools Tool = "bedtools"
)

// A MissingError says what a contender lacks on this machine, and how to get it.
type MissingError struct{ What, Advice string }

func (e *MissingError) Error() string { return fmt.Sprintf("needs %s: %s", e.What, e.Advice) }

func installable(what, debian, homebrew string) error {
	return &MissingError{what, fmt.Sprintf("apt install %s, or brew install %s", debian, homebrew)}
}

// A Program is a Tool on this machine, or why it cannot be had.
type Program struct {
	Path     string
	Err      error
	versions map[string]string // of its compiler and libraries
}

// A Workshop builds tools in a temporary folder, and keeps those in C++ and Rust in the user's cache folder if it can.
type Workshop struct{ work, cache string }

// Open returns a Workshop. Closing it removes the programs that are not cached.
func Open() (*Workshop, error) {
	cache, err := os.UserCacheDir()
	w := &Workshop{cache: filepath.Join(cache, "parallel-ddm-peers")}
	if err == nil && os.MkdirAll(w.cache, 0o777) == nil {
		w.work, _ = os.MkdirTemp(w.cache, "build") // inside the cache, so that a rename can move a program there
	}
	if w.work == "" {
		if w.work, err = os.MkdirTemp("", "peers"); err != nil {
			return nil, err
		}
		w.cache = w.work
	}
	if err := os.CopyFS(w.work, sources); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// Close removes the temporary folder.
func (w *Workshop) Close() error { return os.RemoveAll(w.work) }

// Build makes the tools side by side, and adds their versions to the map. It downloads nothing.
// The result always has Go, which also starts the commands.
func (w *Workshop) Build(ctx context.Context, versions map[string]string, tools []Tool) map[Tool]*Program {
	programs := map[Tool]*Program{}
	var builds sync.WaitGroup
	for _, tool := range append(tools, Go) {
		if programs[tool] == nil {
			p := &Program{versions: map[string]string{}}
			programs[tool] = p
			builds.Go(func() { p.Path, p.Err = w.build(ctx, tool, p.versions) })
		}
	}
	builds.Wait()
	for _, p := range programs {
		maps.Copy(versions, p.versions)
	}
	return programs
}

// build returns the path of a tool, and adds to versions.
func (w *Workshop) build(ctx context.Context, tool Tool, versions map[string]string) (path string, err error) {
	const worker = "experiments/peers/internal/worker/standalone"
	var versionFlag []string
	switch tool {
	case Go:
		path, err = w.buildGo(ctx, tool, worker, "")
		if _, missing := errors.AsType[*MissingError](err); missing {
			return os.Executable() // which is a worker too, but starts with a few megabytes that a call can reuse unseen
		}
		return path, err
	case PureGo:
		return w.buildGo(ctx, tool, worker, "purego")
	case DDM:
		return w.buildGo(ctx, tool, "ddm/cmd/ddm", "")
	case Crates:
		return w.buildCrates(ctx, versions)
	case Bedtools:
		versionFlag = []string{"--version"}
		if path, err = exec.LookPath("bedtools"); err != nil {
			return "", installable("bedtools", "bedtools", "bedtools")
		}
	default: // these print their library's version when they have no arguments
		if path, err = w.buildCXX(ctx, string(tool), versions); err != nil {
			return "", err
		}
	}
	out, err := exec.CommandContext(ctx, path, versionFlag...).Output()
	if words := strings.Fields(string(out)); len(words) > 0 {
		versions[strings.TrimSuffix(string(tool), "-dynamic")] = words[len(words)-1]
	}
	return path, err
}

// buildGo runs go build in a folder of the repository.
func (w *Workshop) buildGo(ctx context.Context, tool Tool, folder, tags string) (string, error) {
	_, noGo := exec.LookPath("go")
	if _, noSource := os.Stat(folder); noGo != nil || noSource != nil {
		return "", &MissingError{"Go and this project's source", "run it from the repository's root"}
	}
	path := filepath.Join(w.work, string(tool)+".exe") // a name that every system runs
	_, err := run(ctx, "building "+string(tool), folder, "go", "build", "-tags="+tags, "-o", path)
	return path, err
}

// cached returns the path in the cache of the program with this recipe. If it is not there yet, build must make the file built.
func (w *Workshop) cached(name string, recipe []byte, built string, build func() ([]byte, error)) (string, error) {
	digest := sha256.Sum256(recipe)
	path := filepath.Join(w.cache, fmt.Sprintf("%s-%x.exe", name, digest[:8]))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if _, err := build(); err != nil {
		return "", err
	}
	return path, os.Rename(filepath.Join(w.work, built), path)
}

// run returns what a command prints in a folder. Its error says what was being done, and has the end of that output.
func run(ctx context.Context, doing, folder string, command ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir = folder
	cmd.Env = append(cmd.Environ(), "RUSTFLAGS="+rustFlag, "CARGO_TARGET_DIR=target") // in place of the user's own
	out, err := cmd.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", doing, err, out[max(0, len(out)-4000):])
	}
	return out, nil
}
