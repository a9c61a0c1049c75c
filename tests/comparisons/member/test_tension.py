"""Concrete in tension, against the uncracked transformed section and the cracked one."""

import math

import pytest

from tests.findings import warnings
from workbench import InputError

WIDTH, DEPTH, SPAN, AREA, STRENGTH, TENSION = 1.0, 0.2, 3.6, 800e-6, 30e6, 3e6
MODULUS = 4.7e6 * math.sqrt(STRENGTH)
RIGIDITY = MODULUS * WIDTH * DEPTH**3 / 12 + 2 * 200e9 * AREA * 0.06**2
CRACKING_MOMENT = TENSION / MODULUS * RIGIDITY / (DEPTH / 2)


@pytest.fixture
def wall(member, rectangle):
    def case(peak, duration="20 ms", supports="simple", area=800, **changes):
        section = rectangle(1000, 200, (area, 40), (area, 160))
        source = member(
            "3.6 m", supports, section, (peak, duration), concrete="30 MPa", steel="500 MPa"
        )
        return source.with_values({"concrete.tensile_strength": "3 MPa", **changes})

    return case


@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_a_wall_that_does_not_crack_has_the_uncracked_period_and_peak(wall, results, method):
    (result,) = results(wall("4 kPa", "5 s"), method)
    period = 2 / math.pi * SPAN**2 * math.sqrt(2400 * WIDTH * DEPTH / RIGIDITY)
    assert result["natural_period"] == pytest.approx(period, rel=0.01)
    assert result["peak_displacement"] == pytest.approx(
        2 * 5 * 4e3 * SPAN**4 / (384 * RIGIDITY), rel=0.02
    )


@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_the_curve_leaves_the_uncracked_line_at_the_cracking_moment(wall, results, method):
    (result,) = results(wall("60 kPa"), method)
    travel, load = result.curves["resistance"]
    softened = travel[1:] / (5 * load[1:] * SPAN**3 / (384 * RIGIDITY))
    cracking = 8 * CRACKING_MOMENT / SPAN
    assert softened[load[1:] < cracking].max() < 1.03
    assert softened[load[1:] > 2 * cracking].min() > 1.5


@pytest.mark.parametrize("supports", ["simple", "fixed"])
def test_tension_stiffens_a_member_and_adds_next_to_no_strength(wall, results, supports):
    tension = results(wall("150 kPa", supports=supports), "sdof", "fe")
    cracked = results(
        wall("150 kPa", supports=supports, **{"concrete.tensile_strength": None}), "sdof", "fe"
    )
    for one, other in zip(tension, cracked, strict=True):
        assert one["peak_displacement"] < other["peak_displacement"]
        assert one["yield_resistance"] == pytest.approx(other["yield_resistance"], rel=0.07)
    sdof, fe = tension
    assert sdof["peak_displacement"] == pytest.approx(fe["peak_displacement"], rel=0.1)
    gap = sdof["rebound_displacement"] - fe["rebound_displacement"]
    assert abs(gap) < 0.25 * fe["peak_displacement"]


@pytest.mark.parametrize("peak", ["35 kPa", "120 kPa"])
def test_cracking_does_not_depend_on_the_mesh(wall, results, peak):
    coarse, fine = (results(wall(peak, **{"analysis.elements": n}), "fe")[0] for n in (10, 40))
    assert coarse["peak_displacement"] == pytest.approx(fine["peak_displacement"], rel=0.03)


def test_a_member_whose_bars_have_not_yielded_has_a_ductility_below_one(wall, results):
    for result in results(wall("55 kPa"), "sdof", "fe"):
        # Bars at 0.16 m yield at a curvature of about fy / (E 0.8 d), and so at 5/48 of that times L^2.
        assert result["peak_displacement"] < 0.6 * 5 / 48 * 0.0025 / 0.128 * SPAN**2
        assert result["ductility"] < 1


def test_no_tension_is_the_limit_of_little_tension(wall, results):
    none, little = (
        results(wall("120 kPa", **{"concrete.tensile_strength": each}), "sdof")[0]
        for each in ("0 MPa", "0.01 MPa")
    )
    for quantity in ("peak_displacement", "ductility"):
        assert little[quantity] == pytest.approx(none[quantity], rel=0.02)


def test_too_few_bars_to_carry_the_cracking_moment_are_warned_of(wall):
    assert "lightly-reinforced" in warnings(wall("30 kPa", area=200))
    assert "lightly-reinforced" not in warnings(wall("30 kPa", area=800))


def test_a_tensile_strength_in_the_wrong_unit_is_refused(wall):
    with pytest.raises(InputError, match=r"concrete\.tensile_strength"):
        wall("30 kPa", **{"concrete.tensile_strength": "3 ksi"}).parse()


@pytest.mark.parametrize(
    "held", [{"member.axial_restraint": "30 kN/mm"}, {"member.axial_load": "100 kN"}]
)
def test_a_held_wall_that_barely_cracks_swings_back_no_further_than_it_went(wall, results, held):
    # The faces are alike and nothing yields, so a greater rebound would be energy from nowhere.
    sdof, fe = results(wall("60 kPa", "4 ms", "fixed", **held), "sdof", "fe")
    assert 0.6 < -sdof["rebound_displacement"] / sdof["peak_displacement"] < 1.01
    assert sdof["rebound_displacement"] == pytest.approx(fe["rebound_displacement"], rel=0.2)
