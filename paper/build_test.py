"""Tests of the report, on a copy of the run that DDM_RESULTS names (by default the reference)."""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import typst

import build

RUN = Path(os.environ.get("DDM_RESULTS") or build.REFERENCE)
AHEAD, BEHIND, OPEN, NO_INTERVAL = (2, 1.5, 2.5), (0.5, 0.4, 0.6), (1.1, 0.9, 1.3), (2, "", "")


def write_rows(path: Path, columns: list[str], rows: list[tuple[object, ...]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([columns, *rows])


def plain(content: dict) -> str:
    """Returns the words of a piece of Typst content, without its formulas."""
    if content["func"] == "space":
        return " "
    return content.get("text", "") + "".join(plain(child) for child in content.get("children", []))


class ReportTest(unittest.TestCase):
    def setUp(self) -> None:
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.run_folder = self.scratch / "run"
        shutil.copytree(RUN, self.run_folder, ignore=shutil.ignore_patterns("notebooks", "earlier", "report.*"))

    def command(self) -> subprocess.CompletedProcess[str]:
        return subprocess.run([sys.executable, build.__file__, self.run_folder], capture_output=True, text=True, check=False)

    def evaluate(self, expression: str) -> object:
        """Returns the value of a Typst expression over findings.typ."""
        with tempfile.TemporaryDirectory() as root:
            probe = build.stage(self.run_folder, Path(root)).with_name("probe.typ")
            probe.write_text(f'#import "findings.typ": *\n#metadata({expression}) <probe>', encoding="utf-8")
            return json.loads(typst.query(str(probe), "<probe>", field="value", one=True, root=root, ignore_system_fonts=True))

    def set_leads(self, *sizes: tuple[int, int, list[tuple[tuple, tuple]]]) -> None:
        """Makes up the lead table: for each N and number of runs, the dense and the sparse lead at each alpha."""
        rows = []
        for extents, runs, leads in sizes:
            for alpha, (dense, sparse) in zip((0.01, 1, 100), leads, strict=True):
                rows.append(("dense", "sbm-bitset", alpha, extents, runs, 0, *dense))
                rows.append(("sparse", "sbm", alpha, extents, runs, 0, *sparse))
        columns = ["result", "algorithm", "alpha", "extents", "runs", "skipped", "lead", "lead_low", "lead_high"]
        write_rows(self.run_folder / "tables" / "lead.csv", columns, rows)

    def assert_refused(self, message: str) -> None:
        done = self.command()
        self.assertEqual(done.returncode, 1)
        self.assertIn(message, done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        self.assertEqual(list(self.run_folder.glob("report.pdf*")), [])

    def test_report_goes_into_the_run_and_does_not_depend_on_its_path(self) -> None:
        done = self.command()
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        moved = self.run_folder.rename(self.scratch / "another name")
        self.assertEqual((moved / "report.pdf").read_bytes(), build.typeset(moved))

    def test_missing_files_are_named_with_the_way_out(self) -> None:
        (self.run_folder / "figures" / "figure7.pdf").unlink()
        self.assert_refused("figure7.pdf is missing. Run: make figures")
        (self.run_folder / "manifest.json").unlink()
        self.assert_refused("make reproduce")

    def test_tables_that_lag_behind_the_raw_data_are_refused(self) -> None:
        raw = self.run_folder / "raw" / "sequential.csv"
        raw.write_bytes(raw.read_bytes() + raw.read_bytes().splitlines(keepends=True)[-1])
        self.assert_refused("sequential.csv covers")

    def test_damaged_verdicts_are_refused(self) -> None:
        (self.run_folder / "verdicts.json").write_text("[{", encoding="utf-8")
        self.assert_refused("verdicts.json")

    def test_later_format_is_refused(self) -> None:
        (self.run_folder / "manifest.json").write_text('{"version": 3}', encoding="utf-8")
        self.assert_refused("format version 3")

    def test_only_version_2_is_reported_as_published(self) -> None:
        version = json.loads((self.run_folder / "manifest.json").read_bytes())["version"]
        conditions, table = self.evaluate('(conditions, paper-table("sequential"))')
        expected = {1: ("tuned against untuned", "sequential"), 2: ("as published", "published_sequential")}
        self.assertEqual((plain(conditions), table), expected[version])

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
                f'(name: "SBM / ITM, alpha {alpha}, {sizes}", outcome: "{outcome}")'
                for alpha, pair in zip((0.01, 1, 100), pairs, strict=True)
                for sizes, outcome in zip(("all sizes", "largest size"), pair, strict=True)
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

    def test_cause_follows_the_intervals(self) -> None:
        cases = [
            ([(AHEAD, AHEAD), (AHEAD, BEHIND), (AHEAD, OPEN)], ["tree", "matrix", "unproven"]),
            ([(BEHIND, AHEAD), (BEHIND, BEHIND), (BEHIND, OPEN)], ["hidden", "neither", "behind"]),
            ([(OPEN, AHEAD), (OPEN, BEHIND), (NO_INTERVAL, NO_INTERVAL)], ["only-sparse", "not-sparse", "open"]),
        ]
        for leads, causes in cases:
            with self.subTest(causes):
                self.set_leads((1000, 6, leads))
                self.assertEqual(self.evaluate("causes"), causes)
                self.assertTrue(build.typeset(self.run_folder).startswith(b"%PDF"))

    def test_cause_is_judged_at_the_largest_size_with_intervals(self) -> None:
        self.set_leads((1000, 6, [(AHEAD, AHEAD)] * 3), (2000, 6, [(AHEAD, BEHIND)] * 3), (3000, 2, [(NO_INTERVAL, NO_INTERVAL)] * 3))
        self.assertEqual(self.evaluate("(cause-size, causes)"), [2000, ["matrix"] * 3])

    def test_run_with_no_measurement_still_has_a_report(self) -> None:
        shutil.rmtree(self.run_folder / "raw")
        shutil.rmtree(self.run_folder / "peers", ignore_errors=True)
        for table in (self.run_folder / "tables").iterdir():
            table.write_bytes(table.read_bytes().splitlines(keepends=True)[0])
        self.assertIsNone(self.evaluate("causes"))
        self.assertTrue(build.typeset(self.run_folder).startswith(b"%PDF"))

    def test_numbers(self) -> None:
        cases = {
            "num(0.00012345)": "0.000123",
            "num(-1.239)": "−1.24",
            "num(123456)": "123,000",
            "whole(1234567)": "1,234,567",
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
