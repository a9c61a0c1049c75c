"""Fig. 7: the Nebraska test bridge, against which the paper checks its FE model."""

from comparisons.kinds.charts import DISPLACEMENT
from comparisons.papers.common import plot, run_by_key, shipped_case
from comparisons.papers.ledger import Reproduction, ours
from comparisons.report.panels import Axis, Line
from comparisons.runner.cases import run_methods
from fe_models.bridge.analysis import point_pushover
from workbench.curves import Curve
from workbench.schema.bridge import BridgeCase

_NEBRASKA = {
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
_SLABS = ("190 mm", "230 mm")  # The assumed thickness, and another to show the sensitivity to it.


def _under_trucks(slab: str) -> Curve:
    """Push the Nebraska test bridge, with this thickness of slab, under two HS-20 trucks."""
    deck = shipped_case("cases", "bridge.toml")
    case = deck.with_values(_NEBRASKA | {"deck.slab_thickness": slab}).parse_as(BridgeCase)
    wheels = [(case.deck.span / 2 + x, y, axle / 2) for x, axle in _AXLES for y in _WHEEL_LINES]
    along, across, forces = zip(*wheels, strict=True)
    return run_methods(case).in_child(point_pushover, along, across, forces, _REACH).capacity.curve


def reproduce() -> Reproduction:
    """Draw the Nebraska test bridge's pushover. The measured curve is lost, so ours stands alone."""
    why = "the published curve is lost; in multiples of the two trucks, on a pin and a roller"
    entries, lines = [], []
    for slab, curve in run_by_key(_under_trucks, _SLABS).items():
        entries.append(ours("figure-7", f"{slab} slab", "load_by_500_mm", curve.y.max(), "1", why))
        lines.append(Line(f"{slab} slab", *curve))
    load = Axis("Load over two HS-20 trucks")
    chart = plot("figure-7", "Mid-span of an edge girder.", DISPLACEMENT, load, lines)
    return Reproduction(entries, [chart])
