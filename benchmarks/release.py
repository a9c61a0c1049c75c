"""The first release, run beside this one on the same libraries."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
RELEASE = "ec57b2f"
_COMMAND = str(Path(sys.executable).with_name("blastbench"))
# The Makefile installs the release there. On the path, it comes before this checkout.
AS_RELEASED = {"PYTHONPATH": str(ROOT / ".venv-peers" / "release")}


class Finished(NamedTuple):
    """A whole process."""

    seconds: float
    printed: str


def blastbench(
    *arguments: object, folder: Path, settings: dict[str, str] | None = None
) -> Finished:
    """Runs the command in a folder, which also holds its store, with these environment variables."""
    environment = os.environ | {"XDG_CACHE_HOME": str(folder)} | (settings or {})
    line, started = [_COMMAND, *map(str, arguments)], time.perf_counter()
    done = subprocess.run(
        line, capture_output=True, text=True, check=True, cwd=folder, env=environment
    )
    return Finished(time.perf_counter() - started, done.stderr + done.stdout)
