"""sdof-ufc against the manual's rules, worked by hand."""

import math

import numpy as np
import pytest

from sdof import Backbone, Recorded, integrate
from workbench.assessment.member_capacity import idealise
from workbench.materials.section_moduli import plastic_modulus

A36 = {"yield_strength": "250 MPa", "ultimate_strength": "400 MPa", "ultimate_strain": 0.15}


def stiffness(result):
    return result["yield_resistance"] * result["ductility"] / result["peak_displacement"]


def factor(result):
    return float(result.assumptions[0].split()[-1])


def test_it_takes_shock_and_gas_as_they_are(analyse):
    points = [[0, 60], [2, 3], [600, 0]]
    load = {"shape": "history", "units": ["ms", "psi"], "points": points}
    (result,) = analyse("rc_beam", {"load": load}, "sdof-ufc")
    # The manual's own system for this beam, per inch, in lb, in and ms.
    printed = Backbone.elastic_plastic(0.72 * 194_639, 8630, 1236.8)
    expected = integrate(printed, Recorded(*np.array(points).T), scale=222).peak
    assert result["peak_displacement"] / 0.0254 == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("supports", "ratio", "expected"),
    [
        ("fixed", 0.5, 192),
        ("fixed", 1, 307),
        ("fixed", 1.5, 369),
        ("propped", 0.5, 123),
        ("propped", 1.5, 180),
    ],
)
def test_the_equivalent_stiffness_follows_the_moments(member, rectangle, supports, ratio, expected):
    section = rectangle(1000, 600, (ratio * 300, 60), (300, 540))
    beam = idealise(member("6 m", supports, section, ("9 kPa", "9 ms"), concrete="60 MPa").parse())
    elastic = {"fixed": 384, "propped": 185}[supports]
    assert elastic * beam.stiffness / beam.elastic_stiffness == pytest.approx(expected, rel=0.005)


def test_an_elastic_response_has_the_elastic_stiffness_and_factor(member, results):
    case = member("4 m", "fixed", "IPE 240", ("10 kPa", "10 s"))
    (result,), beam = results(case, "sdof-ufc"), case.parse()
    static = 10e3 * 0.12 * 4**4 / (384 * beam.gross_rigidity)
    assert (
        result["peak_displacement"] == pytest.approx(2 * static, rel=1e-3)
        and factor(result) == 0.77
    )


@pytest.mark.parametrize(
    ("peak", "degrees", "gain", "lost"),
    [("700 kPa", (2, 6), 0.25, 0), ("1000 kPa", (6, 12), 0.5, 0.4)],
)
def test_past_two_degrees_the_section_has_crushed(
    member, rectangle, results, peak, degrees, gain, lost
):
    bars = {"yield_strength": "450 MPa", "ultimate_strength": "650 MPa", "ultimate_strain": 0.1}
    section = rectangle(1000, 200, (1000, 40), (1000, 160))
    (result,) = results(
        member("3 m", "simple", section, (peak, "5 ms"), concrete="30 MPa", steel=bars), "sdof-ufc"
    )
    assert degrees[0] < math.degrees(result["support_rotation"]) < degrees[1]
    assert result["yield_resistance"] == pytest.approx(8 * 1e-3 * (450e6 + gain * 200e6) * 0.12 / 3)
    mass = stiffness(result) * (result["natural_period"] / (2 * math.pi)) ** 2
    assert mass == pytest.approx(0.66 * 2400 * 0.2 * 3 * (1 - lost))


def test_past_a_ductility_of_ten_steel_gains_a_quarter_of_its_hardening(member, results):
    case = member("2 m", "simple", "IPE 300", ("14 MPa", "2 ms"), steel=A36, rate="ufc-far")
    (result,) = results(case, "sdof-ufc")
    stress = 1.29 * 250e6 + (1.1 * 400e6 - 1.29 * 250e6) / 4
    assert result["ductility"] > 10
    assert result["yield_resistance"] == pytest.approx(
        8 * stress * plastic_modulus(case.parse().section) / 2
    )


def test_more_load_never_gives_less_across_its_ranges(member, results):
    found = [
        results(member("3 m", "fixed", "IPE 200", (f"{peak} kPa", "12 ms"), steel=A36), "sdof-ufc")[
            0
        ]
        for peak in np.geomspace(200, 2500, 150)
    ]
    assert found[0]["ductility"] < 0.6 and found[-1]["ductility"] > 20
    assert np.diff([each["peak_displacement"] for each in found]).min() > 0
