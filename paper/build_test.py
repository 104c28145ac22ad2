"""Tests of the report, on the run that DDM_RESULTS names (by default the reference)."""

import csv
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import typst

import build

RUN = Path(os.environ.get("DDM_RESULTS") or build.REFERENCE)
COMPARISON = build.PAPER.parent / "experiments/analysis/comparison/testdata/version3"


def plain(content: dict) -> str:
    """Returns the words of a piece of Typst content, without its formulas."""
    if content["func"] == "space":
        return " "
    return content.get("text", "") + "".join(plain(child) for child in content.get("children", []))


def copy_run(source: Path, target: Path) -> Path:
    """Copies only what was measured, and the peer benchmark."""
    derived = shutil.ignore_patterns("notebooks", "earlier", "report.*", "tables", "figures", "verdicts*")
    return shutil.copytree(source, target, ignore=derived)


def command(run: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, build.__file__, run], capture_output=True, text=True, check=False)


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.run_folder = copy_run(RUN, self.scratch / "run")

    def change_manifest(self, **fields: object) -> None:
        path = self.run_folder / "manifest.json"
        path.write_text(json.dumps(json.loads(path.read_bytes()) | fields), encoding="utf-8")

    def assert_refused(self, message: str) -> None:
        done = command(self.run_folder)
        self.assertEqual(done.returncode, 1)
        self.assertIn(message, done.stderr)
        self.assertNotRegex(done.stderr, "Traceback|exit status")
        self.assertEqual(list(self.run_folder.glob("report.pdf*")), [])

    def test_damaged_run_is_refused_with_the_place_or_the_way_out(self) -> None:
        with (self.run_folder / "raw" / "sequential.csv").open("a", encoding="utf-8") as raw:
            raw.write("nonsense\n")
        self.assert_refused("sequential.csv:")
        self.change_manifest(version=99)
        self.assert_refused("format version 99")
        (self.run_folder / "manifest.json").unlink()
        self.assert_refused("make reproduce")

    def test_run_with_no_measurement_still_has_a_report_in_each_format(self) -> None:
        for name in ("raw", "peers", "comparison"):
            shutil.rmtree(self.run_folder / name, ignore_errors=True)
        for version, table in ((1, "sequential"), (2, "published_sequential"), (3, "published_sequential"), (4, "published_sequential")):
            with self.subTest(version):
                self.change_manifest(version=version, finished=[])
                main = build.stage(self.run_folder, self.scratch / str(version))
                self.assertEqual(evaluate(main, '(paper-table("sequential"), why-behind, scaling, comparison)'), [table, None, None, None])
                self.assertTrue(build.compile_staged(main).startswith(b"%PDF"))


def evaluate(main: Path, expression: str) -> object:
    """Returns the value of a Typst expression over findings.typ."""
    probe = main.with_name("probe.typ")
    probe.write_text(f'#import "findings.typ": *\n#metadata({expression}) <probe>', encoding="utf-8")
    return json.loads(typst.query(str(probe), "<probe>", field="value", one=True, root=str(main.parent.parent), ignore_system_fonts=True))


class FindingsTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.run_folder, cls.staged = copy_run(RUN, cls.scratch / "run"), cls.scratch / "staged"
        if not (cls.run_folder / "comparison").exists():
            shutil.copytree(COMPARISON, cls.run_folder / "comparison")
        cls.main = build.stage(cls.run_folder, cls.staged)

    def evaluate(self, expression: str) -> object:
        return evaluate(self.main, expression)

    def changed_copy(self) -> Path:
        """Returns the main file of a copy of what was staged, which the test may change."""
        copy = shutil.copytree(self.staged, self.scratch / self.id())
        return copy / self.main.relative_to(self.staged)

    def test_report_goes_into_the_run_and_does_not_depend_on_its_path(self) -> None:
        moved = shutil.copytree(self.run_folder, self.scratch / "another name")
        done = command(moved)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertEqual((moved / "report.pdf").read_bytes(), build.compile_staged(self.main))

    def test_sections_follow_the_data(self) -> None:
        """The cost model's needs a typical error within 25%, and the comparison's needs a comparison."""
        main = self.changed_copy()
        root = main.parent.parent
        model = root / "run/tables/cost_model.csv"
        rows = list(csv.DictReader(model.read_text(encoding="utf-8").splitlines()))
        for error, shown in ((-25, True), (-26, False)):
            with model.open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, rows[0])
                writer.writeheader()
                writer.writerows(row | {"error_percent": error} for row in rows)
            headings = typst.query(str(main), "heading", field="body", root=str(root), ignore_system_fonts=True)
            self.assertEqual(("A cost model" in headings, "With threads for SBM too" in headings), (shown, shown))
            (root / "comparison/about.json").write_text("null", encoding="utf-8")

    def test_the_causes_are_those_that_the_analysis_found(self) -> None:
        main = self.changed_copy()
        path = main.parent.parent / "run" / "findings.json"
        found = json.loads(path.read_bytes())
        found["loss"]["answer"], found["win"]["answer"] = "At alpha 100, the paper errs by `a step`.", ""
        path.write_text(json.dumps(found), encoding="utf-8")
        behind, ahead = evaluate(main, "(why-behind, why-ahead)")
        self.assertEqual((plain(behind), ahead), ("At α\xa0=\xa0100, the original errs by a step.", None))

    def test_the_largest_size_is_named_where_its_test_has_another_outcome(self) -> None:
        yes, no, unsure = "holds", "does not hold", "inconclusive"
        tests = ", ".join(
            f'(key: "lead/{alpha}/{sizes}", effect: 1, sizes: "N = 9", outcome: "{outcome}")'
            for alpha, pair in ((0.01, (yes, yes)), (1, (no, yes)), (100, (no, unsure)))
            for sizes, outcome in zip(("all", "largest"), pair, strict=True)
        )
        self.assertRegex(
            plain(self.evaluate(f'leads-in-words((leads: "Leads.", verdicts: ((claim: "C2", tests: ({tests})),)))')),
            r"^Leads. At N\s=\s9 alone, ITM wins at \D+1\. At N\s=\s9 alone, the winner is not settled at \D+100\.$",
        )

    def test_a_number_is_rounded_once(self) -> None:
        """The report's tables have every digit of a time, where a run folder's would make 10.648 into 10.65, and so 10.7."""
        with (RUN / "raw" / "sequential.csv").open(encoding="utf-8", newline="") as file:
            rows = [row for row in csv.DictReader(file) if row["status"] == "ok"]
        point = {column: rows[0][column] for column in ("algorithm", "alpha", "extents")}
        want = statistics.median(float(row["seconds"]) for row in rows if point.items() <= row.items())
        found = self.evaluate('row("sequential", algorithm: "{algorithm}", alpha: {alpha}, extents: {extents}).median'.format(**point))
        self.assertEqual(found, want)

    def test_numbers(self) -> None:
        cases = {
            "num(0.00012345)": "0.000123",
            "num(-1.239)": "−1.24",
            "num(123456)": "123,000",
            "whole(1234567)": "1,234,567",
            "time(10.648)": "10.6 s",
            "time(0.99996)": "1 s",
            "time(0.0000125)": "12.5 µs",
            "size(7812500000)": "7.81 GB",
            "percent(0.999)": "over 99%",
            "interval((value: 1.2, low: 1.004, high: 1.3))": "1.2 [1.004, 1.3]",
        }
        found = self.evaluate(f"({', '.join(cases)})")
        self.assertEqual([text.replace("\xa0", " ") for text in found], list(cases.values()))


if __name__ == "__main__":
    unittest.main()
