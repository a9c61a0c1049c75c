"""Exported scripts, run where nothing of ours can be imported."""

import ast
import math
import re
import subprocess
import sys

import blastbench
import pytest

from fe_models.export.script import exported
from fe_models.export.structures import ANALYSES
from tests.buildings import purlins_on_a_girder
from workbench.schema import CASE_TYPES

SMALL_FRAME = {"frame.columns": ["IPB 260", "IPB 240"], "frame.beams": "IPE 300", "frame.bays": 1}
DOUBLE = {
    "shape": "history",
    "units": ["ms", "kPa"],
    "points": [[0, 90], [8, 0], [30, 0], [31, 120], [40, -20], [60, 0]],
}
CLOSE = {"shape": "airblast", "charge": "5 kg", "standoff": "0.8 m", "distribution": "by-range"}
STRIKER = {"shape": "striker", "mass": "400 kg", "speed": "5 m/s"}
BACKBONE = {
    "mass": "36 t",
    "backbone": [["20 mm", "2 MN"], ["30 mm", "4 MN"], ["0.4 m", "3 MN"]],
    "rebound_backbone": [["10 mm", "2 MN"], ["0.4 m", "2 MN"]],
}
CASES = {
    "oscillator": ("oscillator", {"oscillator.damping_ratio": 0.05, "load.shape": "friedlander"}),
    "backbone": ("oscillator", {"oscillator": BACKBONE}),
    "concrete": ("rc_beam", {"concrete.tensile_strength": "2.5 MPa"}),
    "by-range": ("rc_beam", {"load": CLOSE, "member.supports": "cantilever"}),
    "suction": (
        "steel_column",
        {"load.standoff": "40 m", "load.negative_phase": True, "member.span": "7 m"},
    ),
    "striker": ("sweep", {"load": STRIKER, "member.loading": "mid-point"}),
    "restrained": (
        "sweep",
        {"member.axial_load": "200 kN", "member.axial_restraint": "rigid", "load": DOUBLE},
    ),
    "springs": (
        "steel_column",
        {
            "member.rotational_stiffness": "9 MN*m/rad",
            "member.support_stiffness": "40 kN/mm",
            "analysis.shear_deformation": True,
            "analysis.elements": 4,
        },
    ),
    "plate": (
        "plate",
        {"analysis.elements": 4, "plate.edges.top": "free", "plate.dead_load": "2 psi"},
    ),
    "frame": ("frame", SMALL_FRAME),
    "bridge": ("bridge", {}),
    "roof": ("roof", {}),
    "building": ("building", {"component": purlins_on_a_girder(), "load.duration": "20 ms"}),
}


@pytest.fixture
def script(tmp_path):
    """Runs a script, and gives the finished process."""

    def run(text):
        (tmp_path / "model.py").write_text(text, encoding="utf-8")
        line = [sys.executable, "model.py"]
        return subprocess.run(line, capture_output=True, text=True, cwd=tmp_path, timeout=120)

    return run


def last_line(done):
    assert done.returncode == 0, done.stderr
    return float(done.stdout.splitlines()[-1])


def test_every_kind_is_covered(source):
    assert (
        {source(*each).data["kind"] for each in CASES.values()} == set(ANALYSES) == set(CASE_TYPES)
    )


@pytest.mark.parametrize("name", CASES)
def test_a_script_stands_alone_and_gives_the_peak_of_fe(source, fe, script, name):
    text, result = fe(exported, source(*CASES[name]).parse())
    nodes = list(ast.walk(ast.parse(text)))
    modules = [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert {each.partition(".")[0] for each in modules} - sys.stdlib_module_names == {
        "numpy",
        "openseespy",
    }
    assert all(f"# ---- {part}" in text for part in ("Nodes", "Materials", "Elements", "Masses"))
    assert text.count("ops.analyze(") <= 2
    expected = result["impact_velocity" if name == "roof" else "peak_displacement"]
    assert last_line(script(text)) == pytest.approx(expected, rel=1e-3)


def test_a_checkers_edit_gives_what_theory_says(source, script):
    """A step load F on a spring that yields at R: the ductility is 1 / (2 - 2 F / R)."""
    case = source(
        "oscillator",
        {
            "name": '"""\nimport os # coding: rot13',
            "load.peak": "450 kip",
            "load.duration": "1000 s",
        },
    )
    text, reach = blastbench.export(case), 750 / 9860 * 0.3048
    assert "Warning" not in text and "\nimport os" not in text
    assert last_line(script(text)) == pytest.approx(reach / (2 - 2 * 0.6), rel=2e-3)
    heavier, edits = re.subn(r"forces=\[\((\d+), 1, 1.0\)\]", r"forces=[(\1, 1, 1.5)]", text)
    assert edits == 1 and last_line(script(heavier)) == pytest.approx(
        reach / (2 - 2 * 0.9), rel=5e-3
    )


def test_a_collapse_is_no_number(source, script, caplog):
    text = blastbench.export(source("sweep", {"load.peak": "400 kPa", "load.duration": "100 ms"}))
    done = script(text)
    assert done.returncode == 1 and "collapsed" in done.stderr and not done.stdout
    assert (
        "# Warning: as it was exported, fe has collapsed" in text
        and "fe has collapsed" in caplog.text
    )


def test_a_script_that_strays_from_fe_says_so(source, monkeypatch, script):
    class Child:
        def call(self, *_, **__):
            return math.pi

    monkeypatch.setattr("comparisons.commands.export.child_process", Child)
    assert "over 1% apart" in script(blastbench.export(source("oscillator"))).stderr


def test_a_leaf_that_never_lifts_has_nothing_to_export(source):
    with pytest.raises(blastbench.AnalysisError, match="no time history to export: never lifts"):
        blastbench.export(source("roof", {"load.peak": "1 kPa", "load.gas_pressure": "1 kPa"}))


def test_recording_changes_no_result_then_or_later(source, fe):
    case = source("sweep").parse()
    recorded, plain = fe(exported, case).fe, fe(ANALYSES["member"], case)
    assert recorded.values == plain.values
