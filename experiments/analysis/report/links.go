package report

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
	"github.com/parallelddm/parallel-ddm/experiments/internal/list"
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

func rawLinks(run *analysis.Run, name table.Name) []link {
	stored := list.Where(table.Sources(run, name), func(t record.Table) bool { return exists(t.Path(run.Dir)) })
	return list.Map(stored, func(t record.Table) link { return linkTo(string(t)+".csv", t.Path("")) })
}

// A notebook is one that was executed on the run, as a page.
type notebook struct {
	link
	html string
}

var manifestHash = regexp.MustCompile(`<meta name="manifest-sha256" content="(\w+)"`)

// executedNotebooks says of a notebook if the run has been measured further since it was executed.
func executedNotebooks(dir string) []notebook {
	manifest, _ := os.ReadFile(filepath.Join(dir, "manifest.json"))
	pages, _ := fs.Glob(os.DirFS(dir), "notebooks/*.html") // the pattern is well formed
	var notebooks []notebook
	for _, path := range pages {
		name := strings.TrimSuffix(filepath.Base(path), ".html")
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
