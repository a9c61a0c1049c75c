"""Each parabola of Tables 1 and 2 beside our frames, over the range where it holds."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from comparisons.papers.frame.our_frames import STUDY_SCALE, OurFrames
from sdof.frame.paper import (
    BAYS,
    EVEN_STOREYS,
    IMPULSES,
    MOST_DRIFT,
    SPREAD,
    drift_range,
    in_step,
    period_range,
    published_table,
)
from workbench.curves import Array

_SAMPLES = 21
_FITTING_STEPS = 12
_FEWEST = 5  # A verdict needs at least this many of those samples.


class Key(NamedTuple):
    """A parabola of Table 1, or with a ``storey`` one of Table 2. The impulse is as printed."""

    storeys: int
    bays: int
    impulse: int
    storey: int = 0

    @property
    def layout(self) -> tuple[int, int]:
        """The numbers of storeys and bays."""
        return self.storeys, self.bays

    @property
    def label(self) -> str:
        """The parabola's name in the paper's notation, such as ``S4B3, 50 kgf.s/cm``."""
        storey = f", storey {self.storey}" if self.storey else ""
        return f"S{self.storeys}B{self.bays}{storey}, {self.impulse} kgf.s/cm"


# The three that the paper draws in Fig. 1, the only ones of Table 1 whose impulse it names.
SCALE_ROWS = tuple(Key(4, bays, 50) for bays in BAYS)


class Overlap(NamedTuple):
    """The published drifts and ours, in per cent, over the range that both cover.

    ``x`` is the period in s for Table 1, and the static drift in per cent for Table 2. If the two cannot be
    compared, ``why_not`` gives the reason.
    """

    x: Array
    published: Array
    ours: Array
    why_not: str = ""

    @property
    def level(self) -> float:
        """Our mean drift over the published one."""
        return float(self.ours.mean() / self.published.mean())

    def exponents(self) -> tuple[float, float]:
        """Fit drift = c x^n, and return n for the published drifts and then for ours."""
        return tuple(np.polyfit(np.log(self.x), np.log([self.published, self.ours]).T, 1)[0])


def _no_overlap(why: str) -> Overlap:
    return Overlap(np.empty(0), np.empty(0), np.empty(0), why)


def _ours(frames: OurFrames, key: Key, scale: float, periods: Array, *source: str) -> Array:
    drifts = frames.drifts(*key.layout, scale * key.impulse, key.storey, *source)
    return frames.at(*key.layout, drifts, periods)


@cache
def sampled(key: Key, spread: float = SPREAD) -> tuple[Array, Array]:
    """Periods in s, and a parabola's drifts in per cent, where it is in step with its layout's others."""
    periods = np.linspace(*period_range(*key.layout, spread), _SAMPLES)
    periods = periods[in_step(*key.layout, periods)[IMPULSES.index(key.impulse)]]
    return periods, np.polyval(published_table(1)[key.storeys, key.bays, key.impulse], periods)


def overall(frames: OurFrames, key: Key, scale: float, spread: float = SPREAD) -> Overlap:
    """Sample a parabola of Table 1, and our frames under ``scale`` times its impulse."""
    periods, printed = sampled(key, spread)
    if len(periods) < _FEWEST:
        return _no_overlap("garbled: it is out of step with the other four impulses of its layout")
    ours = _ours(frames, key, scale, periods)
    kept = (printed <= MOST_DRIFT) & np.isfinite(ours)
    if kept.sum() < _FEWEST:
        reach = f"{periods[0]:.2f} to {periods[-1]:.2f} s"
        return _no_overlap(
            f"those of our designs that have a drift barely reach its periods, {reach}"
        )
    return Overlap(periods[kept], printed[kept], ours[kept])


def in_storey(
    frames: OurFrames,
    key: Key,
    scale: float,
    spread: float = SPREAD,
    quantity: str = "storey_drift",
) -> Overlap:
    """Sample a parabola of Table 2 at our static drifts, for frames whose overall drift is in its range."""
    parabola = published_table(2).get((key.storeys, key.storey, key.bays, key.impulse))
    if parabola is None:
        return _no_overlap("it is missing from the copy")
    low, high = drift_range(*key.layout, key.impulse, spread)
    designs, whole = frames.periods(*key.layout), key._replace(storey=0)
    periods = np.linspace(np.nanmin(designs), np.nanmax(designs), 3 * _SAMPLES)
    drifts = _ours(frames, whole, scale, periods)
    periods = periods[(low <= drifts) & (drifts <= high)]
    static = _ours(frames, key, scale, periods, "fe-pushover")
    ours = _ours(frames, key, scale, periods, "fe", quantity)
    printed, reached = np.polyval(parabola, static), np.isfinite(static * ours)
    if reached.sum() < _FEWEST:
        return _no_overlap(f"our designs barely reach its overall drifts, {low:.2f} to {high:.2f}%")
    kept = reached & (printed > 0) & (printed <= MOST_DRIFT)
    if kept.sum() < _FEWEST:
        return _no_overlap(
            f"at our static drifts, {np.nanmin(static):.2f} to {np.nanmax(static):.2f}%, it gives no "
            f"drift from 0 to {MOST_DRIFT:g}%, so it was fitted to others"
        )
    return Overlap(static[kept], printed[kept], ours[kept])


def table_keys(table: int) -> Iterator[Key]:
    """Every parabola that the table should hold, in its order."""
    for storeys in range(2, 11) if table == 1 else EVEN_STOREYS:
        levels = [0] if table == 1 else range(1, storeys + 1)
        for storey, impulse, bays in product(levels, IMPULSES, BAYS):
            yield Key(storeys, bays, impulse, storey)


@cache
def impulse_scale(frames: OurFrames, spread: float = SPREAD) -> float:
    """The share of the printed impulse at which our frames have the mean drift of ``SCALE_ROWS``.

    It is given to three figures, and is NaN if the frames reach none of those parabolas. Drift is nearly
    proportional to impulse, so each step divides by the level that the last one gave.
    """
    scale = STUDY_SCALE
    for _ in range(_FITTING_STEPS):
        overlaps = (overall(frames, key, scale, spread) for key in SCALE_ROWS)
        if not (levels := [each.level for each in overlaps if not each.why_not]):
            return math.nan
        scale /= float(np.exp(np.log(levels).mean()))
    return float(f"{scale:.3g}")
