"""A burst whose pressure varies over the face, against integrals and the modal series."""

import math
from pathlib import Path

import blastbench
import numpy as np
import pytest

from comparisons.methods.calibration_file import read_calibration
from tests.findings import row_codes
from workbench import InputError
from workbench.loads.airblast import blast_wave
from workbench.response.member_load import member_pulse

SPAN, WIDTH = 4.0, 1.5


@pytest.fixture
def beam(member):
    def case(charge, standoff, distribution="by-range", supports="simple", **more):
        load = {"shape": "airblast", "burst": "free-air", "distribution": distribution}
        load |= {"charge": f"{charge} kg", "standoff": f"{standoff} m"}
        return member("4 m", supports, "HEB 240", load, loaded_width="1.5 m", **more)

    return case


def waves(charge, standoff):
    """By Gauss's rule over a quarter of the face: each point's x, its area, its arrival and its pulse."""
    points, weights = np.polynomial.legendre.leggauss(20)
    for x, along in zip((points + 1) * SPAN / 4, weights * SPAN / 4, strict=True):
        for y, across in zip((points + 1) * WIDTH / 4, weights * WIDTH / 4, strict=True):
            distance = math.hypot(SPAN / 2 - x, y, standoff)
            wave = blast_wave("free-air", charge, distance)
            yield x, 4 * along * across, wave.arrival, wave.pulse(standoff / distance)


def test_the_equivalent_impulse_does_the_same_work_on_the_mechanism(beam):
    work = sum(area * pulse.impulse * 2 * x / SPAN for x, area, _, pulse in waves(5, 1.0))
    impulse = member_pulse(beam(5, 1.0).parse()).impulse
    assert impulse * SPAN * WIDTH / 2 == pytest.approx(work, rel=0.01)


def test_fe_of_an_elastic_beam_follows_the_modal_series(beam, results):
    source = beam(1, 1.5)
    case, times = source.parse(), np.linspace(0, 0.012, 3000)
    motion = np.zeros_like(times)
    for mode in (1, 3, 5, 7, 9):
        omega = (mode * math.pi / SPAN) ** 2 * math.sqrt(case.gross_rigidity / case.line_mass)
        impulses = sum(
            area * math.sin(mode * math.pi * x / SPAN) * pulse.impulse_until(times - arrival)
            for x, area, arrival, pulse in waves(1, 1.5)
        )
        swing = np.convolve(np.diff(impulses), np.sin(omega * times))[: len(times)]
        motion += (-1) ** (mode // 2) * swing / (case.line_mass * SPAN / 2 * omega)
    fe, sdof = results(source, "fe", "sdof")
    assert fe["ductility"] < 1
    assert fe["peak_displacement"] == pytest.approx(motion.max(), rel=0.03)
    assert sdof["peak_displacement"] == pytest.approx(motion.max(), rel=0.1)


@pytest.mark.parametrize("supports", ["simple", "fixed", "propped", "cantilever"])
def test_virtual_work_follows_fe_once_the_beam_yields(beam, results, supports):
    sdof, fe = results(beam(12, 1.8, supports=supports), "sdof", "fe")
    assert fe["ductility"] > 1.5
    assert sdof["peak_displacement"] == pytest.approx(fe["peak_displacement"], rel=0.2)


@pytest.mark.parametrize("method", ["sdof", "sdof-ufc", "fe"])
def test_a_far_burst_is_a_uniform_load(beam, results, method):
    varying, uniform = (
        results(beam(2000, 40, each), method)[0] for each in ("by-range", "uniform")
    )
    assert varying["peak_displacement"] == pytest.approx(uniform["peak_displacement"], rel=0.015)


@pytest.mark.parametrize("standoff", [1.5, 2.5, 3.5, 5, 8, 20])
def test_a_uniform_load_warns_where_it_overstates_by_a_quarter(beam, results, standoff):
    charge = 1.2 * standoff**2
    table = blastbench.run(beam(charge, standoff, "uniform"), "sdof")
    uniform = table.value[table.quantity == "peak_displacement"].item()
    excess = uniform / results(beam(charge, standoff), "sdof")[0]["peak_displacement"]
    warned = {"impulse-overstated", "peak-overstated"} & set(row_codes(table)[0])
    assert bool(warned) == (excess > 1.25)


def test_a_calibration_whose_study_had_no_such_load_declines_it():
    first = read_calibration(
        Path(__file__).parents[2] / "product" / "format-1" / "calibration.json"
    )
    inside = {name: (low + high) / 2 for name, (low, high) in first.ranges.items()}
    assert not first.outside(inside | {"varying_load": 0.0})
    reason = first.outside(inside | {"varying_load": 1.0})
    assert (reason.code, reason["name"]) == ("parameter-range", "varying_load")


def test_a_structure_with_no_face_refuses_it(source):
    load = {"shape": "airblast", "charge": "100 kg", "standoff": "20 m", "distribution": "by-range"}
    with pytest.raises(InputError, match=r"load\.distribution"):
        source("frame", {"load": load}).parse()
