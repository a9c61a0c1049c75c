"""The frame paper: storey drifts from a period, a pushover and two tables."""

from functools import partial

from comparisons.papers.frame import designs, refit, search, tables
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.ledger import Reproduction, printed_series
from comparisons.runner.sweep_files import Sweep


def reproduce(study: Sweep) -> Reproduction:
    """Every table and figure."""
    frames = OurFrames(study)
    return (
        search.reproduce(frames)
        + tables.second_table(frames)
        + refit.error_split(study, frames)
        + refit.refitted_tables(frames)
    )


SERIES = {
    "printed-example": partial(
        printed_series, "frame", "table-4", "proposed_drift", "dynamic_drift"
    ),
    "within-range": search.within_range_series,
}
STORED = (designs.SEARCHED, search.BY_FE)
