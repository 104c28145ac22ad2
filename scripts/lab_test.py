"""Tries the lab on a run other than the reference: scripts/jupyter.sh RESULTS python scripts/lab_test.py"""

import contextlib
import io
import json
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import nbformat
from jupyter_client import BlockingKernelClient
from nbformat.v4 import new_code_cell, new_notebook, new_output

import copies
import lab
from runs import NOTEBOOKS, STAMP, Run

NAME = "3-parallel.ipynb"
HOST = {"cpu": "a <b>CPU</b> | for $5", "cores": 1, "logical_cpus": 2}


def outputs(path: Path) -> list[str]:
    return [output.get("text", "") for cell in nbformat.read(path, as_version=4).cells for output in cell.get("outputs", [])]


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Copies(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        (self.folder / "raw").mkdir()
        (self.folder / "notebooks").mkdir()
        self.lab = self.folder / "lab"
        self.measure("first")

    def measure(self, rows: str, profile: str = "smoke") -> None:
        (self.folder / "manifest.json").write_text(json.dumps({"settings": {"profile": profile, "seed": 1}, "host": HOST}))
        (self.folder / "raw/parallel.csv").write_text(rows)
        self.measured = Run.open(self.folder)

    def execute(self, text: str) -> None:
        """Does to one notebook what make notebooks does."""
        notebook = copies.without_output(nbformat.read(NOTEBOOKS / NAME, as_version=4))
        notebook.cells[2].outputs = [new_output("stream", text=text)]
        notebook.metadata[STAMP] = self.measured.fingerprint
        nbformat.write(notebook, self.folder / "notebooks" / NAME)

    def start(self) -> str:
        return (lab.prepare(self.measured, None) / lab.START).read_text(encoding="utf-8")

    def edit(self) -> bytes:
        notebook = nbformat.read(self.lab / NAME, as_version=4)
        notebook.cells[2].source += "\n// mine"
        nbformat.write(notebook, self.lab / NAME)
        return (self.lab / NAME).read_bytes()

    def test_a_copy_has_the_output_of_the_run_as_it_is_now_or_none(self) -> None:
        self.start()
        self.assertEqual([outputs(self.lab / source.name) for source in self.measured.notebooks()], [[]] * 9)
        self.execute("of the first rows")
        self.start()
        self.assertEqual(outputs(self.lab / NAME), ["of the first rows"])
        self.measure("first, and more")
        self.start()
        self.assertEqual(outputs(self.lab / NAME), [])

    def test_an_edit_survives_a_restart_and_a_new_run(self) -> None:
        self.execute("of the first rows")
        self.start()
        edited = self.edit()
        self.start()
        self.assertEqual((self.lab / NAME).read_bytes(), edited)

        self.measure("second")
        self.execute("of the second rows")
        self.assertIn(".earlier/1/", self.start())
        self.assertIn("// mine", (self.lab / NAME).read_text(encoding="utf-8"))
        self.assertEqual(outputs(self.lab / NAME), [])
        self.assertEqual((self.lab / ".earlier/1" / NAME).read_bytes(), edited)

        (self.lab / NAME).unlink()
        self.start()
        self.assertEqual(outputs(self.lab / NAME), ["of the second rows"])

    def test_an_edit_survives_the_loss_of_the_state(self) -> None:
        self.start()
        edited = self.edit()
        (self.lab / copies.STATE).write_text("{")
        self.start()
        self.assertEqual((self.lab / NAME).read_bytes(), edited)

    def test_a_readers_own_notebook_keeps_its_output_while_the_run_stays(self) -> None:
        self.start()
        mine = self.lab / "more/mine.ipynb"
        mine.parent.mkdir()
        nbformat.write(new_notebook(cells=[new_code_cell("%%", outputs=[new_output("stream", text="mine")])]), mine)
        self.start()
        self.assertEqual(outputs(mine), ["mine"])
        self.measure("second")
        self.start()
        self.assertEqual((outputs(mine), outputs(self.lab / ".earlier/1/more/mine.ipynb")), ([], ["mine"]))

    def test_a_committed_notebook_that_is_brought_in_loses_its_output(self) -> None:
        self.start()
        (self.lab / NAME).write_bytes((NOTEBOOKS / NAME).read_bytes())
        self.start()
        self.assertEqual(outputs(self.lab / NAME), [])

    def test_a_damaged_copy_is_named_and_kept(self) -> None:
        self.start()
        for damage in ("", "{", "[]", '{"nbformat": 4}'):
            (self.lab / NAME).write_text(damage)
            with contextlib.redirect_stderr(io.StringIO()) as log:
                self.start()
            self.assertIn(NAME, log.getvalue())
            self.assertEqual((self.lab / NAME).read_text(), damage)

    def test_a_folder_of_other_files_is_refused(self) -> None:
        with self.assertRaisesRegex(SystemExit, "holds other files"):
            lab.prepare(self.measured, self.folder)

    def test_the_start_page_names_the_run_and_its_links_resolve(self) -> None:
        for profile, first in (("compare", "comparison.ipynb"), ("smoke", "6-claims.ipynb")):
            self.measure("first", profile)
            page = self.start()
            links = re.findall(r"\]\((.*?)\)", page)
            self.assertEqual(links[0], first)
            self.assertEqual([link for link in links if not (self.lab / link).exists()], [])
            self.assertIn(lab.plain(self.folder), page.splitlines()[0])
            self.assertNotRegex(page, r"<b>|\$")


class Served(unittest.TestCase):
    """Starts JupyterLab itself, with Go cut off from the network."""

    @classmethod
    def setUpClass(cls) -> None:
        lab.add_gopls()  # which may need the network
        scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.log, cls.runtime = scratch / "log", scratch / "runtime"
        server = subprocess.Popen(
            [sys.executable, lab.__file__, "127.0.0.1", "0", "--folder", scratch / "lab"],
            env=os.environ | {"GOPROXY": "off", "BROWSER": "true", "JUPYTER_RUNTIME_DIR": str(cls.runtime)},
            stdin=subprocess.DEVNULL,
            stderr=cls.enterClassContext(cls.log.open("w")),
        )
        cls.addClassCleanup(server.wait)
        cls.addClassCleanup(server.terminate)
        address = re.compile(r"(http://127\.0\.0\.1:(\d+))(\S*)\?token=(\w{8,})")
        while not (found := address.search(cls.log.read_text())) or not listens(int(found[2])):
            if server.poll() is not None:
                raise AssertionError(cls.log.read_text())
            time.sleep(0.1)
        cls.address, _, cls.first_page, cls.token = found.groups()

    def request(self, path: str, post: dict[str, str] | None = None) -> str:
        body = None if post is None else json.dumps(post).encode()
        request = Request(self.address + path, body, {"Authorization": f"token {self.token}"})
        with build_opener(ProxyHandler({})).open(request) as reply:
            return reply.read().decode()

    def test_it_opens_on_the_start_page(self) -> None:
        self.assertEqual(self.first_page, f"/lab/tree/{lab.START}")
        self.assertIn(lab.plain(Run.named().folder.name), json.loads(self.request(f"/api/contents/{lab.START}"))["content"])

    def test_it_serves_none_of_the_references_output(self) -> None:
        run = Run.named()
        for source in run.notebooks():
            served = json.loads(self.request(f"/api/contents/{source.name}"))["content"]
            executed = copies.read(run.folder / "notebooks" / source.name)
            expected = executed or copies.without_output(nbformat.read(source, as_version=4))
            self.assertEqual([c.get("outputs") for c in served["cells"]], [c.get("outputs") for c in expected.cells], source.name)
            self.assertNotIn("The run in reference", json.dumps(served))

    def test_a_new_notebook_runs_offline_and_completes_names(self) -> None:
        kernel = json.loads(self.request("/api/kernels", post={}))["id"]
        client = BlockingKernelClient(connection_file=str(self.runtime / f"kernel-{kernel}.json"))
        client.load_connection_file()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        client.wait_for_ready(timeout=120)

        shown = []
        code = '%%\nshow.Say("%d algorithms", len(ddm.Algorithms()))'  # the imports are found by name
        reply = client.execute_interactive(code, output_hook=shown.append, timeout=600)
        self.assertEqual(reply["content"]["status"], "ok", shown)
        self.assertRegex(str(shown), r"<p>\d+ algorithms</p>")

        # gopls is sure to know only the packages that are imported, and answers with nothing until it has loaded them.
        cell = 'import "github.com/parallelddm/parallel-ddm/notebooks/show"\n%%\nshow.Log'
        deadline = time.monotonic() + 120
        while "LogScale" not in (matches := client.complete(cell, reply=True, timeout=300)["content"]["matches"]):
            self.assertLess(time.monotonic(), deadline, f"{matches}\n{self.log.read_text()}")
            time.sleep(1)
        self.assertIn("logarithmic", str(client.inspect(cell + "Scale()", len(cell), reply=True, timeout=300)["content"]))
        self.assertNotRegex(self.log.read_text(), r"(?m)^(\[E |E\d{4} )")


if __name__ == "__main__":
    unittest.main()
