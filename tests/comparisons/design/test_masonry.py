"""The design check of a masonry wall: the manual's limits, its shear and its conditions of use."""

import blastbench
import pytest

from comparisons.runner.cases import run_methods
from tests.findings import check, gaps
from workbench import InputError
from workbench.assessment.design_check import standing
from workbench.units import INCH, PSI

POUND = PSI * INCH**2
QUICK = ("sdof-ufc", "sdof")
LIGHT = {"load.peak": "0.3 psi"}
RIGID = {"member.axial_restraint": "rigid"}


def test_the_shear_of_example_6a_1a(analyse):
    """For each inch: 87.5 lb at d against 250, and 92 at the support against 495 in the dowels."""
    (result,) = analyse("reinforced_masonry", {}, "sdof-ufc")
    found = [check(result, name)[2:4] for name in ("shear", "direct-shear")]
    assert [force / 16 / POUND for pair in found for force in pair] == pytest.approx(
        [87.5, 250, 92, 495], rel=0.007
    )
    assert standing(result.checks) == "PASS"


def test_an_unreinforced_wall_is_limited_by_its_thickness_too(analyse):
    slender = {"section.block": "6 in", "member.span": "200 in", "design.limit": "category 1"}
    (result,) = analyse("masonry", slender | {"load.peak": "0.5 psi"}, "sdof-ufc")
    assert check(result, "displacement").capacity == pytest.approx(0.5 * 5.625 * INCH)
    assert check(result, "rotation").capacity == pytest.approx(0.02618, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "changes", "gap"),
    [
        ("masonry", {"load.peak": "41 psi", "load.duration": "0.3 ms"}, "face-shell"),
        ("masonry", LIGHT | {"member.axial_load": "9 kip"}, "top-load"),
        ("masonry", LIGHT | {"masonry.tensile_strength": "260 psi"}, "bond"),
        ("masonry", {"member.supports": "cantilever", "load.peak": "0.6 psi"}, "rocking"),
        ("reinforced_masonry", LIGHT | {"section.bars.1.size": "#7"}, "bar-size"),
        ("reinforced_masonry", LIGHT | {"section.bars.1.size": "#6"}, "most-steel"),
        ("reinforced_masonry", LIGHT | {"section.bars.1.spacing": "32 in"}, "bar-spacing"),
        ("reinforced_masonry", LIGHT | {"section.grouted": 0.25}, "bar-spacing"),
        ("reinforced_masonry", LIGHT | {"section.bars.1.size": "#3", "section.grouted": 1,
                                        "section.block": "12 in", "section.bars.1.depth": "5.8 in",
                                        "section.bars.1.spacing": "48 in"}, "least-steel"),
        ("reinforced_masonry", LIGHT | {"section.bars.1.depth": "5.5 in"}, "rebound-steel"),
        ("reinforced_masonry", LIGHT | {"member.axial_load": "-100 lbf"}, "top-load"),
    ],
)  # fmt: skip
def test_a_wall_outside_the_manuals_conditions_is_not_covered(analyse, name, changes, gap):
    for result in analyse(name, changes, *QUICK):
        assert gap in gaps(result)
        assert standing(result.checks) != "PASS"


def test_arching_is_named_as_assumed_and_the_manual_takes_none(analyse):
    by_hand, own = analyse("masonry", RIGID | {"member.gap": "0.1 in"}, *QUICK)
    (free,) = analyse("masonry", {}, "sdof-ufc")
    assert by_hand["peak_displacement"] == free["peak_displacement"] > 2 * own["peak_displacement"]
    assert (check(own, "arching").outcome, standing(own.checks)) == ("assumed", "PASS")
    (wide,) = analyse("masonry", RIGID | {"member.gap": "0.4 in"}, "sdof")
    assert gaps(wide) == ["gap"]


def test_damping_is_warned_of_and_no_pass_rests_on_it(source):
    rows = blastbench.run(source("masonry", {"member.damping_ratio": 0.02}), "sdof")
    plain = blastbench.run(source("masonry"), "sdof")
    damped, undamped = (each.set_index("quantity").value for each in (rows, plain))
    assert damped.peak_displacement < 0.65 * undamped.peak_displacement
    assert (damped.passes, undamped.passes) == (0, 1)
    assert "wall-damped" in rows.findings[0] and "wall-damped" not in plain.findings[0]


@pytest.mark.parametrize(("peak", "duration"), [(290, 214), (131, 179), (124, 152), (57, 152)])
def test_the_brick_walls_that_were_destroyed_fail(source, results, peak, duration):
    """Keys and Clubley (2017), in kPa and ms. The last has only the least side-on pressure of the three."""
    wall = {
        "member": {"span": "2 m", "supports": "cantilever"},
        "section": {"type": "masonry", "width": "1 m", "depth": "0.1 m"},
        "masonry": {"strength": "6 MPa", "units": "clay", "density": "2000 kg/m^3"},
        "load": {"shape": "friedlander", "peak": f"{peak} kPa", "duration": f"{duration} ms"},
    }
    for result in results(source("masonry", wall), *QUICK, "fe"):
        assert (result.status, standing(result.checks)) == ("collapsed", "FAIL")


def test_a_veneer_adds_its_weight(source):
    veneer = {"section.veneer": {"thickness": "3.625 in", "density": "120 lb/ft^3"}}
    bare, faced = (source("masonry", each).parse().line_mass for each in ({}, veneer))
    assert faced - bare == pytest.approx(120 * 3.625 / 12 * 0.45359237 / 0.3048)


def test_a_unit_of_ones_own_has_the_properties_of_the_standard_block(source):
    own = {"section.block": None, "section.depth": "11.625 in", "section.face_shell": "1.25 in"}
    tabled, given = (
        source("masonry", each).parse().section
        for each in ({}, own | {"section.solid_ratio": 0.38})
    )
    assert (given.area, given.inertia) == pytest.approx((tabled.area, tabled.inertia), rel=0.005)


def test_a_row_for_reinforced_masonry_is_not_taken_for_an_unreinforced_wall(source, tmp_path):
    rows = ["reinforced masonry wall,low,6,A", "unreinforced masonry,low,1,B", "rc wall,low,9,C"]
    (table := tmp_path / "limits.csv").write_text(
        "\n".join(["component,name,rotation,source", *rows])
    )
    design = {"design": {"table": str(table), "limit": "low"}}
    limits = (
        source(name, design).parse().design_limit for name in ("reinforced_masonry", "masonry")
    )
    assert [each.source for each in limits] == ["A", "B"]


@pytest.mark.parametrize("name", ["masonry", "reinforced_masonry", "panel"])
def test_it_works_wherever_a_member_does(source, name):
    case = source(name).parse()
    assert blastbench.load_case(case, {"load.duration": "31 ms"}).parse().section == case.section
    again = blastbench.load_case(case, {"section.width": f"{case.section.width} m"})
    assert again.parse().section.area == pytest.approx(case.section.area)
    analyses = run_methods(case)
    for method in analyses.kind.methods.keys() - {*QUICK, "fe", "sdof-fe-resistance"}:
        assert analyses.result(method).has("declined"), method
    assert blastbench.histories(case, QUICK).reaction.notna().all()
    assert set(blastbench.pushover(case, "20 mm", QUICK).status) == {"ok"}


def test_a_wall_is_explained_and_exported(source):
    case = source("masonry", {"load.peak": "1.5 psi"})
    steps = blastbench.explain(case)
    assert set(steps.status) == {"ok"} and "cracking and rocking" in set(steps.step)
    assert "Warning" not in blastbench.export(case)


@pytest.mark.parametrize(
    ("name", "changes", "field", "words"),
    [
        ("plate", {"masonry": {"strength": "10 MPa"}}, "masonry", "two-way masonry"),
        ("masonry", {"section.type": "open-web-joist"}, "section.type", "joists"),
        ("masonry", {"kind": "glazing"}, "kind", "glazing"),
        ("masonry", {"section.block": "200 mm"}, "section.block", "face_shell"),
        ("masonry", {"steel": {"yield_strength": "60 ksi"}}, "steel", "not used"),
        ("masonry", {"member.axial_load": "-1 kN"}, "member.axial_load", "tension"),
        ("masonry", {"member.dead_load": "1 kN/m"}, "member.dead_load", "axial_load"),
        ("masonry", {"member.gap": "1 mm"}, "member.gap", "axial_restraint"),
        ("reinforced_masonry", {"section.grouted": 0}, "section.grouted", "grouted bars"),
        ("reinforced_masonry", {"steel": None}, "steel", "is missing"),
        ("rc_beam", RIGID | {"member.gap": "1 mm"}, "member.gap", "not modelled"),
        (
            "panel",
            {"section.sagging_modulus": "1.19 in^3"},
            "section.sagging_modulus",
            "this width",
        ),
    ],
)
def test_what_is_not_modelled_is_refused_by_name(source, name, changes, field, words):
    with pytest.raises(InputError, match=f"{field}.*{words}"):
        source(name, changes).parse()


BOX = {"length": "18 m", "width": "24 m", "height": "4 m"}


def side_on(face, peak):
    return {
        "load": {
            "shape": "side-on",
            "peak": peak,
            "duration": "2 ms",
            "face": face,
            "building": BOX,
        }
    }


def test_face_shells_take_the_wave_as_it_passes_and_not_its_mean(analyse):
    (result,) = analyse("reinforced_masonry", side_on("side", "45 psi"), "sdof")
    assert check(result, "face-shell").demand == pytest.approx(45 * PSI)
    assert "face-shell" in gaps(result)


def test_a_wall_cannot_lie_on_the_roof(source):
    with pytest.raises(InputError, match="stands upright"):
        source("masonry", side_on("roof", "1 psi")).parse()


@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_an_arch_has_the_same_shear_pushed_or_pulled(analyse, method):
    arch = RIGID | {"member.span": "100 in", "member.gap": "0.25 in", "member.axial_load": "0 lbf"}
    usages = []
    for peak in (3.5, -3.5):
        points = [[0, 0.02], [1, 0], [1.01, peak], [31, 0]]
        load = {"shape": "history", "units": ["ms", "psi"], "points": points}
        (result,) = analyse("masonry", arch | {"section.block": "8 in", "load": load}, method)
        usages.append(check(result, "shear").utilisation)
    assert usages[1] == pytest.approx(usages[0], rel=0.05)


def test_bars_need_grouted_cells_in_any_hollow_unit(analyse):
    unit = {"section.block": None, "section.depth": "7.625 in", "section.face_shell": "1.25 in"}
    unit |= {"section.solid_ratio": 0.47, "section.grouted": 0.02}
    (result,) = analyse("reinforced_masonry", LIGHT | unit, "sdof")
    assert "bar-spacing" in gaps(result)
