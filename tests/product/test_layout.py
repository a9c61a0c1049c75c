"""The layout that docs/architecture.md describes, and the import that the manual teaches."""

import ast
import subprocess
import sys

import blastbench
import pytest

import comparisons
import sdof
import workbench
from docs.generate.markdown import ROOT
from workbench.schema import CASE_TYPES

PACKAGES = [
    path.parent
    for name in ("workbench", "sdof", "fe_models", "comparisons")
    for path in (ROOT / name).rglob("__init__.py")
]


def python(code, folder=None):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_each_package_says_what_belongs_in_it():
    for package in PACKAGES:
        assert ast.get_docstring(ast.parse((package / "__init__.py").read_text())), package


@pytest.mark.parametrize("structure", CASE_TYPES)
def test_a_structure_has_one_name_everywhere(structure):
    for home in ("sdof", "fe_models", "tests/sdof", "tests/fe_models"):
        assert (ROOT / home / structure).is_dir(), home
    for home in ("workbench/schema", "comparisons/kinds"):
        assert (ROOT / home / f"{structure}.py").is_file(), home


def test_one_import_gives_every_public_name():
    for package in (comparisons, sdof, workbench):
        for name in package.__all__:
            assert name in blastbench.__all__ and getattr(blastbench, name) is getattr(
                package, name
            )
    assert all(getattr(blastbench, name) for name in dir(blastbench))
    assert not hasattr(blastbench, "rnu")


def test_it_loads_nothing_heavy_until_it_is_used():
    heavy = "[name for name in ('numpy', 'pandas', 'numba', 'pydantic') if name in sys.modules]"
    assert python(f"import sys, blastbench; blastbench.InputError; print(*{heavy})") == []


def test_opensees_is_loaded_only_in_the_child():
    code = (
        "import sys, tomllib, blastbench as b\n"
        "print(b.run(tomllib.loads(b.new('oscillator')), 'fe').status[0], 'openseespy' in sys.modules)"
    )
    assert python(code) == ["ok", "False"]


def test_an_edited_kernel_reaches_those_that_call_it(tmp_path):
    head = "from sdof.kernel_cache import kernel\n"
    (tmp_path / "outer.py").write_text(
        f"{head}from inner import value\n@kernel\ndef twice():\n    return 2 * value()\n"
    )
    for number in (1, 50):
        (tmp_path / "inner.py").write_text(f"{head}@kernel\ndef value():\n    return {number}\n")
        code = "from outer import twice; print(twice(), sum(twice.stats.cache_hits.values()))"
        assert python(code, tmp_path) == [str(2 * number), "0"]
    assert python(code, tmp_path) == ["100", "1"]


@pytest.mark.parametrize("form", ["table", "json"])
def test_a_quick_run_waits_for_no_library_that_it_does_not_use(case_path, form):
    code = (
        "import sys\nfrom comparisons.cli import main\n"
        f"sys.argv = ['', 'run', {str(case_path('rc_beam'))!r}, '--methods=sdof', '--format={form}']\n"
        "try:\n    main()\nexcept SystemExit:\n"
        "    print('loaded:', *{'pandas', 'pint', 'scipy.linalg', 'matplotlib'} & set(sys.modules))"
    )
    python(code)  # To compile, Numba does load SciPy.
    assert python(code)[-1] == "loaded:"
