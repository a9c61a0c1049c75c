"""``explain``: each step against something known of it, and the command around them."""

import math
from functools import cache

import numpy as np
import pandas as pd
import pytest

import comparisons
from comparisons.commands.explain_report import step_summary, waterfall
from comparisons.kinds import analyses_for
from comparisons.methods.steps import FE_CURVE, step_factors
from comparisons.report.panels import Axis
from comparisons.studies import STUDIES
from workbench.errors import InputError, NotApplicableError
from workbench.results import Result, collapsed, measures, value_of

STEPS = ["stiffness", "strength", "hardening", "strain rate", "crushed section"]
STEPS += ["load-mass factor", "axial load", "membrane action"]
STEEL = {
    "format": 1,
    "name": "beam",
    "kind": "member",
    "member": {"span": "4 m", "supports": "simple"},
    "section": "IPE 300",
    "steel": {"yield_strength": "355 MPa"},
    "load": {"shape": "triangular", "peak": "4000 kN", "duration": "0.2 ms"},
    "analysis": {"strain_rate": "none"},
}


def quick_steps(case, method="sdof-ufc"):
    """The peak after each step that needs no FE."""
    analyses = analyses_for(case)
    steps = [each for each in analyses.kind.steps(analyses, method) if each.name != FE_CURVE]
    results = [analyses.result(method), *(step.result() for step in steps)]
    factors = pd.Series(step_factors(results), [method, *(step.name for step in steps)])
    return factors, value_of(results[-1]), analyses


@cache
def steel_rows():
    return comparisons.explain(STEEL)


def test_the_ends_are_the_two_methods_own_peaks():
    rows, run = steel_rows(), comparisons.run(STEEL, "sdof-ufc,sdof,sdof-fe-resistance,fe")
    values = run.set_index(["quantity", "method"]).value
    peaks, steps = values["peak_displacement"], rows.set_index("step")
    assert list(rows.columns[:3]) == ["step", "value", "factor"]
    assert list(rows.step) == ["sdof-ufc", *STEPS, "resistance curve", "single mode"]
    assert (rows.value.iloc[0], rows.value.iloc[-1]) == (peaks["sdof-ufc"], peaks["fe"])
    assert steps.value["membrane action"] == peaks["sdof"]
    assert rows.factor.prod() == pytest.approx(peaks["fe"] / peaks["sdof-ufc"])
    for step, error in (("resistance curve", "resistance"), ("single mode", "single_mode")):
        assert 1 / steps.factor[step] - 1 == pytest.approx(values[f"{error}_error"].item())


def test_an_assumption_that_holds_is_worth_nothing():
    """The manual has an elastic steel beam exactly, but for a mass factor of 0.78 for Rayleigh's 0.787."""
    factors = steel_rows().set_index("step").factor
    assert factors[STEPS].drop("load-mass factor").tolist() == pytest.approx([1] * 7, abs=0.002)
    assert factors["load-mass factor"] == pytest.approx(math.sqrt(0.78 / 0.787), abs=0.002)


def test_the_stiffness_of_a_cracked_beam_is_the_root_of_the_two_inertias(source):
    """Under an impulse an elastic peak goes as EI^-1/2. The manual takes the mean of gross and cracked."""
    changes = {
        "section": {
            "width": "300 mm",
            "depth": "500 mm",
            "bars": [{"depth": "450 mm", "area": "900 mm^2"}],
        },
        "member": {"span": "5 m", "supports": "simple"},
        "concrete": {"strength": "30 MPa", "modulus": "25 GPa"},
        "steel": {"yield_strength": "500 MPa"},
        "load": {"shape": "triangular", "peak": "500 kN", "duration": "0.2 ms"},
        "analysis": {"strain_rate": "none"},
    }
    index = 8 * 900 / (300 * 450)
    k = math.sqrt(index**2 + 2 * index) - index
    cracked, gross = 300 * (450 * k) ** 3 / 3 + 8 * 900 * (450 * (1 - k)) ** 2, 300 * 500**3 / 12
    factors, *_ = quick_steps(source("rc_beam", changes).parse())
    assert factors["stiffness"] == pytest.approx(math.sqrt((gross / cracked + 1) / 2), rel=0.01)
    assert factors["strength"] == pytest.approx(1, abs=0.01)


def test_an_axial_load_amplifies_an_elastic_peak_as_euler_says(source):
    plain = source("steel_column", STEEL)
    case = plain.with_values({"member.span": "16 m", "member.axial_load": "200 kN"}).parse()
    factors, *_ = quick_steps(case)
    assert factors["axial load"] == pytest.approx((1 - 200e3 / case.euler_load) ** -0.5, rel=0.01)


@pytest.mark.parametrize("study", ["rc-members", "steel-members"])
def test_a_step_changes_only_the_members_that_have_its_cause(study):
    plan, seen = STUDIES[study].plan(), set()
    for case in map(plan.case, range(1, 13)):
        factors, last, analyses = quick_steps(case)
        causes = {
            "hardening": case.steel.ultimate_strength,
            "strain rate": case.has_variable_rate,
            "crushed section": case.material.cracks,
            "axial load": case.axial_load,
            "membrane action": case.member.restraint_stiffness,
        }
        changed = {name for name in causes if abs(factors[name] - 1) > 0.002}
        assert all(causes[name] for name in changed), case.name
        assert last == pytest.approx(value_of(analyses.result("sdof")), nan_ok=True)
        seen |= changed
    assert seen >= {"hardening", "strain rate", "axial load"}


def test_a_restrained_beam_owes_its_arching_to_the_membrane_step(source):
    factors, _, analyses = quick_steps(
        source("rc_beam", {"member.axial_restraint": "rigid"}).parse()
    )
    free = analyses_for(source("rc_beam").parse()).result("sdof")
    assert factors["membrane action"] == pytest.approx(
        value_of(analyses.result("sdof")) / value_of(free)
    )
    assert factors["membrane action"] < 0.6


def test_a_thin_plate_owes_its_stiffening_to_the_membrane_step(source):
    """An elastic square plate whose edges are held has p ~ w (1 + 1.44 (w/h)^2), by von Karman's theory."""
    changes = {
        "plate": {
            "length": "1 m",
            "height": "1 m",
            "thickness": "4 mm",
            "edges": dict.fromkeys(("left", "right", "bottom", "top"), "simple"),
            "in_plane": "held",
        },
        "concrete": None,
        "steel": {"yield_strength": "355 MPa"},
        "load": {"shape": "triangular", "peak": "60 kPa", "duration": "0.7 ms"},
        "analysis": {"strain_rate": "none"},
    }
    factors, _, analyses = quick_steps(source("plate", changes).parse())
    linear = analyses.result("sdof-ufc")["peak_displacement"] / 0.004
    # The same energy: w^2 + 0.72 w^4 is the square of the linear peak.
    stiffened = math.sqrt((math.sqrt(1 + 4 * 0.72 * linear**2) - 1) / (2 * 0.72))
    assert linear > 1 and factors["stiffness"] == pytest.approx(1, abs=0.02)
    assert factors["membrane action"] == pytest.approx(stiffened / linear, rel=0.04)


def test_another_method_starts_from_the_oscillator_that_it_reports(source):
    """The beam paper has no load-mass factor. Under an impulse, an elastic peak goes as one over its root."""
    case = source("steel_column", STEEL)
    factors, *_ = quick_steps(case.parse(), "sdof-beam-paper")
    assert factors["solution"] == pytest.approx(1, abs=0.002)
    assert factors["load-mass factor"] == pytest.approx(0.787**-0.5, abs=0.002)
    assert list(quick_steps(case.parse(), "sdof-impulsive")[0].index) == [
        "sdof-impulsive",
        "section analysis",
    ]
    assert list(quick_steps(case.parse(), "sdof")[0].index) == ["sdof"]


def test_a_step_with_no_peak_hands_its_factor_on():
    two, six = (Result("ok", measures(peak_displacement=each)) for each in (2.0, 6.0))
    assert step_factors([two, collapsed(None), six]) == pytest.approx([1, math.nan, 3], nan_ok=True)
    panel = waterfall(["mine", "strength", "single mode"], [2.0, math.nan, 6.0], Axis("Peak"))
    assert panel.y.names == ("mine", "strength: no peak", "single mode  × 3.00", "fe")
    assert [line.x[:2] for line in panel.lines if line.style == "solid"] == [[0, 2], [2, 6], [0, 6]]


def test_the_summary_finds_a_planted_cause_and_none_in_noise():
    random = np.random.default_rng(0)
    parameters = pd.DataFrame(random.random((200, 6)), map(str, range(200)), list("abcdef"))
    planted, noise = np.where(parameters.c > 0.7, 1.5, 1.0), np.exp(random.normal(0, 0.05, 200))
    rows = pd.DataFrame(
        (case, step, 1.0, factor)
        for case, *factors in zip(parameters.index, planted, noise, strict=True)
        for step, factor in zip(("mine", "planted", "noise"), (1.0, *factors), strict=True)
    ).set_axis(["case", "step", "value", "factor"], axis=1)
    summary = step_summary(rows, parameters).set_index("step")
    assert list(summary.parameter) == ["c", ""]
    assert summary.split["planted"] == pytest.approx(0.7, abs=0.05)
    assert summary.share_over_10_percent["planted"] == (parameters.c > 0.7).mean()
    assert summary.mean_factor["planted"] == pytest.approx(1.5 ** (parameters.c > 0.7).mean())


def test_a_finished_sweep_is_explained_from_its_stored_peaks(tmp_path, monkeypatch):
    case = STEEL | {"sweep": {"vary": {"member.damping_ratio": [0, 0.05]}}}
    swept = comparisons.sweep(case, methods="fe", out=tmp_path / "sweep", jobs=1)
    live = comparisons.explain(case)
    monkeypatch.setattr("comparisons.methods.method.child_process", None)
    stored = comparisons.explain(tmp_path / "sweep", out=tmp_path / "why")
    for rows in (live, stored):
        ends = rows.groupby("case").value.last()
        assert ends.tolist() == pytest.approx(
            swept.query("quantity == 'peak_displacement'").value.tolist()
        )
    summary = pd.read_csv(tmp_path / "why" / "summary.csv").set_index("step")
    # The first crest of a damped swing is lower by about exp(-pi zeta / 2).
    assert summary.parameter["damping"] == "damping_ratio"
    assert summary.factor_beyond_split["damping"] == pytest.approx(
        math.exp(-0.025 * math.pi), rel=0.005
    )
    assert "depend on the order" in (tmp_path / "why" / "report.html").read_text()
    assert (tmp_path / "why" / "figures" / "waterfall.svg").exists()


@pytest.mark.parametrize(
    ("lacking", "steps"),
    [
        ("sdof.stepwise.SectionSteps.hardening", [each for each in STEPS if each != "hardening"]),
        ("comparisons.kinds.component_steps.member_procedure", ["section analysis"]),
    ],
)
def test_a_step_that_a_material_does_not_have_is_left_out(monkeypatch, lacking, steps):
    def decline(*_):
        raise NotApplicableError("it has no steel")

    whole = steel_rows()
    monkeypatch.setattr(lacking, decline)
    rows = comparisons.explain(STEEL)
    assert list(rows.step) == ["sdof-ufc", *steps, "resistance curve", "single mode"]
    assert rows.factor.prod() == pytest.approx(whole.factor.prod())


def test_a_method_that_declines_is_one_failed_row(source):
    rows = comparisons.explain(source("rc_beam", {"member.support_stiffness": "1e9 N/m"}).data)
    assert (list(rows.status), rows.findings[0]) == (["failed"], "declined rigid-supports")


@pytest.mark.parametrize(
    ("name", "method", "words"),
    [
        ("frame", "sdof", "give a member or a plate"),
        ("rc_beam", "fe", "one simplified method"),
        ("rc_beam", "sdof-ufx", "sdof-ufc"),
    ],
)
def test_what_cannot_be_explained_is_refused(case_path, name, method, words):
    with pytest.raises(InputError, match=words):
        comparisons.explain(case_path(name), method=method)
