"""Holds notebooks.py to its word on a real kernel: scripts/jupyter.sh RESULTS python scripts/notebooks_test.py"""

import contextlib
import io
import multiprocessing
import re
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

import notebooks
import runs

PICTURE = """import "github.com/parallelddm/parallel-ddm/notebooks/show"
import "gonum.org/v1/plot"
%%
show.Plot(plot.New(), 1, 1)"""
REFERENCE = notebooks.NOTEBOOKS.parent / "results" / "reference"

# The notebooks that work out some of the claims' tests for themselves, and hold them against the pipeline's with show.Tested.
RECOMPUTING = ("2-sequential", "3-parallel", "4-speedup", "5-surface", "6-claims")


def agreements(path: Path) -> set[str]:
    outputs = [output for cell in nbformat.read(path, as_version=4).cells for output in cell.get("outputs", [])]
    return set(re.findall(r'data-agrees="(\w+)"', "".join(output.get("data", {}).get("text/html", "") for output in outputs)))


class Run(unittest.TestCase):
    def check(self, code: str, fault: str | None) -> None:
        """Runs a notebook whose one cell holds code, over an older copy of its page."""
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        source, out = folder / "trial.ipynb", folder / "out"
        cells = [new_code_cell("%noautoget\n" + code)]
        nbformat.write(new_notebook(cells=cells), source)
        out.mkdir()
        page = out / "trial.html"
        page.write_text("older")

        found = notebooks.publish(source, runs.Run.named(), out)
        if fault:
            self.assertIn(fault, "\n".join(found))
            self.assertFalse(page.exists())
        else:
            self.assertEqual(found, [])
            self.assertIn("data:image/png", page.read_text(encoding="utf-8"))
            self.assertNotIn("<script", page.read_text(encoding="utf-8"))

    def test_figure(self) -> None:
        self.check(PICTURE, None)

    def test_missing_figure(self) -> None:
        self.check(PICTURE + "\nif false {\nshow.Plot(plot.New(), 1, 1)\n}", "cell 1 shows 1 of its 2 figures")

    def test_indented_calls_must_show_one_figure(self) -> None:
        self.assertEqual(notebooks.fewest_figures("for range 2 {\n\tshow.Plot(p, 1, 1)\n\tshow.Plot(q, 1, 1)\n}"), 1)
        self.assertEqual(notebooks.fewest_figures("show.Plot(p, 1, 1)\nif tuned {\n\tshow.Plot(q, 1, 1)\n}"), 1)

    def test_standard_error_and_no_figure(self) -> None:
        self.check('%%\nfmt.Fprintln(os.Stderr, "careful")', "standard error: careful\nthe notebook shows no figure")

    def test_a_fault_in_the_second_process_fails_the_whole(self) -> None:
        out = Path(self.enterContext(tempfile.TemporaryDirectory()))
        sources = [Path("first.ipynb"), Path("second.ipynb")]
        self.enterContext(mock.patch("multiprocessing.Process", multiprocessing.get_context("fork").Process))
        self.enterContext(contextlib.redirect_stderr(io.StringIO()))
        for faulty in (None, *sources):
            with mock.patch("notebooks.publish", lambda source, *_, faulty=faulty: ["a fault"] * (source == faulty)):
                self.assertEqual(notebooks.publish_all(sources, runs.Run.named(), out), faulty is not None)

    def test_compile_error(self) -> None:
        self.check("%%\nunheardOf()", "undefined: unheardOf")

    def test_failure_after_figure(self) -> None:
        self.check(PICTURE + "\nshow.Plot(plot.New(), 0, 0)", "each side must be")


class Pages(unittest.TestCase):
    def test_each_links_back_to_places_that_the_report_has(self) -> None:
        run = runs.Run.named()
        report = (run.folder / "report.html").read_text(encoding="utf-8")
        places = set()
        for source in run.notebooks():
            page = (run.folder / "notebooks" / source.name).with_suffix(".html").read_text(encoding="utf-8")
            self.assertIn('href="../report.html"', page)
            places |= set(re.findall(r'href="\.\./report\.html#([^"]*)"', page))
            for name in re.findall(r'href="([\w-]+\.\w+)"', page):
                self.assertTrue((run.folder / "notebooks" / name).exists(), f"{source.name} links to {name}")
        self.assertLessEqual({"figure4", "figure6", "C1", "C11"}, places)
        self.assertEqual([place for place in places if f'id="{place}"' not in report], [])

    def test_a_link_to_a_figure_leads_to_its_caption_and_then_its_picture(self) -> None:
        page = (runs.Run.named().folder / "notebooks/2-sequential.html").read_text(encoding="utf-8")
        last_cell = page[page.index('id="figure4"') : page.index('id="Comparing-in-pairs"')]
        self.assertEqual(
            re.findall(r'id="(figure4[\w-]*)"|<img', last_cell),
            ["figure4", "", "figure4-log", "", "figure4-tuned", "", "figure4-log-tuned", ""],
        )

    def test_the_notebooks_own_numbers_are_the_pipelines(self) -> None:
        run = runs.Run.named()
        found = {name: agreements(run.folder / "notebooks" / f"{name}.ipynb") for name in RECOMPUTING}
        self.assertEqual([name for name in RECOMPUTING if "false" in found[name]], [])
        self.assertEqual(found["2-sequential"], {"true"})  # a host with one CPU cannot test threads


@unittest.skipUnless(REFERENCE.exists(), "there is no reference run")
class Committed(unittest.TestCase):
    def test_executed_on_the_reference_run(self) -> None:
        reference = runs.Run.open(REFERENCE)
        for source in reference.notebooks():
            with self.subTest(f"{source.name}; to mend it, run make reference-notebooks"):
                notebook = nbformat.read(source, as_version=4)
                self.assertEqual(list(notebooks.faults(notebook)), [])
                self.assertEqual(notebook.metadata.get(runs.STAMP), reference.fingerprint)
                self.assertEqual(agreements(source), {"true"} if source.stem in RECOMPUTING else set())
                self.assertIn("Run All Cells* first", notebook.cells[0].source)


if __name__ == "__main__":
    unittest.main()
