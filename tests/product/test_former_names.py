"""Names that earlier releases had, and that now lead to today's modules."""

import subprocess
import sys
from importlib import import_module

import blastbench
import pytest

from comparisons.former_names import FORMER_MODULES
from comparisons.kinds import kind_named
from comparisons.methods import direct_method, fe_method
from workbench.results import Measure, Result, SupportForces


@pytest.mark.parametrize("former", FORMER_MODULES)
def test_a_former_module_is_todays(former):
    today = import_module(FORMER_MODULES[former])
    assert import_module(former) is today and today.__name__ == FORMER_MODULES[former]


def test_they_import_in_a_fresh_interpreter():
    code = (
        "from comparisons.kinds.leaf import KIND\nimport comparisons.sweeping.saved\n"
        "from comparisons.kinds import kind_named\n"
        "assert KIND is kind_named('roof') and comparisons.sweeping.saved.read_sweep"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_an_fe_function_is_found_by_its_former_name(source, monkeypatch):
    monkeypatch.setitem(kind_named("roof").methods, "again", fe_method("", "leaf:analyse_leaf"))
    table = blastbench.run(source("roof"), "again,fe").drop_duplicates("method")
    assert list(table.status) == ["ok", "ok"] and table.value.iloc[0] == table.value.iloc[1]


def test_a_result_takes_its_former_arguments_in_their_order(source, monkeypatch):
    values = {
        name: Measure(0.001, unit)
        for name, unit in (
            ("peak_displacement", "m"),
            ("ductility", "1"),
            ("support_rotation", "rad"),
        )
    }
    result = Result(
        "ok", values, "my note", {}, (), {}, None, "it snapped", SupportForces(5.0, 0, 7.0, 0)
    )
    monkeypatch.setitem(
        kind_named("member").methods, "mine", direct_method("", lambda case: result)
    )
    table = blastbench.run(source("design_check"), "mine").set_index("quantity")
    assert (result.note, result.broken) == ("my note", "it snapped")
    assert "it snapped; my note" in table.note.iloc[0] and table.value["dynamic_reaction"] == 7
    assert table.attrs["passes"] is False


def test_a_member_keeps_its_strikers_mass(source):
    load = {"shape": "striker", "mass": "300 kg", "speed": "4 m/s"}
    case = source("steel_column", {"load": load, "member.loading": "mid-point"}).parse()
    assert case.striker_mass == 300
