"""Builds the replication report from a run folder.

The reference run gives paper/report.pdf, and any other run RESULTS/report.pdf.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import typst

PAPER = Path(__file__).resolve().parent
REFERENCE = PAPER.parent / "results" / "reference"

PEER_VERSIONS = (1, 2, 3, 4)
PEER_TARGETS = "peers/targets.csv"


class BuildError(Exception):
    """A reason why there is no report, worded for the user."""


def peer_files(run: Path) -> list[str]:
    """Returns the files of the peer benchmark, which a run need not have."""
    if not (run / "peers").is_dir() or not any((run / "peers").iterdir()):
        return []
    remedy = f"Run: make bench-peers RESULTS={run}"
    for name in ("peers/manifest.json", PEER_TARGETS):
        if not (run / name).is_file():
            raise BuildError(f"{run / name} is missing. {remedy}")
    try:
        version = json.loads((run / "peers" / "manifest.json").read_bytes())["version"]
    except (ValueError, KeyError, TypeError) as error:
        raise BuildError(f"{run / 'peers'} has a damaged manifest: {error}") from error
    if version not in PEER_VERSIONS:
        raise BuildError(f"{run / 'peers'} has format version {version}, and the report reads versions 1 to {PEER_VERSIONS[-1]}.")
    return ["peers/manifest.json", PEER_TARGETS]


def is_reference(run: Path) -> bool:
    return run.resolve() == REFERENCE.resolve()


def export(run: Path, root: Path) -> None:
    """Has export.go compute the tables, verdicts and figures from the run's raw rows."""
    if not (run / "manifest.json").is_file():
        raise BuildError(f"{run / 'manifest.json'} is missing. Name a run with RESULTS=DIR, or measure one with: make reproduce")
    if not shutil.which("go"):
        raise BuildError("the report needs Go, and there is no go command on the PATH.")
    done = subprocess.run(["go", "run", ".", run.resolve(), root.resolve()], cwd=PAPER, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        raise BuildError(done.stderr.removesuffix("exit status 1\n").strip())


def stage(run: Path, root: Path) -> Path:
    """Puts the sources and the run's numbers under root, so that Typst sees no path of this machine. Returns the main file."""
    export(run, root)
    shutil.copytree(PAPER, root / "paper", ignore=shutil.ignore_patterns("*.pdf", "*.py", "*.go", "__pycache__"))
    shutil.copyfile(PAPER.parent / "CITATION.cff", root / "CITATION.cff")
    files = peer_files(run)
    for name in files:
        (root / "run" / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(run / name, root / "run" / name)
    (root / "run.json").write_text(json.dumps({"reference": is_reference(run), "files": files}), encoding="utf-8")
    return root / "paper" / "report.typ"


def compile_staged(main: Path) -> bytes:
    try:
        # With Typst's own fonts and no date, the same run gives the same bytes.
        pdf, warnings = typst.compile_with_warnings(str(main), root=str(main.parent.parent), ignore_system_fonts=True)
    except typst.TypstError as error:
        raise BuildError(f"cannot typeset the report:\n{error.diagnostic}") from error
    for warning in warnings:
        print(warning.diagnostic, file=sys.stderr)
    return pdf


def typeset(run: Path) -> bytes:
    with tempfile.TemporaryDirectory() as root:
        return compile_staged(stage(run, Path(root)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, metavar="RESULTS", help="a run folder, as make reproduce leaves it")
    run = parser.parse_args().results
    out = (PAPER if is_reference(run) else run) / "report.pdf"
    partial = out.with_suffix(".pdf.partial")
    try:
        pdf = typeset(run)
        try:
            partial.write_bytes(pdf)
            partial.replace(out)
        finally:
            partial.unlink(missing_ok=True)
    except (BuildError, OSError, UnicodeError) as error:
        print(f"paper: {error}", file=sys.stderr)
        return 1
    print(f"Report: {out}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
