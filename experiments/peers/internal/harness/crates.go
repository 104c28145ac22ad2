package harness

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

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
	if _, err := fmt.Sscanf(string(out), "rustc 1.%d", &minor); errors.Join(err, errVersion, errFeatures, errCargo) != nil || minor < oldestRust {
		return "", "", &MissingError{fmt.Sprintf("Rust 1.%d or later", oldestRust), "install it with rustup, then make bench-peers ARGS=--fetch-crates"}
	}
	return strings.Fields(string(out))[1], string(cfg), nil
}

func (w *Workshop) cargo(ctx context.Context, folder string, arguments ...string) ([]byte, error) {
	return run(ctx, "cargo "+arguments[0], filepath.Join(w.work, folder), append([]string{"cargo", "--quiet"}, arguments...)...)
}

// FetchCrates has cargo download the crates into its own cache, where later builds find them.
func (w *Workshop) FetchCrates(ctx context.Context) error {
	_, _, err := rust(ctx)
	if err == nil {
		_, err = w.cargo(ctx, "crates", "fetch")
	}
	return err
}

func (w *Workshop) buildCrates(ctx context.Context, versions map[string]string) (string, error) {
	compiler, features, err := rust(ctx)
	if err != nil {
		return "", err
	}
	recipe := fmt.Append(nil, compiler, features)
	names, _ := fs.Glob(sources, "crates/src/*") // the pattern is valid
	for _, name := range append(names, "crates/Cargo.toml") {
		source, _ := sources.ReadFile(name) // it is embedded
		recipe = append(recipe, source...)
	}
	built := "crates/target/release/crates"
	if runtime.GOOS == "windows" {
		built += ".exe"
	}
	path, err := w.cached("crates", recipe, built, func() ([]byte, error) {
		if _, err := w.cargo(ctx, "crates", "fetch", "--offline"); err != nil {
			return nil, &MissingError{"the crates' source", "make bench-peers ARGS=--fetch-crates"}
		}
		return w.cargo(ctx, "crates", "build", "--offline", "--release")
	})
	if err != nil {
		return "", err
	}
	versions["rustc"] = compiler
	for _, pin := range regexp.MustCompile(`(?m)^(\w+) = .*"=([\d.]+)"`).FindAllSubmatch(recipe, -1) {
		versions[string(pin[1])] = string(pin[2])
	}
	return path, nil
}
