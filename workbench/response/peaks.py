"""The peak and the rebound of a history, and the quantities that follow from them."""

import math
from collections.abc import Mapping

import numpy as np

from workbench.calculation import RECORD, Lines
from workbench.curves import Array
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.quantities import limited_quantities, quantity_named
from workbench.results import Measure, Result, measures

LOAD_HAS_ACTED = 0.75  # Our choice: periods after its end by which a load has had its whole effect.
REBOUND_MARGIN = 1.05  # An undamped elastic swing is as far back as forth, which is no news.


def peak_values(
    peak: float, time: float, period: float, yield_displacement: float, arm: float | None = None
) -> dict[str, Measure]:
    """The quantities that follow from a peak, in SI. Support rotation is atan(peak / arm)."""
    if not yield_displacement > 0:
        raise AnalysisError(Finding("no-yield-point"))
    values = measures(
        peak_displacement=peak,
        time_of_peak=time,
        natural_period=period,
        ductility=peak / yield_displacement,
    )
    if RECORD.is_on:
        Lines(X_m=peak, X_E=yield_displacement).note("mu = X_m/X_E", values["ductility"].value)
    if arm is None:
        return values
    return values | measures(
        support_rotation=_rotation("theta = atan(X_m/L_a)", peak, arm, X_m=peak)
    )


def _rotation(line: str, swing: float, arm: float, **known: float) -> float:
    """In rad. ``line`` is its equation on the calculation sheet."""
    rotation = math.atan(swing / arm)
    if RECORD.is_on:
        Lines(L_a=arm, **known).note(line, rotation, "Table 3-5")
    return rotation


def rebound_of(displacements: Array, peak_index: int) -> float:
    """The furthest swing back past the start at any time, or else the trough after the peak."""
    furthest = displacements.item(displacements.argmin())
    return furthest if furthest < 0 else float(displacements[peak_index:].min())


def rebound_demands(
    rebound: float, yield_displacement: float, arm: float | None = None
) -> dict[str, Measure]:
    """The ductility and rotation of a rebound, from the yield displacement in that direction."""
    swing = max(-rebound, 0.0)
    values = measures(rebound_ductility=swing / yield_displacement)
    if RECORD.is_on:
        lines = Lines(X_r=rebound, X_Er=yield_displacement)
        lines.note("mu_r = max(-X_r, 0)/X_Er", values["rebound_ductility"].value)
    line = "theta_r = atan(max(-X_r, 0)/L_a)"
    return values | (
        measures(rebound_rotation=_rotation(line, swing, arm, X_r=rebound)) if arm else {}
    )


def rebound_findings(values: Mapping[str, Measure]) -> tuple[Finding, ...]:
    """A finding if it swings clearly further back than forth; in yield displacements, if it has them."""
    back, forth = -values["rebound_displacement"].value, values["peak_displacement"].value
    if "rebound_ductility" in values:
        back, forth = values["rebound_ductility"].value, values["ductility"].value
    governs = back > REBOUND_MARGIN * forth
    return (Finding("rebound-governs", rotation=None, ductility=None),) if governs else ()


def greatest_demands(result: Result) -> dict[str, float]:
    """Each of its quantities that a limit can bound, with the load or in rebound, whichever is greater."""
    found = {}
    for each in limited_quantities().values():
        names = [name for name in (each.name, each.rebound) if name in result]
        if names:
            found[each.name] = max(quantity_named(name).demand(result[name]) for name in names)
    return found


def _crest(times: Array, values: Array, index: int) -> tuple[float, float]:
    """Its height and time, by a parabola through three steps."""
    if not 0 < index < len(values) - 1:
        return float(values[index]), float(times[index])
    near = slice(index - 1, index + 2)
    scale = times[index + 1] - times[index]
    bend, slope, level = np.polyfit((times[near] - times[index]) / scale, values[near], 2)
    shift = -slope / (2 * bend) if bend < 0 else 0.0
    return float(level + slope * shift / 2), float(times[index] + shift * scale)


def peak_of(times: Array, values: Array, free_from: float = math.inf) -> tuple[float, float, int]:
    """The greatest value of a stepped history, its time, and the nearest step.

    By ``free_from`` the load is over and has had its effect. A crest after that must be higher by 2%,
    since stepping shifts the phases of the higher modes. Equal crests give the time of the first.
    """
    forced = values[times <= free_from]
    if forced.max() * 1.02 >= values.max() and forced.argmax() < len(forced) - 1:
        values = forced
    near = values >= 0.997 * values.max()
    first = int(near.argmax())
    last = first + int(np.append(near[first:], False).argmin())
    index = first + int(values[first:last].argmax())
    return _crest(times, values, int(values.argmax()))[0], _crest(times, values, index)[1], index
