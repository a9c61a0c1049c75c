"""Loads on the faces of a building, against Example 2A-10 of UFC 3-340-02 and the shock's own laws."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.calculation import RECORD
from workbench.errors import InputError
from workbench.loads.face_pressures import PSI
from workbench.loads.shapes import SideOnLoad

FOOT = 0.3048
EXAMPLE = {"length": "30 ft", "width": "30 ft", "height": "12 ft"}
ROOM = {"length": "18 m", "width": "30 m", "height": "5 m"}
WAVE = {"shape": "side-on", "peak": "35 kPa", "duration": "100 ms", "building": ROOM}


def worked(**keys):
    load = SideOnLoad.model_validate({"shape": "side-on", "building": EXAMPLE} | keys)
    with RECORD.recording():
        return load.pulse(), {step.symbol: step.value for step in load.origin().steps}


def test_the_front_wall_of_example_2a_10():
    """The manual reads its charts, which the laws of a shock match to 1.5%."""
    wave = {"face": "front", "peak": "12.8 psi", "impulse": "163.5 psi*ms"}
    pulse, steps = worked(**wave, reflected_impulse="308.9 psi*ms")
    published = {"P_r": 34.6 * PSI, "q": 3.5 * PSI, "P_s": 16.3 * PSI, "C_r": 1325 * FOOT}
    published |= {"t_c": 20.1e-3, "t_of": 25.5e-3, "t_rf": 17.9e-3}
    assert {name: steps[name] for name in published} == pytest.approx(published, rel=0.015)
    # The plain triangle has the less impulse, and governs.
    assert (pulse.impulse, pulse.duration) == pytest.approx((0.3089 * PSI, steps["t_rf"]))
    by_hand = 16.3 * 25.5 / 2 + (34.6 - 16.3) * 20.1 / 2
    assert worked(**wave)[0].impulse == pytest.approx(by_hand * 1e-3 * PSI, rel=0.015)


def test_the_side_wall_of_example_2a_10():
    wave = {"peak": "10.8 psi", "duration": "30 ms", "wavelength": "40.7 ft"}
    pulse, steps = worked(**wave, face="side", along="15 ft", suction_duration="194.4 ms")
    published = {"C_E": 0.76, "P_f": 7.6 * PSI, "P_n": 3.0 * PSI}
    assert {name: steps[name] for name in published} == pytest.approx(published, rel=0.01)
    assert steps["q_E"] == pytest.approx(1.55 * PSI, rel=0.04)
    (_, crest, end, trough, over), values = pulse.points
    assert values[[1, 3]] == pytest.approx([steps["P_f"], -steps["P_n"]])
    assert (trough - end, over - end) == pytest.approx((0.0937 - 0.0451, 0.2395 - 0.0451))
    assert 0.85 * 12.0e-3 < crest < 12.0e-3  # L / U stands in for the manual's chart of the rise.


@given(st.floats(1.0, 1370.0), st.floats(2.0, 2000.0))
def test_the_faces_keep_their_order(peak, duration):
    wave = {"peak": f"{peak:.6f} kPa", "duration": f"{duration:.6f} ms"}
    (front, steps), (rear, behind), (net, _) = (
        worked(**wave, face=face) for face in ("front", "rear", "frame")
    )
    side_on = 1e3 * peak
    assert 0 < rear.peak < side_on < front.peak / 2 < 4 * side_on
    assert 1 < front.impulse / (side_on * duration / 2e3) <= front.peak / side_on * (1 + 1e-6)
    assert rear.acting[0] == pytest.approx(30 * FOOT / behind["U_s"])
    assert net.running_impulse[-1] == pytest.approx(front.impulse - rear.impulse)
    # Mass and momentum across the shock: q = rho u^2 / 2, with Pso = rho0 U u.
    density, speed = 1.4 * 101325 / 340.28**2, behind["U_s"]
    wind = side_on / (density * speed)
    assert steps["q"] == pytest.approx(density * speed / (speed - wind) * wind**2 / 2, 1e-4)


def test_a_pressure_wave_rises_and_says_what_it_assumes():
    load = SideOnLoad.model_validate(WAVE | {"face": "front", "rise_time": "50 ms"})
    times, values = load.pulse().points
    assert (values[0], times[values.argmax()], times[-1]) == (0, 0.05, 0.1)
    assert set(load.conditions) == {"openings", "oblique-wave", "pressure-wave", "negative-phase"}


def test_every_kind_takes_it_and_a_frame_takes_the_front_less_the_rear(source):
    def pulse(name, changes=None, **keys):
        return source(name, {"load": WAVE | keys, **(changes or {})}).parse().load.pulse()

    front, rear = pulse("rc_beam", face="front"), pulse("plate", face="rear")
    area = {"oscillator.loaded_area": "4 m^2"}
    assert (
        pulse("oscillator", area, face="roof").peak == pulse("slab", face="roof", along="2 m").peak
    )
    for time in np.linspace(0, 0.2, 21):
        assert pulse("frame", face="front").at(time) == pytest.approx(
            front.at(time) - rear.at(time)
        )


def test_along_follows_the_span_even_where_a_sweep_reuses_the_load(source):
    base = source("rc_beam", {"load": WAVE | {"face": "roof"}})
    longer = base.with_values({"member.span": "15 m"}).parse((base, base.parse()))
    assert (
        longer.load.swept_span == 15 and longer.load.pulse().peak < base.parse().load.pulse().peak
    )


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"peak": "201 psi"}, "peak"),
        ({"impulse": "1 kPa*s"}, "duration"),
        ({"rise_time": "0.1 s"}, "rise_time"),
        ({"reflected_impulse": "1 kPa*s"}, "reflected_impulse"),
        ({"face": None}, "face"),
        ({"along": "19 m"}, "along"),
    ],
)
def test_what_the_method_does_not_cover_is_refused(source, keys, field):
    with pytest.raises(InputError, match=rf"load\.{field}: "):
        source("rc_beam", {"load": WAVE | {"face": "roof"} | keys}).parse()
