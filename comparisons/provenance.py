"""Which code produced a result."""

import hashlib
import platform
import sys
from functools import cache
from importlib import metadata
from importlib.resources import files
from pathlib import Path

from workbench.resources import data_path

_LIBRARIES = ("blastbench", "openseespy", "opensees", "numba", "numpy")
# openseespy only wraps the engine, which is a package for each system and may be of a later release.
_ENGINES = {"win32": "openseespywin", "darwin": "openseespymac"}
# Those that make an outcome, or that set the form in which it is stored.
_RUNNER_FILES = ("cases.py", "blocks.py", "stored_blocks.py", "stored_cases.py")
_SOLVER_DATA = ("airblast", "sections", "calibrations", "papers")


@cache
def versions() -> dict[str, str]:
    """Of blastbench, Python and the libraries that compute."""
    found, packages = {}, {"opensees": _ENGINES.get(sys.platform, "openseespylinux")}
    for name in _LIBRARIES:
        try:
            found[name] = metadata.version(packages.get(name, name))
        except metadata.PackageNotFoundError:
            found[name] = "not installed"
    return found | {"python": platform.python_version()}


def provenance(input_hash: str) -> dict[str, str]:
    """What every output records."""
    return versions() | {"input_sha256": input_hash}


@cache
def solver_digest() -> str:
    """A hash of the code, data and libraries on which a case's results depend."""
    ours = Path(__file__).parent
    folders = [Path(str(files(package))) for package in ("workbench", "sdof", "fe_models")]
    folders += [ours / "kinds", ours / "methods", *(data_path(name) for name in _SOLVER_DATA)]
    paths = [path for folder in folders for path in sorted(folder.rglob("*.*"))]
    paths += [ours / "runner" / name for name in _RUNNER_FILES]
    paths += sorted(data_path().glob("*.*"))
    digest = hashlib.sha256(" ".join(versions()[name] for name in _LIBRARIES).encode())
    for path in paths:
        if path.suffix in (".py", ".csv", ".json", ".txt", ".toml"):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
