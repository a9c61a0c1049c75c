"""The frame paper's method, as published: period to overall drift, then static to dynamic drifts."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from workbench.curves import Array
from workbench.errors import AnalysisError, NotApplicableError
from workbench.findings import Finding
from workbench.loads.pulses import unlike_one_pulse
from workbench.resources import data_rows
from workbench.response.drifts import by_storey
from workbench.response.pushover import Capacity
from workbench.results import Result, collapsed, measures
from workbench.schema.frame import FrameCase

KGF_S_PER_CM = 980.665  # N.s/m
IMPULSES = (30, 40, 50, 60, 70)  # kgf.s/cm; inferred, since the paper names only 40 and 50.
BAYS = (1, 3, 5)
EVEN_STOREYS = (2, 4, 6, 8, 10)
# Per cent. The paper states no range; past H/25, UFC's limit for frames, its fits are not trusted.
MOST_DRIFT = 4.0
# Our assumptions: how far a parabola's drift over impulse may be from the median of its five, and how
# many of the five must agree.
_IN_STEP, _AGREEING = 0.2, 4
_PERIODS = np.arange(0.01, 6.0, 0.001)  # Those that are searched for its range, in s.
SPREAD = 3.0  # Assumed: the drift of the paper's softest design over that of its stiffest.


class Parabola(NamedTuple):
    """a2 x^2 + a1 x + a0."""

    a2: float
    a1: float
    a0: float

    def __call__(self, x: float) -> float:
        """Its value."""
        return (self.a2 * x + self.a1) * x + self.a0

    def rises_at(self, x: float) -> bool:
        """Whether its slope is positive."""
        return 2 * self.a2 * x + self.a1 > 0


@cache
def published_table(number: int) -> dict[tuple[int, ...], Parabola]:
    """Table 1 by (storeys, bays, impulse), or Table 2 by (storeys, storey, bays, impulse)."""
    keys = ("storeys", "bays") if number == 1 else ("storeys", "storey", "bays")
    return {
        (*(int(row[key]) for key in keys), IMPULSES[int(row["level"]) - 1]): Parabola(
            *(float(row[name]) for name in Parabola._fields)
        )
        for row in data_rows("papers", "frame", f"table-{number}.csv")
    }


def _per_impulse(storeys: int, bays: int, periods: Array) -> Array:
    """The drift over the impulse by Table 1, in a row for each impulse."""
    table = published_table(1)
    return np.array([np.polyval(table[storeys, bays, each], periods) / each for each in IMPULSES])


def in_step(storeys: int, bays: int, periods: Array) -> Array:
    """Where each of a layout's five parabolas rises, and agrees with the others per unit impulse.

    The five were fitted to the same designs, so they part where they are extrapolated or garbled.
    """
    shares, table = _per_impulse(storeys, bays, periods), published_table(1)
    slopes = [np.polyval(np.polyder(table[storeys, bays, each]), periods) for each in IMPULSES]
    middle = np.median(shares, axis=0)
    return np.asarray((np.array(slopes) > 0) & (np.abs(shares - middle) < _IN_STEP * middle))


@cache
def period_range(storeys: int, bays: int, spread: float = SPREAD) -> tuple[float, float]:
    """The periods in s over which Table 1 holds for a layout, from the table alone.

    The paper states none. It starts where four of the five parabolas are first in step, and ends
    where their drift has grown ``spread`` times.
    """
    periods = _PERIODS
    start = int((in_step(storeys, bays, periods).sum(axis=0) >= _AGREEING).argmax())
    middle = np.median(_per_impulse(storeys, bays, periods[start:]), axis=0)
    return float(periods[start]), float(periods[start + (middle > spread * middle[0]).argmax()])


def drift_range(storeys: int, bays: int, impulse: int, spread: float = SPREAD) -> Array:
    """The overall drifts at the ends of :func:`period_range`, in per cent."""
    ends = np.array(period_range(storeys, bays, spread))
    return np.asarray(impulse * np.median(_per_impulse(storeys, bays, ends), axis=0))


def _extrapolated(storeys: int, bays: int, period: float) -> list[Finding]:
    ranges = [period_range(storeys, each) for each, _ in _between(bays, BAYS)]
    low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
    return [] if low <= period <= high else [Finding("extrapolates", low=low, high=high)]


def _between(value: float, levels: Sequence[int]) -> list[tuple[int, float]]:
    """The levels on either side, with their weights in linear interpolation."""
    weights = (float(np.interp(value, levels, hat)) for hat in np.eye(len(levels)))
    return [pair for pair in zip(levels, weights, strict=True) if pair[1] > 1e-6]


def _corners(bays: int, impulse: float) -> Iterator[tuple[int, int, float]]:
    for (bay, first), (level, second) in product(_between(bays, BAYS), _between(impulse, IMPULSES)):
        yield bay, level, first * second


def check_scope(storeys: int, bays: int, impulse: float) -> None:
    """Refuses a frame or an impulse, in kgf.s/cm, that the tables do not span."""
    given = {"storeys": (storeys, 2, 10), "bays": (bays, 1, 5), "kgf.s/cm": (impulse, 30, 70)}
    for name, (value, low, high) in given.items():
        if not low - 1e-3 <= value <= high + 1e-3:
            raise NotApplicableError(
                Finding("outside-tables", value=value, name=name, low=low, high=high)
            )


def outside_the_paper(case: FrameCase) -> Finding | None:
    """How the case differs from those that the tables were made for, if it does."""
    if case.frame.bases != "fixed":
        return Finding("pinned-bases")
    return unlike_one_pulse(case.load.pulse())


def overall_drift(storeys: int, bays: int, impulse: float, period: float) -> float:
    """Eqs 2-4, in per cent, for an impulse in kgf.s/cm and a period in s."""
    check_scope(storeys, bays, impulse)
    table, drift = published_table(1), 0.0
    for bay, level, weight in _corners(bays, impulse):
        parabola = table[storeys, bay, level]
        if not (parabola(period) > 0 and parabola.rises_at(period)):
            raise NotApplicableError(Finding("parabola-falls", period=period))
        drift += weight * parabola(period)
    if drift > MOST_DRIFT:
        raise NotApplicableError(Finding("drift-too-large", period=period, drift=MOST_DRIFT / 100))
    return drift


def dynamic_drift(storeys: int, storey: int, bays: int, impulse: float, static: float) -> float:
    """Eqs 5-7, in per cent; NaN where a parabola is lost or gives no drift from 0 to 4%.

    An odd number of storeys takes the even frames on either side, at the same relative height.
    """
    table, drift = published_table(2), 0.0
    for even, share in _between(storeys, EVEN_STOREYS):
        height = 1 + (storey - 1) * (even - 1) / (storeys - 1)
        for (row, part), (bay, level, weight) in product(
            _between(height, range(1, even + 1)), _corners(bays, impulse)
        ):
            parabola = table.get((even, row, bay, level))
            drift += share * part * weight * (parabola(static) if parabola else math.nan)
    return drift if 0 < drift <= MOST_DRIFT else math.nan


def table_impulse(case: FrameCase) -> float:
    """The impulse at which the tables are entered, in kgf.s/cm of height."""
    impulse = case.load.pulse().impulse * case.line_load_per_load / KGF_S_PER_CM
    return impulse * case.analysis.paper_impulse_factor


def storey_drifts(case: FrameCase, uniform: Capacity, impulse: float, drift: float) -> list[float]:
    """The method's last two steps: a pushover to this overall drift, then Table 2. Drifts are ratios."""
    frame = case.frame
    static = frame.drifts(uniform.shape_at(drift * float(frame.heights.sum())))
    return [
        dynamic_drift(frame.storeys, storey, frame.bays, impulse, 100 * each) / 100
        for storey, each in enumerate(static, start=1)
    ]


def analyse_frame_paper(case: FrameCase, uniform: Capacity) -> Result:
    """``sdof-frame-paper``, from the period and a pushover under equal floor forces."""
    frame, impulse, period = case.frame, table_impulse(case), float(uniform.periods[0])
    drift = overall_drift(frame.storeys, frame.bays, impulse, period) / 100
    roof = drift * float(frame.heights.sum())
    if roof > uniform.curve.x[-1]:
        if uniform.stalled:
            raise AnalysisError(Finding("stalled-before-drift"))
        return collapsed(Finding("pushover-collapses"))
    dynamic = storey_drifts(case, uniform, impulse, drift)
    values = measures(overall_drift=drift, peak_displacement=roof, natural_period=period)
    findings = _extrapolated(frame.storeys, frame.bays, period)
    if refused := [storey for storey, each in enumerate(dynamic, 1) if math.isnan(each)]:
        findings.append(Finding("storeys-without-drift", storeys=refused))
    values |= by_storey("storey_drift", dynamic)
    return Result("ok", values, curves={"resistance": uniform.curve}, findings=tuple(findings))
