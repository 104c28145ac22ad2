"""Serves working copies of the notebooks in JupyterLab, with a fresh token. Start it through scripts/jupyter.sh."""

import argparse
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

import copies
from runs import CHECKOUT, NOTEBOOKS, Run

START = "START.md"
GUIDE = """
## Working here

| to | do this |
|---|---|
| run a notebook | *Run > Run All Cells* first, even if it shows output: a cell needs those above it. The constants under *Parameters* are there to be changed |
| complete a name from an imported package, or read its documentation | Tab, or Shift+Tab |
| start a notebook of your own | *File > New > Notebook*, with the kernel *Go (gonb)*. `%%` begins a cell's `main` |
| save a picture | `show.SavePlot("mine.pdf", p, 5, 3)` in place of `show.Plot(p, 5, 3)`, or `show.SaveFigure` |
| get a notebook back as it came | delete or rename it, and start the lab again |

Start the lab again after the run has grown, too. That rewrites this page, and leaves your edits alone.
"""


def plain(text: object) -> str:
    """Keeps text from being read as Markdown, HTML or a formula."""
    return re.sub(r"[^\w ,.:/()'?-]|_", lambda m: f"<span>&#{ord(m[0])};</span>", str(text))


def shown(path: Path) -> str:
    path = path.resolve()
    return plain(path.relative_to(CHECKOUT) if path.is_relative_to(CHECKOUT) else path)


def question(path: Path) -> str:
    """Returns a notebook's first heading."""
    notebook = copies.read(path)
    heading = notebook and notebook.cells and re.match(r"# (.+)", notebook.cells[0].source)
    return heading[1] if heading else ""


def start_page(folder: Path, run: Run, holds: dict[str, str]) -> str:
    if run.is_comparison:
        first = "[comparison](comparison.ipynb), which goes from this folder's rows to a plot"
    else:
        first = (
            "[6-claims](6-claims.ipynb) for the verdicts, [2-sequential](2-sequential.ipynb) for the way from "
            "a CSV file to a figure, or [1-tour](1-tour.ipynb) if the problem is new to you"
        )
    origin = " This is the reference run, which came with the project." if run.folder.resolve() == CHECKOUT / "results/reference" else ""
    rows = "".join(
        f"| [{plain(name.removesuffix('.ipynb'))}]({quote(name)}) | {plain(question(folder / name))} | {plain(holds[name])} |\n"
        for name in sorted(holds)
    )
    return (
        f"# The lab of {shown(run.folder)}\n\n{plain(run.description)}{origin}\n\n**Start with** {first}.\n\n"
        f"These notebooks are your own copies, and are saved as you work, in {shown(folder)}.\n\n"
        f"| notebook | subject | held when the lab started |\n|---|---|---|\n{rows}{GUIDE}"
    )


def prepare(run: Run, named: Path | None) -> Path:
    """Returns the folder of working copies, ready to be served."""
    folder = (named or run.folder / "lab").resolve()
    try:
        if named and folder.exists() and any(folder.iterdir()) and not (folder / copies.STATE).exists():
            raise SystemExit(f"{named} holds other files. Name a new or empty folder with LAB.")
        copies.write(folder / START, start_page(folder, run, copies.update(folder, run)))
    except OSError as error:
        raise SystemExit(f"The working copies cannot be kept in {folder}: {error}\nName another folder with LAB=FOLDER.") from error
    return folder


def add_gopls() -> None:
    tools = CHECKOUT / ".tools"
    if not (tools / "lab" / "gopls").exists():
        print("Building gopls, for Tab and Shift+Tab; this happens once.", file=sys.stderr)
    if not (tools / "prebuilt").exists() and subprocess.call([CHECKOUT / "scripts/tool.sh", "golang.org/x/tools/gopls"]):
        print("gopls could not be built, so Tab and Shift+Tab will do nothing. The next start tries again.", file=sys.stderr)
    os.environ["PATH"] = f"{tools / 'lab'}{os.pathsep}{os.environ['PATH']}"


def configure(folder: Path, committed: bool) -> None:
    """Jupyter runs Python files from its configuration folder, so only the layout and the settings are kept with the run."""
    config = Path(os.environ["JUPYTER_CONFIG_DIR"]) / ("committed" if committed else "copies")
    (config / "labconfig").mkdir(parents=True, exist_ok=True)
    defaults = {
        # Autosave would rewrite a committed notebook that was only opened.
        "@jupyterlab/docmanager-extension:plugin": {
            "autosave": not committed,
            "autosaveInterval": 5,
            "defaultViewers": {"markdown": "Markdown Preview"},
        },
        # GoNB often needs more than the default of one second, after which Tab would do nothing.
        "@jupyterlab/completer-extension:manager": {"providerTimeout": 15000},
        "@jupyterlab/apputils-extension:notification": {"fetchNews": "false"},
    }
    (config / "labconfig" / "default_setting_overrides.json").write_text(json.dumps(defaults), encoding="utf-8")
    os.environ["JUPYTER_CONFIG_DIR"] = str(config)
    if not committed:
        os.environ["JUPYTERLAB_SETTINGS_DIR"] = str(folder / ".jupyter" / "settings")
        os.environ["JUPYTERLAB_WORKSPACES_DIR"] = str(folder / ".jupyter" / "workspaces")
    for name in ("JUPYTER_TOKEN", "JUPYTER_TOKEN_FILE"):  # an empty one would turn the token off
        os.environ.pop(name, None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address")
    parser.add_argument("port", type=int)
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--folder", type=Path, help="keep the copies here, and not in the run's lab/")
    what.add_argument("--committed", action="store_true", help="serve the committed notebooks themselves")
    args = parser.parse_args()

    folder = NOTEBOOKS if args.committed else prepare(Run.named(), args.folder)
    add_gopls()
    configure(folder, args.committed)
    flags = [
        f"--ip={args.address}",
        f"--port={args.port}",
        "--allow-root",
        "-y",
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url={'/lab' if args.committed else '/lab/tree/' + START}",
        "--MappingKernelManager.default_kernel_name=gonb",
        # JupyterLab's calls for news, updates and extensions are off.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    os.execvp("jupyter-lab", ["jupyter-lab", *flags])


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
