"""Where a plate's nodes stand."""

import numpy as np

from fe_models.engine.mesh import spaced_by_density
from workbench.curves import Array
from workbench.schema.plate import PlateCase, Span

_ELEMENTS = 10
_EDGE_SHARE = 0.04  # The size at a fixed edge, as a share of the usual one.
_GRADING = 20.0  # Sizes grow by the usual one over each 1/_GRADING of the shorter span.
# Mass is lumped at the nodes, so a row of long elements has a false mode, in which every other node goes the
# other way. Past this many shorter spans, a side has elements long enough for that to be the first mode.
_LONG = 4.0
# The longest that keep it from being so, in shorter spans: beside simple or free edges, and a fixed one.
_LONGEST, _LONGEST_IF_FIXED = 0.8, 0.5


def _stations(span: Span, other: Span, scale: float, elements: float) -> Array:
    """Grade one span, or half of a symmetric one.

    Elements are small at fixed edges and large far from the ends.
    """
    x = np.linspace(0, span.size / (2 if span.is_symmetric else 1), 4001)
    scale = min(scale, span.size)
    size = np.maximum(2 * np.minimum(x, span.size - x) / scale, 1.0) ** 1.5
    if span.size > _LONG * scale:
        longest = _LONGEST_IF_FIXED if "fixed" in (other.start, other.end) else _LONGEST
        size = np.minimum(size, longest * min(elements, _ELEMENTS))
    for support, distance in ((span.start, x), (span.end, span.size - x)):
        if support == "fixed":
            size = np.minimum(size, _EDGE_SHARE + _GRADING * distance / scale)
    return spaced_by_density(x, elements / (scale * size), slack=0.25)


def plate_stations(case: PlateCase, fineness: float) -> tuple[Array, Array]:
    """Return the stations along the length and the height, in m.

    Doubling ``fineness`` about halves each element.
    """
    plate, elements = case.plate, (case.analysis.elements or _ELEMENTS) * fineness
    (length, height), scale = plate.spans, 2 * plate.half_span
    return _stations(length, height, scale, elements), _stations(height, length, scale, elements)
