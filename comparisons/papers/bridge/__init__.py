"""The bridge paper: an equivalent static pressure from one girder's period."""

from functools import partial

from comparisons.papers.bridge import examples, nebraska, spectra
from comparisons.papers.ledger import Reproduction, printed_series
from comparisons.runner.sweep_files import Sweep


def reproduce(study: Sweep) -> Reproduction:
    """Every table and figure that is a comparison."""
    return examples.reproduce() + nebraska.reproduce() + spectra.reproduce(study)


SERIES = {
    "printed-examples": partial(
        printed_series, "bridge", "table-4", "static_displacement", "dynamic_displacement"
    ),
    "refit-r-squared": spectra.r_squared_series,
    "printed-over-plastic": examples.plastic_series,
    "printed-over-capacity": examples.capacity_series,
}
STORED = (examples.PEAKS, examples.PUSHOVERS)
