"""Keeps a folder of working copies of the notebooks, in which every output belongs to one run and no edit is lost."""

import hashlib
import itertools
import json
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from runs import STAMP, Run

STATE = ".state.json"  # the run that the outputs belong to, and the cells that each copy was given
EARLIER = ".earlier"  # hidden, so that the lab does not serve it


def read(path: Path) -> NotebookNode | None:
    """Returns None for a file that is missing or is no notebook."""
    try:
        notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        cells_of(notebook)
    except (OSError, ValueError, AttributeError, TypeError, nbformat.ValidationError):
        return None
    return notebook


def write(path: Path, text: str) -> None:
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)


def cells_of(notebook: NotebookNode) -> str:
    """Returns a hash of what a reader can edit."""
    return hashlib.sha256(json.dumps([(cell.cell_type, cell.source) for cell in notebook.cells]).encode()).hexdigest()


def has_output(notebook: NotebookNode) -> bool:
    return any(cell.get("outputs") for cell in notebook.cells)


def without_output(notebook: NotebookNode) -> NotebookNode:
    notebook.metadata.pop(STAMP, None)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return notebook


def new_copy(source: Path, run: Run) -> NotebookNode:
    """Returns the committed notebook as it was executed on this very run, or else with no output."""
    committed = nbformat.read(source, as_version=4)
    for executed in (read(run.folder / "notebooks" / source.name), committed):
        if executed and executed.metadata.get(STAMP) == run.fingerprint and cells_of(executed) == cells_of(committed):
            return executed
    return without_output(committed)


def served(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*.ipynb")):
        if not path.is_symlink() and not any(part.startswith(".") for part in path.relative_to(folder).parts):
            yield path


def read_state(folder: Path) -> tuple[str, dict[str, str]]:
    """Without a state, every output counts as another run's, and every copy that differs as edited."""
    try:
        state = json.loads((folder / STATE).read_bytes())
        return state["run"], dict(state["given"])
    except (OSError, ValueError, KeyError, TypeError):
        return "", {}


def update(folder: Path, run: Run) -> dict[str, str]:
    """Brings the folder up to date, and says in a phrase what each notebook in it now holds."""
    folder.mkdir(parents=True, exist_ok=True)
    write(folder / ".gitignore", "*\n")
    last_run, given = read_state(folder)
    same_run = last_run == run.fingerprint
    holds = {}

    for source in run.notebooks():
        path, new = folder / source.name, new_copy(source, run)
        copy = read(path)
        if path.exists() and not (copy and cells_of(copy) in (given.get(source.name), cells_of(new))):
            continue
        # A needless write would make a browser that is still open warn of a conflict.
        alike = copy and is_current(copy, run, same_run) and cells_of(copy) == cells_of(new)
        if not alike or (has_output(new) and not has_output(copy)):
            copy = new
            write(path, nbformat.writes(copy))
        given[source.name] = cells_of(copy)
        holds[source.name] = "this run's output" if has_output(copy) else "no output yet"

    earlier = next(path for n in itertools.count(1) if not (path := folder / EARLIER / str(n)).exists())
    for path in served(folder):
        name = path.relative_to(folder).as_posix()
        if name in holds:
            continue
        holds[name] = "your edits"
        if not (notebook := read(path)):
            print(f"{path} is no notebook that Jupyter can read. It is left as it is.", file=sys.stderr)
            holds[name] = "nothing that Jupyter can read"
        elif has_output(notebook) and not is_current(notebook, run, same_run):
            (earlier / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, earlier / name)
            write(path, nbformat.writes(without_output(notebook)))
            holds[name] += f". Its output was of other measurements, and is now in {EARLIER}/{earlier.name}/"

    write(folder / STATE, json.dumps({"run": run.fingerprint, "given": given}, indent=1))
    return holds


def is_current(notebook: NotebookNode, run: Run, same_run: bool) -> bool:
    """The stamp also tells a notebook that was brought in from another run's folder."""
    return same_run and notebook.metadata.get(STAMP, run.fingerprint) == run.fingerprint
