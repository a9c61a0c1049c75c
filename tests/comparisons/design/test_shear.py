"""Shear and reactions, against the manual's examples and closed forms."""

import math

import numpy as np
import pytest

from workbench.assessment.member import MemberAssessment
from workbench.materials.rc_shear import SupportShear
from workbench.resources import data_path
from workbench.source import CaseSource

LB, INCH, PSI = 4.448222, 0.0254, 6894.757


def shear_capacity(case):
    return MemberAssessment(case).shear_capacity()


def diagonal_strength(case):
    support = MemberAssessment(case).support()
    return SupportShear(case.section, case.concrete, case.steel, support).diagonal()


def test_the_shear_design_of_example_4a_6(source, results):
    (ufc,) = results(source("rc_beam"), "sdof-ufc")
    check = diagonal_strength(source("rc_beam").parse())
    assert ufc["support_shear"] / LB == pytest.approx(148_415, rel=0.002)
    assert check.concrete / PSI == pytest.approx(131.4, rel=0.002)
    assert check.cap / PSI == pytest.approx(632.5, rel=0.002)
    assert ufc["shear_stress"] / PSI == pytest.approx(235.2, rel=0.002)
    assert ufc["ties_required"] * 9 / INCH == pytest.approx(0.38, rel=0.01)
    ties = 0.85 * 66_000 * 2 * math.pi * 0.25**2 / (18 * 9)
    assert ufc["shear_utilisation"] == pytest.approx(235.2 / (131.4 + ties), rel=0.002)
    # The example prints 386,694 lb, with 0.18 where the equation that it cites has 0.16.
    assert ufc["direct_shear_utilisation"] == pytest.approx(
        148_415 / 386_694 * 0.18 / 0.16, rel=0.002
    )


def test_the_shear_design_of_example_5a_1(results):
    source = CaseSource.of(data_path("validation", "ufc-5a-1.toml"))
    (ufc,) = results(source, "sdof-ufc")
    assert ufc["support_shear"] / LB == pytest.approx(35_400, rel=0.01)
    # It prints 77.6 kip for a web of 12 in, where section 5-23 takes that between the flanges.
    capacity = 77_600 * (12.2 - 2 * 0.38) / 12
    assert shear_capacity(source.parse()) / LB == pytest.approx(capacity, rel=0.005)
    assert ufc["shear_utilisation"] == pytest.approx(35_400 / capacity, rel=0.01)


SYSTEMS = [
    ("simple", "uniform", 1 / 2),
    ("fixed", "uniform", 1 / 2),
    ("propped", "uniform", 5 / 8),
    ("propped", "mid-point", 11 / 16),
    ("simple", "third-points", 1 / 2),
    ("cantilever", "uniform", 1),
    ("cantilever", "tip", 1),
]


@pytest.mark.parametrize(("supports", "loading", "share"), SYSTEMS)
def test_a_slow_load_gives_the_static_reaction(member, results, supports, loading, share):
    """A ramp over thirty periods is slow. A longer one would only give FE more steps."""
    source = member("3 m", supports, "IPE 300", ("1 kN", "1 ms"), loading=loading)
    rise = 30 * results(source, "sdof")[0]["natural_period"]
    points = [[0, 0], [rise, 20], [1.5 * rise, 0]]
    source = source.with_values(
        {"load": {"shape": "history", "units": ["s", "kN"], "points": points}}
    ).with_values({"analysis.elements": 6})  # An elastic beam needs few.
    for result in results(source, "sdof", "sdof-ufc", "fe"):
        assert result["support_shear"] == pytest.approx(20e3 * share, rel=0.03)
        assert result["dynamic_reaction"] == pytest.approx(20e3 * share, rel=0.03)


def test_the_reaction_of_fe_follows_the_modal_series(member, results):
    source = member("6 m", "simple", "IPE 300", ("40 kN", "20 ms"))
    case, (fe,) = source.parse(), results(source, "fe")
    times, reaction = fe.curves["reaction"]
    modes = np.arange(1, 200, 2)[:, None]
    paces = (modes * math.pi / 6) ** 2 * math.sqrt(case.gross_rigidity / case.line_mass)

    def ramp(start):
        elapsed = np.maximum(times - start, 0)
        return (elapsed - np.sin(paces * elapsed) / paces) / 0.02

    gains = 1 - np.cos(paces * times) - ramp(0) + ramp(0.02)
    exact = 40e3 * (4 / (modes * math.pi) ** 2 * gains).sum(axis=0)
    assert reaction.max() == pytest.approx(exact.max(), rel=0.05)
    assert fe["rebound_reaction"] == pytest.approx(-exact.min(), rel=0.1)


@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_the_first_instant_is_that_of_an_endless_beam(member, results, method):
    source = member("6 m", "simple", "IPE 300", ("600 kN", "0.5 ms"))
    case, (result,) = source.parse(), results(source.with_values({"analysis.elements": 60}), method)
    times, reaction = result.curves["reaction"]
    spread = math.sqrt(2 * 0.5e-3 * math.sqrt(case.gross_rigidity / case.line_mass) / math.pi)
    assert reaction[times < 0.5e-3].max() == pytest.approx(
        math.sqrt(2) / 3 * 100e3 * spread, rel=0.15
    )


@pytest.fixture
def beam(member, rectangle):
    def case(load, supports="simple", **changes):
        ties = {"diameter": "10 mm", "spacing": "150 mm", "cover": "30 mm"}
        section = rectangle(300, 500, (1500, 50), (1500, 450), ties=ties)
        source = member("5 m", supports, section, load, concrete="30 MPa", steel="500 MPa")
        return source.with_values(changes)

    return case


def test_a_sharp_pulse_is_a_matter_of_direct_shear_only(beam, results):
    blunt, sharp = (
        results(beam(load), "sdof", "fe") for load in (("2 MPa", "4 ms"), ("40 MPa", "0.2 ms"))
    )
    for one, other in zip(blunt, sharp, strict=True):
        assert other["shear_utilisation"] == pytest.approx(one["shear_utilisation"], rel=0.1)
        assert other["direct_shear_utilisation"] > 2 * one["direct_shear_utilisation"]


def test_no_ties_take_a_section_past_the_cap(beam):
    heavy = beam(
        ("1 kPa", "1 ms"), **{"section.ties.diameter": "25 mm", "section.ties.spacing": "50 mm"}
    )
    assert shear_capacity(heavy.parse()) == pytest.approx(
        0.8303 * math.sqrt(30) * 300 * 450, rel=1e-3
    )


def test_ties_that_a_crack_can_pass_between_count_for_nothing(beam):
    sparse = beam(("1 kPa", "1 ms"), **{"section.ties.spacing": "460 mm"})
    assert shear_capacity(sparse.parse()) == shear_capacity(
        sparse.with_values({"section.ties": None}).parse()
    )


@pytest.mark.parametrize(("load", "factor"), [(1500e3, 1 + 10 / 13.79), (-300e3, 1 - 2 / 3.447)])
def test_axial_load_moves_the_concretes_share(beam, load, factor):
    case = beam(("1 kPa", "1 ms"), **{"member.axial_load": f"{load} N"}).parse()
    assert diagonal_strength(case).concrete == pytest.approx(
        0.16607e6 * math.sqrt(30) * factor, rel=1e-3
    )


def test_a_crushed_fixed_end_needs_diagonal_bars(beam, results):
    source = beam(("2 MPa", "14 ms"), "fixed")
    (bare,) = results(source, "sdof-ufc")
    assert bare["support_rotation"] > math.radians(2) and bare["direct_shear_utilisation"] == 99
    needed = bare["support_shear"] / (500e6 * math.sin(math.pi / 4))
    assert bare["diagonal_bars_required"] == pytest.approx(needed)
    bars = {"section.diagonal_bars": {"area": f"{2 * needed} m^2"}}
    assert results(source.with_values(bars), "sdof-ufc")[0][
        "direct_shear_utilisation"
    ] == pytest.approx(0.5)
