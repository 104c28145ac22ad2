"""Tries the Makefile and its shell scripts in a copy, with programs that only record how they were called."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class Checkout(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve() / "a checkout"
        shutil.copytree(ROOT / "scripts", self.root / "scripts")
        shutil.copy(ROOT / "Makefile", self.root)
        (self.root / "results/smoke/raw").mkdir(parents=True)
        for name in ("go", "measure", "analyse", "compare", "docker", "podman"):
            self.program(f".tools/bin/{name}", f'echo "called {name} $*"')

    def program(self, path: str, script: str) -> None:
        file = self.root / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"#!/bin/sh\n{script}\n")
        file.chmod(0o755)

    def make(self, *arguments: str, fails: bool = False) -> str:
        done = subprocess.run(
            ["make", "--silent", *arguments],
            cwd=self.root,
            env={"PATH": f"{self.root}/.tools/bin:{os.environ['PATH']}", "TMPDIR": str(self.root.parent)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
        )
        self.assertEqual(done.returncode != 0, fails, done.stdout)
        return done.stdout


class Help(Checkout):
    def test_every_described_target_is_listed(self) -> None:
        described = re.findall(r"^([^\s#]+):.* ## ", (ROOT / "Makefile").read_text(encoding="utf-8"), re.MULTILINE)
        self.assertIn("test-arm64", described)
        self.assertEqual(re.findall(r"^  ([a-z]\S*)", self.make("help"), re.MULTILINE), described)


class Reproduce(Checkout):
    def test_without_python_the_run_is_still_analysed(self) -> None:
        output = self.make("reproduce", "PROFILE=smoke", "SEED=7", "BUDGET=5m", "PYTHON=no-such-python")
        self.assertIn("called measure --profile smoke --out results/smoke --seed 7 --budget 5m\n", output)
        self.assertIn("python3-venv", output)
        self.assertIn("The notebooks were not run", output)
        self.assertTrue(output.endswith("called analyse results/smoke\n"), output)

    def test_a_failed_notebook_fails_the_run_after_the_verdicts(self) -> None:
        self.program("scripts/jupyter.sh", "exit 1")
        (self.root / "results/reference/raw").mkdir(parents=True)
        output = self.make("reproduce", "PROFILE=smoke", fails=True)
        self.assertIn("called analyse results/smoke --reference results/reference\nThe notebooks failed", output)


class GitHubMachines(Checkout):
    def test_the_runs_that_exist_are_set_beside_the_reference(self) -> None:
        (self.root / "results/github-arm64").mkdir()
        self.assertIn("There is no run", self.make("github-machines", fails=True))
        (self.root / "results/github-x64").mkdir()
        (self.root / "results/github-x64/manifest.json").touch()
        self.assertIn("```\ncalled analyse results/github-x64 results/reference\n```\n", self.make("github-machines"))
        self.program(".tools/bin/analyse", "exit 1")
        self.make("github-machines", fails=True)


class Jupyter(Checkout):
    def setUp(self) -> None:
        super().setUp()
        self.program("scripts/venv.sh", "")
        self.program(".tools/bin/python", 'echo "runtime folder: $JUPYTER_RUNTIME_DIR"')
        self.runtime = self.root.parent / f"parallel-ddm-jupyter-{os.getuid()}"

    def test_the_runtime_folder_is_private_and_outside_the_checkout(self) -> None:
        for _ in range(2):
            self.assertIn(f"runtime folder: {self.runtime}\n", self.make("lab", "PROFILE=smoke"))
            self.assertEqual(self.runtime.stat().st_mode & 0o777, 0o700)

    def test_a_runtime_folder_that_others_can_write_is_refused(self) -> None:
        self.runtime.mkdir()
        self.runtime.chmod(0o777)
        self.assertIn("not a private folder", self.make("lab", "PROFILE=smoke", fails=True))
        self.assertIn("runtime folder: mine\n", self.make("lab", "PROFILE=smoke", "JUPYTER_RUNTIME_DIR=mine"))

    def test_a_link_in_place_of_the_runtime_folder_is_refused(self) -> None:
        self.runtime.symlink_to(self.root)
        self.assertIn("not a private folder", self.make("lab", "PROFILE=smoke", fails=True))


class Image(Checkout):
    def test_its_programs_are_not_built_again_until_their_source_is_edited(self) -> None:
        for name in ("data", "ddm", "experiments", "go.mod", ".tools/prebuilt"):
            (self.root / name).touch()
        self.assertNotIn("called go", self.make("reproduce", "compare", "PROFILE=smoke", "ONLY=figure6"))
        os.utime(self.root / ".tools/prebuilt", (0, 0))
        self.assertIn("called go build", self.make("figures", "PROFILE=smoke"))


class Containers(Checkout):
    CALLER = "1000:100"

    def setUp(self) -> None:
        super().setUp()
        self.program(".tools/bin/id", '[ "$1" = -u ] && echo 1000 || echo 100')
        self.engine("docker")
        self.engine("podman")

    def engine(self, name: str, answers: bool = True, writer: str = CALLER, others: str = "echo denied >&2; exit 1") -> None:
        """Makes an engine in which one user can write to results/. The rest run the shell commands in others."""
        self.program(
            f".tools/bin/{name}",
            f"""for file; do :; done
            case "$*" in
            info) {"" if answers else "echo no engine is running >&2; exit 1"} ;;
            *"--user {writer} "*" touch "*) touch "$file" ;;
            *" touch "*) {others} ;;
            *) echo "called {name} $*" ;;
            esac""",
        )

    def make(self, *arguments: str, fails: bool = False) -> str:
        output = super().make(*arguments, fails=fails)
        self.assertEqual([file.name for file in (self.root / "results").iterdir()], ["smoke"])
        return output

    def test_the_container_is_offline_and_runs_as_the_caller(self) -> None:
        self.assertIn(
            f"called docker run --rm --user {self.CALLER} --volume {self.root}/results:/artifact/results:z"
            " --network none parallel-ddm make reproduce PROFILE=smoke\n",
            self.make("docker-reproduce", "PROFILE=smoke"),
        )

    def test_a_docker_client_without_an_engine_gives_way_to_podman(self) -> None:
        self.engine("docker", answers=False)
        output = self.make("docker-reproduce")
        self.assertRegex(output, "(?s)Using podman.*called podman build.*called podman run")
        self.assertNotIn("called docker", output)

    def test_when_no_engine_answers_each_is_quoted(self) -> None:
        self.engine("docker", answers=False)
        self.engine("podman", answers=False)
        output = self.make("docker-reproduce", fails=True)
        self.assertIn("docker info: no engine is running\npodman info: no engine is running\n", output)

    def test_the_engine_can_be_named(self) -> None:
        self.assertIn("called podman run", self.make("docker-reproduce", "ENGINE=podman"))

    def test_an_engine_that_maps_root_to_the_caller_need_not_say_so(self) -> None:
        self.engine("docker", writer="0:0")
        self.assertIn("called docker run --rm --user 0:0 ", self.make("docker-reproduce"))

    @unittest.skipUnless(os.getuid() == 0, "only root can give a file away")
    def test_a_user_whose_files_are_not_the_callers_is_passed_over(self) -> None:
        self.engine("docker", writer="0:0", others='touch "$file"; chown 100999 "$file"')
        self.assertIn("called docker run --rm --user 0:0 ", self.make("docker-reproduce"))

    def test_nothing_runs_if_no_user_can_write_unless_one_is_named(self) -> None:
        self.engine("docker", writer="7:7")
        output = self.make("docker-reproduce", fails=True)
        self.assertRegex(output, f"--user {self.CALLER}: denied\n--user 0:0: denied\n.*CONTAINER_USER=")
        self.assertNotIn("called docker run", output)
        self.assertIn("called docker run --rm --user 7:7 ", self.make("docker-reproduce", "CONTAINER_USER=7:7"))

    def test_an_engine_that_writes_elsewhere_is_refused(self) -> None:
        self.engine("docker", writer="7:7", others="")
        self.assertIn("did not appear in results/", self.make("docker-reproduce", fails=True))

    def test_further_flags_reach_the_engine(self) -> None:
        output = self.make("docker-reproduce", "CONTAINER_RUN_ARGS=--memory 2g", "CONTAINER_BUILD_ARGS=--no-cache")
        self.assertRegex(output, "build .* --no-cache --tag parallel-ddm .\n.* --memory 2g --network none parallel-ddm make")

    def test_cpus_are_limited_inside_the_container(self) -> None:
        self.assertIn("parallel-ddm taskset --cpu-list 0-3,8 make reproduce", self.make("docker-reproduce", "CONTAINER_CPUS=0-3,8"))

    def test_a_github_run_measures_and_then_shows_its_verdicts_on_the_jobs_page(self) -> None:
        page, options = self.root / "job page.md", "RESULTS=results/github-x64 ONLY=figure6"
        output = self.make("github-run", *options.split(), f"GITHUB_STEP_SUMMARY={page}")
        self.assertRegex(output, f"(?s)called docker build.*parallel-ddm make reproduce {options}\n$")
        self.assertRegex(page.read_text(), f"^```\ncalled docker run .* make --silent figures {options}\n```\n$")

    def test_quotes_in_the_flags_reach_the_container(self) -> None:
        flags = """--program "scan=./scan 'a b'" --runs 2"""
        self.assertIn(f"parallel-ddm make compare ARGS={flags}\n", self.make("docker-compare", f"ARGS={flags}"))

    def test_the_lab_is_published_on_loopback_only(self) -> None:
        self.assertIn("--publish 127.0.0.1:9000:9000 parallel-ddm make lab", self.make("docker-lab", "PORT=9000"))

    def test_results_that_would_vanish_with_the_container_are_refused(self) -> None:
        for results in ("mine", "/results/mine", "results/../mine"):
            output = self.make("docker-reproduce", f"RESULTS={results}", fails=True)
            self.assertIn("under results/", output)
            self.assertNotIn("called docker", output)
        self.assertIn("under results/", self.make("docker-lab", "LAB=mine", fails=True))


if __name__ == "__main__":
    unittest.main()
