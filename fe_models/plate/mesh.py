"""Where a plate's nodes stand."""

import numpy as np

from fe_models.engine.mesh import spaced_by_density
from workbench.curves import Array
from workbench.schema.plate import PlateCase, Span

_ELEMENTS = 10
_EDGE_SHARE = 0.04  # The size at a fixed edge, as a share of the usual one.
_GRADING = 20.0  # Sizes grow by the usual one over each 1/_GRADING of the shorter span.
# A slab's sagging yield line kinks it at mid-span. An element there rounds the kink off, and the peak is low
# by half of that element's length times the slope. So elements are small there too, unless the side is so
# long that the ridge runs along it. A steel plate hardens and stretches, and has no such kink.
_RIDGE_SHARE, _RIDGE_GRADING, _RIDGE_ALONG = 0.2, 10.0, 1.5
# Mass is lumped at the nodes, so a row of long elements has a false mode, in which every other node goes the
# other way. Past this many shorter spans, a side has elements long enough for that to be the first mode.
_LONG = 4.0
# The longest that keep it from being so, in shorter spans: beside simple or free edges, and a fixed one.
_LONGEST, _LONGEST_IF_FIXED = 0.8, 0.5


def _stations(span: Span, other: Span, scale: float, elements: float, kinks: bool) -> Array:
    """Grade one span, or half of a symmetric one.

    Elements are small at fixed edges, and at mid-span if the plate ``kinks`` there. On a long side they are
    large far from the ends.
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
    if kinks and span.is_symmetric and span.start != "free" and span.size < _RIDGE_ALONG * scale:
        size = np.minimum(size, _RIDGE_SHARE + _RIDGE_GRADING * (span.size / 2 - x) / scale)
    return spaced_by_density(x, elements / (scale * size), slack=0.25)


def plate_stations(case: PlateCase, fineness: float) -> tuple[Array, Array]:
    """Return the stations along the length and the height, in m.

    Doubling ``fineness`` about halves each element.
    """
    plate, elements = case.plate, (case.analysis.elements or _ELEMENTS) * fineness
    (length, height), scale = plate.spans, 2 * plate.half_span
    kinks = case.material.cracks
    along_length = _stations(length, height, scale, elements, kinks)
    return along_length, _stations(height, length, scale, elements, kinks)
