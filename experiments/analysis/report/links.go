package report

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/record"
)

// A link leads to a file that exists.
type link struct{ Text, URL string }

// linkTo takes a path relative to the page.
func linkTo(text, path string) link {
	return link{text, (&url.URL{Path: filepath.ToSlash(path)}).String()}
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// sourcesOf lists the raw tables that a summary is computed from. Most have its name, or the start of it.
func sourcesOf(run *analysis.Run, name table.Name) []record.Table {
	switch name {
	case table.Lead, table.Phases:
		return []record.Table{record.Sequential, record.SparseTime}
	case table.Exponents:
		return []record.Table{record.Sequential, record.SparseTime, record.Memory}
	case table.Real:
		return []record.Table{record.Shapes}
	case table.Float32:
		return []record.Table{record.Precision}
	case table.Crossover:
		return []record.Table{record.Dynamic}
	case table.CostModel:
		return []record.Table{record.Costs, record.PublishedSequential}
	case table.BreakEven:
		return []record.Table{record.Costs}
	case table.Model:
		return []record.Table{run.Conditions()[0].Table(record.Speedup)}
	}
	return slices.DeleteFunc(run.Tables(), func(t record.Table) bool { return !strings.HasPrefix(string(name)+"_", string(t)+"_") })
}

func rawLinks(run *analysis.Run, name table.Name) []link {
	var links []link
	for _, t := range sourcesOf(run, name) {
		if exists(t.Path(run.Dir)) {
			links = append(links, linkTo(string(t)+".csv", t.Path("")))
		}
	}
	return links
}

// A notebook is one that was executed on the run, as a page.
type notebook struct {
	link
	html string
}

const notebooksDir = "notebooks"

var manifestHash = regexp.MustCompile(`<meta name="manifest-sha256" content="(\w+)"`)

// executedNotebooks says of a notebook if the run has been measured further since it was executed.
func executedNotebooks(dir string) []notebook {
	manifest, _ := os.ReadFile(filepath.Join(dir, "manifest.json"))
	entries, _ := os.ReadDir(filepath.Join(dir, notebooksDir)) // a run need not have any
	var notebooks []notebook
	for _, entry := range entries {
		name, isPage := strings.CutSuffix(entry.Name(), ".html")
		if !isPage {
			continue
		}
		path := filepath.Join(notebooksDir, entry.Name())
		html, err := os.ReadFile(filepath.Join(dir, path))
		if err != nil {
			continue
		}
		if hash := manifestHash.FindSubmatch(html); hash != nil && string(hash[1]) != fmt.Sprintf("%x", sha256.Sum256(manifest)) {
			name += " (of an earlier state of this run)"
		}
		notebooks = append(notebooks, notebook{linkTo(name, path), string(html)})
	}
	return notebooks
}

// notebookLinks finds the notebooks that show a figure by their own links to it.
func notebookLinks(notebooks []notebook, name figure.Name) []link {
	var links []link
	for _, n := range notebooks {
		if strings.Contains(n.html, fmt.Sprintf(`%s#%s"`, pageName, name)) {
			if strings.Contains(n.html, fmt.Sprintf(` id="%s"`, name)) {
				n.URL += "#" + string(name)
			}
			links = append(links, n.link)
		}
	}
	return links
}
