"""The roof paper: a hinged vent leaf as a rigid body."""

from comparisons.papers.ledger import Reproduction
from comparisons.papers.roof import design, motion


def reproduce(study: None) -> Reproduction:
    """Every table and figure."""
    return motion.reproduce() + design.reproduce()


SERIES = {
    "heavier-over-lighter": motion.force_by_weight_series,
    "relieved-over-full": design.relief_series,
}
STORED = ()  # Its inputs are all stated, so it has no other reading.
