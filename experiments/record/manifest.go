package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// The formats of run folders. This package reads and writes all of them.
const (
	// Version is the first format, which has only the tuned tables.
	Version = 1
	// LatestVersion is the second, whatever its name says. It adds the published tables, the ladder, and more about the host.
	LatestVersion = 2
	// Version3 has folders that can grow. It adds tables, and more about each sitting.
	Version3 = 3
	// Version4 is what new runs have. Fresh memory is steadied before it is timed, Figure 4
	// has a control, and each row says when it began.
	Version4 = 4
)

const (
	manifestName = "manifest.json"
	rawName      = "raw"
)

// Manifest says how, with what and where a run was measured.
type Manifest struct {
	Version  int      `json:"version"`
	Settings Settings `json:"settings"`
	Build    Build    `json:"build"`
	Host     Host     `json:"host"`
	// Probe says whether the host behaves as its topology claims.
	Probe Probe `json:"topology_probe,omitzero"`
	// FirstLook is the number of runs at which claims are first judged. Later looks
	// share the error with it. It is 0 in a folder that cannot grow, and has one look.
	FirstLook int `json:"first_look,omitempty"`
	// Sittings has an entry for the first start and for each resumption.
	Sittings []Sitting `json:"sittings"`
	// Finished lists the tables that have a row for every planned run.
	Finished []Table `json:"finished"`
}

// Settings are the profile and what the user changed in it. Runs and BudgetSeconds are the most that any sitting asked for.
type Settings struct {
	Profile string `json:"profile"`
	Seed    uint64 `json:"seed"`
	Sizes   []int  `json:"sizes,omitempty"`
	Runs    int    `json:"runs,omitempty"`
	Threads []int  `json:"threads,omitempty"`
	// BudgetSeconds limits the time of all sittings that ask for the same.
	BudgetSeconds float64 `json:"budget_seconds"`
}

// Build identifies the program that measured.
type Build struct {
	Commit     string `json:"commit"` // "unknown" for a source archive
	Dirty      bool   `json:"dirty"`  // the work tree differed from the commit
	Executable string `json:"executable_sha256"`
	GoVersion  string `json:"go_version"`
	VectorPath string `json:"vector_path"`
}

// Host describes the machine, as far as the process may use it.
type Host struct {
	OS   string `json:"os"`
	Arch string `json:"arch"`
	CPU  string `json:"cpu"`
	// Cores and LogicalCPUs are those within the affinity mask and CPU quota.
	Cores       int `json:"cores"`
	LogicalCPUs int `json:"logical_cpus"`
	// Topology lists the logical CPUs of each core within the affinity mask,
	// fastest cores first. It is empty where the system does not tell.
	Topology [][]int `json:"topology"`
	// CPUQuota and MemoryLimitBytes are the container's limits, 0 for none.
	CPUQuota         float64 `json:"cpu_quota"`
	MemoryLimitBytes int64   `json:"memory_limit_bytes"`
	MemoryBytes      int64   `json:"memory_bytes"`
	// AvailableBytes is the memory that was free for the run when it began.
	AvailableBytes int64 `json:"available_bytes"`

	// The rest is empty in format version 1.

	// PageBytes is the size of an ordinary page of memory.
	PageBytes int `json:"page_bytes,omitempty"`
	// HugePages is Linux's setting for transparent huge pages: "always",
	// "madvise" (on request) or "never". It is "unavailable" where there is none.
	HugePages string `json:"huge_pages,omitempty"`
	// Hypervisor is a name such as "KVM" or "WSL2", "unidentified" for one
	// that gives no name, "none", or "unknown" where the system does not tell.
	Hypervisor string `json:"hypervisor,omitempty"`

	// The rest is empty before format version 3.

	// SmallCores is how many cores are of a slower kind than the rest. They end the topology.
	SmallCores int `json:"small_cores,omitempty"`
	// RefusesHugePages is true if the process can turn huge pages off for itself.
	RefusesHugePages bool `json:"refuses_huge_pages,omitempty"`

	// Locality is empty before format version 4.
	Locality
}

// Sitting is one uninterrupted stretch of measuring.
type Sitting struct {
	Started time.Time `json:"started"`
	Seconds float64   `json:"seconds"`
	// Load holds the 1, 5 and 15 minute load averages at the start, if known.
	Load []float64 `json:"load"`

	// The rest is empty before format version 3.

	// Only, Runs and BudgetSeconds are what the sitting was asked for.
	Only          []Table `json:"only,omitempty"`
	Runs          int     `json:"runs,omitempty"`
	BudgetSeconds float64 `json:"budget_seconds,omitempty"`
	// OtherWork is how many of the run's CPUs other programs and machines kept busy on average, if known.
	OtherWork *float64 `json:"other_work_cpus,omitempty"`
	// Topology is set if the CPUs had other numbers than in the first sitting.
	Topology [][]int `json:"topology,omitempty"`
	// Locality is set if it was not that of the first sitting.
	Locality
}

// Seconds returns the time spent measuring, over all sittings.
func (m Manifest) Seconds() float64 {
	var total float64
	for _, s := range m.Sittings {
		total += s.Seconds
	}
	return total
}

// Tables returns the tables that the run may hold: those that this package
// names, and then any others that it has finished.
func (m Manifest) Tables() []Table {
	tables := Tables()
	for _, t := range m.Finished {
		if !slices.Contains(tables, t) {
			tables = append(tables, t)
		}
	}
	return tables
}

// ReadManifest reads the manifest of the run folder dir, in any format.
func ReadManifest(dir string) (Manifest, error) {
	path := filepath.Join(dir, manifestName)
	var m Manifest
	if err := readJSON(path, &m); err != nil {
		return Manifest{}, err
	}
	if m.Version < Version || m.Version > Version4 {
		return Manifest{}, fmt.Errorf("%s: format version %d, but this program reads versions %d to %d", path, m.Version, Version, Version4)
	}
	if m.Settings.Profile == "" || m.Host.Cores < 1 || m.Host.LogicalCPUs < m.Host.Cores {
		return Manifest{}, fmt.Errorf("%s: want a profile, and at least one core with a logical CPU each", path)
	}
	for _, t := range m.Finished {
		if t == "" || strings.ContainsAny(string(t), `/\.`) {
			return Manifest{}, fmt.Errorf("%s: finished: %q is not the name of a table", path, t)
		}
	}
	if m.Probe.Outcome == "" {
		m.Probe = Probe{Outcome: ProbeNotRun, Reason: "the run was recorded without a topology probe"}
	}
	if outcomes := []ProbeOutcome{ProbeBorneOut, ProbeContradicted, ProbeUnclear, ProbeNotRun}; !slices.Contains(outcomes, m.Probe.Outcome) {
		return Manifest{}, fmt.Errorf("%s: topology_probe.outcome: got %q, want one of %v", path, m.Probe.Outcome, outcomes)
	}
	return m, nil
}

// Write replaces the manifest of the run folder dir.
func (m Manifest) Write(dir string) error {
	if m.Version == Version {
		m.Probe = Probe{} // the first format has no such field
	}
	content, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return replaceFile(filepath.Join(dir, manifestName), append(content, '\n'))
}

// replaceFile leaves either the old content or the new, whenever it is killed.
func replaceFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	draft, err := os.Create(path + ".tmp")
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return errors.Join(err, os.Remove(draft.Name()))
	}
	return os.Rename(draft.Name(), path)
}
