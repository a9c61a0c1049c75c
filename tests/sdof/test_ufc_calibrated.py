"""``sdof-ufc-calibrated``: its formulas, its worked example, its range and its stored samples."""

import math
import re
import tomllib
from functools import cache

import numpy as np
import pytest

from comparisons.commands.validation_evidence import real_peaks
from comparisons.kinds import analyses_for
from comparisons.methods.method import Options
from comparisons.studies import STUDIES, stored_study
from docs.generate import hand_method
from docs.generate.markdown import ROOT, out_of_date
from sdof.hand_sections import both_faces_moment
from sdof.member.ufc_calibrated import analyse_calibrated, member_procedure
from sdof.plate.ufc import idealise_plate
from sdof.plate.ufc_calibrated import plate_properties
from sdof.ufc_calibrated import Fitted, declared_constants
from workbench.assessment.design_check import standing
from workbench.resources import data_rows
from workbench.source import CaseSource

METHOD = "sdof-ufc-calibrated"
PAGE = (ROOT / "docs" / "hand-method.md").read_text(encoding="utf-8")
WALL = CaseSource.of(tomllib.loads(re.search(r"```toml wall.toml\n(.*?)```", PAGE, re.DOTALL)[1]))
LIGHT = {"shape": "triangular", "peak": "1 kN", "duration": "5 ms"}
# With these the method is the manual's elastic-plastic oscillator.
NEUTRAL = dict.fromkeys(("strength", "first_yield", "plastic_mass", "strain_rate"), 1.0)
NEUTRAL |= dict.fromkeys(("hardening", "spread_hardening", "damping"), 0.0)


def shipped(case):
    family = declared_constants(f"{case.material.family}-member")
    return {name: value for name, (*_, value) in family.items()}


@cache
def sample(name):
    plan = STUDIES[name].plan()
    return [plan.case(index) for index in range(len(plan.rows))]


def printed(symbol):
    """The numbers in the last columns of a row of the worked example."""
    example = PAGE.partition("## A worked example")[2].partition("\n## ")[0]
    (row,) = re.findall(rf"^\| {re.escape(symbol)} \|.*?\|(.*)\|$", example, re.MULTILINE)
    return [float(cell.split()[0]) for cell in row.split("|")]


def test_the_worked_example_is_what_the_program_does():
    case = WALL.parse()
    procedure = member_procedure(case, Fitted(**shipped(case)))
    own = procedure.properties
    once = {
        "M": own.mass,
        "Rn": own.nominal / 1e3,
        "Rp": own.plastic / 1e3,
        "Rcr": own.cracking * case.concrete.tensile_strength / 1e3,
        "Icr": 1e6 * case.section.inertia / own.gross_ratio,
        "KE": own.stiffnesses[1] / 1e6,
        "X0": 1e3 * own.yield_displacement,
    }
    for symbol, value in once.items():
        assert printed(symbol) == pytest.approx([value], rel=0.005), symbol
    for column, trial in enumerate(printed("X")):
        oscillator = procedure.oscillator(trial / 1e3)
        each_trial = {
            "fds": 585 * procedure.stress_ratio(trial / once["X0"]),
            "R": oscillator.resistance / 1e3,
            "Ie / Icr": procedure.inertia_ratio(trial / 1e3),
            "K": oscillator.stiffness / 1e6,
            "KLM": oscillator.mass / own.mass,
            "Tn": 1e3 * oscillator.period,
            "Xm": 1e3 * procedure.chart(oscillator),
        }
        for symbol, value in each_trial.items():
            assert printed(symbol)[column] == pytest.approx(value, rel=0.01), symbol
    result = analyses_for(case).result(METHOD)
    assert printed("Xm")[-1] == pytest.approx(1e3 * result["peak_displacement"], rel=0.02)
    assert f"The program gives {1e3 * result['peak_displacement']:.1f} mm" in " ".join(PAGE.split())
    assert not result.has("outside-range")


@pytest.mark.parametrize("supports", ["simple", "fixed", "propped", "cantilever"])
def test_with_neutral_constants_an_elastic_steel_beam_is_the_manuals(source, supports):
    changes = {"member": {"span": "4 m", "supports": supports}, "load": LIGHT}
    case = source("steel_column", changes).parse()
    manual = analyses_for(case).result("sdof-ufc")["peak_displacement"]
    assert analyse_calibrated(case, **NEUTRAL)["peak_displacement"] == pytest.approx(
        manual, rel=0.004
    )


@pytest.mark.parametrize("axial_load", [-1e5, 0.0, 2e5, 9e5, 2e6])
def test_the_plastic_moment_is_the_least_over_every_neutral_axis(axial_load):
    """The upper-bound theorem: each axis gives a mechanism, whose dissipation is summed fibre by fibre."""
    section, axes = WALL.parse().section, np.append(np.linspace(0, 0.2, 2001), 0.035)
    bars = sum(500e6 * layer.total_area * abs(layer.depth - axes) for layer in section.bars)
    bounds = bars + 0.85 * 30e6 * axes**2 / 2 + axial_load * (0.1 - axes)
    assert both_faces_moment(section, False, 500e6, 30e6, axial_load) == pytest.approx(
        bounds.min(), rel=1e-4
    )


def test_a_plates_properties_are_the_manuals(source):
    case = source("plate", {"concrete": None, "plate.bars": None, "plate.ties": None}).parse()
    own, manual = plate_properties(case, 1.0), idealise_plate(case)
    # The manual gives a plate the mean of S and Z, which is five sixths of Z.
    assert [own.nominal, own.plastic, 1.5 * own.first_yield] == pytest.approx(
        [1.2 * manual.resistance] * 3
    )
    assert own.stiffnesses[0] == pytest.approx(manual.elastic_stiffness)


@pytest.mark.parametrize("name", ["hand-rc", "hand-steel"])
def test_every_stored_peak_still_follows_from_the_constants(name):
    """``check`` runs only a few of these cases again."""
    results = [analyse_calibrated(case, **shipped(case)) for case in sample(name)]
    stored = stored_study(name).column(METHOD, "peak_displacement")
    assert [each["peak_displacement"] for each in results] == pytest.approx(list(stored), rel=1e-4)
    assert not any(each.has("outside-range") for each in results)


def test_the_manuals_tables_follow_the_data():
    assert not out_of_date(hand_method.blocks()), "run make docs"


def test_more_of_a_short_or_long_load_never_gives_less_deflection():
    for changes in ({}, {"member.supports": "fixed", "member.axial_load": "200 kN"}):
        for duration, peaks in (("2 ms", (20, 900)), ("200 ms", (5, 90))):
            found = []
            for peak in np.geomspace(*peaks, 15):
                load = {"load.peak": f"{peak} kPa", "load.duration": duration}
                case = WALL.with_values(changes | load).parse()
                result = analyse_calibrated(case, **shipped(case))
                found.append(result["peak_displacement"] if result.status == "ok" else math.inf)
            assert found == sorted(found) and found[-1] > 30 * found[0]


GENTLE = {"load.peak": "15 kPa", "design": {"rotation": "2 deg"}}


def test_within_its_range_it_passes_and_fails():
    for peak, outcome in (("15 kPa", "PASS"), ("180 kPa", "FAIL")):
        case = WALL.with_values(GENTLE | {"load.peak": peak}).parse()
        assert standing(analyses_for(case).result(METHOD).checks) == outcome


@pytest.mark.parametrize(
    "changes",
    [
        {"member.axial_restraint": "rigid"},
        {"member.axial_load": "1200 kN"},
        {"member.damping_ratio": 0.2},
        {"member.dead_load": "30 kN/m", "load.peak": "1 kPa"},
        {"member.support_stiffness": "1e8 N/m"},
        {"member.loading": "mid-point", "load.peak": "20 kN", "load.duration": "1 ms"},
        {"member.span": "1 m", "analysis.shear_deformation": True},
        {"steel.yield_strength": "275 MPa"},
        {"concrete.strength": "15 MPa"},
        {"section.bars": [{"depth": "100 mm", "area": "1100 mm^2"}]},
        {"section.bars.1.area": "150 mm^2", "section.bars.2.area": "150 mm^2"},
        {"section.bars.1.area": "250 mm^2", "member.supports": "fixed"},
        {"load.peak": "370 kPa", "design": {"rotation": "12 deg"}},
    ],
    ids=lambda changes: next(iter(changes)),
)
def test_outside_its_range_it_never_passes(changes):
    result = analyses_for(WALL.with_values(GENTLE | changes).parse()).result(METHOD)
    assert result.has("outside-range") or result.has("declined")
    assert standing(result.checks) != "PASS"


def test_a_collapse_says_so_if_the_case_is_outside_its_range():
    for changes, is_outside in (({}, False), ({"member.axial_restraint": "rigid"}, True)):
        case = WALL.with_values({"load.peak": "3 MPa"} | changes).parse()
        result = analyse_calibrated(case, **shipped(case))
        assert (result.status, result.has("outside-range")) == ("collapsed", is_outside)


def test_it_has_an_interval_only_in_range_and_with_its_own_constants():
    analyses = analyses_for(WALL.parse())
    peak, _, lower, upper = analyses.result(METHOD).values["peak_displacement"]
    assert (peak / lower, upper / peak) == pytest.approx((1.28, 1.28))
    (real,) = real_peaks(analyses.case, analyses.results, Options())
    assert real.method == METHOD and real.lower < lower and real.upper > upper
    weak = analyses_for(WALL.with_values({"concrete.strength": "15 MPa"}).parse())
    for result in (weak.result(METHOD), analyses.with_constants(METHOD, {"strength": 1.1})):
        assert result.values["peak_displacement"].upper is None


def test_it_declines_a_material_that_it_was_not_fitted_to(monkeypatch):
    case = WALL.parse()
    monkeypatch.setattr(type(case.material), "family", "timber")
    assert analyses_for(case).result(METHOD).has("declined")


def test_every_bound_of_the_range_is_on_a_number_that_is_worked_out(source):
    """A misspelt row of the table would bound nothing."""
    point = {"member.loading": "mid-point", "load": LIGHT}
    hardening = {"steel.ultimate_strength": "600 MPa", "steel.ultimate_strain": 0.1}
    cases = {
        "rc-member": WALL.with_values(point | {"member.supports": "fixed"}),
        "steel-member": source("steel_column", point),
        "rc-plate": source("plate", hardening),
        "steel-plate": source(
            "plate", hardening | {"concrete": None, "plate.bars": None, "plate.ties": None}
        ),
    }
    found = {
        name: analyses_for(each.parse()).with_constants(METHOD, {}).details
        for name, each in cases.items()
    }
    assert all(row["ratio"] in found[row["family"]] for row in data_rows("hand_range.csv"))
