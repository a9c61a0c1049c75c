"""The least-energy resistance against plate theory, statics and the member's."""

import numpy as np
import pytest

from sdof.plate import section_kernel
from sdof.plate.resistance import plate_resistance
from tests.plate_series import levy
from workbench.results import RateFactors


@pytest.mark.parametrize("ends", ["SS", "FF", "FS", "S-", "F-"])
def test_its_first_stretch_follows_levy(plate, ends):
    case = plate(1.4, 1, 0.05, f"SS{ends}").parse()
    spring = plate_resistance(case, RateFactors()).backbone(case.area_mass * 1.4)
    rigidity, (deflection, pace) = 200e9 * 0.05**3 / (12 * 0.91), levy(1.4, 1, ends, 0.3)
    own = spring.displacement[1] / spring.resistance[1] * 1.4 * rigidity
    assert own == pytest.approx(deflection, rel=0.03)
    assert spring.period == pytest.approx(
        2 * np.pi / pace * np.sqrt(case.area_mass / rigidity), rel=0.03
    )


@pytest.mark.parametrize(
    "row",
    [
        (section_kernel.STEEL, 0.01, 1.0, 300e6, 1.5e-3, 450e6, 0.1, 0.0, 0.0),
        (section_kernel.CONCRETE, 0.01, 1.0, 400e6, 0.02, 80e6, 0.05, 0.0, 0.0),
    ],
)
def test_a_sheets_tangent_is_the_slope_of_its_forces(row):
    def respond(strains):
        forces, tangent = np.empty(6), np.empty((6, 6))
        section_kernel.section_forces(np.array([row]), 0.3, strains, forces, tangent)
        return forces, tangent

    strains = np.array([-4e-3, 1e-3, 3e-3, 0.1, -0.05, 0.02])
    slopes = [
        (respond(strains + step)[0] - respond(strains - step)[0]) / 2e-5
        for step in 1e-5 * np.eye(6)
    ]
    assert np.abs(respond(strains)[1] - slopes).max() < 0.01 * np.abs(slopes).max()


def test_a_strips_edges_share_its_load_by_statics(plate):
    propped = plate_resistance(plate(1, 3, 0.05, "--FS").parse(), RateFactors())
    assert propped.edge_shares(0.0) == pytest.approx([0, 0, 5 / 8, 3 / 8], abs=0.04)


def test_a_long_taut_plate_is_a_plastic_membrane(plate):
    case = plate(30, 1, 0.004, "SSSS", plate__in_plane="held").parse()
    found = np.interp(0.06, *plate_resistance(case, RateFactors(), 0.06).curve) / 30
    assert found == pytest.approx(8 * 300e6 * 0.004 * 2 / 3**0.5 * 0.06, rel=0.05)


@pytest.mark.parametrize(
    ("edges", "supports"), [("--SS", "simple"), ("--FF", "fixed"), ("--F-", "cantilever")]
)
def test_a_slab_with_free_sides_is_a_member(plate, member, rectangle, results, edges, supports):
    load, section = ("150 kPa", "8 ms"), rectangle(1000, 200, (800, 20), (800, 180))
    beam = member("3 m", supports, section, load, concrete="40 MPa", steel="500 MPa")
    [own], [other] = results(plate(1, 3, 0.2, edges, load, bars=800), "sdof"), results(beam, "sdof")
    for name in ("peak_displacement", "natural_period", "support_rotation"):
        assert own[name] == pytest.approx(other[name], rel=0.03), name
    assert own["support_shear_bottom"] == pytest.approx(other["support_shear"], rel=0.08)


def test_the_curve_does_not_depend_on_how_far_it_was_asked_for(plate):
    case = plate(4, 3, 0.21, "FFSS", bars=700).parse()
    short, long = (plate_resistance(case, RateFactors(), reach) for reach in (0.0, 0.3))
    count = len(short.curve.x)
    assert len(long.curve.x) > count and (long.curve.y[:count] == short.curve.y).all()
    assert long.yield_point == pytest.approx(short.yield_point)
