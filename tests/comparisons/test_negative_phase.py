"""The negative phase of an airblast: its shape, the response to it, and the warning when it is left out."""

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from comparisons.methods.method import Options
from comparisons.runner.cases import analyse as run_case
from workbench.loads.airblast import blast_wave, negative_phase
from workbench.loads.patches import burst_on_face
from workbench.response.bridge_load import bridge_load
from workbench.response.member_load import member_pulse
from workbench.source import CaseSource

# 100 kg on the ground at Z = 10 m/kg^(1/3).
FAR = {"shape": "airblast", "charge": "100 kg", "standoff": f"{10 * 100 ** (1 / 3)} m"}
ON = {"negative_phase": True}


def oscillator(period, load):
    """Elastic, with 1 m2 and 1 MN/m, so that a displacement in mm is a pressure in kPa."""
    spring = {"mass": f"{1e6 * (period / 2 / np.pi) ** 2} kg", "stiffness": "1 MN/m"}
    spring |= {"resistance": "1 MN", "loaded_area": "1 m^2"}
    return CaseSource.of({"format": 1, "kind": "oscillator", "oscillator": spring, "load": load})


def warnings_of(source):
    return {each.code: each for each in run_case(source.parse(), Options(("sdof",)))[1].warnings}


def under(source, load):
    return CaseSource.of({**source.data, "load": load})


def duhamel(period):
    """Stiffness times displacement under FAR, from the formulas and not from the pulse's points."""
    positive, pace = blast_wave("surface", 100, 10 * 100 ** (1 / 3)).pulse(), 2 * np.pi / period
    times = np.linspace(0, 0.1 + period, 20_000)
    early, late = times / positive.duration, np.clip((times - positive.duration) / 0.06705, 0, 1)
    loads = positive.peak * np.maximum(1 - early, 0) * np.exp(-positive.decay * early)
    loads -= 6.75 * 7678 * late * (1 - late) ** 2
    summed = cumulative_trapezoid(loads * np.exp(-1j * pace * times), times, initial=0)
    return pace * (np.exp(1j * pace * times) * summed).imag


@pytest.mark.parametrize(
    ("burst", "scaled", "trough", "impulse"),
    [("surface", 1, 86.09, 448.6), ("surface", 10, 7.678, 62.39), ("free-air", 2, 34.5, 172)],
)
def test_the_suction_has_its_fitted_trough_and_impulse(burst, scaled, trough, impulse):
    load = {"shape": "airblast", "burst": burst, "charge": "8 kg", "standoff": f"{2 * scaled} m"}
    pulse, wave = oscillator(1, load | ON).parse().load.pulse(), blast_wave(burst, 8, 2 * scaled)
    times, values = pulse.points
    assert (pulse.impulse, pulse.suction) == pytest.approx(
        (wave.reflected_impulse, 2 * impulse), rel=1e-3
    )
    assert -values.min() == pytest.approx(1e3 * trough, rel=2e-3)
    share = (times[values.argmin()] - wave.duration) / (times[-1] - wave.duration)
    assert share == pytest.approx(1 / 3, abs=0.01)


@pytest.mark.parametrize("burst", ["surface", "free-air"])
def test_the_pieces_of_the_fits_meet(burst):
    found = np.log([negative_phase(burst, 1, each) for each in np.geomspace(0.15, 40, 1500)])
    assert np.abs(np.diff(found, axis=0)).max() < 0.02


def test_a_gap_follows_a_cleared_pulse():
    cleared = FAR | {"clearing": {"height": "3 m", "width": "0.3 m"}}
    before, after = (oscillator(1, each).parse().load.pulse() for each in (cleared, cleared | ON))
    end = blast_wave("surface", 100, 10 * 100 ** (1 / 3)).duration
    assert before.duration < 0.9 * end and after.impulse == pytest.approx(before.impulse)
    assert after.at(0.95 * end) == after.at(end) == 0 > after.at(1.01 * end)


@pytest.mark.parametrize("scaled", [1, 3, 10])
@pytest.mark.parametrize("degrees", [45, 75])
def test_oblique_suction_is_near_that_of_the_manuals_procedure(scaled, degrees):
    """The manual reads it square-on, at the range that gives the oblique positive impulse."""
    cosine = np.cos(np.radians(degrees))
    oblique = blast_wave("surface", 1, scaled).pulse(cosine).impulse
    like = brentq(lambda at: blast_wave("surface", 1, at).reflected_impulse - oblique, 1, 40)
    ratio = negative_phase("surface", 1, scaled, cosine)[1] / negative_phase("surface", 1, like)[1]
    assert ratio == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("period", [0.02, 0.1, 0.5])
def test_both_pipelines_follow_duhamels_integral(results, period):
    exact = duhamel(period)
    sdof, fe = results(oscillator(period, FAR | ON), "sdof", "fe")
    for result, share in ((sdof, 0.002), (fe, 0.01)):
        found = 1e6 * result["peak_displacement"], 1e6 * result["rebound_displacement"]
        assert found == pytest.approx((exact.max(), exact.min()), rel=share)


def test_the_patches_one_pulse_has_their_net_impulse_throughout():
    patches = burst_on_face("free-air", 1, 0.8, 4, 5, with_suction=True)
    weights, times = np.linspace(0.5, 1, len(patches.peak)), np.linspace(0, 1.1 * patches.end, 60)
    pulse, exact = patches.weighted_pulse(weights), weights @ patches.impulses_until(times)
    assert pulse.impulse_until(times) == pytest.approx(exact, abs=0.003 * exact.max())
    assert exact[-1] == pytest.approx(weights @ (patches.impulses - patches.suction.impulse))
    assert pulse.running_impulse[-1] == pytest.approx(exact[-1])


def test_far_off_a_load_by_range_is_the_uniform_one(source, results):
    column = source("steel_column", {"member.span": "8 m", "member.loaded_width": "0.3 m"})
    uniform, by_range = (
        under(column, FAR | ON | {"distribution": each}) for each in ("uniform", "by-range")
    )
    assert member_pulse(by_range.parse()).suction == pytest.approx(289.6, rel=0.01)
    (reference,), (without,) = results(uniform, "sdof"), results(under(column, FAR), "sdof")
    assert reference["rebound_displacement"] < 1.3 * without["rebound_displacement"]
    for result in results(by_range, "sdof", "fe"):
        for name in ("peak_displacement", "rebound_displacement"):
            assert result[name] == pytest.approx(reference[name], rel=0.02)


def test_the_warning_gives_the_rise_and_comes_only_where_there_is_one():
    found = warnings_of(oscillator(0.1, FAR))["suction-omitted"]
    positive = blast_wave("surface", 100, 10 * 100 ** (1 / 3)).pulse()
    free_swing = positive.suddenness(0.1) * positive.impulse * 2 * np.pi / 0.1
    assert found["ratio"] == pytest.approx(np.abs(duhamel(0.1)).max() / free_swing, rel=0.005)
    assert "by 71%" in str(found)
    for period, load in ((0.02, FAR), (0.5, FAR), (0.1, FAR | ON)):
        assert not warnings_of(oscillator(period, load))


def test_a_column_that_only_the_suction_topples_is_warned_of(source, results):
    column = source("steel_column", {"member.span": "8 m", "member.axial_load": "900 kN"})
    load = FAR | {"standoff": "27.15 m"}
    statuses = [results(under(column, each), "sdof")[0].status for each in (load, load | ON)]
    assert statuses == ["ok", "collapsed"]
    assert warnings_of(under(column, load))["suction-omitted"]["ratio"] is None


def test_a_slab_with_bars_in_one_face_is_pulled_out_and_fails(source, results):
    slab = source("slab", {"design.limit": "category 1"})
    load = FAR | {"charge": "50 kg", "standoff": "12 m"}
    (without,), (sucked,) = (results(under(slab, each), "sdof") for each in (load, load | ON))
    assert without.has("not-covered") and not without.has("fails")
    assert sucked.has("fails") and sucked.has("rebound-governs")
    assert {"one-face-rebound", "suction-omitted"} <= set(warnings_of(under(slab, load)))
    found = warnings_of(under(slab, load | ON))
    assert "one-face-suction" in found and "one-face-rebound" not in found


def test_suction_under_a_near_burst_is_warned_of():
    near = FAR | {"standoff": "7 m"}
    assert "near-suction" in warnings_of(oscillator(0.5, near | ON))
    assert "near-suction" not in warnings_of(oscillator(0.5, near))


def test_a_uniform_load_is_still_compared_with_that_by_range(source):
    column = source("steel_column", {"member.axial_load": "0 kN"})
    near = FAR | ON | {"charge": "4 kg", "standoff": "2 m"}
    assert "peak-overstated" in warnings_of(under(column, near))


def test_the_methods_of_one_pulse_say_that_they_leave_it_out(source, results):
    held = {"member.loaded_width": "1 m", "member.axial_load": "50 kN", "member.supports": "simple"}
    column = source("rc_beam", held)
    methods = ("sdof-impulsive", "sdof-beam-paper", "sdof-column-paper")
    for result in results(under(column, FAR | ON), *methods):
        assert result.has("outside-range") and result.has("ignores")


def test_only_fe_gives_the_uplift_of_a_deck(source, results):
    load = {"load.charge": "1000 kg", "load.standoff": "25 m"}
    deck = source("bridge", load | {"load.negative_phase": True, "design.rotation": "0.7 deg"})
    fe, sdof, calibrated = results(deck, "fe", "sdof", "sdof-calibrated")
    assert fe.curves["displacement"].x[-1] > bridge_load(deck.parse()).end + fe["natural_period"]
    assert fe["support_rotation"] < np.radians(0.7) < fe["rebound_rotation"] and fe.has("fails")
    assert sdof.has("ignores") and not sdof.has("passes")
    assert [each.name for each in sdof.checks if each.outcome == "not-covered"] == ["rebound"]
    assert calibrated.has("declined")
    assert "suction-omitted" in warnings_of(source("bridge", load))
