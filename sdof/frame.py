"""The recommended simplified method for a frame."""

import numpy as np

from sdof.on_pushover import equivalent_backbone, higher_modes, participation, respond
from workbench.capacity import Capacity
from workbench.drifts import frame_values
from workbench.results import Curve, Measure, Result
from workbench.schema.frame import FrameCase

_SAMPLES = 600


def analyse_frame(case: FrameCase, capacity: Capacity, with_higher_modes: bool = True) -> Result:
    """An oscillator on the first-mode pushover, with the other modes added as if elastic.

    Floors follow the pushover's shape out to the peak, and come back along the elastic one.
    """
    frame, pulse, backbone = case.frame, case.load.pulse(), equivalent_backbone(capacity)
    forces = frame.exposed_heights * case.line_load_per_load
    motion = respond(capacity, backbone, pulse, float(participation(capacity) @ forces))
    curves = {"resistance": capacity.curve}
    if motion.ran_off:
        return Result("collapsed", note="passes the end of its capacity curve", curves=curves)
    end = motion.times[-1]
    loaded = np.linspace(pulse.onset, min(pulse.onset + pulse.duration, end), 50)
    times = np.union1d(np.linspace(pulse.onset, end, _SAMPLES), loaded)
    roof = np.interp(times, *motion.curve)
    furthest = np.maximum.accumulate(roof)
    elastic = capacity.shapes[1] / capacity.curve.x[1]
    sways = capacity.shape_at(furthest) + np.outer(roof - furthest, elastic)
    if with_higher_modes:
        sways += higher_modes(capacity, forces, pulse, times)
    index = int(sways[:, -1].argmax())
    peak, period = float(sways[index, -1]), float(capacity.periods[0])
    values = frame_values(frame, sways, peak, float(times[index]), index, period)
    yield_displacement, yield_resistance = backbone.yield_point
    values["ductility"] = Measure(peak / yield_displacement, "1")
    values["yield_resistance"] = Measure(yield_resistance, "N")
    return Result("ok", values, curves=curves | {"displacement": Curve(times, sways[:, -1])})
