"""``fe-coupled`` at its two limits, against statics, and against a member that has the mass on it."""

import pytest

from comparisons.runner.cases import run_methods
from fe_models.building.chains import chains_in
from tests.buildings import beam, building, column, deck, girder, parts, purlins_on_a_girder
from workbench.assessment.design_check import standing
from workbench.loads.shapes import load_of
from workbench.source import CaseSource

PEAK = "peak_displacement"


def test_stiff_light_strips_give_the_tributary_load():
    light = deck(
        steel={"yield_strength": "460 MPa", "density": "1000 kg/m^3", "modulus": "9000 GPa"}
    )
    found = parts(
        building(light, beam("IPE 240", {"added_mass": "5 t/m"}, analysis={}), duration="15 ms"),
        "fe-coupled",
    )
    # The deck's real 120 kg/m takes the place of the added mass.
    case = found["beam"].case.under(load_of(found["deck"].case.load.pulse().scaled(2.0), "N/m"))
    case = case.model_copy(update={"member": case.member.model_copy(update={"added_mass": 120.0})})
    tributary = run_methods(case).result("fe")
    for name in (PEAK, "ductility", "support_shear"):
        assert found["beam"].result[name] == pytest.approx(tributary[name], rel=0.025)


def test_stiff_supports_give_the_member_by_member_answer():
    roof = building(deck(12, {"dead_load": "1 kPa"}), beam("HEB 1000"), peak="40 kPa")
    coupled, apart = parts(roof, "fe-coupled"), parts(roof, "sdof")
    alone = run_methods(coupled["deck"].case).result("fe")
    assert alone["ductility"] > 1
    assert coupled["deck"].result[PEAK] == pytest.approx(alone[PEAK], rel=0.01)
    assert coupled["beam"].result[PEAK] == pytest.approx(apart["beam"].result[PEAK], rel=0.1)


def test_dead_load_comes_down_once_through_the_model():
    """A purlin's 8 kN stands at mid-span, and the column has a bay of them: 2 kN/m by 4 m, twice."""
    found = parts(building(*purlins_on_a_girder(), column(), duration="10 ms"), "fe-coupled")
    case, result = found["girder"][:2]
    sag = 8e3 * 6**3 / (48 * case.gross_rigidity)
    assert result.curves["displacement"].y[0] == pytest.approx(sag, rel=0.005)
    assert result.curves["reaction"].y[0] == pytest.approx(4e3, rel=0.01)
    assert found["column"].result.curves["axial_force"].y[0] == pytest.approx(16e3)
    assert all(standing(each.result.checks) == "PASS" for each in found.values())


def test_a_collapse_in_a_chain_leaves_nothing_passed():
    found = parts(building(deck(3), beam(), girder(), column(), peak="200 kPa"), "fe-coupled")
    assert [standing(each.result.checks) for each in found.values()] == [
        "FAIL",
        *["NO VERDICT"] * 3,
    ]


def test_a_chain_stops_at_a_member_that_is_not_in_plain_bending():
    def roots(**member):
        case = CaseSource.of(building(deck(), beam(), girder(member=member), column())).parse()
        return [each.name for each in chains_in(case)]

    assert (roots(), roots(axial_restraint="rigid")) == (["girder"], ["beam"])
