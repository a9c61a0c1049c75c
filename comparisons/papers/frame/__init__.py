"""The frame paper: storey drifts from a period, a pushover and two tables."""

from functools import partial

from comparisons.papers.frame import example, refit, tables
from comparisons.papers.frame.our_frames import OurFrames
from comparisons.papers.frame.parabolas import impulse_scale
from comparisons.papers.ledger import Reproduction, printed_series
from comparisons.runner.sweep_files import Sweep


def reproduce(study: Sweep) -> Reproduction:
    """Every table and figure."""
    frames = OurFrames(study)
    return (
        tables.reproduce(frames)
        + refit.error_split(study, frames)
        + example.reproduce(impulse_scale(frames))
        + refit.refitted_tables(frames)
    )


SERIES = {
    "printed-example": partial(
        printed_series, "frame", "table-4", "proposed_drift", "dynamic_drift"
    ),
    "within-range": refit.fair_series,
}
