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

func TestMissingPhysXSaysHowToGetIt(t *testing.T) {
	cache := t.TempDir()
	_, err := findLibrary(t.Context(), "physx", cache)
	wantMissing(t, err, "needs PhysX's source: make bench-peers ARGS=--fetch-physx")

	t.Setenv("PATH", t.TempDir())
	_, err = FetchPhysX(t.Context(), cache)
	wantMissing(t, err, "needs cargo, to download PhysX: apt install cargo, or brew install rust")
}

func TestMissingCratesSayHowToGetThem(t *testing.T) {
	if _, _, err := rust(t.Context()); err == nil {
		t.Setenv("CARGO_HOME", t.TempDir())
		_, _, err = BuildCrates(t.Context(), t.TempDir())
		wantMissing(t, err, "needs the crates' source: make bench-peers ARGS=--fetch-crates")
	}
	t.Setenv("PATH", t.TempDir())
	wantMissing(t, FetchCrates(t.Context(), t.TempDir()), "needs Rust 1.89 or later: install it with rustup, then make bench-peers ARGS=--fetch-crates")
}
