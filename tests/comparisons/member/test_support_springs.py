"""Supports that give, in both pipelines, against closed forms and their two limits."""

import math

import blastbench
import numpy as np
import pytest
from scipy.optimize import brentq

from workbench.errors import InputError, NotApplicableError

# A flat 100 mm square, which spans 2 m.
FLAT = {"type": "steel-flat", "width": "100 mm", "depth": "100 mm"}
SPAN, EI, MASS, PLASTIC = 2.0, 200e9 * 0.1**4 / 12, 78.5, 355e6 * 0.1**3 / 4
LIGHT, HEAVY = ("10 kN", "2 ms"), ("900 kN", "4 ms")
HARDENING = {"yield_strength": "355 MPa", "ultimate_strength": "500 MPa", "ultimate_strain": 0.15}
DEMANDS = ("peak_displacement", "natural_period", "ductility", "support_rotation")


@pytest.fixture
def beam(member):
    """``turning`` is the rotational stiffness in EI / L, and ``moving`` each support's in EI / L^3."""

    def case(supports, load=LIGHT, turning=None, moving=None, **more):
        if turning:
            more["rotational_stiffness"] = f"{turning * EI / SPAN} N*m/rad"
        if moving:
            more["support_stiffness"] = f"{moving * EI / SPAN**3} N/m"
        return member("2 m", supports, FLAT, load, **more).with_values({"analysis.elements": 12})

    return case


def last_points(source, reach):
    return blastbench.pushover(source.data, reach).groupby("method").last()


@pytest.mark.parametrize(
    ("supports", "loading", "turning", "moving", "flexibility"),
    [
        # The ends keep s / (s + 2) of their fixed-end moment.
        ("fixed", "uniform", 6, None, (5 - 4 * 6 / 8) / 384),
        ("simple", "mid-point", 2, 30, (4 - 3 * 2 / 4) / 192 + 1 / 60),
        ("simple", "uniform", None, 40, 5 / 384 + 1 / 80),
        ("cantilever", "tip", 3, 5, 1 / 3 + 1 / 3 + 1 / 5),
        # The end moment is (1/16) / (1/3 + 1/s + 2/k), and it lifts mid-span by a sixteenth of that.
        ("propped", "mid-point", 6, 20, 1 / 48 + 1 / 40 - 1 / 256 / (1 / 3 + 1 / 6 + 2 / 20)),
    ],
)
def test_the_stiffness(beam, supports, loading, turning, moving, flexibility):
    ends = last_points(beam(supports, LIGHT, turning, moving, loading=loading), "1 mm")
    # The pushover of fe follows the greatest deflection, which is not quite at a propped member's middle.
    within = 0.02 if supports == "propped" else 0.005
    assert list(ends.displacement / ends.resistance) == pytest.approx(
        [flexibility * SPAN**3 / EI] * 2, rel=within
    )


@pytest.mark.parametrize(
    ("turning", "moving", "equation", "highest"),
    [
        # The first symmetric mode is cos(b x) + C cosh(b x) from mid-span, with z = b L / 2.
        (4, None, lambda z: 4 * (math.tan(z) + math.tanh(z)) + 4 * z, 2.4),
        (None, 40, lambda z: 4 * z**3 * (math.tan(z) + math.tanh(z)) - 40, 1.57),
    ],
)
def test_the_period(beam, results, turning, moving, equation, highest):
    root = brentq(equation, 1.571 if turning else 0.1, highest)
    period = 2 * math.pi * (SPAN / (2 * root)) ** 2 * math.sqrt(MASS / EI)
    for result in results(beam("simple", LIGHT, turning, moving), "sdof", "fe"):
        assert result["natural_period"] == pytest.approx(period, rel=0.005)


def test_the_collapse_load(beam):
    """The ends yield once they have turned by Mp / kr. Until then the load is 8 (Mp + kr theta) / L."""
    stiff = last_points(beam("fixed", turning=5, moving=200), "80 mm")
    assert list(stiff.resistance) == pytest.approx([16 * PLASTIC / SPAN] * 2, rel=0.02)
    soft = last_points(beam("fixed", turning=0.2), "80 mm")
    # The halves have bent a little too, so the ends have turned by somewhat more than the chord's 0.08.
    turns = (soft.resistance * SPAN / 8 - PLASTIC) / (0.2 * EI / SPAN)
    assert turns.between(0.08, 0.11).all()


def test_the_limits_of_a_rotational_spring(beam, results):
    for supports, turning in (("simple", 1e-5), ("fixed", 1e6)):
        plain = results(beam(supports, HEAVY, steel=HARDENING), "sdof", "fe")
        sprung = results(beam("fixed", HEAVY, turning, steel=HARDENING), "sdof", "fe")
        for one, other in zip(plain, sprung, strict=True):
            assert one["ductility"] > 1.5
            for name in (*DEMANDS, "yield_resistance"):
                assert other[name] == pytest.approx(one[name], rel=0.015)


def test_very_stiff_supports_do_not_move(beam, results):
    sprung, plain = (beam("simple", HEAVY, moving=each, steel=HARDENING) for each in (1e9, None))
    for one, other in zip(results(plain, "sdof", "fe"), results(sprung, "sdof", "fe"), strict=True):
        for name in (*DEMANDS, "support_shear", "dynamic_reaction"):
            assert other[name] == pytest.approx(one[name], rel=0.02)


def test_on_very_soft_supports_it_is_a_mass_on_springs_and_hardly_bends(beam, results):
    source = beam("simple", ("100 kN", "2 ms"), moving=0.5).with_values(
        {"design.rotation": "0.1 deg"}
    )
    stiffness = EI / SPAN**3
    peak = 100 / math.sqrt(stiffness * MASS * SPAN)
    # Its own inertia loads it uniformly, with all that the springs hold. In fe a second mode adds a ripple.
    bending = 5 * stiffness * peak * SPAN**3 / (384 * EI)
    sdof, fe = results(source, "sdof", "fe")
    for result in (sdof, fe):
        assert result["peak_displacement"] == pytest.approx(peak, rel=0.01)
        assert result["dynamic_reaction"] == pytest.approx(stiffness * peak / 2, rel=0.01)
        assert result["own_deflection"] == pytest.approx(bending, rel=0.05)
        assert result["support_rotation"] == pytest.approx(bending / (SPAN / 2), rel=0.05)
        assert result["ductility"] < 0.02
    # The whole movement would be ten times the limit. One mode is not trusted to pass it.
    assert fe.has("passes") and sdof.has("mostly-on-springs") and sdof.has("not-covered")


def test_a_standards_ductility_is_of_the_members_own_deflection(beam, results):
    def ductility(source):
        (result,) = results(source.with_values({"design.limit": "category 1"}), "sdof")
        return next(check.demand for check in result.checks if check.name == "ductility")

    slow = {"shape": "history", "units": ["s", "kN"], "points": [[0, 0], [3, 200], [6, 0]]}
    pinned = ductility(beam("simple", slow))
    assert ductility(beam("simple", slow, moving=20)) == pytest.approx(pinned, rel=0.01)
    assert ductility(beam("fixed", slow, turning=1e-4)) == pytest.approx(pinned, rel=0.01)


def test_a_cantilever_that_turns_on_its_root_does_not_bend_by_that(beam, results):
    slow = {"shape": "history", "units": ["s", "kN"], "points": [[0, 0], [20, 5], [21, 5], [40, 0]]}
    (result,) = results(beam("cantilever", slow, turning=3, loading="tip"), "sdof")
    bending = 5e3 * SPAN**3 / (3 * EI)
    assert result["peak_displacement"] == pytest.approx(2 * bending, rel=0.01)
    assert result["own_deflection"] == pytest.approx(bending, rel=0.01)
    sdof, fe = results(beam("cantilever", ("5 kN", "100 ms"), turning=3), "sdof", "fe")
    assert fe["own_deflection"] == pytest.approx(sdof["own_deflection"], rel=0.12)


def test_soft_supports_do_not_hide_the_bending_under_a_point_load(beam, results):
    source = beam("simple", ("300 kN", "2 ms"), moving=5, loading="mid-point")
    sdof, fe = results(source, "sdof", "fe")
    assert sdof.has("as-on-firm-supports")
    assert fe["ductility"] < sdof["ductility"]
    assert sdof["support_shear"] == pytest.approx(fe["support_shear"], rel=0.1)


@pytest.mark.parametrize(
    ("supports", "turning", "moving", "factor"),
    [
        # k L is the root of tan(kL/2) = -kL / s, or for a cantilever of kL tan(kL) = s.
        ("fixed", 4, None, 4.578**2),
        ("cantilever", 1, None, 0.8603**2),
        ("simple", None, 6, 3.0),
    ],
)
def test_springs_lower_the_buckling_load(beam, supports, turning, moving, factor):
    case = beam(supports, LIGHT, turning, moving).parse()
    assert case.euler_load == pytest.approx(factor * EI / SPAN**2, rel=0.04)


def test_a_column_on_soft_springs_is_checked_as_a_pinned_one(beam, results):
    pinned, sprung = (
        results(beam("simple", ("200 kN", "4 ms"), turning, axial_load="600 kN"), "sdof")[0]
        for turning in (None, 1e-4)
    )
    assert sprung["axial_utilisation"] == pytest.approx(pinned["axial_utilisation"], rel=0.01)


def test_methods_with_no_springs_decline_them(source, results):
    sprung = source("rc_beam", {"member.rotational_stiffness": "1e5 kip*ft/rad"})
    others = (
        "sdof-ufc",
        "sdof-impulsive",
        "sdof-beam-paper",
        "sdof-column-paper",
        "fe-column-paper",
    )
    assert all(each.has("declined") for each in results(sprung, *others, "sdof-calibrated"))
    rows = blastbench.pushover(sprung.data, "10 mm", "sdof-ufc")
    assert list(rows.status) == ["failed"] and np.isnan(rows.resistance).all()
    with pytest.raises(NotApplicableError):
        blastbench.member_properties(sprung.parse())


@pytest.mark.parametrize(
    ("changes", "mend"),
    [
        ({"member.rotational_stiffness": "5000 kN/m"}, r"kN\*m/rad"),
        (
            {"member.rotational_stiffness": "5 kN*m/rad", "member.loading": "third-points"},
            "remove it",
        ),
        ({"member.support_stiffness": "-5 kN/mm"}, "support_stiffness"),
    ],
)
def test_bad_springs_are_refused(beam, changes, mend):
    with pytest.raises(InputError, match=mend):
        beam("simple").with_values(changes).parse()
