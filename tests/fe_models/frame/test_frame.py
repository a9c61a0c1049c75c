import numpy as np
import pytest

from fe_models.frame.analysis import frame_capacity
from workbench.findings import Finding
from workbench.materials.section_moduli import plastic_modulus
from workbench.units import GRAVITY

MASSLESS = {"steel.density": "1e-3 kg/m^3", "frame.floor_load": "1 Pa"}
RIGID = {
    "depth": "2 m",
    "flange_width": "2 m",
    "flange_thickness": "0.3 m",
    "web_thickness": "0.3 m",
}


def test_rigid_beams_give_the_shear_buildings_periods(source, fe):
    changes = MASSLESS | {
        "frame.floor_mass": "600 kg/m^2",
        "frame.bay_width": "20 m",
        "frame.beams": RIGID,
    }
    case = source("frame", changes | {"frame.columns": ["IPB 200"] * 3}).parse()
    stiffness = 4 * 12 * case.steel.modulus * case.frame.columns[0].inertia / 3**3
    omegas = 2 * np.sqrt(stiffness / (600 * 4 * 60)) * np.sin(np.array([1, 3, 5]) * np.pi / 14)
    assert fe(frame_capacity, case, "first-mode").periods == pytest.approx(
        2 * np.pi / omegas, rel=0.01
    )


def test_a_portal_reaches_its_plastic_collapse_load(source, fe):
    plastic = {"steel.ultimate_strength": None, "steel.ultimate_strain": None}
    case = source(
        "frame", MASSLESS | plastic | {"frame.bays": 1, "frame.columns": ["IPB 200"]}
    ).parse()
    moments = sum(
        235e6 * plastic_modulus(each) for each in (case.frame.columns[0], case.frame.beams[0])
    )
    assert np.interp(0.15, *fe(frame_capacity, case, "uniform").curve) == pytest.approx(
        2 * moments / 3, rel=0.03
    )


def test_gravity_softens_a_storey_by_its_weight_over_its_height(source, fe):
    changes = MASSLESS | {
        "frame.floor_mass": "600 kg/m^2",
        "frame.beams": RIGID,
        "frame.columns": ["IPB 140"],
    }
    loads = ("1 Pa", f"{600 * GRAVITY} Pa")
    bare, loaded = (
        fe(
            frame_capacity,
            source("frame", changes | {"frame.floor_load": each}).parse(),
            "uniform",
        )
        for each in loads
    )
    lost = bare.loads[1] / bare.curve.x[1] - loaded.loads[1] / loaded.curve.x[1]
    assert lost == pytest.approx(600 * GRAVITY * 48 / 3, rel=0.01)


def test_the_shipped_frame(analyse):
    (result,) = analyse("frame", {}, "fe")
    assert result["natural_period"] == pytest.approx(1.8, rel=0.03)
    assert result["overall_drift"] == pytest.approx(0.014, rel=0.07)
    drifts = [result[f"storey_drift_{n}"] for n in range(1, 7)]
    assert np.mean(drifts) == pytest.approx(result["overall_drift"], rel=0.01)
    assert result["energy_error"] < 0.03


def test_the_modal_sum_is_exact_while_the_frame_is_elastic(analyse):
    own, single, other = analyse(
        "frame", {"load.impulse": "0.5 kgf*s/cm"}, "sdof", "sdof-single-mode", "fe"
    )
    assert own["overall_drift"] == pytest.approx(other["overall_drift"], rel=0.02)
    assert single["overall_drift"] < 0.95 * other["overall_drift"]


def test_the_printed_impulse_collapses_it(analyse):
    results = analyse("frame", {"load.impulse": "56 kgf*s/cm"}, "sdof", "fe", "sdof-frame-paper")
    assert [result.status for result in results] == ["collapsed", "collapsed", "ok"]


PORTAL = MASSLESS | {"frame.bays": 1, "frame.columns": ["IPB 200"], "frame.bases": "pinned"}
PORTAL |= {"steel.ultimate_strength": None, "steel.ultimate_strain": None}


@pytest.mark.parametrize("beam", ["IPE 220", "IPE 450"])
def test_a_pinned_portal_has_its_closed_form_stiffness_and_collapse_load(source, fe, beam):
    """k = 6 E Ic / (h^3 (1 + Ic L / (2 Ib h))). It hinges only at the knees, in the weaker member."""
    case = source("frame", PORTAL | {"frame.beams": beam}).parse()
    column, beam = case.frame.columns[0], case.frame.beams[0]
    stiffness = 6 * 206e9 * column.inertia / 3**3 / (1 + column.inertia * 4 / (6 * beam.inertia))
    collapse = 2 * 235e6 * min(plastic_modulus(column), plastic_modulus(beam)) / 3
    capacity = fe(frame_capacity, case, "uniform")
    assert capacity.loads[1] / capacity.curve.x[1] == pytest.approx(stiffness, rel=0.015)
    assert np.interp(0.2, *capacity.curve) == pytest.approx(collapse, rel=0.03)


def test_a_pinned_portal_yields_when_its_knees_hinge_however_it_hardens(source, fe):
    """Were its feet taken to hold it, no mechanism would form, and hardening would count."""
    hardening = {"steel.ultimate_strength": "480 MPa", "steel.ultimate_strain": 0.06}
    case = source("frame", PORTAL | hardening | {"frame.beams": RIGID}).parse()
    column = case.frame.columns[0]
    moment = 235e6 * plastic_modulus(column)
    expected = (moment * 3**2 / (3 * 206e9 * column.inertia), 2 * moment / 3)
    assert fe(frame_capacity, case, "uniform").yield_point == pytest.approx(expected, rel=0.1)


def test_the_papers_tables_are_not_for_pinned_bases(analyse):
    changes = {"frame.bases": "pinned", "analysis.paper_impulse_factor": 10}
    changes |= {"frame.columns": ["IPB 300"] * 6, "frame.beams": "IPE 300"}
    (result,) = analyse("frame", changes, "sdof-frame-paper")
    assert result.findings[0] == Finding("outside-range", reason=Finding("pinned-bases"))
