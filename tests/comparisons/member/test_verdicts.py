import math

import pandas as pd
import pytest

import comparisons
from comparisons.runner.rows import has_finding
from tests.findings import finding, outcome, row_codes, warnings

BOTH = ("sdof", "fe")
S355 = {"yield_strength": "355 MPa", "ultimate_strength": "510 MPa", "ultimate_strain": 0.15}


def by_method(table):
    """Each method's codes."""
    return dict(zip(table.method, row_codes(table), strict=True))


def test_each_limit_is_judged_for_itself(member, results):
    case = member("8 m", "simple", "IPE 100", ("2.6 kPa", "30 ms"), loaded_width="1 m")
    for result in results(case, "sdof", "sdof-ufc", "fe"):
        assert result["ductility"] < 1 and math.degrees(result["support_rotation"]) > 2
        assert result["response_limit"] == 2
        assert finding(result, "elastic-past-limit")["limit"] == "category 1"
        assert finding(result, "within-limit")["limit"] == "category 2"


def test_loads_at_the_third_points_hinge_a_third_of_the_span_in(member, results):
    case = member("3 m", "simple", "IPE 200", ("250 kN", "20 ms"), loading="third-points")
    for result in results(case, "sdof", "sdof-ufc", "sdof-fe-resistance", "fe"):
        assert math.tan(result["support_rotation"]) == pytest.approx(result["peak_displacement"])


def test_a_beam_that_is_torn_off_has_collapsed_by_every_method(member):
    held = {"loaded_width": "2 m", "axial_restraint": "rigid"}
    case = member("4 m", "fixed", "IPE 160", ("800 kPa", "5 ms"), steel=S355, **held)
    table = comparisons.run(case, "sdof,sdof-ufc,sdof-impulsive,sdof-beam-paper,fe")
    assert (table.status == "collapsed").all() and table.value.isna().all()


def test_ruptured_bars_meet_no_limit(member, rectangle, results):
    brittle = {
        "yield_strength": "500 MPa",
        "ultimate_strength": "530 MPa",
        "ultimate_strain": 0.025,
    }
    section = rectangle(1000, 200, (500, 35), (500, 165))
    case = member("3 m", "simple", section, ("440 kPa", "8 ms"), concrete="40 MPa", steel=brittle)
    for result in results(case, *BOTH):
        assert math.degrees(result["support_rotation"]) < 5 and result["response_limit"] == 4
        assert result.has("rupture") and not result.has("within-limit")


def test_a_crushed_beam_that_has_lost_its_resistance_meets_no_limit(member, rectangle, results):
    section = rectangle(300, 400, (100, 40), (5000, 350))
    case = member("4 m", "simple", section, ("5.5 MPa", "3 ms"), concrete="25 MPa", steel="500 MPa")
    for result in results(case, *BOTH):
        assert result.status == "ok"
        assert result.has("half-resistance-lost") and not result.has("within-limit")


@pytest.fixture
def tied(member, rectangle):
    ties = {"diameter": "16 mm", "spacing": "60 mm", "cover": "30 mm"}
    section = rectangle(250, 500, (3000, 60), (3000, 440), ties=ties)
    materials = {"concrete": "28 MPa", "steel": "500 MPa"}
    return lambda peak: member(
        "3 m", "fixed", section, (peak, "15 ms"), loaded_width="3 m", **materials
    )


def test_ties_cannot_pass_the_cap_on_diagonal_tension(tied):
    """By hand, Ru / 2 = 8 x 570 kN.m / 3 m, which is 9.8 MPa at d; the cap is 4.4 MPa."""
    warning = outcome(tied("400 kPa"), "sdof").warnings[0]
    assert warning.code == "diagonal-tension" and 2.2 <= warning["utilisation"] < 2.3
    assert warning["stress"] > warning["cap"] == pytest.approx(4.4e6, abs=0.05e6)
    assert not comparisons.run(tied("40 kPa"), "sdof").attrs["warnings"]


@pytest.mark.parametrize("peak", ["400 kPa", "4000 kPa"])
def test_warnings_are_the_same_whatever_runs_and_whether_it_survives(tied, peak):
    tables = [comparisons.run(tied(peak), methods) for methods in ("sdof", "sdof-ufc", "fe")]
    assert tables[0].attrs["warnings"] == tables[1].attrs["warnings"] == tables[2].attrs["warnings"]
    assert all(has_finding(table.findings, "diagonal-tension").all() for table in tables)
    assert (tables[0].status[0] == "collapsed") == (peak == "4000 kPa")


def test_warnings_reach_a_sweeps_file(tied, tmp_path):
    case = tied("400 kPa").with_values({"sweep": {"vary": {"load.peak": ["40 kPa", "400 kPa"]}}})
    comparisons.sweep(case, methods="sdof-ufc", out=tmp_path, jobs=1)
    rows = pd.read_csv(tmp_path / "results.csv").drop_duplicates("case")
    assert has_finding(rows.findings, "diagonal-tension").tolist() == [False, True]


def test_the_first_instant_of_a_shock_is_direct_shear(source):
    shock = {"shape": "history", "units": ["ms", "psi"], "points": [[0, 400], [0.25, 0]]}
    assert list(warnings(source("rc_beam", {"load": shock}))) == ["direct-shear"]


def test_a_setting_that_a_method_ignores_is_named(analyse):
    changes = {
        "member.axial_load": "100 kip",
        "member.damping_ratio": 0.02,
        "member.supports": "simple",
    }
    own, ufc, paper = analyse("rc_beam", changes, "sdof", "sdof-ufc", "sdof-column-paper")
    assert not own.has("ignores")
    assert finding(ufc, "ignores")["settings"] == ("axial load", "damping")
    damping, factors = finding(paper, "ignores")["settings"][:2]
    assert damping == "damping" and factors.startswith("the ufc-far factors")


def test_a_method_outside_its_range_runs_only_if_named(source):
    assert "sdof-impulsive" not in by_method(comparisons.run(source("rc_beam")))
    named = comparisons.run(source("rc_beam"), "sdof-impulsive")
    assert named.status[0] == "ok" and "outside-range" in row_codes(named)[0]
    blow = source("rc_beam", {"load.peak": "200 psi", "load.duration": "2 ms"})
    assert "outside-range" not in by_method(comparisons.run(blow))["sdof-impulsive"]
    column = source("steel_column", {"member.axial_load": "1200 kN"})
    assert "sdof-ufc" not in by_method(comparisons.run(column))


def test_no_correction_is_made_near_collapse(member, results):
    def case(peak):
        held = {"loaded_width": "1 m", "axial_load": "600 kN"}
        return member("5 m", "simple", "IPB 200", (f"{peak} kPa", "5 ms"), steel="275 MPa", **held)

    last = max(peak for peak in range(200, 400, 5) if results(case(peak), "sdof")[0].status == "ok")
    near, far = (results(case(peak), "sdof-calibrated")[0] for peak in (0.95 * last, 0.7 * last))
    assert finding(near, "declined")["reason"].code == "too-near-collapse"
    assert not near.values and far.status == "ok"


@pytest.mark.parametrize(
    ("sizes", "axial", "slender"),
    [
        ((300, 200, 12, 6), 0, None),  # 8.3 and 50, where A36 allows 8.5 and 68.7.
        ((300, 210, 12, 6), 0, ("flange bf/2tf", 8.8, 8.5)),
        ((300, 200, 12, 4), 0, ("web d/tw", 75.0, 68.7)),
        ((300, 200, 12, 6), 500, ("web d/tw", 50.0, 42.8)),  # 0.31 of its yield load.
    ],
)
def test_a_section_that_is_not_compact_is_warned_of(member, sizes, axial, slender):
    keys = ("depth", "flange_width", "flange_thickness", "web_thickness")
    section = {key: f"{size} mm" for key, size in zip(keys, sizes, strict=True)}
    case = member(
        "5 m", "simple", section, ("50 kPa", "10 ms"), steel="36 ksi", axial_load=f"{axial} kN"
    )
    found = warnings(case)
    parts = found["not-compact"]["parts"] if "not-compact" in found else ()
    rounded = [(part, round(ratio, 1), round(limit, 1)) for part, ratio, limit in parts]
    assert rounded == ([slender] if slender else []) and "assumed-compact" not in found


def test_a_column_that_buckles_once_cracked_has_collapsed(member, rectangle, results):
    section = rectangle(300, 200, (100, 40), (100, 160))
    load = ("10 kPa", "10 ms")
    source = member("9 m", "simple", section, load, concrete="20 MPa", axial_load="500 kN")
    assert [each.status for each in results(source, "sdof", "fe")] == ["collapsed"] * 2
