"""A dead load, against the manual, statics and a balance of energy."""

import math

import blastbench
import pytest

from tests.findings import codes
from workbench.materials.section_moduli import plastic_modulus

BOTH = ("sdof", "fe")


def test_it_takes_example_4a_6_from_1_27_to_2_17_inches(analyse):
    (ufc,) = analyse("rc_beam", {"member.dead_load": "188 lbf/in"}, "sdof-ufc")
    sag = 188 / 8630  # The example counts from where the dead load leaves the beam.
    assert ufc["peak_displacement"] / 0.0254 - sag == pytest.approx(2.17, rel=0.01)


@pytest.mark.parametrize("rise", [0, 1e-3])
def test_an_elastic_beam_swings_about_its_sag(member, results, rise):
    step = [[0, 0], [rise, 30], [300, 30], [5000, 0]][not rise :]
    step[0][0] = 0
    source = member("5 m", "simple", "IPE 300", step, dead_load="10 kN/m")
    per_load = 5 * 5**4 / (384 * source.parse().gross_rigidity)
    for result in results(source, "sdof", "sdof-ufc", "fe"):
        assert result.curves["displacement"].y[0] == pytest.approx(10e3 * per_load, rel=0.01)
        assert result["peak_displacement"] == pytest.approx((10e3 + 2 * 4.5e3) * per_load, rel=0.01)
        assert result["support_shear"] == pytest.approx(19e3 * 2.5, rel=0.03)


def test_an_impulse_is_stopped_by_what_the_dead_load_leaves(member, results):
    """The work of a constant reserve acts from halfway between the sag and the yield point."""

    def plastic_travel(dead):
        held = {"added_mass": "100 kg/m", "dead_load": dead}
        found = results(member("5 m", "simple", "IPE 300", ("20 MPa", "1 ms"), **held), *BOTH)
        return [
            each["peak_displacement"] * (1 - 0.5 / each["ductility"])
            - each.curves["displacement"].y[0] / 2
            for each in found
        ]

    case = member("5 m", "simple", "IPE 300", ("1 kPa", "1 ms")).parse()
    collapse = 8 * 355e6 * plastic_modulus(case.section) / 25
    for free, loaded in zip(
        plastic_travel("0 N/m"), plastic_travel(f"{0.3 * collapse} N/m"), strict=True
    ):
        assert loaded / free == pytest.approx(1 / 0.7, rel=0.1)


def test_a_member_that_cannot_carry_it_has_collapsed(member, results):
    """Its rate factors would hold it, but a dead load has none."""
    source = member(
        "5 m", "simple", "IPE 300", ("1 kPa", "1 ms"), dead_load="75 kN/m", rate="ufc-far"
    )
    for result in results(source, "sdof", "sdof-ufc", "fe"):
        assert (result.status, codes(result)) == ("collapsed", ["too-heavy"])


def test_a_pushover_starts_where_it_leaves_the_member(member):
    source = member("5 m", "fixed", "IPE 300", ("1 kPa", "1 ms"))
    free, loaded = (
        blastbench.pushover(source.with_values({"member.dead_load": dead}), "100 mm")
        .groupby("method")
        .resistance.max()
        for dead in ("0 kN/m", "40 kN/m")
    )
    assert list(loaded + 200e3) == pytest.approx(list(free), rel=0.025)


@pytest.mark.parametrize("held", [{}, {"axial_load": "400 kN"}, {"axial_restraint": "200 kN/mm"}])
def test_the_pipelines_agree_on_a_cracking_roof(member, rectangle, results, held):
    section = rectangle(1000, 250, (900, 40), (900, 210))
    source = member(
        "5 m",
        "simple",
        section,
        ("150 kPa", "15 ms"),
        concrete="30 MPa",
        steel="500 MPa",
        rate="variable",
        dead_load="9 kN/m",
        **held,
    )
    sdof, fe = results(source.with_values({"concrete.tensile_strength": "2.5 MPa"}), *BOTH)
    assert sdof["peak_displacement"] == pytest.approx(fe["peak_displacement"], rel=0.1)
    assert math.isclose(
        sdof["rebound_displacement"],
        fe["rebound_displacement"],
        abs_tol=0.25 * fe["peak_displacement"],
    )
