package harness

import (
	"errors"
	"testing"
)

func wantMissing(t *testing.T, err error, want string) {
	t.Helper()
	if missing, ok := errors.AsType[*MissingError](err); !ok || missing.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// newWorkshop has an empty cache.
func newWorkshop(t *testing.T) *Workshop {
	t.Helper()
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	w, err := Open()
	if err != nil {
		t.Fatal(err)
	}
	w.cache = t.TempDir() // also where the system does not heed that variable
	t.Cleanup(func() { w.Close() })
	return w
}

func TestMissingPhysXSaysHowToGetIt(t *testing.T) {
	w := newWorkshop(t)
	_, err := w.physxLibrary()
	wantMissing(t, err, "needs PhysX's source: make bench-peers ARGS=--fetch-physx")

	t.Setenv("PATH", t.TempDir())
	_, err = w.FetchPhysX(t.Context())
	wantMissing(t, err, "needs cargo, to download PhysX: apt install cargo, or brew install rust")
}

func TestMissingCratesSayHowToGetThem(t *testing.T) {
	w := newWorkshop(t)
	if _, _, err := rust(t.Context()); err == nil {
		t.Setenv("CARGO_HOME", t.TempDir())
		wantMissing(t, w.Build(t.Context(), map[string]string{}, []Tool{Crates})[Crates].Err, "needs the crates' source: make bench-peers ARGS=--fetch-crates")
	}
	t.Setenv("PATH", t.TempDir())
	wantMissing(t, w.FetchCrates(t.Context()), "needs Rust 1.89 or later: install it with rustup, then make bench-peers ARGS=--fetch-crates")
}

func TestMissingHeadersAndSourceSayHowToGetThem(t *testing.T) {
	t.Setenv("CXXFLAGS", "-nostdinc")
	versions := map[string]string{}
	programs := newWorkshop(t).Build(t.Context(), versions, []Tool{"cgal", "boost-dynamic", PureGo})
	wantMissing(t, programs[PureGo].Err, "needs Go and this project's source: run it from the repository's root")
	if versions["c++"] == "" {
		t.Skip(programs["cgal"].Err)
	}
	wantMissing(t, programs["cgal"].Err, "needs CGAL: apt install libcgal-dev, or brew install cgal")
	wantMissing(t, programs["boost-dynamic"].Err, "needs Boost: apt install libboost-dev, or brew install boost")
}
