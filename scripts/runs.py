"""What the lab and the executed notebooks need to know about a run folder."""

import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Self

CHECKOUT = Path(__file__).resolve().parent.parent
NOTEBOOKS = CHECKOUT / "notebooks"
STAMP = "executed_on"  # in a notebook's metadata: the fingerprint of the run that its outputs come from


@dataclass(frozen=True)
class Run:
    folder: Path
    profile: str
    description: str
    fingerprint: str  # changes with the manifest and with every row

    @classmethod
    def open(cls, folder: Path) -> Self:
        """Raises ValueError, with a message for the user, if the manifest is missing or damaged."""
        path = folder / "manifest.json"
        try:
            manifest = json.loads(path.read_bytes())
            settings, host = manifest["settings"], manifest["host"]
            description = (
                f"Profile {settings['profile']}, seed {settings['seed']}, measured on {host['cpu']} "
                f"(cores: {host['cores']}, logical CPUs: {host['logical_cpus']})."
            )
            digest = hashlib.sha256()
            for file in [path, *sorted(folder.glob("raw/*.csv"))]:
                digest.update(file.name.encode() + file.read_bytes().replace(b"\r\n", b"\n"))  # git may convert line ends
        except KeyError as error:
            raise ValueError(f"{path} lacks {error}") from error
        except (OSError, TypeError, ValueError) as error:
            raise ValueError(f"{path}: {error}") from error
        return cls(folder, settings["profile"], description, digest.hexdigest())

    @classmethod
    def named(cls) -> Self:
        """Opens the run that scripts/jupyter.sh has named, or exits."""
        try:
            return cls.open(Path(os.environ.get("DDM_RESULTS") or CHECKOUT / "results" / "reference"))
        except ValueError as error:
            raise SystemExit(error) from error

    @property
    def is_comparison(self) -> bool:
        return self.profile == "compare"

    def notebooks(self) -> list[Path]:
        """Returns the committed notebooks that suit the run. A comparison has none of the paper's tables."""
        if self.is_comparison:
            return [NOTEBOOKS / name for name in ("comparison.ipynb", "1-tour.ipynb", "9-your-matcher.ipynb")]
        return sorted(NOTEBOOKS.glob("[0-9]*.ipynb"))
