"""How each method gets a static curve, for each kind of case. Strengths are static throughout."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from comparisons.kinds import analyses_for
from fe_models.bridge.analysis import blast_pushover
from fe_models.frame.analysis import frame_capacity
from fe_models.member.analysis import static_curve
from sdof.member.equivalent_oscillator import member_resistance
from workbench.assessment.member_capacity import idealise
from workbench.curves import Curve, first_crossing
from workbench.errors import AnalysisError
from workbench.response.damage import TOO_HEAVY
from workbench.response.pushover import Capacity, StaticCurve
from workbench.results import RateFactors
from workbench.schema.bridge import BridgeCase
from workbench.schema.case import Case
from workbench.schema.frame import FrameCase
from workbench.schema.member import MemberCase
from workbench.schema.oscillator import OscillatorCase

Pusher = Callable[[float], StaticCurve]  # From the displacement to reach, in m.


def pushers(case: Case) -> Mapping[str, Pusher]:
    """The methods that have a static curve for this case; none for a leaf."""
    if isinstance(case, MemberCase):
        return {
            "sdof": partial(_from_sections, case),
            "sdof-ufc": partial(_by_the_manual, case),
            "fe": lambda reach: analyses_for(case).in_child(static_curve, reach),
        }
    if isinstance(case, OscillatorCase):
        spring = case.oscillator
        if spring.backbone:
            events = {"yield": spring.yield_displacements[0]}
            return {"sdof": lambda _: StaticCurve(spring.laws[0].curve, events)}
        return {"sdof": partial(_elastic_plastic, spring.stiffness, spring.resistance)}
    if isinstance(case, FrameCase):
        frame = analyses_for(case).at_static_strength
        return {"fe": lambda _: _of_capacity(frame.in_child(frame_capacity, "first-mode"))}
    if isinstance(case, BridgeCase):
        deck = analyses_for(case).at_static_strength
        return {"fe": lambda _: _of_capacity(deck.in_child(blast_pushover).capacity)}
    analyses = analyses_for(case)
    return {name: partial(each, analyses) for name, each in analyses.kind.static_curves.items()}


def pushed(pusher: Pusher, reach: float) -> StaticCurve:
    """The curve cut at ``reach``, or where it has lost all resistance, with the events on it."""
    (x, y), events, stalled = pusher(reach)
    if len(x) < 2 or y[1] <= 0:
        raise AnalysisError("it buckles under its axial load alone")
    end = min(reach, float(x[-1]))
    if (lost := np.flatnonzero(y < 0)).size:
        last = lost[0]
        end = min(end, float(np.interp(0.0, y[[last, last - 1]], x[[last, last - 1]])))
    end = reach if math.isclose(end, reach, rel_tol=1e-4) else end
    within = {
        name: at for name, at in sorted(events.items(), key=lambda each: each[1]) if at <= end
    }
    travel = np.union1d(x[x < end * (1 - 1e-4)], [*within.values(), end])
    resistance = np.maximum(np.interp(travel, x, y), 0.0)
    return StaticCurve(Curve(travel, resistance), within, stalled and end < reach)


def _from_sections(case: MemberCase, reach: float) -> StaticCurve:
    return _beyond_dead_load(case, member_resistance(case, RateFactors()).static_curve())


def _by_the_manual(case: MemberCase, reach: float) -> StaticCurve:
    beam = idealise(analyses_for(case).at_static_strength.case)
    return _beyond_dead_load(case, _elastic_plastic(beam.stiffness, beam.resistance, reach))


def _beyond_dead_load(case: MemberCase, whole: StaticCurve) -> StaticCurve:
    """What is left of a curve once the dead load has used its share."""
    if not (dead := case.member.equivalent_dead_load):
        return whole
    x, y = whole.curve
    if math.isinf(sag := first_crossing(x, y, dead)):
        raise AnalysisError(f"it {TOO_HEAVY}")
    left = Curve(np.append(0.0, x[x > sag] - sag), np.append(0.0, y[x > sag] - dead))
    return StaticCurve(left, {name: max(at - sag, 0.0) for name, at in whole.events.items()})


def _elastic_plastic(stiffness: float, resistance: float, reach: float) -> StaticCurve:
    corner = resistance / stiffness
    curve = Curve(np.array([0.0, corner, corner + reach]), np.array([0.0, resistance, resistance]))
    return StaticCurve(curve, {"yield": corner})


def _of_capacity(capacity: Capacity | None) -> StaticCurve:
    if capacity is None:
        raise AnalysisError("it buckles under gravity alone")
    events = {"yield": capacity.yield_point.displacement}
    return StaticCurve(capacity.curve, events, capacity.stalled)
