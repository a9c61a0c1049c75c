"""The recommended simplified method for a deck."""

from functools import partial

import numpy as np

from sdof.bridge.mechanisms import folding_mechanisms
from sdof.oscillator.modal import ModalStructure, StoppingRule
from sdof.oscillator.on_pushover import NEAR_COLLAPSE, equivalent_backbone, participation
from workbench.calculation import RECORD
from workbench.curves import RESISTANCE_HISTORY, Array, Curve
from workbench.findings import Finding, ignores
from workbench.response.bridge_load import BEARING_LOAD, bridge_load, patch_shares, span_shares
from workbench.response.peaks import peak_of, peak_values
from workbench.response.pushover import Capacity, worst_girder
from workbench.response.sheet_steps import modal_steps
from workbench.results import Result, collapsed, measures
from workbench.schema.bridge import BridgeCase

# Our choices: the deck is followed for this many periods after the load, and then until it has not
# sunk further for this many.
_FREE_PERIODS, _QUIET_PERIODS = 2.5, 0.25


def analyse_bridge(
    case: BridgeCase, capacity: Capacity, stations: Array, with_margin: bool = True
) -> Result:
    """Every mode under every patch's load, yielding along a pushover that is shaped like the blast.

    ``with_margin`` runs it again under more load, to see whether it is near collapse.
    """
    deck, load, backbone = case.deck, bridge_load(case), equivalent_backbone(capacity)
    shares = patch_shares(load, deck, stations)
    middles = slice(len(stations) - 1, None, len(stations))
    # Three crests, and more only while it still sinks. Waiting for each next crest would make the
    # peak jump with the inputs, since an undamped deck's girders pass their swing to one another.
    watch = StoppingRule(
        lambda rows: rows[:, middles].max(axis=1, keepdims=True),
        lambda rows: bool(rows.max() > deck.collapse_deflection),
        quiet_periods=_QUIET_PERIODS,
        with_rebound=False,
        free_periods=_FREE_PERIODS,
    )
    structure = ModalStructure(capacity, folding_mechanisms(case, stations))
    respond = partial(
        structure.respond, partial(load.node_impulses, shares), (0.0, load.end), watch
    )
    response = respond()
    times, rows = response.times, response.displacements
    deflections = rows[:, middles]
    deflection = deflections[:, deflections.max(axis=0).argmax()]
    curves = {"displacement": Curve(times, deflection), "resistance": capacity.curve}
    on_span = 2 * span_shares(shares, stations)  # The model is half of the deck.
    curves[RESISTANCE_HISTORY] = response.total_resistance(
        2 * capacity.masses, lambda times: load.node_impulses(on_span, times)[0]
    )
    curves[BEARING_LOAD] = load.weighted_pulse(2 - on_span[0]).points
    if response.has_collapsed():
        return collapsed(Finding("past-capacity-curve"), curves)
    peak, time, index = peak_of(times, deflection)
    # Once it yields, the worst girder need not be the one that was pushed.
    worst = capacity.shapes[1:].max(axis=1)
    reach, resistance = backbone.yield_point
    reach *= float(np.interp(peak, np.maximum.accumulate(worst), worst / capacity.curve.x[1:]))
    values = peak_values(peak, time, backbone.period, reach, deck.span / 2)
    values |= measures(yield_resistance=resistance)
    shapes = rows[index].reshape(deck.girders, -1)
    curves |= {f"girder {n}": Curve(stations, shape) for n, shape in enumerate(shapes, start=1)}
    pulse = load.weighted_pulse(participation(capacity) @ shares)
    impulses, shape = shares @ load.impulses, capacity.shapes[1]
    in_shape = (impulses @ shape) ** 2 / (capacity.masses @ shape**2)
    details = {
        "energy_share": float(in_shape / (impulses**2 @ (1 / capacity.masses))),
        "duration": 2 * pulse.impulse / pulse.peak,
    }
    result = Result(
        "ok", values, curves=curves, details=details, findings=(worst_girder(deflections.T),)
    )
    if RECORD.is_on:
        result = result.changed(steps=modal_steps(capacity, peak, halves=2))
    # It yields upward as it does downward, where a composite deck is far weaker, so it gives no rebound.
    result = result.with_findings(*ignores({"the uplift under suction": load.suction}))
    if with_margin and respond(NEAR_COLLAPSE).ran_off:
        return result.with_findings(Finding("near-collapse", multiple=NEAR_COLLAPSE))
    return result
