package harness

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Flags are the C++ compiler's flags. Without the last, GCC inlines less because a
// program holds many variants of a peer, and each is then slower than it would be alone.
const Flags = "-std=c++17 -O3 -march=native -DNDEBUG --param=large-unit-insns=100000000"

// Environment makes glibc's malloc keep freed memory and ask for huge pages, as package ddm does for its buffers.
const Environment = "GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=17179869184"

// A library is what a program's compilation needs besides its own file. Most are only headers, and need nothing.
type library struct{ flags, sources []string }

// buildCXX compiles a file in src with $CXX or c++, and adds $CXXFLAGS to the flags.
func (w *Workshop) buildCXX(ctx context.Context, name string, versions map[string]string) (string, error) {
	compiler, extra := cmp.Or(os.Getenv("CXX"), "c++"), os.Getenv("CXXFLAGS")
	about, err := run(ctx, "asking for the version", "", compiler, "--version")
	if err != nil {
		return "", installable("a C++ compiler", "g++", "gcc")
	}
	versions["c++"], _, _ = strings.Cut(string(about), "\n")
	var lib library
	if name == "physx" {
		if lib, err = w.physxLibrary(); err != nil {
			return "", err
		}
	}
	compile := func(arguments ...string) ([]byte, error) {
		return run(ctx, "compiling "+name+".cpp", filepath.Join(w.work, "src"),
			slices.Concat([]string{compiler}, strings.Fields(Flags+" "+extra), lib.flags, arguments, []string{name + ".cpp"})...)
	}

	// The preprocessed text, with its macros, changes with the source, the library and the processor. It fails without the library's headers.
	text, err := compile("-E", "-dD")
	switch {
	case err != nil && name == "cgal":
		return "", installable("CGAL", "libcgal-dev", "cgal")
	case err != nil && strings.HasPrefix(name, "boost"):
		return "", installable("Boost", "libboost-dev", "boost")
	case err != nil:
		return "", err
	}
	return w.cached(name, fmt.Append(text, versions["c++"], Flags, extra, lib), "src/"+name+".exe",
		func() ([]byte, error) { return compile(append(lib.sources, "-o", name+".exe")...) })
}
