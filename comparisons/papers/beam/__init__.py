"""The beam paper: a closed-form elastic-plastic oscillator under a Friedlander pulse."""

from functools import partial

import pandas as pd

from comparisons.papers.beam import beams, closed_form, parametric
from comparisons.papers.ledger import Reproduction, printed_series


def reproduce(study: None) -> Reproduction:
    """Every table and figure."""
    return closed_form.reproduce() + beams.reproduce() + parametric.reproduce()


def _against_references(method: str) -> pd.DataFrame:
    """A method's printed column against the printed tests and the printed FE results."""
    references = (("table-2", "first_test"), ("table-2", "second_test"), ("table-3", "fe"))
    series = [printed_series("beam", item, method, each) for item, each in references]
    return pd.concat(series).dropna()


SERIES = {
    "printed-proposed": partial(_against_references, "proposed"),
    "printed-ufc": partial(_against_references, "ufc"),
}
STORED = (beams.TEST_BEAMS, beams.SMALL_BEAMS)
