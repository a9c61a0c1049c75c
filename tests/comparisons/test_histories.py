"""Histories against closed forms, and against the balances of force, momentum and energy."""

import math

import blastbench
import numpy as np
import pandas as pd
import pytest
from scipy.integrate import cumulative_trapezoid

from comparisons.runner.cases import run_methods
from workbench.response.bridge_load import bridge_load

COLUMNS = ["method", "time", "displacement", "resistance", "load", "reaction"]


def by_method(case, methods):
    table = blastbench.histories(case, methods)
    assert list(table) == COLUMNS and table.notna().all(axis=None)
    found = dict(list(table.groupby("method", sort=False)))
    assert list(found) == methods.split(",")
    assert all((np.diff(rows.time) > 0).all() for rows in found.values())
    return found.values()


def momentum(rows):
    return cumulative_trapezoid(rows.load - rows.reaction, rows.time, initial=0)


def oscillator(duration, **spring):
    spring = {"mass": "1000 kg", "stiffness": "4 MN/m", "resistance": "1 MN", **spring}
    load = {"shape": "triangular", "peak": "50 kPa", "duration": f"{duration} s"}
    blocks = {"oscillator": spring | {"loaded_area": "2 m^2"}, "load": load}
    return {"format": 1, "kind": "oscillator", **blocks}


def test_an_elastic_oscillator_follows_the_closed_form():
    pace, duration = math.sqrt(4e3), 0.08
    for rows in by_method(oscillator(duration), "sdof,fe"):
        t, after = rows.time, np.maximum(rows.time - duration, 0)
        ramps = np.sin(pace * t) / pace - t - np.sin(pace * after) / pace + after
        exact = 1e5 / 4e6 * (1 - np.cos(pace * t) + ramps / duration)
        assert np.abs(rows.displacement - exact).max() < 3e-3 * exact.max()
        assert (
            np.abs(rows.resistance - 4e6 * rows.displacement).max() < 1e-3 * rows.resistance.max()
        )
        assert rows.load.tolist() == pytest.approx(1e5 * np.maximum(1 - t / duration, 0), abs=1e-3)
        assert (rows.reaction == rows.resistance).all()


@pytest.mark.parametrize(
    "spring",
    [
        {"resistance": "40 kN", "damping_ratio": 0.1},
        {"backbone": [["5 mm", "10 kN"], ["10 mm", "40 kN"], ["2 m", "60 kN"]]},
    ],
)
def test_an_oscillator_keeps_its_momentum_balance(spring):
    case = oscillator(0.05, **spring)
    if "backbone" in spring:
        del case["oscillator"]["stiffness"], case["oscillator"]["resistance"]
    for rows in by_method(case, "sdof,fe"):
        travel = cumulative_trapezoid(momentum(rows) / 1000, rows.time, initial=0)
        assert np.abs(travel - rows.displacement).max() < 0.02 * rows.displacement.max()


def test_a_pulse_far_shorter_than_a_step_keeps_its_impulse():
    (rows,) = by_method(oscillator(1e-5), "sdof")
    assert np.trapezoid(rows.load, rows.time) == pytest.approx(1e5 * 1e-5 / 2)


@pytest.mark.parametrize(
    "supports, flexibility, more",
    [
        ("propped", 1 / 185, {"dead_load": "4 kN/m"}),
        ("propped", None, {"support_stiffness": "20 kN/mm"}),
        ("simple", None, {"axial_load": "400 kN"}),
    ],
)
def test_a_slow_load_is_all_resisted_and_reaches_the_supports(member, supports, flexibility, more):
    case = member("4 m", supports, "IPE 300", [[0, 0], [90, 40], [100, 0]], **more)
    case = case.with_values({"analysis.elements": 8})
    total = 40e3 * 0.15 * 4 + (16e3 if "dead_load" in more else 0)
    for rows in by_method(case, "sdof,fe"):
        top = rows.iloc[rows.load.argmax()]
        assert top.load == pytest.approx(total, rel=2e-3 if "dead_load" in more else 1e-9)
        assert [top.resistance, top.reaction] == pytest.approx([total, total], rel=0.04)
        if flexibility:
            static = flexibility * total * 4**3 / (200e9 * 8356e-8)
            assert top.displacement == pytest.approx(static, rel=0.04)


def test_a_member_spends_the_work_of_its_load_on_its_resistance(source):
    case, methods = source("rc_beam"), "sdof,sdof-ufc,sdof-beam-paper,fe"
    values = blastbench.run(case, "sdof").set_index("quantity").value
    for rows in by_method(case, methods):
        rise = rows.iloc[: rows.displacement.argmax() + 1]
        work, spent = (
            np.trapezoid(rise[name], rise.displacement) for name in ("load", "resistance")
        )
        assert spent == pytest.approx(work, rel=0.04)
        # At the peak it is at rest, so the supports have had all of the impulse.
        assert abs(momentum(rise)[-1]) < 0.04 * np.trapezoid(rise.load, rise.time)
        if rows.method.iloc[0] == "sdof":
            assert rows.displacement.max() == pytest.approx(values["peak_displacement"])
            assert rows.reaction.max() == pytest.approx(2 * values["dynamic_reaction"])


def test_the_column_papers_resistance_is_net_of_p_delta(source):
    changes = {"member.axial_load": "200 kip", "member.supports": "simple", "load.peak": "2 psi"}
    (rows,) = by_method(source("rc_beam", changes), "sdof-column-paper")
    work, spent = (np.trapezoid(rows[name], rows.displacement) for name in ("load", "resistance"))
    assert spent == pytest.approx(work, rel=0.005)


def test_a_plate_passes_its_impulse_to_its_edges(plate):
    case = plate(1, 1, 0.02, "SSSS", ("20 kPa", "4 ms"), analysis__elements=4)
    for rows in by_method(case, "sdof,sdof-ufc,fe"):
        rise = rows.iloc[: np.argmax(np.diff(rows.displacement) < -1e-9) + 1]
        assert rows.load.max() == pytest.approx(20e3)
        assert np.trapezoid(rise.reaction, rise.time) == pytest.approx(20e3 * 2e-3, rel=0.08)


def test_a_frames_base_shear_stops_its_floor(source):
    frame = {"frame.columns": ["IPB 260"], "frame.beams": "IPE 400", "frame.bays": 1}
    case = source("frame", frame | {"frame.storey_height": "3 m"})
    parsed = case.parse()
    steel = parsed.own_mass - parsed.steel.density * 3 * parsed.frame.columns[0].area
    mass = steel + parsed.frame.moving_mass * parsed.frame.tributary_width * parsed.frame.bay_width
    for rows in by_method(case, "sdof,sdof-single-mode,fe"):
        assert rows.load.max() == pytest.approx(
            parsed.load.pulse().peak * parsed.line_load_per_load * 3
        )
        rise = rows.iloc[: rows.displacement.argmax() + 1]
        travel = np.trapezoid(momentum(rise), rise.time) / mass
        assert travel == pytest.approx(rise.displacement.iloc[-1], rel=0.02)


def test_what_a_decks_bearings_do_not_take_moves_its_mass(source):
    case = source("bridge", {"load.factor": 0.1}).parse()
    analyses, deck = run_methods(case, "sdof", "fe"), case.deck
    slab = case.concrete.density * deck.slab_thickness * deck.slab_widths
    line_masses = slab + case.steel.density * case.section.area
    impulse = 0.1 * 2 * bridge_load(source("bridge").parse()).impulses.sum()
    for result in analyses.results.values():
        rows = pd.DataFrame(analyses.kind.history(case, result)._asdict())
        assert np.trapezoid(rows.load, rows.time) == pytest.approx(impulse, rel=1e-3)
        shapes = (result.curves[f"girder {n + 1}"] for n in range(deck.girders))
        moved = 2 * line_masses @ [np.trapezoid(y, x) for x, y in shapes]
        rise = rows[rows.time <= result["time_of_peak"]]
        assert np.trapezoid(momentum(rise), rise.time) == pytest.approx(moved, rel=0.03)


def test_a_leaf_gains_the_energy_of_its_net_force(source):
    case = source("roof")
    energy = blastbench.run(case, "sdof").set_index("quantity").value["impact_energy"]
    arc = math.pi * case.parse().leaf.width
    for rows in by_method(case, "sdof,fe"):
        flight = rows[rows.displacement <= arc * (1 + 1e-9)]
        # The forces act at mid-width, which travels half as far as the free edge.
        work = np.trapezoid(flight.load - flight.resistance, flight.displacement / 2)
        assert work == pytest.approx(energy, rel=0.01)


def test_a_collapse_keeps_its_rows_and_a_failure_has_none(source, caplog):
    table = blastbench.histories(
        source("rc_beam", {"load.peak": "200 psi"}), "sdof,sdof-calibrated,fe", time_limit=1e-9
    )
    assert set(table.method) == {"sdof"} and table.displacement.max() > 0.5
    assert table.attrs["status"]["sdof"] == "collapsed" and table.attrs["status"]["fe"] == "failed"
    assert "fe failed" in caplog.text
    assert list(blastbench.histories(source("rc_beam"), "sdof-impulsive")) == COLUMNS
