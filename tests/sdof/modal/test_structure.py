"""Against energy balances, and a two-storey shear building that is stepped here spring by spring."""

import numpy as np
import pytest

from sdof.oscillator.modal import Mechanisms, ModalStructure, StoppingRule
from workbench.errors import AnalysisError
from workbench.loads.pulses import Friedlander, Recorded
from workbench.response.pushover import Capacity

WATCH = StoppingRule(lambda rows: rows, lambda rows: False, 1.5, with_rebound=True)
DRIFTS = np.array([[1.0, 0.0], [-1.0, 1.0]])
MASSES, STIFFNESSES = np.array([2.0, 1.0]), np.array([300.0, 200.0])


def structure(masses, stiffness, pattern, loads, shapes, mechanisms=None, stalled=False):
    root = np.sqrt(masses)
    squares, vectors = np.linalg.eigh(stiffness / np.outer(root, root))
    modes = (2 * np.pi / np.sqrt(squares), vectors.T / root)
    curve = (np.array(loads, float), np.array(shapes, float))
    capacity = Capacity(masses, pattern, -1, *curve, *modes, stalled, np.zeros(len(loads)))
    never = Mechanisms(np.ones((1, len(masses))), np.array([1e12]))
    return ModalStructure(capacity, mechanisms or never)


def respond(built, forces, pulse):
    return built.respond(lambda t: np.outer(forces, pulse.impulse_until(t)), pulse.acting, WATCH)


def one_mass(stalled=False):
    """It hardens and then softens, and the area up to 0.4 m is 4 J."""
    curve = [0, 10, 15, 0], [[0], [0.1], [0.3], [0.45]]
    return structure(np.ones(1), np.array([[100.0]]), np.ones(1), *curve, stalled=stalled)


def kick(energy):
    return Friedlander(2e4 * np.sqrt(2 * energy), 1e-4)


def building(strengths, gravity):
    """Pushed at its roof, so that only the upper storey yields. The lower is left to a mechanism."""
    leaning = DRIFTS.T @ np.diag(gravity) @ DRIFTS
    stiffness = DRIFTS.T @ np.diag(STIFFNESSES) @ DRIFTS - leaning
    upper = np.array([0.0, strengths[1] / STIFFNESSES[1], 3.0])
    loads = np.minimum(STIFFNESSES[1] * upper, strengths[1]) - gravity[1] * upper
    lower = loads / (STIFFNESSES[0] - gravity[0])
    shapes = np.column_stack((lower, lower + upper))
    ground = Mechanisms(np.ones((1, 2)), np.array(strengths[:1]), leaning)
    return structure(MASSES, stiffness, np.array([0.0, 1.0]), loads, shapes, ground)


def stepped(strengths, gravity, forces, pulse, end, step=2e-4):
    sways, speeds, shears, rows = np.zeros(2), np.zeros(2), np.zeros(2), []
    for impulse in np.diff(pulse.impulse_until(np.arange(-step / 2, end, step))):
        rows.append(sways)
        resisted = DRIFTS.T @ (shears - gravity * (DRIFTS @ sways))
        speeds = speeds + (forces * impulse - resisted * step) / MASSES
        sways = sways + speeds * step
        shears = np.clip(shears + STIFFNESSES * (DRIFTS @ speeds) * step, -strengths, strengths)
    return np.array(rows)


def test_one_mass_stops_where_the_area_is_its_energy():
    assert respond(one_mass(), [1.0], kick(4.0)).displacements.max() == pytest.approx(0.4, rel=2e-3)


def test_past_the_end_it_has_collapsed_unless_the_pushover_stalled():
    assert not respond(one_mass(), [1.0], kick(4.1)).has_collapsed()
    assert respond(one_mass(), [1.0], kick(4.15)).has_collapsed()
    with pytest.raises(AnalysisError, match="stopped converging"):
        respond(one_mass(stalled=True), [1.0], kick(4.15)).has_collapsed()


def test_a_slow_load_retraces_the_pushover_as_its_shape_changes():
    stiffness, pattern = DRIFTS.T @ np.diag(STIFFNESSES) @ DRIFTS, np.array([0.5, 0.5])
    loads = np.array([0, 10, 20, 30])
    sets = np.array([[0, 0], [0, 0], [0.03, 0.03], [0.04, 0.12]])
    shapes = np.outer(loads, np.linalg.solve(stiffness, pattern)) + sets
    ramp = Recorded([0, 60, 61], [0, 25, 25])
    rows = respond(
        structure(MASSES, stiffness, pattern, loads, shapes), pattern, ramp
    ).displacements
    assert rows.max(axis=0) == pytest.approx(shapes[2:].mean(axis=0), rel=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_a_shear_building_whose_storeys_both_yield(seed):
    random = np.random.default_rng(seed)
    strengths, gravity = random.uniform((12, 5), (18, 9)), random.uniform(0, (3, 1.5))
    forces, duration = random.uniform((1.5, 0.8), (2.5, 1.3)), random.uniform(0.005, 0.1)
    pulse = Friedlander(4 / duration, duration)
    response = respond(building(strengths, gravity), forces, pulse)
    expected = stepped(strengths, gravity, forces, pulse, 0.9) @ DRIFTS.T
    found = response.displacements[response.times < 0.9] @ DRIFTS.T
    assert (expected.max(axis=0) > strengths / STIFFNESSES).all()
    assert found.max(axis=0) == pytest.approx(expected.max(axis=0), rel=0.01)
