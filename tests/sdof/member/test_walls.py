"""Masonry walls by the manual and by ``sdof``, against hand calculations."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from sdof.member import ufc_rocking
from sdof.member.rocking import analyse_rocking, motion_of, peaks_under
from sdof.member.rocking_resistance import wall_by_sections
from sdof.member.ufc import analyse_ufc
from workbench.assessment.member_capacity import idealise
from workbench.units import GRAVITY, INCH, PSI

POUND = PSI * INCH**2
SOLID = {"section.block": None, "section.depth": "7.625 in", "member.span": "120 in"}


def in_psi(case, force):
    return force / case.force_per_load / PSI


def test_the_unreinforced_wall_step_by_step(source):
    """By hand: M 2945, ru 1.136, K 19.53, Xe 0.05817, ra 0.3160; a peak of 3.459 in at 131.5 ms."""
    case = source("masonry").parse()
    found = (
        ufc_rocking.cracking_moment(case) / case.section.width / POUND,
        in_psi(case, ufc_rocking.ultimate_resistance(case)),
        in_psi(case, ufc_rocking.elastic_stiffness(case)) * INCH,
        ufc_rocking.cracking_deflection(case) / INCH,
        in_psi(case, ufc_rocking.rocking_resistance(case)),
    )
    assert found == pytest.approx((2945, 1.136, 19.53, 0.05817, 0.3160), rel=5e-4)
    result = ufc_rocking.analyse_ufc_rocking(case)
    assert result["peak_displacement"] / INCH == pytest.approx(3.459, rel=0.003)
    assert result["time_of_peak"] == pytest.approx(0.1315, rel=0.003)


def test_its_motion_is_that_of_a_general_solver(source):
    case = source("masonry", {"load.peak": "1.4 psi", "load.duration": "60 ms"}).parse()
    wall, pulse = ufc_rocking.manuals_wall(case), case.load.pulse().scaled(case.force_per_load)

    def rates(time, state):
        mass = wall.mass if state[0] <= wall.cracks_at[1] else wall.cracked_mass[0]
        return state[1], (pulse.at(time) - np.interp(state[0], wall.distances, wall.cracked)) / mass

    def crest(time, state):
        return state[1] if time else 1.0

    crest.terminal = True
    peak = solve_ivp(rates, (0, 1), (0, 0), events=crest, rtol=1e-8, atol=1e-11).y[0, -1]
    assert wall.respond(pulse).peak == pytest.approx(peak, rel=0.003)


def test_example_6a_1a(source):
    """The example prints ru 1.23 psi and a chart's 2.52 in. Its own oscillator gives 2.44 in."""
    case = source("reinforced_masonry").parse()
    beam = idealise(case)
    assert case.material.area_mass * GRAVITY / PSI == pytest.approx(0.379, rel=0.003)
    assert beam.span_moment / case.section.width / POUND == pytest.approx(3438, rel=0.002)
    assert in_psi(case, beam.resistance) == pytest.approx(1.23, rel=0.01)
    # The example takes the block's inertia as 27, where the table has 28.
    assert in_psi(case, beam.stiffness) * INCH == pytest.approx(4.34 * 16.4 / 15.9, rel=0.005)
    assert analyse_ufc(case)["peak_displacement"] / INCH == pytest.approx(2.44, rel=0.01)


def test_a_cracked_wall_has_the_resistance_of_rigid_blocks(source):
    case = source("masonry").parse()
    depth, span = case.section.depth, case.member.span
    x = depth * np.array([0.1, 0.3, 0.6])
    rigid = 8 * (depth - x) * (case.axial_load + GRAVITY * case.own_mass / 2) / span
    assert np.interp(x, *wall_by_sections(case).curve) == pytest.approx(rigid, rel=0.03)


def test_an_impulse_is_spent_in_lifting_the_wall(source):
    """Rigid blocks take I^2 / (2 KLM M), and store R0 (x - x^2 / 2T). This wall has next to no bond."""
    weak = {"masonry.tensile_strength": "1 psi", "masonry.modulus": "1.4e7 psi"}
    case = source("masonry", weak | {"load.peak": "500 psi", "load.duration": "0.1 ms"}).parse()
    depth, span, section = case.section.depth, case.member.span, case.section
    factor = 2 / 3 + (10 * depth**2 + 8 * section.inertia / section.area) / span**2
    energy = (case.load.pulse().impulse * case.force_per_load) ** 2 / (2 * factor * case.own_mass)
    greatest = 8 * depth * (case.axial_load + GRAVITY * case.own_mass / 2) / span
    peak = depth * (1 - np.sqrt(1 - 2 * energy / (greatest * depth)))
    assert analyse_rocking(case)["peak_displacement"] == pytest.approx(peak, rel=0.02)


def test_a_gap_delays_the_arch_and_a_wide_one_never_closes(source):
    """Rigid halves meet the support at 1.058 in across 0.25 in, and at 2.326 in across 0.5 in."""

    def curve(gap):
        held = {"member.axial_restraint": "rigid", "member.gap": f"{gap} in"} if gap >= 0 else {}
        wall = wall_by_sections(source("masonry", SOLID | held).parse())
        return wall.distances / INCH, wall.cracked

    free = curve(-1)
    for gap, contact in ((0.25, 1.058), (0.5, 2.326)):
        x, y = curve(gap)
        assert x[y > 1.05 * np.interp(x, *free) + 1][0] == pytest.approx(contact, rel=0.1)
    assert curve(0)[1].max() > curve(0.25)[1].max() > curve(0.5)[1].max() > 3 * free[1].max()
    assert curve(1)[1] == pytest.approx(free[1])


def test_suction_topples_a_wall_that_the_pressure_has_cracked(source):
    points = [[0, 2.5], [30, 0], [150, 0], [200, -0.8], [500, 0]]
    case = source(
        "masonry", {"load": {"shape": "history", "units": ["ms", "psi"], "points": points}}
    )
    for analyse in (analyse_rocking, ufc_rocking.analyse_ufc_rocking):
        (cause,) = analyse(case.parse()).findings
        assert (cause.code, cause["in_rebound"]) == ("topples", True)


@pytest.mark.parametrize("supports", ["simple", "fixed", "propped", "cantilever"])
def test_more_load_never_gives_less_deflection(source, supports):
    case = source("masonry", {"member.supports": supports}).parse()
    wall, multiples = wall_by_sections(case), np.geomspace(0.02, 3, 40)
    motions = [motion_of(wall, case, each) for each in multiples]
    peaks = np.array([np.inf if each.ran_off else each.peak for each in motions])
    standing = np.isfinite(peaks)
    assert peaks[0] < wall.cracks_at[1] and not standing[-1]
    assert (peaks[1:] >= peaks[:-1]).all()
    brief = peaks_under(case, is_brief=True)
    assert [brief(each)["peak_displacement"] for each in multiples[standing]] == pytest.approx(
        peaks[standing], rel=0.002
    )
