"""The frame paper: storey drifts from a period, a pushover and two tables."""

from functools import partial

from comparisons.papers.frame import example, refit
from comparisons.papers.ledger import Reproduction, printed_series
from comparisons.sweeping.saved import Sweep


def reproduce(study: Sweep) -> Reproduction:
    """Every table and figure."""
    return refit.reproduce(study) + example.reproduce()


SERIES = {
    "printed-example": partial(
        printed_series, "frame", "table-4", "proposed_drift", "dynamic_drift"
    )
}
