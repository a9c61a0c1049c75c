"""Tables 1 and 2, and Figs 1 and 2: each parabola beside our frames."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from comparisons.measured.readings import Combination
from comparisons.papers.common import PublishedLine
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import (
    SCALE_ROWS,
    Key,
    Overlap,
    impulse_scale,
    in_storey,
    overall,
    sampled,
    table_keys,
)
from comparisons.papers.ledger import Entry, Printed, Reproduction, Tolerance, beside, compare
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from sdof.frame.paper import BAYS, EVEN_STOREYS, SPREAD

OTHER_PROGRAM = Tolerance(0.2, "another program, and a pulse and hardening that are not stated")
_SPREADS = (SPREAD - 1, SPREAD, SPREAD + 1)


_LOST_DESIGNS = "a fit to designs that are lost, which other designs cannot refute"


def _worst_point(key: Key, overlap: Overlap) -> tuple[Printed, float, str]:
    """The published drift and ours where they are furthest apart, and that place in words."""
    item, quantity = ("table-2", "storey_drift") if key.storey else ("table-1", "overall_drift")
    if overlap.why_not:
        # A parabola that chooses the reading must count against one whose frames do not reach it.
        value = float(np.median(sampled(key)[1])) / 100 if key in SCALE_ROWS else math.nan
        return Printed(item, key.label, quantity, value, "m/m"), math.nan, overlap.why_not
    x, theirs, own, _ = overlap
    worst = int(np.abs(own / theirs - 1).argmax())
    name, unit = ("static drifts", "%") if key.storey else ("periods", " s")
    where = f"the worst point, {x[worst]:.2f}{unit}, of {name} {x.min():.2f} to {x.max():.2f}{unit}"
    between = "; ours is the mean of the even frames on either side" if key.storeys % 2 else ""
    return (
        Printed(item, key.label, quantity, theirs[worst] / 100, "m/m"),
        own[worst] / 100,
        where + between,
    )


def first_table(
    frames: OurFrames, scale: float, keys: Iterable[Key], spread: float = SPREAD
) -> list[Entry]:
    """Judge parabolas of Table 1, each at the point where it is furthest from these frames."""
    entries = []
    for key in keys:
        printed, own, where = _worst_point(key, overall(frames, key, scale, spread))
        if key in SCALE_ROWS or math.isnan(own):
            entries.append(beside(printed, own, where))
        else:
            entries.append(compare(printed, own, OTHER_PROGRAM, "assumed", where))
    return entries


def _judged(overlaps: dict[Key, Overlap]) -> dict[Key, Overlap]:
    return {key: each for key, each in overlaps.items() if not (each.why_not or key in SCALE_ROWS)}


def _trends(overlaps: dict[Key, Overlap]) -> dict[str, float]:
    """Summarise Table 1: the level of drift, and how fast it grows with period."""
    rows = [(each.level, *each.exponents()) for each in _judged(overlaps).values()]
    names = ["mean drift, ours over printed", "power of period: printed", "power of period: ours"]
    table = pd.DataFrame(rows, columns=names)
    near = int(((table[names[0]] - 1).abs() <= OTHER_PROGRAM.share).sum())
    return {"parabolas": len(table), "mean drift within 20%": near, **table.median()}


def _profiles(frames: OurFrames, overlaps: dict[Key, Overlap]) -> pd.DataFrame:
    """Summarise Table 2: dynamic over static drift in the first, middle and top storeys."""
    rows, scale = [], impulse_scale(frames)
    for key, each in _judged(overlaps).items():
        place = "first" if key.storey == 1 else "top" if key.storey == key.storeys else "between"
        greatest = in_storey(frames, key, scale, quantity="envelope_drift")
        gains = (np.mean(y / each.x) for y in (each.published, each.ours))
        rows.append((place, *gains, np.mean(greatest.ours / greatest.x)))
    names = ["storey", "printed", "ours, at the roof's peak", "ours, at any time"]
    groups = pd.DataFrame(rows, columns=names).groupby("storey")
    table = pd.concat([groups.size().rename("parabolas"), groups.median()], axis=1)
    return table.loc[["first", "between", "top"]].reset_index()


def _sensitivity(frames: OurFrames, fixed_scale: float | None) -> pd.DataFrame:
    """Count the reproduced parabolas of Table 1 for three assumptions about the upper end of their range."""
    rows = []
    for spread in _SPREADS:
        scale = fixed_scale or impulse_scale(frames, spread)
        verdicts = [each.verdict for each in first_table(frames, scale, table_keys(1), spread)]
        rows.append((spread, scale, verdicts.count("reproduced"), verdicts.count("differs")))
    return pd.DataFrame(rows, columns=["drift grows by", "scale", "reproduced", "differs"])


def _panel(overlaps: dict[Key, Overlap], shown: Key, title: str = "") -> Panel:
    lines, to_si = [], 0.01 if shown.storey else 1.0
    for colour, bays in enumerate(BAYS):
        x, theirs, own, why_not = overlaps[shown._replace(bays=bays)]
        if not why_not:
            x = to_si * x
            lines.append(Line(f"B{bays}: ours", x, own / 100, colour=colour))
            lines.append(PublishedLine(f"B{bays}: published", x, theirs / 100, "dashed", colour))
    if shown.storey:
        return Panel(Axis("Static drift", "m/m"), Axis("Dynamic drift", "m/m"), lines, title)
    return Panel(Axis("Period", "period"), Axis("Overall drift", "m/m"), lines, title)


def first_figures(
    chosen: tuple[OurFrames, float], given: tuple[OurFrames, float], reading: Combination
) -> Reproduction:
    """Draw Table 1 and Fig. 1, from the frames and scale of impulse of the chosen reading and as given."""
    families = {"chosen reading": chosen, "as given": given}
    overlaps = {
        name: {key: overall(frames, key, scale) for key in table_keys(1)}
        for name, (frames, scale) in families.items()
    }
    how = "the share of the printed impulse that acts on our frames"
    unprinted = Printed("figure-1", "S4, 50 kgf.s/cm", "impulse_scale", math.nan, "1")
    entry = beside(unprinted, chosen[1], how, "inferred")._replace(reading=reading.name)
    caption = "By number of bays B, where the published parabola holds and our frames stand."
    by_storeys = [
        _panel(overlaps["chosen reading"], Key(m, 0, 50), f"{m} storeys") for m in EVEN_STOREYS
    ]
    by_reading = [_panel(own, Key(4, 0, 50), name) for name, own in overlaps.items()]
    charts = [
        Chart("table-1", f"At 50 kgf.s/cm, under the chosen reading. {caption}", by_storeys),
        Chart("figure-1", caption, by_reading),
    ]
    trends = pd.DataFrame([{"reading": name, **_trends(own)} for name, own in overlaps.items()])
    sensitivity = (
        "Table 1 under the chosen reading, by the assumed upper end of each parabola's range."
    )
    tables = {
        "trends": ("The judged parabolas of Table 1: counts, then medians.", trends),
        "sensitivity": (sensitivity, _sensitivity(chosen[0], reading.setting("impulse_scale"))),
    }
    return Reproduction([entry], charts, tables)


def second_table(frames: OurFrames) -> Reproduction:
    """Set Table 2 and Fig. 2 beside our FE study, with no verdict.

    A storey's drift depends on how strength is shared among the storeys, which only the lost designs could
    tell us.
    """
    scale = impulse_scale(frames)
    overlaps = {key: in_storey(frames, key, scale) for key in table_keys(2)}
    entries = []
    for key, overlap in overlaps.items():
        printed, own, where = _worst_point(key, overlap)
        entries.append(
            beside(printed, own, where if overlap.why_not else f"{_LOST_DESIGNS}; {where}")
        )
    caption = "By number of bays B. Ours are other designs than the paper's, as given, by FE."
    by_storey = [_panel(overlaps, Key(6, 0, 50, s), f"storey {s}") for s in range(1, 7)]
    charts = [
        Chart("table-2", f"Six storeys at 50 kgf.s/cm. {caption}", by_storey),
        Chart("figure-2", caption, [_panel(overlaps, Key(8, 0, 40, 2))]),
    ]
    profiles = "Dynamic over static storey drift: medians over the parabolas of Table 2, as given."
    return Reproduction(entries, charts, {"profiles": (profiles, _profiles(frames, overlaps))})
