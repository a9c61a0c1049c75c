"""The reaction of ``sdof``, against the modal series of a simple beam."""

import math

import numpy as np
import pytest

from sdof.member.modes import UnitMember, member_modes


def modal_series(case, places, peak, duration, times):
    """To the fifth mode, under a triangular pulse. A spread load has no ``places``."""
    modes = np.array([[1], [3], [5]])
    waves = modes * math.pi
    paces = (waves / case.member.span) ** 2 * math.sqrt(case.gross_rigidity / case.line_mass)
    work = np.sin(waves * np.array(places)).mean(axis=1, keepdims=True) if places else 2 / waves

    def ramp(start):
        elapsed = np.maximum(times - start, 0)
        return (elapsed - np.sin(paces * elapsed) / paces) / duration

    gains = 1 - np.cos(paces * times) - ramp(0) + ramp(duration)
    return peak * (2 * work / waves * gains).sum(axis=0)


@pytest.mark.parametrize("duration", [2e-4, 1e-3, 5e-3])
@pytest.mark.parametrize("loading", ["mid-point", "third-points", "uniform"])
def test_a_short_load_follows_the_modal_series(member, results, loading, duration):
    source = member("4 m", "simple", "IPE 400", ("300 kN", f"{duration} s"), loading=loading)
    case, (result,) = source.parse(), results(source, "sdof")
    times, reaction = result.curves["reaction"]
    exact = modal_series(case, case.member.load_points, 300e3, duration, times)
    assert result["dynamic_reaction"] == reaction.max() == pytest.approx(exact.max(), rel=0.1)
    assert result["rebound_reaction"] == pytest.approx(-exact.min(), rel=0.1)


def test_a_short_point_load_fails_a_web_that_the_first_mode_would_pass(member, results):
    source = member("4 m", "simple", "IPE 400", ("1500 kN", "1 ms"), loading="mid-point")
    (result,) = results(source.with_values({"design.rotation": "2 deg"}), "sdof")
    assert result["shear_utilisation"] < 0.5 and result["direct_shear_utilisation"] > 1
    assert result.has("fails")


def test_a_hinge_under_the_load_limits_the_reaction(member, results):
    """Twice the load would double the reaction of an elastic beam."""
    light, heavy = (
        results(member("4 m", "simple", "IPE 400", (peak, "1 ms"), loading="mid-point"), "sdof")[0]
        for peak in ("4000 kN", "8000 kN")
    )
    assert heavy["dynamic_reaction"] < 1.2 * light["dynamic_reaction"]


@pytest.mark.parametrize(
    ("supports", "roots", "share"),
    [
        ("fixed", (4.730, 7.853, 10.996), 1 / 2),
        ("propped", (3.927, 7.069, 10.210), 5 / 8),
        ("cantilever", (1.875, 4.694, 7.855), 1),
    ],
)
def test_the_modes_of_other_supports(supports, roots, share):
    modes = member_modes(UnitMember(supports, ()))
    assert np.sqrt(modes.frequencies[:3]) == pytest.approx(roots, rel=0.003)
    assert modes.static_share == pytest.approx(share, rel=0.001)
