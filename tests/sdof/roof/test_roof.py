import math

import numpy as np
import pytest

from sdof.roof.analysis import RigidLeaf, State, analyse_roof, exact_states, nystrom_step
from tests.findings import codes
from workbench.units import GRAVITY


def test_the_step_is_fourth_order():
    def error(steps):
        state = State(0.0, 0.0, 1.0)
        for _ in range(steps):
            state = nystrom_step(
                lambda time, angle: -angle + 3 * math.sin(2 * time), state, 3 / steps
            )
        return abs(state.angle - (3 * math.sin(3) - math.sin(6)))

    assert math.log2(error(200) / error(400)) == pytest.approx(4, abs=0.15)


def test_energy_is_conserved_once_the_gas_has_gone(source):
    case = source("roof", {"load.peak": "100 psi", "load.gas_pressure": "6 psi"}).parse()
    times, angles, speeds = np.array(exact_states(RigidLeaf(case))[0]).T
    energy = (speeds**2 / 2 + 1.5 * GRAVITY / case.leaf.width * np.sin(angles))[times >= 0.0667]
    assert len(energy) > 100 and np.ptp(energy) < 1e-10 * energy[0]
    assert angles[-1] == pytest.approx(math.pi, abs=1e-12)
    assert codes(analyse_roof(case)) == ["strikes-late"]


def test_a_light_blow_opens_the_leaf_as_far_as_its_energy_allows(source):
    blow = {"load.peak": "9000 psi", "load.duration": "0.01 ms", "load.gas_pressure": "1e-6 psi"}
    case = source("roof", blow).parse()
    gravity = 1.5 * GRAVITY / case.leaf.width
    speed, result = gravity * case.load.pulse().impulse / case.leaf.weight, analyse_roof(case)
    assert result["peak_angle"] == pytest.approx(math.asin(speed**2 / (2 * gravity)), rel=1e-3)
    assert result["closing_velocity"] == pytest.approx(speed, rel=1e-3)
    assert "impact_force" not in result.values


def test_a_leaf_heavier_than_the_pressure_never_lifts(source):
    result = analyse_roof(
        source("roof", {"load.peak": "30 psf", "load.gas_pressure": "9 psf"}).parse()
    )
    assert result["peak_angle"] == 0 and result.has("never-lifts")


def test_hinge_reactions_by_hand(source):
    case = source("roof", {"leaf.stop_position": 2 / 3}).parse()
    result, leaf = analyse_roof(case), case.leaf
    assert result["hinge_shear"] == pytest.approx((case.load.peak - leaf.weight) * leaf.area / 4)
    centripetal = (
        leaf.weight * leaf.area / GRAVITY * result["impact_velocity"] ** 2 * leaf.width / 2
    )
    assert result["hinge_tension"] == pytest.approx(centripetal)
    assert result["hinge_impact_reaction"] == pytest.approx(0, abs=1)
