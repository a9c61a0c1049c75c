"""The yield displacement belongs to the mechanism, whatever follows it and however hard it is hit."""

import math

import pytest

import comparisons
from workbench.materials.section_moduli import plastic_modulus

BOTH = ("sdof", "fe")
HARDENING = {"yield_strength": "420 MPa", "ultimate_strength": "680 MPa", "ultimate_strain": 0.1}


def reach(result):
    return result["peak_displacement"] / result["ductility"]


@pytest.fixture
def slab(member, rectangle):
    section = rectangle(1000, 200, (400, 45), (400, 155))
    return lambda peak: member(
        "3 m", "simple", section, (peak, "10 ms"), concrete="40 MPa", steel=HARDENING
    )


@pytest.mark.parametrize("peak", ["20 kPa", "120 kPa", "300 kPa"])
def test_a_hardening_slab_yields_where_its_bars_do(slab, results, peak):
    # The cracked section: b c^2 / 2 = n As (155 - c) + n As (45 - c), then 5 phi L^2 / 48.
    bars = 400 * 200 / 29.7
    axis = (math.sqrt((2 * bars) ** 2 + 2000 * bars * 200) - 2 * bars) / 1000
    by_hand = 5 / 48 * 0.0021 / (155 - axis) * 3000**2 / 1000
    own, other = results(slab(peak), *BOTH)
    assert reach(own) == pytest.approx(by_hand, rel=0.1)
    assert reach(other) == pytest.approx(reach(own), rel=0.02)
    assert own["response_limit"] == other["response_limit"]


def test_the_curve_of_first_damage_is_at_that_yield(slab, results):
    row = comparisons.pi(slab("120 kPa"), ductility=1, points=3).iloc[0]
    load = {"load.peak": f"{row.peak} Pa", "load.duration": f"{row.duration} s"}
    assert results(slab("1 kPa").with_values(load), "sdof")[0][
        "peak_displacement"
    ] == pytest.approx(0.016, rel=0.05)


@pytest.mark.parametrize("restraint", ["none", "rigid"])
@pytest.mark.parametrize(
    ("supports", "load", "stiffness"), [("simple", 8, 76.8), ("fixed", 16, 307)]
)
def test_a_steel_beam_yields_at_the_manuals_deflection(
    member, results, supports, load, stiffness, restraint
):
    case = member(
        "4 m",
        supports,
        "IPE 240",
        ("900 kPa", "8 ms"),
        steel=HARDENING | {"ultimate_strength": "540 MPa", "ultimate_strain": 0.15},
        axial_restraint=restraint,
    )
    beam = case.parse()
    by_hand = (
        load * 420e6 * plastic_modulus(beam.section) * 4**2 / (stiffness * beam.gross_rigidity)
    )
    for result in results(case, *BOTH):
        assert reach(result) == pytest.approx(by_hand, rel=0.1)
