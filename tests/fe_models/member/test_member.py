import math

import numpy as np
import pytest

from comparisons.papers.column.study_column import study_column
from comparisons.runner.cases import run_methods
from fe_models.engine.moment_curvature import moment_curvature as fe_moment_curvature
from fe_models.member.analysis import analyse_member
from sdof.member.moment_curvature import moment_curvature
from workbench.materials.section_moduli import plastic_modulus
from workbench.results import RateFactors

PEAK = "peak_displacement"
UNLOADED = {"member.axial_load": None}


def light(duration, peak="1 kPa"):
    return {"load": {"shape": "triangular", "peak": peak, "duration": f"{duration} s"}}


@pytest.mark.parametrize("ratio", [10, 0.01])
def test_an_elastic_pinned_beam_follows_the_modal_series(source, analyse, ratio):
    case = source("steel_column").parse()
    orders = np.arange(1, 200, 2)
    omegas = (orders * np.pi / 3.5) ** 2 * math.sqrt(case.gross_rigidity / case.line_mass)
    period = 2 * np.pi / omegas[0]
    times, duration = np.linspace(0, 0.7 * period, 8000)[:, None], ratio * period
    ramps = [
        (t - np.sin(omegas * t) / omegas) / duration * (t > 0) for t in (times, times - duration)
    ]
    static = 4 * 1500 * np.sin(orders * np.pi / 2) / (orders * np.pi * case.line_mass * omegas**2)
    series = ((1 - np.cos(omegas * times) - ramps[0] + ramps[1]) @ static).max()
    (result,) = analyse("steel_column", UNLOADED | light(duration), "fe")
    assert (result[PEAK], result["natural_period"]) == pytest.approx((series, period), rel=0.01)


@pytest.mark.parametrize(
    ("name", "axial"), [("rc_beam", 0), ("rc_beam", 3e6), ("slab", 0), ("steel_column", 9e5)]
)
def test_the_two_moment_curvature_codes_agree(source, fe, name, axial):
    layout = source(name).parse().material.layout(RateFactors(), 0.5)
    own = moment_curvature(layout, axial)
    other = fe(fe_moment_curvature, layout, float(axial), own.curvature[-1], 0.01)
    assert np.interp(own.curvature[1:], *other[:2]) == pytest.approx(own.moment[1:], rel=0.005)
    assert other.yield_curvature == pytest.approx(own.yield_curvature, rel=0.005)


@pytest.mark.parametrize("supports", ["simple", "fixed", "cantilever"])
@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_an_elastic_column_amplifies_and_slows(source, analyse, method, supports):
    slender = (
        light(100, "0.1 kPa") | {"member.span": "14 m", "member.supports": supports} | UNLOADED
    )
    critical = source("steel_column", slender).parse().euler_load
    (free,) = analyse("steel_column", slender, method)
    (loaded,) = analyse(
        "steel_column", slender | {"member.axial_load": f"{0.4 * critical} N"}, method
    )
    # One assumed shape buckles at Rayleigh's load: 42 EI/L^2 if fixed, 2.8 EI/L^2 for a cantilever.
    rayleigh = {"fixed": 42 / (4 * math.pi**2), "cantilever": 2.8 / (math.pi**2 / 4)}
    softened = 1 - 0.4 / (rayleigh.get(supports, 1) if method == "sdof" else 1)
    # For FE the closed forms are exact only where the mode and the buckled shape are one.
    share = 0.005 if supports == "simple" or method == "sdof" else 0.03
    assert loaded[PEAK] / free[PEAK] == pytest.approx(1 / softened, rel=share)
    assert loaded["natural_period"] / free["natural_period"] == pytest.approx(
        softened**-0.5, rel=share
    )


@pytest.mark.parametrize("supports", ["simple", "fixed"])
def test_halving_the_elements_barely_moves_a_crushing_column(fe, supports):
    case = (
        study_column(0.3, 0.65)
        .with_values({"analysis.strain_rate": "ufc-close", "member.supports": supports})
        .parse()
    )
    coarse, fine = (fe(analyse_member, case, fineness) for fineness in (1.0, 2.0))
    assert coarse.has("crushing") and coarse["energy_error"] < 0.05
    assert coarse[PEAK] == pytest.approx(fine[PEAK], rel=0.03)


def test_a_fixed_beam_reaches_its_plastic_load(source, analyse):
    changes = UNLOADED | {
        "member.supports": "fixed",
        "steel.ultimate_strength": None,
        "steel.ultimate_strain": None,
    }
    (result,) = analyse("steel_column", changes, "fe")
    plastic = 16 * 355e6 * plastic_modulus(source("steel_column").parse().section) / 3.5
    assert result.curves["resistance"].y.max() == pytest.approx(plastic, rel=0.02)


@pytest.mark.parametrize(
    "changes",
    [
        {"analysis.strain_rate": "variable"},
        {"member.axial_restraint": "200 kN/mm"},
        {"member.supports": "propped", "member.damping_ratio": 0.05},
        {"member.loading": "third-points"} | light(0.01, "1500 kN"),
        {"member.loading": "mid-point", "member.supports": "fixed"} | light(0.01, "1500 kN"),
    ],
)
def test_the_pipelines_agree_on_a_yielding_column(analyse, changes):
    own, other = analyse("steel_column", changes, "sdof", "fe")
    assert other["ductility"] > 3 and own[PEAK] == pytest.approx(other[PEAK], rel=0.12)
    assert own.rate_factors == pytest.approx(other.rate_factors, rel=0.02)


def test_a_restrained_beam_ends_as_a_cable(source):
    changes = UNLOADED | {
        "member.axial_restraint": "rigid",
        "member.span": "8 m",
        "load.charge": "300 kg",
    }
    run = run_methods(
        source(
            "steel_column",
            changes | {"steel.ultimate_strength": None, "steel.ultimate_strain": None},
        ).parse()
    )
    cable = 8 * run.case.tension_capacity * 0.7 / 8
    for method in ("sdof", "fe"):
        assert np.interp(0.7, *run.result(method).curves["resistance"]) == pytest.approx(
            cable, rel=0.06
        )


def test_instability_is_a_collapse_with_no_peak(analyse):
    for result in analyse(
        "steel_column", {"member.axial_load": "2500 kN"}, "sdof", "fe", "sdof-fe-resistance"
    ):
        assert result.status == "collapsed" and not result.values
