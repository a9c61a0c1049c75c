"""The figures of a frame."""

import numpy as np

from comparisons.kinds.charts import (
    TIME,
    load_chart,
    overlay,
)
from comparisons.kinds.drawings import frame_drawing
from comparisons.methods.method import Analyses
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from workbench.curves import Array
from workbench.results import Result, value_of
from workbench.schema.frame import Frame, FrameCase

DRIFT, STOREY = Axis("Storey drift", "m/m"), Axis("Storey")


def storey_values(result: Result, name: str, storeys: int) -> Array:
    """``name_1`` and so on up, with NaN for a storey that has no value."""
    return np.array([value_of(result, f"{name}_{n}") for n in range(1, storeys + 1)])


def _outline(frame: Frame, drifts: Array, magnified: float) -> tuple[Array, Array]:
    """The members as one line with gaps. Columns are drawn in double curvature between floors."""
    levels = np.append(0, frame.heights.cumsum())
    sways = np.append(0, (drifts * frame.heights).cumsum())
    share, lines = np.linspace(0, 1, 9), np.arange(frame.bays + 1) * frame.bay_width
    x: list[float] = []
    y: list[float] = []
    for storey in range(frame.storeys):
        sway = sways[storey] + (sways[storey + 1] - sways[storey]) * share**2 * (3 - 2 * share)
        for line in lines:
            x += [*(line + magnified * sway), np.nan]
            y += [*(levels[storey] + share * frame.heights[storey]), np.nan]
        x += [*(lines[[0, -1]] + magnified * sways[storey + 1]), np.nan]
        y += [levels[storey + 1], levels[storey + 1], np.nan]
    return np.array(x), np.array(y)


def frame_charts(analyses: Analyses[FrameCase]) -> list[Chart]:
    """The figures of its report."""
    frame, load = analyses.case.frame, analyses.case.load
    storeys, roof = np.arange(1, frame.storeys + 1), Axis("Roof displacement", "m")

    def profiles(name: str) -> dict[str, Array]:
        found = {
            method: storey_values(result, name, frame.storeys)
            for method, result in analyses.results.items()
        }
        return {method: drifts for method, drifts in found.items() if np.isfinite(drifts).any()}

    at_peak, colours = profiles("storey_drift"), list(analyses.results)
    panels = [
        Panel(
            DRIFT,
            STOREY,
            [Line(m, d, storeys, "joined", colours.index(m)) for m, d in each.items()],
            title,
        )
        for title, each in (
            ("At the roof's peak", at_peak),
            ("Envelope", profiles("envelope_drift")),
        )
    ]
    shown = {method: at_peak[method] for method in ("sdof", "fe") if method in at_peak}
    magnified = max(round(0.12 / max((d.mean() for d in shown.values()), default=1.0)), 1)
    shapes = [Line(method, *_outline(frame, drifts, magnified)) for method, drifts in shown.items()]
    at_rest = Line("at rest", *_outline(frame, np.zeros(frame.storeys), 0), "guide")
    deformed = Panel(
        Axis("Width", "span"), Axis("Height", "span"), [at_rest, *shapes], to_scale=True
    )
    capacity = Panel(roof, Axis("Base shear", "N"), overlay(analyses, "resistance"))
    return [
        Chart(
            "displacement",
            "The roof by each method.",
            [Panel(TIME, roof, overlay(analyses, "displacement"))],
        ),
        Chart(
            "capacity",
            "Pushover curves: first-mode forces for sdof, equal ones otherwise.",
            [capacity],
        ),
        Chart("drifts", "Storey drifts.", panels),
        Chart(
            "shape",
            f"Floors at the roof's peak, with sway magnified {magnified} times.",
            [deformed],
        ),
        frame_drawing(analyses.case),
        load_chart(load.pulse(), load.unit),
    ]
