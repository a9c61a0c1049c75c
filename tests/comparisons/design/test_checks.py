"""The list of checks: nothing passes that was not checked, and a limit brings its own conditions."""

import math
from dataclasses import replace

import numpy as np
import pytest

from comparisons.kinds import analyses_for
from comparisons.methods.method import Options
from comparisons.runner.blocks import Block
from fe_models.component import _resistance_left
from fe_models.member.analysis import MemberPushover
from fe_models.member.behaviours import analyse_member
from sdof.member.analysis import analyse_member as by_sdof
from tests.findings import check, gaps, outcome
from workbench import InputError
from workbench.assessment.design_check import checked, standing
from workbench.assessment.member import MemberAssessment
from workbench.checks import compared, not_covered
from workbench.curves import Curve
from workbench.findings import Finding
from workbench.results import Result, measures
from workbench.yield_point import YieldPoint

CATEGORY_1 = {"design": {"limit": "category 1"}}


@pytest.fixture
def wall(member, rectangle):
    """A 4 m strip, 200 mm thick, with these layers of bars."""

    def case(*layers, load=("100 kPa", "10 ms"), supports="simple", ties=None, **held):
        section = rectangle(
            1000, 200, *(layers or ((565, 35), (565, 165))), **({"ties": ties} if ties else {})
        )
        made = member("4 m", supports, section, load, concrete="35 MPa", steel="500 MPa", **held)
        return made.with_values(CATEGORY_1)

    return case


def judged(source, method="sdof"):
    found = outcome(source, method)
    return found.verdict.standing, found.results[method]


def test_a_failure_outranks_a_gap_and_an_empty_list_passes_nothing():
    gap, good, bad = (
        not_covered("rebound", Finding("not-checked")),
        *(compared("shear", x, 1.0, "N") for x in (1.0, 1.01)),
    )
    assert [standing(each) for each in ([good], [good, gap], [gap, bad], [])] == [
        "PASS",
        "NO VERDICT",
        "FAIL",
        "NO VERDICT",
    ]
    assert standing([compared("shear", math.nan, 1.0, "N")]) == "FAIL"


def test_a_check_that_a_kind_requires_and_does_not_make_is_not_covered():
    result = checked(Result(), [compared("rotation", 0.1, 1.0, "rad")], required=["shear"])
    assert gaps(result) == ["shear"] and result["passes"] == 0


def test_a_close_burst_is_not_covered_until_it_is_waived(wall):
    burst = {"shape": "airblast", "burst": "free-air", "charge": "1 kg", "standoff": "0.9 m"}
    near = wall(load=burst | {"distribution": "by-range"})
    found, result = judged(near)
    assert found == "NO VERDICT" and gaps(result) == ["close-in"] and result["utilisation"] < 1
    waived = outcome(near.with_values({"design.waive": ["Close in"]}), "sdof")
    assert waived.verdict.passes and "waived close-in" in str(waived.verdict.finding)
    assert Block.from_bytes(Block.of([waived]).to_bytes()).outcome(0).verdict == waived.verdict
    assert (
        judged(near.with_values({"design.rotation": "0.01 deg", "design.waive": ["rotation"]}))[0]
        == "FAIL"
    )
    with pytest.raises(InputError, match=r"design\.waive.*close-in"):
        near.with_values({"design.waive": ["closein"]}).parse()


def test_a_pass_says_that_it_rests_on_a_doubtful_record(wall):
    found, result = judged(wall(load=[[0, 2], [5, 0], [6, -20], [15, 0]]))
    assert found == "PASS" and check(result, "load").outcome == "assumed"


def test_token_ties_do_not_earn_six_degrees(wall):
    def by_ties(spacing, legs):
        ties = {"diameter": "8 mm", "spacing": f"{spacing} mm", "cover": "20 mm", "legs": legs}
        result = judged(
            wall(load=("300 kPa", "10 ms"), ties=ties).with_values({"design.limit": "category 2"})
        )[1]
        return math.degrees(check(result, "rotation").capacity), check(result, "rotation").outcome

    assert by_ties(2000, 2) == by_ties(100, 12) == by_ties(80, 1) == (pytest.approx(2), "fail")
    assert by_ties(80, 6) == (pytest.approx(6), "pass")


def test_taking_out_the_rebound_steel_does_not_pass_a_wall(wall):
    load = ("170 kPa", "10 ms")
    assert judged(wall((50, 35), (565, 165), load=load))[0] == "FAIL"
    found, result = judged(wall((565, 165), load=load))
    assert found == "NO VERDICT" and gaps(result) == ["rebound", "rebound-steel"]


@pytest.mark.parametrize(
    ("supports", "loaded_face", "far_face", "is_covered"),
    [
        ("simple", 300, 600, True),
        ("simple", 290, 600, False),
        ("simple", 600, 290, True),
        ("fixed", 600, 290, False),
    ],
)
def test_the_manuals_limits_need_half_of_the_tension_steel(
    wall, supports, loaded_face, far_face, is_covered
):
    case = wall((loaded_face, 35), (far_face, 165), load=("20 kPa", "10 ms"), supports=supports)
    assert (judged(case)[0] == "PASS") == is_covered
    assert judged(case.with_values({"design": {"rotation": "2 deg"}}))[0] == "PASS"


@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_a_central_bar_swings_back_as_far_as_it_went(wall, method):
    """It stays elastic, and the pulse is over before the peak."""
    found, result = judged(wall((565, 100), load=("20 kPa", "10 ms")), method)
    assert found == "PASS" and result["ductility"] < 1
    assert -result["rebound_displacement"] == pytest.approx(result["peak_displacement"], rel=0.1)


def test_a_standards_ductility_goes_by_the_manuals_yield_deflection(wall):
    """M = As fy (d - a/2); I is the mean of b h^3 / 12 and the cracked inertia; XE = 5 M L^2 / 48 E I."""
    moment, modulus = (
        565e-6 * 500e6 * (0.165 - 565e-6 * 500e6 / (1.7 * 35e6)),
        4.7e6 * math.sqrt(35e6),
    )
    bars = 565e-6 * 200e9 / modulus
    axis = math.sqrt(bars**2 + 2 * bars * 0.165) - bars
    inertia = (0.2**3 / 12 + axis**3 / 3 + bars * (0.165 - axis) ** 2) / 2
    reach = 5 * moment * 16 / (48 * modulus * inertia)
    light = wall(load=("40 kPa", "10 ms"))
    found, result = judged(light.with_values({"design.limit": "superficial damage"}))
    assert found == "FAIL" and result["ductility"] < 1 and result["response_limit"] == 1
    assert result["flexure_utilisation"] == pytest.approx(
        result["peak_displacement"] / reach, rel=1e-6
    )
    assert judged(light.with_values({"design": {"ductility": 1}}))[0] == "PASS"


def test_shear_is_checked_where_the_spans_bars_take_over(member, rectangle):
    """A point load keeps the shear constant, and the span's bars have half of the effective depth."""
    heavy = [{"area": "3000 mm^2", "depth": depth} for depth in ("50 mm", "550 mm")]
    section = rectangle(300, 600, (600, 290), (600, 310), support_bars=heavy)
    load = {"shape": "triangular", "peak": "150 kN", "duration": "200 ms"}
    case = member(
        "5 m", "fixed", section, load, concrete="30 MPa", steel="500 MPa", loading="mid-point"
    )
    result = judged(case.with_values({"design.rotation": "2 deg"}))[1]
    psi = 6894.757
    stress = (1.9 * math.sqrt(30e6 / psi) + 2500 * 600 / (300 * 310)) * psi
    assert check(result, "shear")[2:4] == pytest.approx(
        (result["support_shear"], stress * 0.3 * 0.31)
    )


def test_a_component_too_heavy_to_lie_flat_is_not_assumed_to_stand_upright(wall, plate):
    filled = wall(added_mass="2500 kg/m")
    assert gaps(judged(filled)[1]) == ["gravity"]
    assert judged(filled.with_values({"member.dead_load": "29 kN/m"}))[1].status == "collapsed"
    roof = plate(8, 6, 0.2, "SSSS", bars=400, plate__added_mass="1500 kg/m^2").with_values(
        CATEGORY_1
    )
    assert gaps(judged(roof, "sdof-ufc")[1]) == ["gravity"]


def test_a_dead_loads_shear_has_no_dynamic_increase(member):
    plates = {
        "depth": "400 mm",
        "flange_width": "200 mm",
        "flange_thickness": "16 mm",
        "web_thickness": "10 mm",
    }
    beam = member(
        "2.4 m",
        "fixed",
        plates,
        ("10 kN/m", "10 ms"),
        steel="250 MPa",
        rate="ufc-far",
        dead_load="490 kN/m",
    )
    found, result = judged(beam.with_values(CATEGORY_1))
    assert found == "FAIL" and result["support_shear"] < 1.29 * 0.55 * 250e6 * 3680e-6
    assert check(result, "gravity")[2:4] == pytest.approx((588e3, 0.55 * 250e6 * 3680e-6))


def test_a_spring_that_is_only_taken_to_be_symmetric_does_not_cover_the_rebound(wall):
    case = wall((300, 35), (1400, 165), load=("170 kPa", "10 ms")).with_values(
        {"design": {"displacement": "40 mm"}}
    )
    found, result = judged(case, "sdof-beam-paper")
    assert (
        found == "NO VERDICT" and gaps(result) == ["rebound"] and result["flexure_utilisation"] < 1
    )


def test_a_pass_by_a_hand_method_says_where_sdof_is_over_the_limit(wall):
    found, result = judged(
        wall(load=("100 kPa", "10 ms")).with_values({"design.rotation": "0.6 deg"}), "sdof-ufc"
    )
    assert found == "PASS" and check(result, "sdof-agrees").reason["check"] == "rotation"


@pytest.mark.parametrize("axial", ["1100 kN", "-900 kN"])
def test_a_method_outside_its_range_gives_no_verdict(member, axial):
    case = member(
        "4 m",
        "simple",
        "HEB 200",
        ("25 kPa", "20 ms"),
        steel="235 MPa",
        loaded_width="2 m",
        axial_load=axial,
    )
    found, result = judged(case.with_values({"design.rotation": "2 deg"}), "sdof-ufc")
    assert found == "NO VERDICT" and "method-range" in gaps(result)


def standing_in_for_fe(case, answers, **options):
    """The result of an ``fe`` whose answer for each fineness of mesh is given."""
    analyses = analyses_for(case.parse(), Options(**options))
    analyses._answers |= {
        (analyse_member, fineness): answer for fineness, answer in answers.items()
    }
    return analyses.result("fe")


def test_the_verdict_uses_all_that_the_run_knows(wall):
    case = wall(load=("130 kPa", "10 ms"))
    sound = by_sdof(case.parse())
    usage = sound["support_rotation"] / math.radians(2)

    def changed(**values):
        return replace(sound, values={**sound.values, **measures(**values)})

    assert standing_in_for_fe(case, {1.0: sound})["passes"] == 1
    finer = changed(support_rotation=math.radians(2.08))
    refined = standing_in_for_fe(case, {1.0: sound, 2.0: finer}, refine=True)
    assert refined["passes"] == 0 and refined["flexure_utilisation"] == pytest.approx(1.04)
    assert gaps(standing_in_for_fe(case, {1.0: changed(energy_error=1.02 / usage - 1)})) == [
        "energy-balance"
    ]
    assert standing_in_for_fe(case, {1.0: changed(energy_error=4.9)}).has("energy-imbalance")
    short = standing_in_for_fe(
        case, {1.0: sound.with_findings(Finding("pushover-short", displacement=0.01))}
    )
    assert gaps(short) == ["pushover"] and not {"flexure_utilisation", "response_limit"} & set(
        short.values
    )
    overloaded = standing_in_for_fe(case.with_values({"load.peak": "9000 kPa"}), {1.0: sound})
    assert gaps(overloaded) == ["sdof-collapse"]


def test_nothing_is_read_beyond_a_stalled_pushover():
    curve = Curve(np.array([0.0, 0.01, 0.02]), np.array([0.0, 1.0, 0.9]))
    stalled = MemberPushover(curve, YieldPoint(0.01, 1.0), stalled=True)
    assert list(_resistance_left(stalled, 0.015)) == []
    assert list(_resistance_left(stalled, 0.07)) == [Finding("pushover-short", displacement=0.02)]


@pytest.mark.parametrize(
    ("layers", "depth"), [([(1000, 80)], 0.08), ([(1000, 35), (1000, 100)], 0.1)]
)
def test_shear_takes_the_depth_to_the_bars_that_are_stretched(wall, layers, depth):
    result = judged(wall(*layers, load=("20 kPa", "500 ms")))[1]
    assert check(result, "direct-shear").capacity == pytest.approx(0.16 * 35e6 * depth)


def test_a_dead_load_has_its_own_mechanism_and_sag_under_a_point_blast(member):
    """IPE 300 has Mp = 172.8 kN m, so a propped span of 7 m collapses under 11.66 Mp / L^2 = 41.1 kN/m."""
    point = {
        "load": {"shape": "triangular", "peak": "0.1 kN", "duration": "1 ms"},
        "design.displacement": "1 m",
    }
    beam = member(
        "7 m", "propped", "IPE 300", [], steel="275 MPa", loading="mid-point", dead_load="41.8 kN/m"
    ).with_values(point)
    assert MemberAssessment(beam.parse()).gravity().resistance == pytest.approx(
        7 * 41.1e3, rel=2e-3
    )
    assert judged(beam.with_values({"analysis.strain_rate": "ufc-far"}))[0] == "FAIL"
    simple = beam.with_values({"member.supports": "simple", "member.dead_load": "10 kN/m"})
    for method in ("sdof", "sdof-ufc", "fe"):
        sag = check(judged(simple, method)[1], "displacement").demand
        assert sag == pytest.approx(5 * 10e3 * 7**4 / (384 * 200e9 * 8356e-8), rel=0.01)


def test_a_restrained_slab_that_hangs_on_its_bars_needs_diagonal_bars(wall):
    result = judged(
        wall(load=("900 kPa", "10 ms"), axial_restraint="rigid").with_values(
            {"design": {"rotation": "20 deg"}}
        )
    )[1]
    assert result["peak_displacement"] > 0.2 and check(result, "direct-shear").capacity == 0


def test_a_load_that_lasts_meets_the_webs_static_strength(member):
    gas = [[0, 0], [300, 400], [3000, 400], [3300, 0]]
    beam = member(
        "2 m", "simple", "HEB 300", gas, steel="235 MPa", rate="ufc-far", loaded_width="1 m"
    )
    found, result = judged(beam.with_values(CATEGORY_1))
    assert found == "FAIL" and check(result, "shear").capacity == pytest.approx(
        0.55 * 235e6 * 0.262 * 0.011
    )


@pytest.mark.parametrize(
    ("mass", "speed", "name", "expected"),
    [
        ("10 kg", "5 m/s", "local-damage", "assumed"),
        ("1 kg", "250 m/s", "local-damage", "not-covered"),
        ("4800 kg", "0.01 m/s", "gravity", "not-covered"),
    ],
)
def test_a_striker_is_covered_only_if_it_is_slow_and_could_be_carried(
    wall, mass, speed, name, expected
):
    striker = {"shape": "striker", "mass": mass, "speed": speed}
    result = judged(wall(load=striker, loading="mid-point", rate="ufc-close"))[1]
    assert check(result, name).outcome == expected


@pytest.mark.parametrize(
    ("supports", "springs", "settles", "sags"),
    [
        ("fixed", {"support_stiffness": "5000 kN/m"}, 0.02, 1 / 384),
        ("simple", {"rotational_stiffness": "1 kN*m/rad"}, 0.0, 5 / 384),
    ],
)
def test_springs_take_the_whole_dead_load_under_a_point_blast(
    member, supports, springs, settles, sags
):
    """HEB 200 has EI = 11,392 kN m2, and each support settles w L / 2 k."""
    point = {"shape": "triangular", "peak": "0.01 kN", "duration": "1 ms"}
    beam = member(
        "4 m", supports, "HEB 200", point, loading="mid-point", dead_load="50 kN/m", **springs
    )
    result = judged(beam.with_values({"design": {"displacement": "1 m", "rotation": "2 deg"}}))[1]
    sag = sags * 50e3 * 4**4 / 11392e3
    assert check(result, "displacement").demand == pytest.approx(settles + sag, rel=0.02)
    assert check(result, "rotation").demand == pytest.approx(sag / 2, rel=0.1)


def test_the_reaction_to_a_short_point_load_needs_a_margin(member):
    """The exact Timoshenko series gives 384 kN, and the web carries 299."""
    blow = {"shape": "history", "units": ["ms", "kN"], "points": [[0, 0], [0.2, 600], [1, 0]]}
    beam = member("4 m", "simple", "HEB 200", blow, loading="mid-point")
    result = judged(
        beam.with_values({"analysis.shear_deformation": True, "design.rotation": "2 deg"})
    )[1]
    assert gaps(result) == ["first-instant"]
