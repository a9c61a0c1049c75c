"""``validate``, on sets whose answers are known by hand."""

import math
import statistics

import blastbench
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from comparisons.commands.validation_evidence import validation_evidence
from comparisons.evidence import freshness
from comparisons.evidence.stored_validation import evidence_table, stored_rows
from comparisons.measured.measured_sets import read_set, shipped_sets
from comparisons.measured.set_formulas import filled
from workbench.resources import data_path

# An elastic spring under a held load peaks at twice F / k: 2, 4, 8 and 40 mm here.
SPRINGS = """
format = 1
title = "Springs <b>"
credit = "Worked by hand."
assumed = ["the mass"]
failure = "{how}"
columns = ["name", "force [kN]", "peak", "how"]
rows = [["a", 1, 1, ""], ["b", 2, 5, ""], ["c", 4, 8.2, ""], ["d", 20, "", "collapse"]]

[[measure]]
quantity = "peak_displacement"
value = "{peak} mm"

[[doubt]]
name = "half as stiff"
changes = { "oscillator.stiffness" = "0.5 kN/mm" }

[case]
kind = "oscillator"
oscillator = { mass = "1 kg", stiffness = "1 kN/mm", resistance = "1000 kN" }
load = { shape = "triangular", peak = "{force}", duration = "1000 s" }
"""
BEAMS = """
format = 1
title = "Steel beams"
credit = "Worked by hand."
table = "beams.csv"

[[measure]]
quantity = "resistance"
value = "{load} kN"
at = "{travel} mm"

[case]
kind = "member"
member = { span = "{span} m", supports = "simple", loading = "mid-point" }
section = { depth = "0.2 m", flange_width = "0.1 m", flange_thickness = "0.05 m", web_thickness = "0.1 m" }
steel = { yield_strength = "300 MPa" }
"""


@pytest.fixture
def springs(tmp_path):
    def write(old="", new=""):
        (path := tmp_path / "springs.toml").write_text(
            SPRINGS.replace(old, new) if old else SPRINGS
        )
        return path

    return write


def test_the_statistics_are_those_worked_by_hand(springs):
    table = blastbench.validate(springs(), "sdof")
    assert list(table)[:8] == [
        "set",
        "test",
        "method",
        "quantity",
        "measured",
        "predicted",
        "status",
        "inputs",
    ]
    assert list(table.predicted) == pytest.approx([0.002, 0.004, 0.008, 0.04], rel=1e-4)
    assert set(table.inputs) == {"assumed"}
    logs = [math.log(each) for each in (2, 0.8, 8 / 8.2)]
    found = pd.DataFrame(table.attrs["summary"]).iloc[0]
    expected = {
        "tests": 3,
        "mean_error": (1 + 0.2 + 0.2 / 8.2) / 3,
        "bias": statistics.mean(logs),
        "scatter": statistics.stdev(logs),
        "unsafe": 2 / 3,
    }
    assert found[list(expected)].to_dict() == pytest.approx(expected, rel=1e-3)
    assert (table.attrs["failures"]["failed"], table.attrs["failures"]["missed"]) == ([1], [1])
    assert table.attrs["doubts"]["most_move"] == pytest.approx([1, 2], rel=1e-4)


def test_a_row_that_makes_no_case_is_a_failed_row_and_a_miss(springs):
    table = blastbench.validate(springs('["a", 1,', '["a", -1,'), "sdof")
    assert table.status[0] == "failed" and "row 1: load.peak" in table.note[0]
    assert table.findings[0] == "bad-test"
    summary = table.attrs["summary"]
    assert (summary["tests"], summary["answered"]) == ([3], [2])
    assert summary["within_20"][0] <= 2 / 3


def test_a_static_set_from_a_spreadsheet_with_decimal_commas(tmp_path):
    (tmp_path / "beams.toml").write_text(BEAMS)
    (tmp_path / "beams.csv").write_text(
        "name;span;travel;load\nstiff;4;1,5;16\nplastic;4;150;250\n"
    )
    table = blastbench.validate(tmp_path / "beams.toml", "sdof,fe")
    elastic, plastic = (
        48 * 200e9 * (0.1 * 0.2**3 / 12) / 64 * 0.0015,
        4 * 300e6 * 0.1 * 0.2**2 / 4 / 4,
    )
    assert list(table.predicted) == pytest.approx([elastic, elastic, plastic, plastic], rel=0.02)
    assert table.attrs["summary"]["unsafe"] == [0.5, 0.5]  # Too much strength is what is unsafe.


def test_two_readings_of_one_quantity_each_have_their_own_prediction(tmp_path):
    second = '[[measure]]\nquantity = "resistance"\nvalue = "30 kN"\nat = "3 mm"\n'
    (tmp_path / "beams.toml").write_text(BEAMS.replace("[[measure]]", f"{second}[[measure]]"))
    (tmp_path / "beams.csv").write_text("name,span,travel,load\nstiff,4,1.5,16\n")
    stiffness = 48 * 200e9 * (0.1 * 0.2**3 / 12) / 4**3
    predicted = list(blastbench.validate(tmp_path / "beams.toml", "sdof").predicted)
    assert predicted == pytest.approx([stiffness * 0.003, stiffness * 0.0015], rel=0.02)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("{peak} mm", "{peek} mm", r"measure\.1\.value: 'peek' is no column.*peak"),
        ("{peak} mm", "{peak} kN", r"measure\.1\.value"),
        ("{force}", "{force} N", "has its unit in its header"),
        ("{force}", "{open('x').read()}", "is no formula"),
        ("{peak} mm", "{9 ** 9 ** 9} mm", "has no value"),
        ('"collapse"', '"snapped"', "row 4: failure"),
        ('["b",', '["a",', "used twice"),
        ('8.2, ""]', "8.2]", r"rows\.3"),
        ('"1 kg"', '"1"', r"oscillator\.mass"),
        ("format = 1", "format = 2", "format"),
    ],
)
def test_a_faulty_set_is_refused_by_file_and_field(springs, old, new, said):
    with pytest.raises(blastbench.InputError, match=f"springs.toml.*{said}"):
        blastbench.validate(springs(old, new), "sdof")


@given(st.text("ab12 +-*/().,'<>=[]_", max_size=24))
def test_any_formula_gives_a_value_or_says_what_is_wrong(formula):
    try:
        assert isinstance(filled(f"{{{formula}}}", {"a": 2.0, "b": "x"}, {}), float | str | bool)
    except ValueError as error:
        assert ";" in str(error)


def test_a_database_is_known_by_its_columns(tmp_path):
    header = "fc_MPa,b_mm,h_mm,rho_l_pct,rho_v_pct,fy_MPa,fyv_MPa,s_mm,a_over_d,d_mm,V_test_kN"
    (path := tmp_path / "mine.csv").write_text(
        f"{header}\n25,200,450,2,0.25,500,400,200,3,400,200\n"
    )
    assert blastbench.validate(path).predicted.item() == pytest.approx(
        (0.1578 * 5 + 17.24 * 0.02 + 0.85) * 80e3, rel=1e-3
    )
    path.write_text("name,peak\na,1\n")
    with pytest.raises(blastbench.InputError, match="no layout"):
        blastbench.validate(path)


def test_the_report_names_missed_failures_and_keeps_text_as_text(cli, springs, tmp_path):
    done = cli("validate", springs(), "--methods", "sdof", "--out", "found")
    page = (tmp_path / "found" / "report.html").read_text()
    assert done.returncode == 0 and "d: collapse, missed by sdof" in done.stdout
    assert (
        "d: collapse, missed by sdof" in page
        and "half as stiff" in page
        and "Springs &lt;b&gt;" in page
    )


@pytest.mark.parametrize("name", shipped_sets())
def test_each_shipped_test_makes_a_case_and_has_stored_rows(name):
    tests = read_set(shipped_sets()[name]).tests()
    assert not [test.case for test in tests if isinstance(test.case, str)]
    stored = stored_rows().query("set == @name and method == 'fe'")
    assert list(stored.measured) == pytest.approx(
        [each.value for test in tests for each in test.readings], rel=1e-5, nan_ok=True
    )


def test_a_run_says_which_tests_stand_behind_it(source):
    quoted = pd.read_csv(data_path("measured", "evidence.csv"), keep_default_na=False)
    pd.testing.assert_frame_equal(
        quoted, evidence_table(stored_rows()).reset_index(drop=True), rtol=5e-3
    )
    found = {
        name: validation_evidence(source(name).parse()) for name in ("rc_beam", "steel_column")
    }
    for name, evidence in found.items():
        assert blastbench.run(source(name), "sdof").attrs["backing"] == str(evidence)
    beam, column = found.values()
    counts = {name: tests for name, _, tests in beam["sets"]}
    assert counts["erdc-slabs"] == 8 and "wu-slabs" not in counts and beam["settings"]
    assert (beam.code, column.code) == ("validated", "theory-only")


@pytest.mark.parametrize("kind", ["member", "slab", "steel-column"])
def test_new_members_start_on_the_settings_that_were_validated(kind):
    text = blastbench.new(kind)
    assert '\nstrain_rate = "variable"' in text and "\nshear_deformation = true" in text
    assert ("\ntensile_strength" in text) == ("[concrete]" in text)


def test_a_claim_on_a_set_drifts_with_it(springs, tmp_path):
    (claims := tmp_path / "claims.toml").write_text(
        'format = 1\n[[claim]]\nname = "near"\ntests = "springs.toml"\nmetric = "mean-abs-error"\n'
        'at_most = 0.5\nverdict = "holds"\nvalue = 0.408\n'
    )
    springs()
    assert not blastbench.check(claims).drifted.any()
    springs('"1 kN/mm"', '"1.1 kN/mm"')
    assert blastbench.check(claims).drifted.all()


def test_stored_rows_that_no_longer_follow_from_the_code_are_seen(monkeypatch):
    assert freshness.measured_change(["poulin-panels"], 0) == (1, pytest.approx(0, abs=1e-3))
    moved = stored_rows().assign(predicted=1.05 * stored_rows().predicted)
    monkeypatch.setattr(freshness, "stored_rows", lambda: moved)
    assert freshness.measured_change(["poulin-panels"], 0)[1] > freshness.TOLERANCE
