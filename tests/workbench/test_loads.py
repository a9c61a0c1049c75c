from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from workbench.loads.airblast import blast_wave
from workbench.loads.pulses import Friedlander, decay_for, impulse_ratio
from workbench.materials.strain_rate import ceb_concrete, cowper_symonds, malvar_crawford
from workbench.response.bridge_load import bridge_load, patch_shares


@pytest.mark.parametrize(
    ("burst", "charge", "distance", "published", "share"),
    [
        ("surface", 100, 10, (239.260, 846.639, 582.381, 1542.600, 9.0254, 9.7169), 1e-5),
        ("free-air", 1, 2, (194.67, 645.83, 92.12, 235.75, 1.944, 1.846), 3e-4),
    ],
)
def test_airblast_check_values(burst, charge, distance, published, share):
    computed = np.array(list(vars(blast_wave(burst, charge, distance)).values()))
    assert computed * [1e-3, 1e-3, 1, 1, 1e3, 1e3] == pytest.approx(published, rel=share)


@pytest.mark.parametrize("scaled", [1, 3, 10, 30])
def test_reflection_obeys_rankine_hugoniot(scaled):
    wave, ambient = blast_wave("free-air", 1, scaled), 101_325
    incident = wave.incident_pressure
    ideal = 2 * incident * (7 * ambient + 4 * incident) / (7 * ambient + incident)
    assert wave.reflected_pressure == pytest.approx(ideal, rel=0.012)


@pytest.mark.parametrize("scaled", [0.3, 1, 5, 39])
def test_the_fitted_pulse_carries_the_reflected_impulse(scaled):
    wave = blast_wave("surface", 8, 2 * scaled)
    assert np.trapezoid(*wave.pulse().points[::-1]) == pytest.approx(wave.reflected_impulse)
    assert wave.pulse(0.0).impulse == pytest.approx(wave.incident_impulse)


# UFC 3-340-02, Fig. 2-194(b), in psi.ms/lb^(1/3), at 0, 45, 60, 75 and 90 degrees.
@pytest.mark.parametrize(
    "chart",
    [(267.9, 145.0, 82.52, 35.42, 15.54), (14.91, 12.16, 10.39, 8.49, 6.66)],
    ids=["1000 psi", "10 psi"],
)
def test_the_impulse_at_an_angle_is_that_of_the_manuals_chart(chart):
    wave = replace(
        blast_wave("surface", 1, 2), reflected_impulse=chart[0], incident_impulse=chart[-1]
    )
    found = [wave.pulse(cosine).impulse for cosine in np.cos(np.radians([0, 45, 60, 75, 90]))]
    assert found == pytest.approx(chart, rel=0.002)


@pytest.mark.parametrize("scaled", [0.3, 2, 39])
def test_no_angle_gives_less_than_the_side_on_wave(scaled):
    wave = blast_wave("free-air", 1, scaled)
    pulses = [wave.pulse(cosine) for cosine in np.linspace(0.01, 1, 30)]
    assert min(each.impulse for each in pulses) > wave.incident_impulse
    assert min(each.peak for each in pulses) > wave.incident_pressure


def test_clearing_relieves_a_narrow_face_and_not_a_wide_one():
    wave = blast_wave("surface", 100, 20)
    assert wave.incident_impulse < wave.cleared_pulse(3, 0.3).impulse < 0.8 * wave.reflected_impulse
    assert wave.cleared_pulse(300, 300).impulse == pytest.approx(wave.reflected_impulse)


@pytest.mark.parametrize("decay", [1e-9, 9e-4, 2e-3, 1, 40])
def test_impulse_ratio_and_its_inverse(decay):
    ratio = quad(lambda t: (1 - t) * np.exp(-decay * t), 0, 1)[0]
    assert impulse_ratio(decay) == pytest.approx(ratio, rel=1e-10)
    assert decay_for(ratio) == pytest.approx(decay, abs=1e-8)


def test_running_impulse_of_a_triangle():
    assert Friedlander(2.0, 4.0).impulse_until(np.array([-1, 2, 9])) == pytest.approx([0, 3, 4])


def test_rate_factors_by_hand():
    assert malvar_crawford(1.0, 414e6) == pytest.approx((1e4**0.034, 1e4**0.010))
    assert cowper_symonds(40.4, 248e6)[0] == pytest.approx(2)
    assert ceb_concrete(30.0)[0] == pytest.approx(ceb_concrete(30.001)[0], rel=0.012)
    assert ceb_concrete(0.0) == malvar_crawford(0.0, 500e6) == (1, 1)


def test_a_decks_impulse_converges_at_second_order_to_a_quadrature(source):
    case = source("bridge").parse()
    totals = [2 * bridge_load(case, fineness).impulses.sum() for fineness in (0.25, 0.5, 1)]
    (x, across), (y, along) = (np.polynomial.legendre.leggauss(30) for _ in "xy")
    ranges = np.hypot(np.hypot(*np.meshgrid((x + 1) * 3.75, y * 3.95 - 3.05)), 2.0)
    impulses = [
        [blast_wave("free-air", case.load.charge, r).pulse(2 / r).impulse for r in row]
        for row in ranges
    ]
    errors = np.abs(np.array(totals) / (2 * 3.75 * 3.95 * along @ impulses @ across) - 1)
    assert errors[2] < 0.002 and errors[2] < errors[0] / 6


def test_lumping_a_decks_load_keeps_its_force_and_moment(source):
    case = source("bridge").parse()
    load, stations = bridge_load(case), np.linspace(0, 7.5, 4)
    by_girder = (patch_shares(load, case.deck, stations) @ load.impulses).reshape(3, -1).sum(axis=1)
    assert by_girder.sum() == pytest.approx(load.impulses.sum())
    assert by_girder @ case.deck.girder_lines == pytest.approx(
        load.impulses @ load.y.repeat(len(load.x))
    )
