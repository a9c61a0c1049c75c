"""The manual's two-way procedure against its printed examples, its tables and plate theory."""

import itertools

import numpy as np
import pytest

from sdof.plate.elastic import elastic_plate
from sdof.plate.ufc import elastic_stages, idealise_plate
from tests.plate_series import levy
from workbench.assessment.plate_capacity import plate_capacity
from workbench.assessment.yield_lines import yield_lines
from workbench.schema.plate import can_hold
from workbench.yield_point import equal_area_point

INCH, PSI = 0.0254, 6894.757
POUND = PSI * INCH**2
THREE_EDGES = ("fixed", "fixed", "fixed", "free")
SUPPORTS = {"F": "fixed", "S": "simple", "-": "free"}


@pytest.fixture
def wall():
    """Examples 3A-1, 3A-2 and 3A-4, in pounds and inches."""
    return yield_lines((240.0, 168.0), THREE_EDGES, (20e3, 20e3), (20e3, 20e3))


def test_example_3a_1(wall):
    assert wall.sectors[2].depth == pytest.approx(137.6, abs=0.1)
    assert wall.resistance == pytest.approx(10.6, abs=0.05)


def test_example_3a_2(wall):
    """The printed values rest on charts: beta .160 and gamma .012, then .220 and .030, then .041."""
    stages = elastic_stages(
        (240.0, 168.0), THREE_EDGES, (20e3, 20e3), wall.resistance, 29e6 * 144 / 0.91, 0.3
    )
    (_, first, second, last), pressures = stages.curve
    # Beside the free edge theory's moment is singular, so beta has no one value: ours is .183.
    assert pressures[1] == pytest.approx(4.43 * 0.160 / 0.183, rel=0.01)
    assert first / pressures[1] == pytest.approx(0.0092 / 4.43, rel=0.08)
    assert pressures[2] == pytest.approx(5.33, rel=0.04) and second == pytest.approx(
        0.014, rel=0.03
    )
    equivalent = equal_area_point(stages.curve, last).displacement
    assert (last, equivalent) == pytest.approx((0.051, 0.038), rel=0.06)


def test_example_3a_4(wall):
    """It prints 0.534, with one centroid miscopied, and reads 0.543 from its chart."""
    assert wall.load_mass_factor == pytest.approx(0.539, abs=0.001)


def test_example_4a_1(source, results):
    plate = idealise_plate(source("plate").parse())
    strips = plate_capacity(source("plate").parse()).strips
    hogging, sagging = (
        [each.support_moment for each in strips],
        [each.span_moment for each in strips],
    )
    moments = np.array([*hogging, *sagging]) / POUND
    assert moments == pytest.approx([12340, 15531, 13305, 16689], rel=0.002)
    assert plate.rigidity / (POUND * INCH) == pytest.approx(305.3e6, rel=0.01)
    # Table 3-3 solved by hand gives these. Its chart reads 72.9 in, and so 24.13 psi.
    assert plate.pattern.sectors[0].depth / INCH == pytest.approx(73.67, rel=0.002)
    assert plate.pattern.resistance / PSI == pytest.approx(23.63, rel=0.002)
    [ufc] = results(source("plate"), "sdof-ufc")
    assert plate.stages.curve.y[1] / PSI == pytest.approx(10.63, rel=0.03)
    assert ufc["natural_period"] == pytest.approx(16.1e-3, rel=0.02)
    assert ufc["ductility"] == pytest.approx(2.8, rel=0.05)
    assert ufc["peak_displacement"] / INCH == pytest.approx(0.278, rel=0.05)
    # The printed shear stresses, at d from the edge, carry the chart's resistance too.
    side, base = plate.pattern.sectors[0], plate.pattern.sectors[2]
    stresses = [
        24.13 * each.shear(d * INCH) / (d * INCH) for each, d in ((side, 9.75), (base, 10.25))
    ]
    assert stresses == pytest.approx([91.0, 99.1], rel=0.015)
    assert ufc["support_shear_left"] * INCH / POUND == pytest.approx(
        3 * 23.63 * 73.67 / 5, rel=0.005
    )


def test_the_last_stage_of_4a_1_differs_by_its_chart_reading():
    """The chart gives gamma = 0.0054 for the simple plate, and Navier's series 0.00603."""
    found = elastic_plate((1.25, 1.0), ("simple",) * 4, 0.167).deflection
    assert found == pytest.approx(0.00603, rel=0.001)


@pytest.mark.parametrize("ends", ["FF", "FS", "S-", "F-"])
def test_the_elastic_stages_follow_levy(ends):
    found = elastic_plate((1.4, 1.0), tuple(map(SUPPORTS.get, f"SS{ends}")), 0.3)
    assert found.deflection == pytest.approx(levy(1.4, 1.0, ends, 0.3)[0], rel=0.001)


def test_a_clamped_square_has_timoshenkos_moment():
    found = elastic_plate((1.0, 1.0), ("fixed",) * 4, 0.3)
    assert (found.deflection, *found.edge_moments) == pytest.approx(
        [0.001265, *[0.0513] * 4], rel=0.003
    )


def test_the_sectors_meet_the_manuals_tables():
    """Tables 3-3 and 3-10: four edges, three with x under L/2, and two that meet."""
    hogging, sagging, length, height = (2.0, 3.0), (1.5, 2.5), 3.0, 1.0
    for edges in ("FFFF", "FFF-", "F-F-"):
        found = yield_lines((length, height), tuple(map(SUPPORTS.get, edges)), hogging, sagging)
        side, base = found.sectors[0], next(each for each in found.sectors if each.edge == 2)
        x, ratio = side.depth, side.depth / length
        moment, shear = {
            "FFFF": (
                8 * 5.5 * (3 * length - x) / (3 * length - 4 * x),
                1.5 * (1 - ratio) / (3 - ratio),
            ),
            "FFF-": (
                (6 * (3 * length - x) + 25 * x) / (3 * length - 4 * x),
                3 * (1 - ratio) / (3 - ratio),
            ),
            "F-F-": ((18 * length + 9.5 * x) / (3 * length - 2 * x), 3 * (2 - ratio) / (6 - ratio)),
        }[edges]
        assert [5 * 3.5 / x**2, moment] == pytest.approx([found.resistance] * 2), edges
        assert (side.shear(), base.shear()) == pytest.approx((3 * x / 5, shear)), edges


def test_a_strip_has_a_beams_collapse_load():
    beams = {"--SS": 8, "--FF": 16, "--FS": 6 + 4 * 2**0.5, "--F-": 2}
    for edges, load in beams.items():
        found = yield_lines((3.0, 1.0), tuple(map(SUPPORTS.get, edges)), (9.0, 1.0), (9.0, 1.0))
        assert (found.resistance, found.load_mass_factor) == pytest.approx((load, 2 / 3)), edges


def test_any_edges_have_a_pattern_that_turning_the_plate_keeps():
    random = np.random.default_rng(3)
    for supports in filter(can_hold, itertools.product(SUPPORTS.values(), repeat=4)):
        sizes, hogging, sagging = (tuple(np.exp(random.uniform(-1.5, 1.5, 2))) for _ in range(3))
        turned = (*supports[:1:-1], *supports[:2])
        other = yield_lines(sizes[::-1], turned, hogging[::-1], sagging[::-1])
        own = yield_lines(sizes, supports, hogging, sagging)
        assert (own.resistance, own.arm) == pytest.approx((other.resistance, other.arm), rel=1e-6)
