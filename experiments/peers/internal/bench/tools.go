package bench

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/harness"
	"github.com/parallelddm/parallel-ddm/experiments/peers/internal/suite"
)

// WorkerArgument is the first argument with which this program must call worker.Serve with the others.
const WorkerArgument = "worker"

// A tool is a program that a contender needs, or why it cannot be had.
type tool struct {
	path     string
	versions map[string]string
	err      error
}

// toolName is the same for contenders that share an executable.
func toolName(c suite.Entry) string {
	switch c.Kind {
	case suite.Portable:
		return "portable"
	case suite.Crate:
		return "crates"
	}
	return c.Program
}

// FetchPhysX downloads PhysX's source, which later runs then find, and returns its folder.
func (r *Runner) FetchPhysX(ctx context.Context) (string, error) {
	if r.cache == r.work {
		return "", errors.New("there is no cache folder to keep PhysX in; set XDG_CACHE_HOME or HOME")
	}
	return harness.FetchPhysX(ctx, r.cache)
}

// FetchCrates downloads the crates' source, which later runs then find.
func (r *Runner) FetchCrates(ctx context.Context) error { return harness.FetchCrates(ctx, r.cache) }

// Prepare builds or finds the programs of the cases, and must come before Run.
// It returns the versions of the compiler and of the peers that it found.
func (r *Runner) Prepare(ctx context.Context, cases []suite.Case) map[string]string {
	var builds sync.WaitGroup
	for _, c := range cases {
		for _, contender := range c.Contenders {
			if name := toolName(contender); r.tools[name] == nil {
				t := new(tool)
				r.tools[name] = t
				builds.Go(func() { *t = r.find(ctx, contender) })
			}
		}
	}
	builds.Wait()
	versions := map[string]string{}
	if compiler, err := harness.Compiler(ctx); err == nil {
		versions["c++"] = compiler
	}
	for _, t := range r.tools {
		maps.Copy(versions, t.versions)
	}
	return versions
}

func (r *Runner) find(ctx context.Context, c suite.Entry) (t tool) {
	var versionFlag []string
	switch c.Kind {
	case suite.Go:
		return tool{path: r.self}
	case suite.Portable:
		return r.buildPortable(ctx)
	case suite.Crate:
		t.path, t.versions, t.err = harness.BuildCrates(ctx, r.cache)
		return t
	case suite.Library, suite.Yardstick:
		t.path, t.err = harness.Build(ctx, c.Program, r.cache)
	case suite.Command:
		if c.Program == suite.OurCommand {
			return r.buildGo(ctx, ".", "ddm", "github.com/parallelddm/parallel-ddm/ddm/cmd/ddm")
		}
		versionFlag = []string{"--version"}
		if t.path, t.err = exec.LookPath(c.Program); t.err != nil {
			t.err = harness.Missing(c.Program, c.Program, c.Program)
		}
	}
	if t.err != nil {
		return t
	}
	out, err := exec.CommandContext(ctx, t.path, versionFlag...).Output()
	if words := strings.Fields(string(out)); len(words) > 0 {
		t.versions = map[string]string{strings.TrimSuffix(c.Program, "-dynamic"): words[len(words)-1]}
	}
	t.err = err
	return t
}

func (r *Runner) buildPortable(ctx context.Context) tool {
	const module = "experiments/peers"
	_, noGo := exec.LookPath("go")
	if _, noSource := os.Stat(module); noGo != nil || noSource != nil {
		return tool{err: &harness.MissingError{What: "Go and this project's source", Advice: "run it from the repository's root"}}
	}
	return r.buildGo(ctx, module, "portable", "-tags=purego", "./internal/worker/portable")
}

// buildGo runs go build in a module's folder.
func (r *Runner) buildGo(ctx context.Context, folder, name string, arguments ...string) tool {
	path := filepath.Join(r.work, name+".exe") // a name that every system runs
	build := exec.CommandContext(ctx, "go", append([]string{"build", "-o", path}, arguments...)...)
	build.Dir = folder
	if out, err := build.CombinedOutput(); err != nil {
		return tool{err: fmt.Errorf("building %s, which needs Go and the repository as the working folder: %w\n%s", name, err, out)}
	}
	return tool{path: path}
}
