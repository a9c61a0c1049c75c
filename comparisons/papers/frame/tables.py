"""Tables 1 and 2, and Figs 1 and 2: a verdict on each parabola, and why most differ."""

import math

import numpy as np
import pandas as pd

from comparisons.papers.common import PublishedLine
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import (
    SCALE_ROWS,
    Key,
    Overlap,
    impulse_scale,
    in_storey,
    overall,
    table_keys,
)
from comparisons.papers.ledger import Entry, Printed, Reproduction, Tolerance, beside, compare, ours
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from sdof.frame.paper import BAYS, EVEN_STOREYS, SPREAD

OTHER_PROGRAM = Tolerance(0.2, "another program, and a pulse and hardening that are not stated")
_SPREADS = (SPREAD - 1, SPREAD, SPREAD + 1)


def _entry(key: Key, overlap: Overlap) -> Entry:
    """Judge a parabola at the point where it is furthest from our frames."""
    item, quantity = ("table-2", "storey_drift") if key.storey else ("table-1", "overall_drift")
    if overlap.why_not:
        return ours(item, key.label, quantity, math.nan, "m/m", overlap.why_not)
    x, theirs, own, _ = overlap
    worst = int(np.abs(own / theirs - 1).argmax())
    printed = Printed(item, key.label, quantity, theirs[worst] / 100, "m/m")
    name, unit = ("static drifts", "%") if key.storey else ("periods", " s")
    where = f"the worst point, {x[worst]:.2f}{unit}, of {name} {x.min():.2f} to {x.max():.2f}{unit}"
    if key in SCALE_ROWS:
        why = f"used to infer the scale of impulse; {where}"
        return beside(printed, own[worst] / 100, why)
    between = "; ours is the mean of the even frames on either side" if key.storeys % 2 else ""
    return compare(printed, own[worst] / 100, OTHER_PROGRAM, "assumed", where + between)


def _overlaps(frames: OurFrames, table: int, spread: float = SPREAD) -> dict[Key, Overlap]:
    find, scale = overall if table == 1 else in_storey, impulse_scale(frames, spread)
    return {key: find(frames, key, scale, spread) for key in table_keys(table)}


def _judged(overlaps: dict[Key, Overlap]) -> dict[Key, Overlap]:
    return {key: each for key, each in overlaps.items() if not (each.why_not or key in SCALE_ROWS)}


def _trends(overlaps: dict[Key, Overlap]) -> pd.DataFrame:
    """Summarise Table 1 by number of bays: the level of drift, and how fast it grows with period."""
    rows = [(key.bays, each.level, *each.exponents()) for key, each in _judged(overlaps).items()]
    names = ["mean drift, ours over printed", "power of period: printed", "power of period: ours"]
    groups = pd.DataFrame(rows, columns=["bays", *names]).groupby("bays")
    is_near = groups[names[0]].agg(lambda level: ((level - 1).abs() <= OTHER_PROGRAM.share).sum())
    counts = {"parabolas": groups.size(), "mean drift within 20%": is_near.astype(int)}
    return pd.concat([pd.DataFrame(counts), groups.median()], axis=1).reset_index()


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


def _sensitivity(frames: OurFrames) -> pd.DataFrame:
    """Count the reproduced parabolas for three assumptions about the upper end of their range."""
    rows = []
    for spread in _SPREADS:
        row: dict[str, object] = {"drift grows by": spread, "scale": impulse_scale(frames, spread)}
        for table in (1, 2):
            judged = _judged(_overlaps(frames, table, spread))
            verdicts = [_entry(key, each).verdict for key, each in judged.items()]
            row[f"Table {table} reproduced"] = f"{verdicts.count('reproduced')} of {len(verdicts)}"
        rows.append(row)
    return pd.DataFrame(rows)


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


def reproduce(frames: OurFrames) -> Reproduction:
    """An entry for each parabola, and for the scale that was inferred."""
    first, second, scale = _overlaps(frames, 1), _overlaps(frames, 2), impulse_scale(frames)
    entries = [_entry(key, each) for key, each in (first | second).items()]
    how = "the share of the printed impulse at which our frames have these three parabolas' mean drift"
    unprinted = Printed("figure-1", "S4, 50 kgf.s/cm", "impulse_scale", math.nan, "1")
    entries.append(beside(unprinted, scale, how, "inferred"))
    caption = (
        f"By number of bays B, where the published parabola holds. Our designs take {scale:.3f} of "
        "the printed impulse."
    )
    by_storeys = [_panel(first, Key(m, 0, 50), f"{m} storeys") for m in EVEN_STOREYS]
    by_storey = [_panel(second, Key(6, 0, 50, s), f"storey {s}") for s in range(1, 7)]
    charts = [
        Chart("table-1", f"At 50 kgf.s/cm. {caption}", by_storeys),
        Chart("table-2", f"Six storeys at 50 kgf.s/cm. {caption}", by_storey),
        Chart("figure-1", caption, [_panel(first, Key(4, 0, 50))]),
        Chart("figure-2", caption, [_panel(second, Key(8, 0, 40, 2))]),
    ]
    profiles = "Dynamic over static storey drift: medians of the judged parabolas of Table 2."
    sensitivity = "What the assumed upper end of each parabola's range is worth."
    tables = {
        "trends": ("The judged parabolas of Table 1: counts, then medians.", _trends(first)),
        "profiles": (profiles, _profiles(frames, second)),
        "sensitivity": (sensitivity, _sensitivity(frames)),
    }
    return Reproduction(entries, charts, tables)
