"""The recommended simplified method for a deck."""

from sdof.on_pushover import equivalent_backbone, participation, respond
from workbench.capacity import Capacity
from workbench.deck_load import deck_load
from workbench.response import peak_values
from workbench.results import Array, Curve, Measure, Result
from workbench.schema.bridge import BridgeCase


def analyse_deck(case: BridgeCase, capacity: Capacity, stations: Array) -> Result:
    """An oscillator on a pushover, driven by every patch's load projected on its elastic shape."""
    load, backbone = deck_load(case), equivalent_backbone(capacity)
    pulse = load.weighted_pulse(participation(capacity) @ load.shares(case.deck, stations))
    motion = respond(capacity, backbone, pulse)
    curves = {"displacement": motion.curve, "resistance": capacity.curve}
    if motion.ran_off:
        return Result("collapsed", note="passes the end of its capacity curve", curves=curves)
    reach, resistance = backbone.yield_point
    values = peak_values(
        motion.peak, motion.time_of_peak, backbone.period, reach, case.deck.span / 2
    )
    values["yield_resistance"] = Measure(resistance, "N")
    shapes = capacity.shape_at(motion.peak).reshape(case.deck.girders, -1)
    curves |= {f"girder {n}": Curve(stations, shape) for n, shape in enumerate(shapes, start=1)}
    return Result("ok", values, curves=curves, details={"duration": 2 * pulse.impulse / pulse.peak})
