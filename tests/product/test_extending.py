"""The interfaces suffice: the analyses need nothing of a load that ``Load`` does not name."""

import ast
import inspect
import math
import re

import blastbench
import pytest

from comparisons.methods import Options
from comparisons.runner.cases import analyse
from docs.generate.markdown import ROOT
from tests.product.half_sine import HalfSine
from workbench.schema.case import Case


def test_a_new_shape_of_load_meets_its_closed_form_in_both_pipelines(source):
    """A half sine that lasts half a period takes an elastic spring to pi / 2 times its static deflection."""
    case = source("oscillator").parse()
    spring = case.oscillator
    half_period, force = math.pi * math.sqrt(spring.mass / spring.stiffness), spring.resistance / 4
    load = HalfSine(peak=f"{force} N", duration=f"{half_period} s")
    _, outcome = analyse(case.under(load), Options(("sdof", "fe")))
    peaks = [each["peak_displacement"] for each in outcome.results.values()]
    assert peaks == pytest.approx([math.pi / 2 * force / spring.stiffness] * 2, rel=1e-3)


@pytest.mark.parametrize("name", ["design_check", "plate"])
def test_a_component_takes_it_as_it_takes_the_same_history(source, name):
    load = HalfSine(peak="60 kPa", duration="20 ms")
    points = [[float(time), float(value)] for time, value in zip(*load.pulse().points, strict=True)]
    typed = source(
        name, {"load": {"shape": "history", "units": ["s", "Pa"], "points": points}}
    ).parse()
    own, same = (
        analyse(case, Options(("sdof", "sdof-ufc")))[1] for case in (typed.under(load), typed)
    )
    assert [row.value for row in own.rows()] == pytest.approx([row.value for row in same.rows()])
    assert {row.status for row in own.rows()} == {"ok"}


@pytest.mark.parametrize("name", blastbench.__all__)
def test_each_public_function_describes_each_of_its_arguments(name):
    public = getattr(blastbench, name)
    text = inspect.getdoc(public)
    assert text
    if not (isinstance(public, type) and issubclass(public, Exception | Case)):
        described = {
            each
            for line in re.findall(r"^(\w.*?) : ", text, re.MULTILINE)
            for each in line.split(", ")
        }
        assert set(inspect.signature(public).parameters) <= described


def test_the_architecture_page_names_files_and_code_that_exist():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    paths = re.findall(r"`((?:workbench|sdof|fe_models|comparisons|data)/[a-z_/.]+)`", page)
    assert len(paths) > 30 and [path for path in paths if not (ROOT / path).exists()] == []
    homes = re.findall(r"`(\w+)[.\w]*`,?\s+(?:in |\()`([\w/]+\.py)`", page)
    assert len(homes) > 10
    for name, path in homes:
        tree = ast.parse((ROOT / path).read_text(encoding="utf-8"))
        assert name in {getattr(node, "name", "") for node in tree.body}, (name, path)


def test_an_editor_can_see_every_public_name():
    """They load on first use, so a type checker knows only those that are imported for it."""
    tree = ast.parse((ROOT / "comparisons/blastbench/__init__.py").read_text(encoding="utf-8"))
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    assert set(blastbench.__all__) <= {each.name for node in imports for each in node.names}
