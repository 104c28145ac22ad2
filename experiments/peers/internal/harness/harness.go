// Package harness compiles the contenders that are written in C++ and Rust. Each
// file in src is a worker, and prints its library's version when it has no arguments.
package harness

import (
	"cmp"
	"context"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed src
var sources embed.FS

// Flags are the compiler's flags. Without the last, GCC inlines less because a
// program holds many variants of a peer, and each is then slower than it would be alone.
const Flags = "-std=c++17 -O3 -march=native -DNDEBUG --param=large-unit-insns=100000000"

// Environment makes glibc's malloc keep freed memory and ask for huge pages, as package ddm does for its buffers.
const Environment = "GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=17179869184"

// A MissingError says what a contender lacks on this machine, and how to get it.
type MissingError struct{ What, Advice string }

func (e *MissingError) Error() string { return fmt.Sprintf("needs %s: %s", e.What, e.Advice) }

// Missing returns the error for something that a Debian package provides, and a Homebrew one if that is named.
func Missing(what, debian, homebrew string) *MissingError {
	advice := "apt install " + debian
	if homebrew != "" {
		advice += ", or brew install " + homebrew
	}
	return &MissingError{what, advice}
}

func compiler() string { return cmp.Or(os.Getenv("CXX"), "c++") }

// Compiler returns the name and version of the compiler, which is $CXX or c++.
func Compiler(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, compiler(), "--version").Output()
	if err != nil {
		return "", Missing("a C++ compiler", "g++", "gcc")
	}
	first, _, _ := strings.Cut(string(out), "\n")
	return first, nil
}

// Build returns the path of a compiled program, which it keeps in the folder
// cache. If the compiler or the library is absent, the error is a *MissingError.
func Build(ctx context.Context, program, cache string) (string, error) {
	version, err := Compiler(ctx)
	if err != nil {
		return "", err
	}
	lib, err := findLibrary(ctx, program, cache)
	if err != nil {
		return "", err
	}
	work, err := workingCopy(sources, cache)
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(work)
	compile := func(arguments ...string) ([]byte, error) {
		cmd := command(ctx, slices.Concat(lib.flags, arguments, []string{program + ".cpp"})...)
		cmd.Dir = filepath.Join(work, "src")
		out, err := cmd.CombinedOutput()
		if err != nil {
			return nil, fmt.Errorf("compiling %s.cpp: %w\n%s", program, err, out[max(0, len(out)-4000):])
		}
		return out, nil
	}

	// The preprocessed text, with its macros, changes with the source, the library and the processor.
	text, err := compile("-E", "-dD")
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256(fmt.Append(text, version, Flags, os.Getenv("CXXFLAGS"), lib))
	path := filepath.Join(cache, fmt.Sprintf("%s-%x", program, digest[:8]))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if _, err := compile(append(lib.sources, "-o", "program")...); err != nil {
		return "", err
	}
	return path, os.Rename(filepath.Join(work, "src", "program"), path)
}

// workingCopy copies files into a new folder inside cache, which the caller removes.
func workingCopy(files embed.FS, cache string) (string, error) {
	work, err := os.MkdirTemp(cache, "build")
	if err != nil {
		return "", err
	}
	if err := os.CopyFS(work, files); err != nil {
		return "", errors.Join(err, os.RemoveAll(work))
	}
	return work, nil
}

func command(ctx context.Context, arguments ...string) *exec.Cmd {
	return exec.CommandContext(ctx, compiler(), append(strings.Fields(Flags+" "+os.Getenv("CXXFLAGS")), arguments...)...)
}

// A library is what a program's compilation needs besides its own file. Most are only headers, and need nothing.
type library struct{ flags, sources []string }

func findLibrary(ctx context.Context, program, cache string) (library, error) {
	var header string
	var missing *MissingError
	switch program {
	case "cgal":
		header, missing = "CGAL/box_intersection_d.h", Missing("CGAL", "libcgal-dev", "cgal")
	case "boost", "boost-dynamic":
		header, missing = "boost/geometry/index/rtree.hpp", Missing("Boost", "libboost-dev", "boost")
	case "physx":
		return physxLibrary(cache)
	default:
		return library{}, nil
	}
	probe := command(ctx, "-E", "-x", "c++", "-")
	probe.Stdin = strings.NewReader("#if !__has_include(<" + header + ">)\n#error\n#endif\n")
	if probe.Run() != nil {
		return library{}, missing
	}
	return library{}, nil
}
