"""Fig. 7: the Nebraska test bridge under two HS-20 trucks."""

from itertools import product

import numpy as np

from comparisons.kinds.charts import DISPLACEMENT
from comparisons.papers.ledger import Reproduction, ours
from comparisons.report.charts import Chart
from comparisons.report.panels import Axis, Line, Panel
from comparisons.runner.cases import analysed
from comparisons.runner.workers import run_all
from fe_models.bridge import analysis as fe_analysis
from workbench.curves import Curve
from workbench.resources import data_path
from workbench.schema.bridge import BridgeCase
from workbench.source import CaseSource

_BRIDGE = {
    "deck.span": "21.4 m",
    "deck.supports": "pin-roller",
    "section.depth": "1.37 m",
    "section.flange_width": "228.6 mm",
    "section.flange_thickness": "19.05 mm",
    "section.bottom_flange_width": "355.6 mm",
    "section.bottom_flange_thickness": "31.75 mm",
    "section.web_thickness": "9.53 mm",
}
# An HS-20's axles of 8, 32 and 32 kip at 14 ft, with the middle one at mid-span: m and N.
_AXLES = ((-4.267, 35.6e3), (0.0, 142.3e3), (4.267, 142.3e3))
_WHEEL_LINES = (-2.44, -0.61, 0.61, 2.44)  # m; the trucks are assumed side by side, 4 ft apart.
_REACH = 0.5  # m
_SLABS = ("190 mm", "230 mm")  # Assumed, and its sensitivity.


def _curve(slab: str) -> Curve:
    source = CaseSource.of(data_path("cases", "bridge.toml")).with_values(
        _BRIDGE | {"deck.slab_thickness": slab}
    )
    run = analysed(source.parse_as(BridgeCase))
    wheels = [
        (run.case.deck.span / 2 + x, y, axle / 2) for (x, axle), y in product(_AXLES, _WHEEL_LINES)
    ]
    along, across, forces = zip(*wheels, strict=True)
    return run.in_child(fe_analysis.point_pushover, along, across, forces, _REACH).capacity.curve


def reproduce() -> Reproduction:
    """The measured curve is lost, so ours stands alone."""
    entries, lines = [], []
    for slab, curve in zip(_SLABS, run_all(_curve, _SLABS), strict=True):
        why = "the published curve is lost; in multiples of the two trucks, on a pin and a roller"
        entries.append(
            ours(
                "figure-7",
                f"{slab} slab",
                "load_by_500_mm",
                float(np.max(curve.y)),
                "1",
                "assumed",
                why,
            )
        )
        lines.append(Line(f"{slab} slab", *curve))
    panel = Panel(DISPLACEMENT, Axis("Load over two HS-20 trucks"), lines)
    return Reproduction(entries, [Chart("figure-7", "Mid-span of an edge girder.", [panel])])
