"""Deformation in shear, in both pipelines, against Timoshenko's beam."""

import math

import blastbench
import numpy as np
import pytest

from workbench.errors import InputError
from workbench.materials.section_moduli import shear_area

LIGHT, IN_SHEAR = ("1 kN", "1 ms"), {"analysis.shear_deformation": True}
FLAT = {"type": "steel-flat", "width": "100 mm", "depth": "300 mm"}
EI, GA, MASS = 200e9 * 0.1 * 0.3**3 / 12, 200e9 / 2.6 * 5 / 6 * 0.03, 7850 * 0.03


@pytest.mark.parametrize(
    ("section", "share", "within"),
    [(FLAT, 5 / 6, 1e-9), ("IPE 400", 400 * 8.6 / 8446, 0.02)],
)
def test_the_area_in_shear(member, section, share, within):
    parsed = member("3 m", "simple", section, LIGHT).parse().section
    assert shear_area(parsed) / parsed.area == pytest.approx(share, rel=within)


def propped_flexibility(span):
    """At mid-span under a load there, by the force method with the prop's reaction as the redundant."""
    at_prop = span**3 / (3 * EI) + span / GA
    coupled = 5 * span**3 / (48 * EI) + span / (2 * GA)
    return span**3 / (24 * EI) + span / (2 * GA) - coupled**2 / at_prop


@pytest.mark.parametrize(
    ("supports", "loading", "flexibility"),
    [
        ("simple", "uniform", 5 / (384 * EI) + 1 / (8 * GA)),
        ("fixed", "uniform", 1 / (384 * EI) + 1 / (8 * GA)),
        ("cantilever", "tip", 1 / (3 * EI) + 1 / GA),
        ("propped", "mid-point", propped_flexibility(1.0)),
    ],
)
def test_the_stiffness(member, supports, loading, flexibility):
    source = member("1 m", supports, FLAT, LIGHT, loading=loading).with_values(IN_SHEAR)
    ends = blastbench.pushover(source.data, "0.05 mm").groupby("method").last()
    assert dict(ends.displacement / ends.resistance) == pytest.approx(
        {"sdof": flexibility, "fe": flexibility}, rel=0.005
    )


def test_the_period_includes_rotary_inertia(member, results):
    """The squared ratio y of the frequency to Euler's solves a^2 e y^2 - (1 + a (1 + e)) y + 1 = 0."""
    a, e = math.pi**2 * 0.3**2 / 12 / 0.9**2, 2.6 * 6 / 5
    ratio = min(np.roots([a**2 * e, -(1 + a * (1 + e)), 1]))
    period = 2 / math.pi * 0.9**2 * math.sqrt(MASS / EI / ratio)
    source = member("0.9 m", "simple", FLAT, LIGHT).with_values(IN_SHEAR)
    for result in results(source, "sdof", "fe"):
        assert result["natural_period"] == pytest.approx(period, rel=0.005)


def test_uncracked_concrete_deflects_in_shear_by_its_gross_section(member, rectangle):
    section = rectangle(300, 600, (900, 50), (900, 550))
    plain = member("2 m", "simple", section, LIGHT, concrete="36 MPa", steel="500 MPa")
    plain = plain.with_values({"concrete.tensile_strength": "3 MPa"})
    without, with_shear = (
        1e-5 / blastbench.pushover(each.data, "0.01 mm").groupby("method").resistance.last()
        for each in (plain, plain.with_values(IN_SHEAR))
    )
    rigidity = 4700e6 * 6 / (2 * 1.167) * 5 / 6 * 0.18
    assert list(with_shear - without) == pytest.approx([2 / (8 * rigidity)] * 2, rel=0.02)


def test_it_leaves_the_collapse_load_and_lengthens_the_way_there(member, results):
    plain = member("2 m", "fixed", "IPE 400", ("6000 kN", "2 ms"))
    (before,), (sdof, fe) = (
        results(plain, "sdof"),
        results(plain.with_values(IN_SHEAR), "sdof", "fe"),
    )
    assert sdof["yield_resistance"] == pytest.approx(before["yield_resistance"], rel=0.01)
    assert sdof["peak_displacement"] > 1.3 * before["peak_displacement"]
    for name in ("peak_displacement", "ductility", "support_shear"):
        assert sdof[name] == pytest.approx(fe[name], rel=0.08)


def test_the_energy_balances_over_many_swings(member, results):
    pulses = [[0, 0], [6, 100], [12, 0], [60, 0], [66, 250], [72, 0]]
    (fe,) = results(member("4 m", "simple", "IPE 400", pulses).with_values(IN_SHEAR), "fe")
    assert fe["time_of_peak"] > 0.06 and fe["energy_error"] < 0.005


def test_the_other_methods_say_that_they_leave_it_out(analyse):
    hand = ("sdof-ufc", "sdof-impulsive", "sdof-beam-paper", "sdof-column-paper")
    bars = [{"area": "2.2 in^2", "depth": depth} for depth in ("3 in", "27 in")]
    symmetric = {"section.bars": bars}
    for plain, result in zip(
        *(analyse("rc_beam", symmetric | each, *hand) for each in ({}, IN_SHEAR)), strict=True
    ):
        (ignored,) = (each["settings"] for each in result.findings if each.code == "ignores")
        assert "shear deformation" in ignored and result.values == plain.values
    assert analyse("rc_beam", IN_SHEAR, "sdof-calibrated")[0].has("calibrated-in-bending")
    (stocky,) = analyse("rc_beam", IN_SHEAR | {"member.span": "140 in"}, "sdof-calibrated")
    assert stocky.findings[0]["reason"].code == "not-calibrated-in-shear"


def test_a_plate_does_not_take_the_key(source):
    with pytest.raises(InputError, match="shear_deformation"):
        source("plate", IN_SHEAR).parse()
