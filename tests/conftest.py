import gc
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

from comparisons.methods.child_process import child_process
from comparisons.runner.cases import run_methods
from tests import shared_papers
from tests.commands import run_blastbench
from workbench.resources import data_path
from workbench.source import CaseSource

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")

# Files are handed to the workers in this order, with all others at the "". The longest starts first.
# While it compiles the solvers, the other worker has files that need few of them, so that none is
# compiled twice. The notebooks come last, when their papers have been reproduced.
_ORDER = (
    "tests/comparisons/test_papers.py",
    "tests/workbench/test_record_formats.py",
    "tests/fe_models/plate/",
    "tests/fe_models/test_export.py",
    "tests/product/test_install.py",
    "tests/sdof/plate/",
    "tests/product/test_manual.py",
    "tests/properties/",
    "tests/comparisons/test_run.py",
    "tests/comparisons/test_sweep.py",
    "",
    "notebooks/",
)


def pytest_configure(config):
    """Sets up what the workers, and the commands and kernels that they start, share for one run."""
    # As in the command line: scanning the libraries' objects for cycles is slow, and so are BLAS threads.
    gc.set_threshold(100_000)
    if hasattr(config, "workerinput"):
        return
    folder, patch = Path(tempfile.mkdtemp(prefix="blastbench-tests-")), pytest.MonkeyPatch()
    config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
    config.add_cleanup(patch.undo)
    patch.setenv("OPENBLAS_NUM_THREADS", "1")
    patch.setenv(shared_papers.RUN_FOLDER, str(folder))
    # Matplotlib would list the fonts again in each test's private cache.
    patch.setenv("MPLCONFIGDIR", str(folder / "matplotlib"))
    # A notebook's kernel runs the files in this folder as it starts.
    patch.setenv("IPYTHONDIR", str(folder / "ipython"))
    (startup := folder / "ipython" / "profile_default" / "startup").mkdir(parents=True)
    (startup / "papers.py").write_text(
        f"import runpy\nrunpy.run_path({shared_papers.__file__!r})['reuse_in_this_kernel']()\n",
        encoding="utf-8",
    )


def pytest_collection_modifyitems(items):
    def place(item):
        return _ORDER.index(max(filter(item.nodeid.startswith, _ORDER), key=len))

    items.sort(key=place)


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    """Sweeps with no output folder must not find, or leave, results in the user's cache."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def case_path():
    return lambda name: data_path("cases", f"{name}.toml")


@pytest.fixture
def source(case_path):
    """A shipped case, with some fields replaced."""
    return lambda name, changes=None: CaseSource.of(case_path(name)).with_values(changes or {})


@pytest.fixture
def analyse(source, results):
    """The results of some methods on a shipped case, in the order asked for."""
    return lambda name, changes, *methods: results(source(name, changes), *methods)


@pytest.fixture
def fe():
    """Calls a function of fe_models in the child process."""
    return child_process().call


@pytest.fixture
def command():
    return [str(Path(sys.executable).with_name("blastbench"))]


@pytest.fixture
def cli(command, tmp_path):
    """Runs the command in an empty folder. With options such as ``env``, it starts from nothing."""

    def run(*arguments, **options):
        if not options:
            return run_blastbench(arguments, tmp_path)
        line = [*command, *map(str, arguments)]
        return subprocess.run(
            line, capture_output=True, text=True, cwd=tmp_path, timeout=300, **options
        )

    return run


@pytest.fixture
def member():
    """A member case from its span, supports and blocks. A section given as text is a rolled one."""

    def case(span, supports, section, load, *, rate="none", concrete=None, steel="355 MPa", **held):
        blocks = {
            "member": {"span": span, "supports": supports, **held},
            "section": section,
            "steel": {"yield_strength": steel} if isinstance(steel, str) else steel,
            "load": load,
            "analysis": {"strain_rate": rate},
        }
        if isinstance(load, tuple):
            blocks["load"] = {"shape": "triangular", "peak": load[0], "duration": load[1]}
        elif isinstance(load, list):
            blocks["load"] = {"shape": "history", "units": ["ms", "kPa"], "points": load}
        blocks |= {"concrete": {"strength": concrete}} if concrete else {}
        return CaseSource.of({"format": 1, "kind": "member", **blocks})

    return case


@pytest.fixture
def rectangle():
    """An RC section from its width, depth, and each layer's area and depth; in mm."""

    def section(width, depth, *layers, **more):
        bars = [{"area": f"{area} mm^2", "depth": f"{at} mm"} for area, at in layers]
        return {"width": f"{width} mm", "depth": f"{depth} mm", "bars": bars, **more}

    return section


@pytest.fixture
def results():
    """The results of some methods on a case, in the order asked for."""

    def of(source, *methods):
        run = run_methods(source.parse())
        return [run.result(method) for method in methods]

    return of


@pytest.fixture
def plate():
    """A plate from its sizes in m, and its edges from the left as F (fixed), S (simple) or - (free).

    ``bars`` in mm2/m makes it RC, with that much each way a tenth of the thickness from each face.
    """

    def case(length, height, thickness, edges, load=("10 kPa", "10 ms"), *, bars=0, **changes):
        supports = {"F": "fixed", "S": "simple", "-": "free"}
        named = zip(("left", "right", "bottom", "top"), map(supports.get, edges), strict=True)
        sizes = {"length": f"{length} m", "height": f"{height} m", "thickness": f"{thickness} m"}
        blocks = {
            "plate": sizes | {"edges": dict(named)},
            "steel": {"yield_strength": "500 MPa" if bars else "300 MPa"},
            "load": {"shape": "triangular", "peak": load[0], "duration": load[1]},
        }
        if bars:
            blocks["concrete"] = {"strength": "40 MPa"}
            blocks["plate"]["bars"] = [
                {"along": way, "area": f"{bars} mm^2/m", "depth": f"{share * thickness} m"}
                for way in ("length", "height")
                for share in (0.1, 0.9)
            ]
        source = CaseSource.of({"format": 1, "kind": "plate", **blocks})
        return source.with_values({key.replace("__", "."): each for key, each in changes.items()})

    return case
