package harness

import (
	"context"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

//go:embed crates/Cargo.toml crates/src
var crates embed.FS

const (
	rustFlag   = "-Ctarget-cpu=native"
	oldestRust = 89 // the minor version that packed_spatial_index needs
)

// rust returns the compiler's version, and the features that it finds in this processor.
func rust(ctx context.Context) (version, features string, err error) {
	out, errVersion := exec.CommandContext(ctx, "rustc", "--version").Output()
	cfg, errFeatures := exec.CommandContext(ctx, "rustc", rustFlag, "--print=cfg").Output()
	_, errCargo := exec.LookPath("cargo")
	var minor int
	if _, err := fmt.Sscanf(string(out), "rustc 1.%d", &minor); err != nil || errVersion != nil || errFeatures != nil || errCargo != nil || minor < oldestRust {
		return "", "", &MissingError{fmt.Sprintf("Rust 1.%d or later", oldestRust), "install it with rustup, then make bench-peers ARGS=--fetch-crates"}
	}
	return strings.Fields(string(out))[1], string(cfg), nil
}

// cargo runs in work, which holds a copy of the crates' folder.
func cargo(ctx context.Context, work string, arguments ...string) error {
	cmd := exec.CommandContext(ctx, "cargo", append(arguments, "--quiet")...)
	cmd.Dir = filepath.Join(work, "crates")
	cmd.Env = append(os.Environ(), "RUSTFLAGS="+rustFlag, "CARGO_TARGET_DIR=target")
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("cargo %s: %w\n%s", arguments[0], err, out[max(0, len(out)-4000):])
	}
	return nil
}

// FetchCrates has cargo download the crates into its own cache, where BuildCrates finds them.
func FetchCrates(ctx context.Context, cache string) error {
	if _, _, err := rust(ctx); err != nil {
		return err
	}
	work, err := workingCopy(crates, cache)
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	return cargo(ctx, work, "fetch")
}

// BuildCrates is Build for the one program that serves all the crates. It downloads nothing.
// It also returns the versions of the compiler and of each crate.
func BuildCrates(ctx context.Context, cache string) (path string, versions map[string]string, err error) {
	compiler, features, err := rust(ctx)
	if err != nil {
		return "", nil, err
	}
	versions = map[string]string{"rustc": compiler}
	text := fmt.Append(nil, compiler, features)
	names, _ := fs.Glob(crates, "crates/src/*") // the pattern is valid
	for _, name := range append(names, "crates/Cargo.toml") {
		source, _ := crates.ReadFile(name) // it is embedded
		text = append(text, source...)
	}
	for _, pin := range regexp.MustCompile(`(?m)^(\w+) = .*"=([\d.]+)"`).FindAllSubmatch(text, -1) {
		versions[string(pin[1])] = string(pin[2])
	}
	digest := sha256.Sum256(text)
	path = filepath.Join(cache, fmt.Sprintf("crates-%x.exe", digest[:8])) // a name that every system runs
	if _, err := os.Stat(path); err == nil {
		return path, versions, nil
	}
	work, err := workingCopy(crates, cache)
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(work)
	if cargo(ctx, work, "fetch", "--offline") != nil {
		return "", nil, &MissingError{"the crates' source", "make bench-peers ARGS=--fetch-crates"}
	}
	if err := cargo(ctx, work, "build", "--offline", "--release"); err != nil {
		return "", nil, err
	}
	built := filepath.Join(work, "crates", "target", "release", "crates")
	if runtime.GOOS == "windows" {
		built += ".exe"
	}
	return path, versions, os.Rename(built, path)
}
