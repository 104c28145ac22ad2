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
AHEAD, BEHIND, OPEN = (2, 1.5, 2.5), (0.5, 0.4, 0.6), (1.1, 0.9, 1.3)


def plain(content: dict) -> str:
    """Returns the words of a piece of Typst content, without its formulas."""
    if content["func"] == "space":
        return " "
    return content.get("text", "") + "".join(plain(child) for child in content.get("children", []))


def copy_run(source: Path, target: Path) -> Path:
    """Copies only what was measured, and the peer benchmark."""
    derived = shutil.ignore_patterns("notebooks", "earlier", "report.*", "tables", "figures", "verdicts*")
    return shutil.copytree(source, target, ignore=derived)


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.run_folder = copy_run(RUN, self.scratch / "run")

    def command(self) -> subprocess.CompletedProcess[str]:
        return subprocess.run([sys.executable, build.__file__, self.run_folder], capture_output=True, text=True, check=False)

    def change_manifest(self, **fields: object) -> None:
        path = self.run_folder / "manifest.json"
        path.write_text(json.dumps(json.loads(path.read_bytes()) | fields), encoding="utf-8")

    def assert_refused(self, message: str) -> None:
        done = self.command()
        self.assertEqual(done.returncode, 1)
        self.assertIn(message, done.stderr)
        self.assertNotRegex(done.stderr, "Traceback|exit status")
        self.assertEqual(list(self.run_folder.glob("report.pdf*")), [])

    def test_report_goes_into_the_run_and_does_not_depend_on_its_path(self) -> None:
        done = self.command()
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        moved = self.run_folder.rename(self.scratch / "another name")
        self.assertEqual((moved / "report.pdf").read_bytes(), build.typeset(moved))

    def test_damaged_run_is_refused_with_the_place_or_the_way_out(self) -> None:
        with (self.run_folder / "raw" / "sequential.csv").open("a", encoding="utf-8") as raw:
            raw.write("nonsense\n")
        self.assert_refused("sequential.csv:")
        self.change_manifest(version=99)
        self.assert_refused("format version 99")
        (self.run_folder / "manifest.json").unlink()
        self.assert_refused("make reproduce")

    def test_run_with_no_measurement_still_has_a_report_in_each_format(self) -> None:
        for name in ("raw", "peers"):
            shutil.rmtree(self.run_folder / name, ignore_errors=True)
        for version, table in ((1, "sequential"), (2, "published_sequential"), (3, "published_sequential"), (4, "published_sequential")):
            with self.subTest(version):
                self.change_manifest(version=version, finished=[])
                main = build.stage(self.run_folder, self.scratch / str(version))
                self.assertEqual(evaluate(main, '(paper-table("sequential"), cause-size, why-behind)'), [table, None, None])
                self.assertTrue(build.compile_staged(main).startswith(b"%PDF"))


def evaluate(main: Path, expression: str) -> object:
    """Returns the value of a Typst expression over findings.typ."""
    probe = main.with_name("probe.typ")
    probe.write_text(f'#import "findings.typ": *\n#metadata({expression}) <probe>', encoding="utf-8")
    return json.loads(typst.query(str(probe), "<probe>", field="value", one=True, root=str(main.parent.parent), ignore_system_fonts=True))


class FindingsTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.staged = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.main = build.stage(RUN, cls.staged)

    def evaluate(self, expression: str) -> object:
        return evaluate(self.main, expression)

    def test_winner_is_named_only_if_the_interval_shows_one(self) -> None:
        leads = ", ".join(f"(value: {value}, low: {low}, high: {high})" for value, low, high in (AHEAD, OPEN, BEHIND))
        self.assertRegex(
            plain(self.evaluate(f"standings(({leads}))")),
            r"^ITM is 2 times as fast as SBM at \D+0.01, the runs show no winner at \D+1, and SBM is 2 times as fast as ITM at \D+100$",
        )

    def test_sizes_at_which_itm_is_ahead(self) -> None:
        cases = {
            (0.5, 0.9, 1): "at no size",
            (2, 2, 2): "at every size",
            (0.5, 2, 2): "from  upwards",
            (2, 2, 0.5): "up to ",
            (0.5, 2, 0.5): "only at ",
            (2, 0.5, 2): "at 2 of 3 sizes",
        }
        found = self.evaluate(f'{tuple(cases)}.map(leads => sizes-ahead(leads.enumerate().map(((n, x)) => (extents: n, lead: x)), "lead"))')
        self.assertEqual([plain(words) for words in found], list(cases.values()))

    def test_central_claim_needs_both_of_its_tests(self) -> None:
        def outcomes(*pairs: tuple[str, str]) -> object:
            tests = ", ".join(
                f'(key: "lead/{alpha}/{sizes}", effect: 1, outcome: "{outcome}")'
                for alpha, pair in zip((0.01, 1, 100), pairs, strict=True)
                for sizes, outcome in zip(("all", "largest"), pair, strict=True)
            )
            return self.evaluate(f'central-outcomes(((claim: "C2", tests: ({tests})),))')

        yes, no, unsure = "holds", "does not hold", "inconclusive"
        self.assertEqual(outcomes((yes, yes), (unsure, yes), (no, unsure)), ["holds", "is left open", "fails"])
        self.assertEqual(
            outcomes((no, yes), (yes, no), (no, no)),
            ["holds at the largest size but not over all sizes", "holds over all sizes but not at the largest", "fails"],
        )

    def test_lead_changes_only_if_the_intervals_are_apart(self) -> None:
        others = ["(low: 1, high: 1.9)", "(low: 1, high: 2.1)", "(low: 3.1, high: 4)", "(low: none, high: none)"]
        found = self.evaluate(f"({', '.join(others)}).map(after => change((low: 2, high: 3), after))")
        self.assertEqual(found, ["down", "open", "up", "open"])

    def test_the_causes_are_those_that_the_analysis_found(self) -> None:
        path = self.staged / "run" / "findings.json"
        found = json.loads(path.read_bytes())
        found["loss"]["answer"], found["win"]["answer"] = "At alpha 100, the paper errs by `a step`.", ""
        path.write_text(json.dumps(found), encoding="utf-8")
        behind, ahead = self.evaluate("(why-behind, why-ahead)")
        self.assertEqual((plain(behind), ahead), ("At α\xa0=\xa0100, the original errs by a step.", None))
        self.assertTrue(build.compile_staged(self.main).startswith(b"%PDF"))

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
