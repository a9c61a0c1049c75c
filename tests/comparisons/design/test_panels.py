"""Cold-formed panels: the manual's section 5-34, and the effective section in both pipelines."""

import blastbench
import numpy as np
import pytest

from tests.findings import check, gaps
from workbench import InputError
from workbench.assessment.design_check import standing
from workbench.materials.cold_formed import crippling_load, end_shear_stress, inner_shear_stress
from workbench.units import INCH, PSI

POUND, KSI = PSI * INCH**2, 1e3 * PSI
SIMPLE = {"member.supports": "simple", "analysis.strain_rate": "none"}
RIGID = {"member.axial_restraint": "rigid"}


def test_example_5a_3(analyse):
    """It prints ru 766 lb/ft, TN 9.75 ms and 1896 lb against 2922. Its own oscillator gives 0.090 ft."""
    (result,) = analyse("panel", {}, "sdof-ufc")
    found = (
        result["yield_resistance"] / POUND / 4.5,
        result["natural_period"] * 1e3,
        result["peak_displacement"] / INCH / 12,
        *(force / POUND for force in check(result, "shear")[2:4]),
        # The end support governs crippling: 1551 lb on four webs of 1287.
        *(force / POUND for force in check(result, "web-crippling")[2:4]),
    )
    assert found == pytest.approx((766, 9.75, 0.090, 1896, 2922, 1551, 4 * 1287), rel=0.008)
    assert standing(result.checks) == "PASS"


def test_the_webs_have_the_manuals_tabled_strengths():
    ends = [end_shear_stress(44 * KSI, ratio) / KSI for ratio in (40, 70, 100)]
    assert ends == pytest.approx([22, 18, 10.7])
    inner = [inner_shear_stress(stress * KSI, 80) / KSI for stress in (22, 44, 55, 88, 100)]
    assert inner == pytest.approx([4.97, 9.94, 11.47, 14.3, 14.3])
    assert inner_shear_stress(44 * KSI, 150) / KSI == pytest.approx(107_000 / 150**2)
    assert crippling_load(44 * KSI, 0.2 * INCH, INCH, True) / POUND == pytest.approx(26_118, 1e-4)


@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_the_section_has_the_makers_stiffness_and_moment_and_then_a_membrane(source, method):
    def curve(changes, to):
        rows = blastbench.pushover(source("panel", SIMPLE | changes), to, method)
        return rows.displacement.to_numpy() / INCH, rows.resistance.to_numpy() / POUND

    x, y = curve({}, "1.5 in")
    assert y[1] / x[1] == pytest.approx(76.8 * 30e6 * 0.337 / 54**3, rel=0.01)
    assert y[-1] == pytest.approx(8 * 36_300 * 0.398 / 54, rel=0.02)
    assert curve(RIGID | {"section.anchored": False}, "1.5 in")[1][-1] == y[-1]
    # A cable at its yield force T carries 8 T x / L. The sheet's area is that of 2.9 psf of steel.
    cable = 8 * 36_300 * (2.9 * 144 / 490) * 5 / 54
    assert curve(RIGID, "5 in")[1][-1] == pytest.approx(cable, rel=0.1)


def test_it_is_as_strong_in_rebound_as_its_other_modulus(source, results):
    """Suction alone, on a panel that is weaker that way, is pressure on the panel turned over."""

    def extremes(moduli, sign):
        points = [[0, 0.01], [1, 0], [1.01, 2.2 * sign], [41, 0]]
        load = {"shape": "history", "units": ["ms", "psi"], "points": points, "scale": "1"}
        names = ("section.sagging_modulus", "section.hogging_modulus")
        changes = SIMPLE | dict(zip(names, moduli, strict=True))
        changes |= {"load": load, "analysis.elements": 4}
        if sign < 0:  # A load must push more than it pulls, so a slow push comes after.
            points += [[90, 1.2], [130, 0]]
        return results(source("panel", changes), "sdof-ufc", "sdof", "fe")

    pulled = extremes(("0.398 in^3", "0.25 in^3"), -1)
    pushed = extremes(("0.25 in^3", "0.398 in^3"), 1)
    assert min(each["ductility"] for each in pushed) > 2
    assert [-each["rebound_displacement"] for each in pulled] == pytest.approx(
        [each["peak_displacement"] for each in pushed], rel=0.05
    )


def test_without_anchorage_it_has_the_stricter_limit_whatever_the_user_allows(analyse):
    loose = {"section.anchored": False}
    (by_the_manual,) = analyse("panel", loose, "sdof-ufc")
    limits = [check(by_the_manual, name).capacity for name in ("ductility", "rotation")]
    assert limits == pytest.approx([1.75, np.radians(1.25)])
    assert standing(by_the_manual.checks) == "FAIL"
    (own,) = analyse("panel", loose | {"design": {"rotation": "6 deg"}}, "sdof")
    assert gaps(own) == ["local-buckling"]


@pytest.mark.parametrize(
    ("changes", "gap"),
    [
        ({"member.axial_load": "100 lbf"}, "axial"),
        ({"section.thickness": "0.024 in", "section.end_bearing": None}, "web-crippling"),
        (
            {"section.depth": "7.5 in", "section.inertia": "1.5 in^4", "section.webs": 1},
            "web-slenderness",
        ),
    ],
)
def test_a_panel_outside_the_manuals_rules_is_not_covered(analyse, changes, gap):
    (result,) = analyse("panel", changes, "sdof-ufc")
    assert gap in gaps(result)


def test_every_run_says_how_local_buckling_enters(source):
    assert "makers-properties" in blastbench.run(source("panel"), "sdof-ufc").findings[0]


def test_webs_cripple_under_the_reaction_where_that_is_above_the_shear(analyse):
    sharp = {"member.supports": "simple", "load.peak": "50 psi", "load.duration": "0.3 ms"}
    (result,) = analyse("panel", sharp, "sdof")
    assert result["dynamic_reaction"] > 1.2 * result["support_shear"]
    assert check(result, "web-crippling").demand == pytest.approx(result["dynamic_reaction"])


def test_more_webs_than_its_weight_allows_are_refused(source):
    with pytest.raises(InputError, match=r"section\.webs"):
        source("panel", {"section.webs": 12}).parse()


def test_the_verdict_names_web_crippling_where_that_governs(source):
    case = source("panel", {"section.inner_bearing": "0.2 in"})
    assert "in the check web-crippling" in blastbench.run(case, "sdof-ufc").attrs["verdict"]
