"""Results that a change in the thirteenth figure of an input must not move."""

import numpy as np
import pytest

from sdof.member.equivalent_oscillator import member_resistance
from sdof.member.resistance import span_kernel
from workbench.loads.pulses import Friedlander, Recorded
from workbench.materials.strain_rate import RateFactors
from workbench.response.yielding import as_if_cracked, equivalent_yield
from workbench.results import Curve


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
