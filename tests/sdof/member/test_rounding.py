"""Results that a change in the thirteenth figure of an input must not move."""

import numpy as np
import pytest

from sdof.member import span_kernel
from sdof.member.equivalent_oscillator import member_resistance
from sdof.member.reactions import support_forces
from sdof.oscillator.motion import Motion
from workbench.curves import Curve
from workbench.loads.pulses import Friedlander, Recorded
from workbench.results import RateFactors
from workbench.yield_point import as_if_cracked, equivalent_yield


@pytest.mark.parametrize("supports", ["simple", "fixed"])
def test_the_reaction_at_the_instant_of_yield(member, results, supports):
    for peak in (1500, 2200, 3000):
        load = [[0, 0], [1, peak], [8, 0]]
        cases = (member(f"{3 + n * 1e-12} m", supports, "IPE 300", load) for n in range(12))
        reactions = [results(each, "sdof-ufc")[0]["dynamic_reaction"] for each in cases]
        assert np.ptp(reactions) < 1e-6 * reactions[0]


def test_a_restrained_member_starts_from_its_axial_load(source):
    held = {"member.axial_restraint": "rigid", "member.axial_load": "100 kN"}
    table = member_resistance(source("rc_beam", held).parse(), RateFactors()).table
    assert table[span_kernel.AXIAL_FORCE, 0] == 100e3


def test_what_a_failed_curve_regains_does_not_set_its_yield_point():
    curve = Curve(np.arange(7.0), np.array([0, 4, 4, -1, -2, 6, 9.0]))
    usage = np.array([0, 0.2, 0.4, 0.5, 1.0, 1.5, 2.0])
    assert equivalent_yield(as_if_cracked(curve, usage), usage) == pytest.approx((1, 4))


@pytest.mark.parametrize("decay", [0, 0.5, 4])
def test_a_pulses_closed_forms_are_those_of_its_samples(decay):
    pulse = Friedlander(3.0, 0.02, decay)
    for time in (-1, 0, 0.007, 0.02, 1):
        samples = Recorded(*pulse.points)
        assert pulse.at(time) == pytest.approx(samples.at(time), rel=1e-3)
        assert pulse.impulse_after(time) == pytest.approx(samples.impulse_after(time), rel=1e-3)
    for period in (1e-3, 0.013, 0.1, 1e3):
        sampled = Recorded(*pulse.points).suddenness(period)
        assert pulse.suddenness(period) == pytest.approx(sampled, rel=1e-3)


def test_a_slight_load_on_a_held_member_swings_as_far_back_as_forth(member, results):
    case = member("15 m", "simple", "W14x176", ("200 kN", "2.5 ms"), axial_restraint="rigid")
    (own,) = results(case, "sdof")
    assert own["ductility"] < 0.02
    assert -own["rebound_displacement"] == pytest.approx(own["peak_displacement"], rel=0.01)


def test_both_reactions_at_the_instant_of_yield_count(member):
    beam = member("3 m", "simple", "IPE 300", ("1 kN", "1 ms")).parse().member
    times, travel = np.arange(3.0), np.array([0.0, 1.0, 2.0])
    motion = Motion(times, travel, np.array([0.0, 1.0, 1.0]), np.array([0.0, -100.0, 0.0]), 2)
    # Biggs's 0.39 R + 0.11 F before yield, and 0.38 R + 0.12 F after it.
    forces = support_forces(beam, motion, 1.0, 0.0, 1.0)[0]
    assert forces.rebound_reaction == pytest.approx(0.12 * 100 - 0.38, rel=0.05)
