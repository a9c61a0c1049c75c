"""The FE reference for a deck, and the pushovers that its simplified methods stand on."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fe_models.bridge.grillage import BridgeModel, build_bridge
from fe_models.engine.pushover import push
from fe_models.engine.time_history import Blast, History, run_transient
from workbench.curves import RESISTANCE_HISTORY, Array, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.loads.patches import Patches
from workbench.response.bridge_load import (
    BEARING_LOAD,
    bridge_load,
    lever_shares,
    patch_shares,
    span_shares,
)
from workbench.response.peaks import peak_of, rebound_of
from workbench.response.pushover import BridgePushover, Capacity, worst_girder
from workbench.results import Result, SupportForces, measures
from workbench.schema.bridge import DECK_COLLAPSE_ROTATION, BridgeCase

_STEPS_PER_PERIOD = 300
_FIRST_STEP = 1 / 2500  # Of the span.


def _pushover(
    case: BridgeCase,
    built: BridgeModel,
    downward: Array,
    reach: float = math.inf,
    enough: float = math.inf,
) -> BridgePushover:
    """It drives the girder that these forces deflect most."""
    periods, modes = built.model.modes(len(built.model.freedoms))
    if math.isnan(periods[0]):
        raise AnalysisError(Finding("deck-unstable"))
    first, last = _FIRST_STEP * case.deck.span, min(reach, case.deck.collapse_deflection)
    girder = int((built.model.flexibility() @ downward)[built.middles].argmax())
    control, probe = built.middles[girder], partial(built.over_yield, girder)
    pushed = push(built.model, -downward, control, first, -last, 0.1, probe=probe, enough=enough)
    capacity = Capacity(
        built.model.masses,
        downward,
        control,
        pushed.loads,
        -pushed.displacements,
        periods,
        modes.T,
        pushed.stalled,
        pushed.probed,
    )
    return BridgePushover(capacity, built.stations)


def uniform_pushover(case: BridgeCase, reach: float = math.inf) -> BridgePushover:
    """Under a uniform pressure, which is the load factor, in Pa; to collapse, or to ``reach`` m."""
    built = build_bridge(case)
    return _pushover(case, built, -built.model.pattern, reach)


def blast_pushover(case: BridgeCase, multiple: float = math.inf) -> BridgePushover:
    """Under forces distributed as the blast's impulse is. The load factor is their sum, in N.

    It goes to collapse, or only as far as this ``multiple`` of the blast could take it: impulses I
    give masses m no more energy than sum(I^2 / 2m). A negative phase may add to the swing, so its
    impulse counts too. The steps past crushing are the slow ones.
    """
    built, load = build_bridge(case), bridge_load(case)
    shares = patch_shares(load, case.deck, built.stations)
    impulses = shares @ load.impulses
    both_phases = impulses + shares @ load.suction.impulse if load.suction else impulses
    enough = multiple**2 * float(both_phases**2 @ (0.5 / built.model.masses))
    return _pushover(case, built, impulses / (2 * impulses.sum()), enough=enough)


def point_pushover(
    case: BridgeCase, x: Sequence[float], y: Sequence[float], forces: Sequence[float], reach: float
) -> BridgePushover:
    """Of the whole span, under a multiple of these downward forces in N at these points in m."""
    built = build_bridge(case, halved=False)
    return _pushover(
        case,
        built,
        lever_shares(case.deck, built.stations, np.array(x), np.array(y)) @ forces,
        reach,
    )


def bridge_history(
    case: BridgeCase,
    built: BridgeModel,
    load: Patches,
    period: float,
    fineness: float,
    quiet_periods: float = 1.0,
) -> History:
    """Until ``quiet_periods`` have brought no girder a new crest; nor, under suction, a new trough."""
    shares, limit = patch_shares(load, case.deck, built.stations), case.deck.collapse_deflection
    return run_transient(
        built.model,
        Blast.on_patches(-np.eye(len(shares)), load, shares),
        period,
        _STEPS_PER_PERIOD,
        -np.eye(len(shares))[built.middles],
        fineness=fineness,
        watch=lambda row: (
            Finding("runs-away", rotation=DECK_COLLAPSE_ROTATION)
            if np.abs(row).max() > limit
            else None
        ),
        first_crest_after=None if load.suction else load.end,
        quiet_periods=quiet_periods,
    )


def gravity_sag(case: BridgeCase) -> float:
    """The greatest deflection under the deck's own weight, in m."""
    return float(-build_bridge(case).model.displacements().min())


def _girder_forces(built: BridgeModel, history: History) -> Array:
    """The tension and the two end moments, each by time, girder and element."""
    count = len(built.stations)  # Each girder has an element between stations, and then its post.
    forces = history.forces[:, : 3 * count * len(built.middles)]
    return np.moveaxis(forces.reshape(len(history.times), -1, count, 3)[:, :, :-1], -1, 0)


def _total_resistance(built: BridgeModel, history: History, sag: Array) -> Curve:
    """What the blast adds to the vertical force at both ends of all the girders, in N."""
    (tension, near, far), count = _girder_forces(built, history)[..., 0], len(built.stations)
    rises = history.displacements + sag
    slopes = (rises[:, 1::count] - rises[:, ::count]) / built.stations[1]
    shears = 2 * ((near + far) / built.stations[1] - tension * slopes).sum(axis=1)
    return Curve(history.times, shears - shears[0])


def _girder_shears(built: BridgeModel, history: History) -> SupportForces:
    """Of the worst girder. The shear is 4 M / L by statics, and the reaction the greatest in any element."""
    (_, near, far), count = _girder_forces(built, history), len(built.stations)
    along = (near + far) / np.diff(built.stations)
    # The weight on half of the first element goes straight to the bearing, and is part of its shear.
    along[..., 0] -= built.model.dead[::count]
    by_statics = 2 * (far[..., -1] + near[..., 0]) / built.stations[-1]
    return SupportForces.of(by_statics, along)


def analyse_bridge(case: BridgeCase, fineness: float = 1.0) -> Result:
    """``fe`` for a deck. A ``fineness`` of 2 halves the elements, the patches and the step."""
    built, load, deck = build_bridge(case, fineness), bridge_load(case, fineness), case.deck
    period = float(built.model.modes(1)[0][0])
    if math.isnan(period):
        raise AnalysisError(Finding("deck-unstable"))
    sag = built.model.displacements()
    history = bridge_history(case, built, load, period, fineness)
    deflections = -history.displacements[:, built.middles]
    deflection = deflections[:, deflections.max(axis=0).argmax()]
    peak, time, index = peak_of(history.times, deflection)
    curves = {"displacement": Curve(history.times, deflection)}
    on_span = span_shares(patch_shares(load, deck, built.stations), built.stations)[0]
    curves[RESISTANCE_HISTORY] = _total_resistance(built, history, sag)
    curves[BEARING_LOAD] = load.weighted_pulse(2 - 2 * on_span).points
    shapes = -history.displacements[index].reshape(deck.girders, -1)
    curves |= {
        f"girder {n}": Curve(built.stations, shape) for n, shape in enumerate(shapes, start=1)
    }
    assumptions = (
        f"half the span as a grillage of {len(built.model.elements)} elements under "
        f"{len(load.impulses)} patches; {history.describe()}",
    )
    result = Result(curves=curves, assumptions=assumptions)
    if history.stopped:
        return result.as_collapse(history.stopped)
    values = measures(
        peak_displacement=peak,
        time_of_peak=time,
        natural_period=period,
        rebound_displacement=rebound_of(deflections.min(axis=1), index),
        total_impulse=2 * float(load.impulses.sum()),
        energy_error=history.energy_errors[index],
    )
    supports = {"support": _girder_shears(built, history)}
    return replace(
        result, values=values, supports=supports, findings=(worst_girder(deflections.T),)
    )
