package report

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/parallelddm/parallel-ddm/experiments/analysis"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/figure"
	"github.com/parallelddm/parallel-ddm/experiments/analysis/table"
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
	var links []link
	for _, t := range table.Sources(run, name) {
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
