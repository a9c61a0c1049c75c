"""The steps of the calculation sheet that any method has: its load, its curves and its quantities."""

import numpy as np

from workbench.calculation import RECORD, Lines, Step, in_full, symbols
from workbench.curves import Array, Curve
from workbench.loads.pulses import Friedlander, Pulse
from workbench.materials.plate_layout import PlateLayout
from workbench.response.pushover import Capacity
from workbench.results import STATIC, RateFactors, Result

# By the unit of a load: the symbols of its peak, its impulse and its value at a corner.
LOAD_SYMBOLS = {
    "Pa": ("P", "i", "P_"),
    "N/m": ("w", "i_w", "w_"),
    "N": ("F", "I_F", "Fc_"),
}
# Our choices: the most corners of a load that are listed, and the most points of a curve.
_MOST_CORNERS, _KEY_POINTS = 10, 7
_MODES_SHOWN = 3
_CLOSE_ENOUGH = 0.01  # Of its greatest value: a curve needs no more points once it is this near.


def load_lines(pulse: Pulse, unit: str) -> Lines:
    """A load's peak, duration and impulse; and its corners, if it has only a few."""
    peak, impulse, corner = LOAD_SYMBOLS[unit]
    if not (isinstance(pulse, Friedlander) or RECORD.steps_to(peak, pulse.peak)):
        Lines().note(peak, pulse.peak, "the load's history")
    lines = Lines().show(**{peak: pulse.peak})
    if isinstance(pulse, Friedlander):
        lines.show(t_d=pulse.duration)
        if not pulse.decay:
            return lines.note(f"{impulse} = {peak}*t_d/2", pulse.impulse, "a triangle")
        line = f"{impulse} = {peak}*t_d*(b_w - 1 + exp(-b_w))/b_w**2"
        return lines.note(line, pulse.impulse, "a Friedlander pulse", b_w=pulse.decay)
    times, values = pulse.points
    if len(times) <= _MOST_CORNERS:
        for n, (time, value) in enumerate(zip(times, values, strict=True), start=1):
            lines.show(**{f"tc_{n}": time, f"{corner}{n}": value})
    lines.note(impulse, pulse.impulse, "the area under the positive phase")
    return lines.work_out(f"t_eq = 2*{impulse}/{peak}")


def force_lines(pulse: Pulse, unit: str, force: Pulse, face: tuple[float, float]) -> Lines:
    """The same, and the total force that it puts on a face of this length and width in m."""
    lines = load_lines(pulse, unit)
    if unit != "N":
        line = "F = P*L*B" if unit == "Pa" else "F = w*L"
        lines.note(line, force.peak, L=face[0], B=face[1])
    return lines


def factor_lines(factors: RateFactors | None, is_variable: bool, has_concrete: bool) -> Lines:
    """The dynamic increase factors that an analysis of the sections used."""
    lines = Lines()
    if factors and factors != STATIC:
        used = {"DIF_y": factors.steel_yield, "DIF_u": factors.steel_ultimate}
        for symbol, value in (used | ({"DIF_c": factors.concrete} if has_concrete else {})).items():
            if is_variable:
                lines.note(symbol, value, "at the strain rates of the response")
            else:
                lines.show(**{symbol: value})
    return lines


def key_points(curve: Curve, reach: float, *needed: float) -> list[int]:
    """The places of a few points up to ``reach`` between which the curve is nearly straight.

    The first points at or past each of ``needed`` are among them, and so is the highest.
    """
    last = min(int(curve.x.searchsorted(reach)), len(curve.x) - 1)
    x, y = curve.x[: last + 1], curve.y[: last + 1]
    kept = {0, last, int(y.argmax()), *(min(int(x.searchsorted(at)), last) for at in needed)}
    while len(kept) <= _KEY_POINTS:
        places = sorted(kept)
        gaps = np.abs(y - np.interp(x, x[places], y[places]))
        if gaps.max() <= _CLOSE_ENOUGH * np.abs(y).max():
            break
        kept.add(int(gaps.argmax()))
    return sorted(kept - {0})


def section_lines(curve: Curve, yields_at: float, reach: float, where: str = "") -> Lines:
    """The key points of a section's moment against curvature, as far as the curvature ``reach``."""
    lines = Lines(where)
    for n, place in enumerate(key_points(curve, reach, yields_at), start=1):
        lines.note(f"phi_{n}", curve.x[place]).note(f"Mk_{n}", curve.y[place])
    return lines.note("phi_y", yields_at) if np.isfinite(yields_at) else lines


def layer_lines(layout: PlateLayout) -> Lines:
    """A plate bends both ways at once, so its section's curves are those of its layers' materials."""
    steel, lines = layout.steel, Lines().note("n_layers", len(layout.sheets))
    lines.note("sigma_y", steel.strength).note("epsilon_y", steel.yield_strain)
    if steel.ultimate_strength > steel.strength and steel.ultimate_strain < 1:
        lines.note("sigma_u", steel.ultimate_strength).note("epsilon_u", steel.ultimate_strain)
    corners = ("sigma_c", "epsilon_c", "sigma_r", "epsilon_r", "sigma_t")
    for symbol, value in zip(corners, layout.concrete or (), strict=False):
        lines.note(symbol, value)
    return lines


def resistance_lines(curve: Curve, peak: float, **along: Array) -> Lines:
    """The key points of a resistance curve as far as the peak, with any other values ``along`` it."""
    lines = Lines()
    for n, place in enumerate(key_points(curve, peak, 1e-12 * peak), start=1):
        lines.note(f"Xk_{n}", curve.x[place]).note(f"Rk_{n}", curve.y[place])
        for stem, values in along.items():
            lines.note(f"{stem}{n}", values[place])
    return lines


def modal_steps(capacity: Capacity, peak: float, halves: int = 1) -> tuple[Step, ...]:
    """A frame's or a deck's mass, modes and pushover. Its model is one of this many ``halves``."""
    lines = Lines().note("M", halves * capacity.masses.sum()).note("n_modes", len(capacity.periods))
    for n, period in enumerate(capacity.periods[:_MODES_SHOWN], start=1):
        lines.note(f"T_{n}", period)
    reach = max(peak, capacity.yield_point.displacement)
    return (*lines.steps, *resistance_lines(capacity.curve, reach).steps)


def quantity_steps(result: Result) -> list[Step]:
    """For each quantity that has a symbol, the steps that led to it; or else the number alone."""
    known, found = {(each.symbol, each.value) for each in result.steps}, list[Step]()
    for row in symbols().values():
        if row.part == "checks" or row.quantity not in result:
            continue
        if (row.name, value := result[row.quantity]) not in known:
            alone = Step(row.name, "", value, row.unit, in_full(row.source) or "the analysis")
            found += RECORD.steps_to(row.name, value) or [alone]
    return found
