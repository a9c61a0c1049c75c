"""The column paper: a bilinear oscillator with axial load and strain rate."""

from functools import partial

from comparisons.papers.column import curves, histories, search
from comparisons.papers.ledger import Reproduction


def reproduce(study: None) -> Reproduction:
    """Every figure that has something to compute; the paper has no tables."""
    return curves.reproduce() + histories.reproduce() + search.reproduce()


SERIES = {
    "far-range": histories.far_range_series,
    "far-range-free-end": partial(histories.far_range_series, sliding=True),
    "near-over-far": histories.near_over_far_series,
    "asymptotes-by-axial-load": curves.asymptote_series,
}
STORED = (search.HISTORIES, curves.POINTS)
