package harness

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The Rust crate physx-sys carries PhysX 5.1.3's source. No Rust is compiled.
const physxCrateVersion = "0.11.5"

func (w *Workshop) physxFolder() string {
	return filepath.Join(w.cache, "physx-sys-"+physxCrateVersion)
}

// FetchPhysX has cargo download PhysX's source into the cache, unless it is there, and returns its folder.
func (w *Workshop) FetchPhysX(ctx context.Context) (string, error) {
	if w.cache == w.work {
		return "", errors.New("there is no cache folder to keep PhysX in; set XDG_CACHE_HOME or HOME")
	}
	folder := w.physxFolder()
	if _, err := os.Stat(folder); err == nil {
		return folder, nil
	}
	if _, err := exec.LookPath("cargo"); err != nil {
		return "", installable("cargo, to download PhysX", "cargo", "rust")
	}
	const manifest = "[package]\nname = 'fetch'\nversion = '0.0.0'\n[lib]\npath = 'none.rs'\n[workspace]\n" +
		"[dependencies]\nphysx-sys = '=" + physxCrateVersion + "'\n"
	if err := os.WriteFile(filepath.Join(w.work, "Cargo.toml"), []byte(manifest), 0o666); err != nil {
		return "", err
	}
	if _, err := w.cargo(ctx, ".", "vendor", "--respect-source-config"); err != nil {
		return "", err
	}
	return folder, os.Rename(filepath.Join(w.work, "vendor/physx-sys/physx/physx"), folder)
}

// physxLibrary is the part of PhysX that its broad phase needs, which is about a twentieth of the files.
func (w *Workshop) physxLibrary() (library, error) {
	root := w.physxFolder()
	if _, err := os.Stat(root); errors.Is(err, fs.ErrNotExist) {
		return library{}, &MissingError{"PhysX's source", "make bench-peers ARGS=--fetch-physx"}
	}
	// PhysX needs -fno-strict-aliasing. With a section for each function, the linker drops those that need other parts.
	l := library{flags: strings.Fields("-w -fno-strict-aliasing -ffunction-sections -fdata-sections -Wl,--gc-sections -pthread " +
		"-DPX_PHYSX_STATIC_LIB -DDISABLE_CUDA_PHYSX -DPX_SUPPORT_PVD=0")}
	l.flags = append(l.flags, "-I"+filepath.Join(root, "include"))
	source := os.DirFS(filepath.Join(root, "source"))
	err := fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && !strings.Contains(path, "windows") {
			l.flags = append(l.flags, "-I"+filepath.Join(root, "source", path))
		}
		return err
	})
	for _, pattern := range []string{"foundation/*.cpp", "foundation/unix/*.cpp", "lowlevelaabb/src/BpBroadPhase*.cpp",
		"lowlevelaabb/src/BpFiltering.cpp", "common/src/CmRadixSort.cpp", "immediatemode/src/NpImmediateMode.cpp"} {
		paths, _ := fs.Glob(source, pattern) // the patterns are valid
		for _, path := range paths {
			l.sources = append(l.sources, filepath.Join(root, "source", path))
		}
	}
	return l, err
}
