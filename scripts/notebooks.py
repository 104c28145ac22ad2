"""Executes the notebooks on the run that DDM_RESULTS names. Start it through scripts/jupyter.sh.

A notebook fails if a cell fails, if anything is written to standard error (GoNB reports some faults only there),
or if a cell shows fewer pictures than its calls of show.Figure and show.Plot must give.
"""

import argparse
import asyncio
import hashlib
import multiprocessing
import os
import re
import signal
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from runs import NOTEBOOKS, STAMP, Run

FIGURE_CALL = re.compile(r"^([ \t]*)show\.(?:Save)?(?:Figure|Plot)\(", re.MULTILINE)
CELL_SECONDS = 900  # the first cell may have to compile gonum on a slow machine
MEASURING = "9-your-matcher.ipynb"  # nothing may run beside it

# Pictures have 150 dots an inch. On a phone they keep a size at which their text can be read, and scroll sideways, as tables do.
STYLE = """<style>
pre { tab-size: 4 }
[data-report] { scroll-margin-top: 4em }
.jp-RenderedHTMLCommon :is(td, th) { text-align: left !important }
@media (max-width: 760px) {
  body.jp-Notebook { padding: 0 4px; --jp-content-font-size1: 16px }
  main::before { content: "Wide tables, pictures and code scroll sideways."; display: block; padding: 8px; font: italic 14px sans-serif }
  .jp-InputPrompt, .jp-OutputPrompt, .jp-Collapser { display: none !important }
  .jp-InputArea, .jp-InputArea-editor, .jp-OutputArea-child, .jp-OutputArea-output, .jp-RenderedMarkdown { display: block !important; width: auto !important }
  .jp-InputArea-editor { max-height: 11em; overflow: auto !important }
  .jp-InputArea-editor .highlight { width: max-content }
  .jp-RenderedHTMLCommon { padding-right: 0; overflow-x: auto; overflow-wrap: anywhere }
  .jp-RenderedHTMLCommon table { width: max-content; margin-left: 0; font-size: 14px; overflow-wrap: normal }
  .jp-RenderedHTMLCommon :is(td, th) { max-width: 13em !important }
  .jp-RenderedText pre { white-space: pre !important }
  .jp-RenderedImage img { max-width: none !important; zoom: 0.7 }
}
</style>"""


def execute(notebook: NotebookNode) -> list[str]:
    """Runs the notebook in place and returns its faults."""
    interrupted = False

    def take_over_ctrl_c(**_: object) -> None:
        """nbclient's own handler stops the kernel twice, and makes an interruption look like a fault."""
        task = asyncio.current_task()

        def stop() -> None:
            nonlocal interrupted
            interrupted = True
            if task:
                task.cancel()

        asyncio.get_running_loop().add_signal_handler(signal.SIGINT, stop)

    client = NotebookClient(
        notebook,
        kernel_name="gonb",
        timeout=CELL_SECONDS,
        on_cell_start=take_over_ctrl_c,
        record_timing=False,
        coalesce_streams=True,
    )
    # What the cells save is thrown away with their working folder.
    with tempfile.TemporaryFile("w+") as kernel_log, tempfile.TemporaryDirectory() as folder:
        try:
            client.execute(stderr=kernel_log, cwd=folder)
        except CellExecutionError as error:
            return [str(error)]
        except (CellTimeoutError, DeadKernelError, RuntimeError) as error:
            kernel_log.seek(0)
            return [f"{error}\n{kernel_log.read()}"]
        finally:
            if interrupted:
                raise KeyboardInterrupt
    notebook.metadata.language_info.pygments_lexer = "go"  # GoNB names none, so pages would be coloured as Python
    return list(faults(notebook))


def fewest_figures(code: str) -> int:
    """An indented call is in a loop or under a condition, so it may not run. But a cell with any call shows something."""
    indents = FIGURE_CALL.findall(code)
    return max(indents.count(""), min(len(indents), 1))


def faults(notebook: NotebookNode) -> Iterator[str]:
    figures = 0
    for number, cell in enumerate(notebook.cells, start=1):
        outputs = cell.get("outputs", [])
        for output in outputs:
            if output.output_type == "error":
                yield f"cell {number} failed: {output.evalue}"
            elif output.get("name") == "stderr":
                yield f"cell {number} wrote to standard error: {output.text.strip()}"
        expected = fewest_figures(cell.source) if cell.cell_type == "code" else 0
        shown = sum("image/png" in output.get("data", {}) for output in outputs)
        if shown < expected:
            yield f"cell {number} shows {shown} of its {expected} figures"
        figures += shown
    if figures == 0:
        yield "the notebook shows no figure"


def link_to_report(page: str, run: Run, out: Path) -> str:
    """Links the page, and each figure and claim that package show has marked in it, to its place in the run's report."""
    report = quote(os.path.relpath(run.folder.resolve() / "report.html", out.resolve()))
    seen = set()

    def link(marked: re.Match[str]) -> str:
        name = marked["name"]
        anchor = "" if name in seen else f' id="{name}"'
        seen.add(name)
        return f'<p{anchor} {marked["text"]} <a href="{report}#{name}">In the report.</a></p>'

    page = re.sub(r'<p (?P<text>data-report="(?P<name>[\w-]+)">.*?)</p>', link, page, flags=re.DOTALL)
    page = page.replace("<main>", f'<main><p class="jp-RenderedHTMLCommon"><a href="{report}">Back to the report</a></p>', 1)
    # By this the report tells a page that is older than the run.
    manifest = hashlib.sha256((run.folder / "manifest.json").read_bytes()).hexdigest()
    return page.replace("</head>", f'<meta name="manifest-sha256" content="{manifest}"></head>', 1)


def html(notebook: NotebookNode, title: str) -> str:
    """Renders a page that opens offline: nbconvert's scripts, which it loads from the web, are left out."""
    page, _ = HTMLExporter().from_notebook_node(notebook, resources={"metadata": {"name": title}})
    page = re.sub(r"<script\b.*?</script>", "", page, flags=re.DOTALL)
    page = page.replace("</head>", STYLE + "</head>", 1)
    return re.sub(r'(href="[\w-]+)\.ipynb"', r'\1.html"', page)


def publish(source: Path, run: Run, out: Path | None) -> list[str]:
    """Executes one notebook into the folder out, or in place if that is None, and returns its faults."""
    target = out / source.name if out else source
    if out:  # so that a failure leaves no older copy to be taken for this run's
        target.unlink(missing_ok=True)
        target.with_suffix(".html").unlink(missing_ok=True)
    notebook = nbformat.read(source, as_version=4)
    if found := execute(notebook):
        return found
    notebook.metadata[STAMP] = run.fingerprint
    nbformat.write(notebook, target)
    if out:
        target.with_suffix(".html").write_text(link_to_report(html(notebook, source.stem), run, out), encoding="utf-8")
    return []


def publish_each(some: list[Path], among: list[Path], run: Run, out: Path | None) -> bool:
    """Reports the progress and the faults, and returns whether there were any."""
    failed = False
    for source in some:
        print(f"notebook {among.index(source) + 1} of {len(among)}: {source.name}", file=sys.stderr, flush=True)
        for fault in publish(source, run, out):
            print(f"{source.name}: {fault}", file=sys.stderr)
            failed = True
    return failed


def exit_after_publishing(some: list[Path], among: list[Path], run: Run, out: Path | None) -> None:
    try:
        sys.exit(int(publish_each(some, among, run, out)))
    except KeyboardInterrupt:
        sys.exit(130)


def publish_all(sources: list[Path], run: Run, out: Path | None) -> bool:
    """Gives half of the notebooks to a second process, since linking a cell keeps only one core busy."""
    reading = [source for source in sources if source.name != MEASURING]
    second = multiprocessing.Process(target=exit_after_publishing, args=(reading[1::2], sources, run, out))
    second.start()
    failed = publish_each(reading[::2], sources, run, out)
    second.join()
    return publish_each([source for source in sources if source not in reading], sources, run, out) or failed or second.exitcode != 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--out", type=Path, help="write .ipynb and HTML into this folder")
    where.add_argument("--in-place", action="store_true", help="store the outputs in the notebooks themselves")
    parser.add_argument("sources", nargs="*", type=Path, help="the notebooks to execute; by default all that suit the run")
    args = parser.parse_args()

    run = Run.named()
    sources = args.sources or run.notebooks()
    if not sources:
        parser.error(f"{NOTEBOOKS} holds no notebook")
    if args.out and args.out.resolve() in {source.resolve().parent for source in sources}:
        parser.error("--out is the notebooks' own folder: use --in-place")
    if args.out:
        args.out.mkdir(parents=True, exist_ok=True)
    failed = publish_all(sources, run, args.out)
    if not failed:
        print(f"The executed notebooks are in {args.out or 'notebooks'}/.", file=sys.stderr)
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
