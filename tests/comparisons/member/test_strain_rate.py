import numpy as np
import pytest

import comparisons
from tests.findings import row_codes
from workbench.materials.properties import Steel
from workbench.materials.strain_rate import SectionRateLaw, StrainRates

BOTH = ("sdof", "fe")


def grade(megapascals):
    """The rate law of a structural steel with this yield stress."""
    return SectionRateLaw(Steel.model_validate({"yield_strength": f"{megapascals} MPa"}))


@pytest.mark.parametrize(
    ("strength", "far", "close"),
    [(248, 1.29, 1.36), (273, 1.29, 1.36), (379, 1.19, 1.24), (690, 1.09, 1.12)],
)
def test_each_grade_has_the_manuals_factors(strength, far, close):
    """The law at 0.1 and 0.3 per second comes to the same two columns."""
    for setting, rate, factor in (("ufc-far", 0.1, far), ("ufc-close", 0.3, close)):
        assert grade(strength).tabulated(setting)[0] == pytest.approx(factor)
        assert grade(strength).at(StrainRates(rate, rate))[0] == pytest.approx(factor, abs=0.02)


def test_the_dynamic_strength_rises_steadily_with_the_static():
    strengths = np.arange(200, 900, 2)
    laws = [lambda steel: steel.tabulated("ufc-close")]
    laws += [lambda steel, rate=rate: steel.at(StrainRates(rate, rate)) for rate in (1, 1e4)]
    for law in laws:
        steps = np.diff([each * law(grade(each)).steel_yield for each in strengths]) / 2
        assert 0 < steps.min() <= steps.max() < 2.5


def test_high_strength_steel_gains_little(member, results):
    def case(rate):
        load = ("600 kPa", "5 ms")
        return member(
            "4 m", "simple", "IPB 200", load, rate=rate, steel="690 MPa", loaded_width="2 m"
        )

    for varied, tabled in zip(
        results(case("variable"), *BOTH), results(case("ufc-close"), *BOTH), strict=True
    ):
        assert 1.09 < varied.rate_factors.steel_yield < 1.12
        assert varied["peak_displacement"] == pytest.approx(tabled["peak_displacement"], rel=0.02)


def test_a_law_outside_its_range_warns(member, rectangle, results):
    bars = member(
        "3 m",
        "simple",
        rectangle(1000, 200, (600, 40), (600, 160)),
        ("50 kPa", "5 ms"),
        rate="variable",
        concrete="40 MPa",
        steel="900 MPa",
    )
    assert "steel-grade" in row_codes(comparisons.run(bars, "sdof"))[0]
    sizes = {
        "depth": "4 mm",
        "flange_width": "3 mm",
        "flange_thickness": "0.3 mm",
        "web_thickness": "0.2 mm",
    }
    (tiny,) = results(
        member("40 mm", "simple", sizes, ("30 MPa", "0.02 ms"), rate="variable"), "sdof"
    )
    assert tiny.status == "ok" and tiny.has("strain-rate-range")


@pytest.mark.parametrize("method", BOTH)
def test_a_column_must_stand_at_static_strength(member, results, method):
    """Under 1,300 kN this section carries 80 kN.m, so it cannot stand more than 62 mm out of line."""

    def result(peak):
        held = {"loaded_width": "1 m", "axial_load": "1300 kN"}
        case = member(
            "4 m", "simple", "IPB 200", (peak, "5 ms"), rate="variable", steel="275 MPa", **held
        )
        return results(case, method)[0]

    stands, falls = result("200 kPa"), result("270 kPa")
    assert stands.status == "ok" and 0.045 < stands["peak_displacement"] < 0.066
    assert falls.status == "collapsed" and falls.has("cannot-stand")
    assert falls.curves["displacement"].y.max() > 0.062
    if method == "sdof":  # Through the loads at which no rate factors settle.
        assert {result(f"{peak} kPa").status for peak in range(280, 400, 5)} == {"collapsed"}


@pytest.mark.parametrize("method", BOTH)
def test_a_held_load_above_the_static_resistance_is_a_collapse(member, results, method):
    def result(share):
        pressure = share * 8 * 250e6 * 367e-6 / 4**2 / 1e3
        points = [[0, 0], [100, pressure], [400, pressure], [410, 0]]
        case = member(
            "4 m", "simple", "IPE 240", points, rate="ufc-far", steel="250 MPa", loaded_width="1 m"
        )
        return results(case, method)[0]

    assert (result(0.9).status, result(1.1).status) == ("ok", "collapsed")


def test_a_static_pushover_that_needs_fallbacks_is_not_taken_for_a_collapse(member, results):
    """No axial load, and the pulse has fallen well below the static resistance by the peak."""
    load = {"shape": "friedlander", "peak": "1399.3 kN", "duration": "130.77 ms", "decay": 7.4265}
    held = {"rate": "ufc-far", "steel": "348.44 MPa", "added_mass": "81.232 kg/m"}
    sdof, fe = results(member("2.1337 m", "propped", "W8x31", load, **held), "sdof", "fe")
    assert fe.status == "ok"
    assert fe["peak_displacement"] == pytest.approx(sdof["peak_displacement"], rel=0.15)
