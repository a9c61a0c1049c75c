import math

import pytest

from fe_models.bridge.analysis import blast_pushover
from sdof.bridge.analysis import analyse_bridge

PEAK = "peak_displacement"


@pytest.mark.parametrize(("charge", "least", "most"), [("30 kg", 0, 1), ("400 kg", 3, 20)])
def test_sdof_follows_fe_while_elastic_and_after_yield(analyse, charge, least, most):
    changes = {"load.charge": charge, "load.standoff": "5 m", "deck.supports": "pin-roller"}
    own, other = analyse("bridge", changes, "sdof", "fe")
    assert least < own["ductility"] < most
    assert own[PEAK] == pytest.approx(other[PEAK], rel=0.1)


def test_under_a_close_burst_sdof_errs_on_the_safe_side(analyse):
    """Its higher modes keep energy that FE loses to cracking, and to the damping of its integrator."""
    own, other = analyse("bridge", {"deck.supports": "pin-roller"}, "sdof", "fe")
    assert 1.0 < own[PEAK] / other[PEAK] < 1.2


def test_a_pushover_that_stops_at_the_blasts_energy_goes_well_past_the_peak(source, fe):
    case = source("bridge", {"load.charge": "40 kg"}).parse()
    (short, stations), (whole, _) = (fe(blast_pushover, case, each) for each in (1.25, math.inf))
    assert len(short.loads) < len(whole.loads) and not short.stalled
    assert short.loads == pytest.approx(whole.loads[: len(short.loads)])
    assert short.curve.x[-1] > 1.25**2 * analyse_bridge(case, short, stations)[PEAK]
