"""Signs that a record is not the load that its owner takes it for, each with its mend."""

import re

import numpy as np

from workbench.curves import Array
from workbench.findings import Finding
from workbench.loads.records.calibration import Calibration

_ATMOSPHERE = (55e3, 110e3)  # Pa, from a range at 4,500 m to the highest at sea level.
_RISE = 0.1  # Share of the greatest swing at which the load has arrived.
_NO_NUMBER = 1e30  # Oscilloscopes write 9.9E+37, and OpenFOAM -1e300 for a probe off the mesh.
_FILLER = re.compile(r"9{3,}(?:\.9+|\.0)?|999\.25|3276[78]\.0|65535\.0")


def over_range(readings: Array) -> int | None:
    """The first sample that is an instrument's mark for no reading, as written in the file."""
    sizes = np.abs(readings)
    if (huge := sizes >= _NO_NUMBER).any():
        return int(huge.argmax())
    rest = sizes[sizes < sizes.max()].max(initial=0.0)
    is_filler = _FILLER.fullmatch(str(float(sizes.max()))) and 0 < 10 * rest < sizes.max()
    return int(sizes.argmax()) if is_filler else None


def lead_in(times: Array, loads: Array) -> Array:
    """The samples before the load arrives, less the last quarter in case it creeps up."""
    swing = np.abs(loads - loads[0])
    # Noise can reach the threshold early, but a trigger at time zero comes no sooner than the load.
    count = max(int((swing > _RISE * swing.max()).argmax()), 1)
    before_trigger = int(np.searchsorted(times, 0.0))
    if count < before_trigger < (swing > 5 * _RISE * swing.max()).argmax():
        count = before_trigger
    return loads[: count if count < 4 else 3 * count // 4]


def baseline_warning(
    times: Array, loads: Array, gauge: Calibration, removed: float
) -> Finding | None:
    """Of absolute pressure, or a gauge that rests off zero. ``removed`` is already subtracted."""
    quiet, swing = lead_in(times, loads), float(np.ptp(loads))
    level, last = float(quiet.mean()), float(np.median(loads[-max(len(loads) // 20, 1) :]))
    returns = abs(last - level) < 0.25 * abs(level)

    rises = (np.sign(gauge.factor) * (loads - level)).max() > 0.2 * swing
    ambient = level if rises else last
    low, high = _ATMOSPHERE
    if gauge.unit == "Pa" and low < ambient < high and loads.min() > 0 and loads.max() > ambient:
        where = ("starts and ends" if returns else "starts") if rises else "ends"
        return Finding("record-absolute", where=where, level=ambient, baseline=ambient + removed)
    was_waiting = times[0] < 0 or returns or len(quiet) >= 5
    # A faint offset matters too, if the record is long enough for it to add impulse.
    impulse = np.abs(np.cumsum(np.diff(times) * ((loads[1:] + loads[:-1]) / 2 - level))).max()
    matters = abs(level) > 0.01 * swing or abs(level) * np.ptp(times) > 0.02 * impulse
    if rises and _rests_off_zero(quiet) and was_waiting and matters:
        return Finding("record-baseline", level=level, baseline=level + removed, unit=gauge.unit)
    return None


def _rests_off_zero(quiet: Array) -> bool:
    """Whether the level stands clear of its noise, and is not the foot of a slow rise."""
    level, doubt = abs(quiet.mean()), 4 * quiet.std() / len(quiet) ** 0.5
    creep = abs(quiet[: (len(quiet) + 1) // 2].mean() - quiet[len(quiet) // 2 :].mean())
    return bool(level > doubt and creep < 0.5 * level)


def reversal(loads: Array) -> float:
    """The greatest suction over the greatest pressure; no more than 1.5 if pressure comes first.

    A blast's positive phase comes first and is the stronger, so well above 1 the sign is reversed.
    """
    if loads.max() <= 0:
        return np.inf if loads.min() < 0 else 0.0
    ratio = -float(loads.min()) / float(loads.max())
    return ratio if loads.argmin() < loads.argmax() or ratio > 5 else min(ratio, 1.5)


def sampling_warnings(times: Array, loads: Array) -> list[Finding]:
    """Of a lone spike, and of times that repeat too often to be jumps."""
    warnings, crest = [], int(np.abs(loads).argmax())
    rest = np.delete(np.abs(loads), crest)
    if np.count_nonzero(rest) >= 3 and abs(loads[crest]) > 20 * rest.max():
        warnings.append(Finding("record-spike", time=times[crest]))
    repeats = np.diff(times) == 0
    is_staircase = not np.diff(loads)[~repeats].any()
    if repeats.sum() >= 5 and repeats.mean() >= 0.45 and not is_staircase:
        warnings.append(Finding("record-repeats", share=repeats.mean()))
    return warnings
