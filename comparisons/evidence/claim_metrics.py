"""A claim's metric, from each case's value and reference."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from comparisons.evidence.claim_file import Claim
from comparisons.report import agreement

_OF_RATIOS: dict[str, agreement.Metric] = {
    "mean-abs-error": lambda ratios: float(np.abs(ratios - 1).mean()),
    "max-abs-error": lambda ratios: float(np.abs(ratios - 1).max()),
    "min-abs-error": lambda ratios: float(np.abs(ratios - 1).min()),
    "min-ratio": lambda ratios: float(ratios.min()),
    "max-ratio": lambda ratios: float(ratios.max()),
    "bias": agreement.bias,
    "scatter": agreement.scatter,
    "share-conservative": lambda ratios: 1 - agreement.share_unconservative(ratios),
}
_OF_PAIRS: dict[str, Callable[[pd.DataFrame], float]] = {
    "max-abs-difference": lambda pairs: float((pairs.value - pairs.reference).abs().max()),
    "coverage": lambda pairs: float(pairs.reference.between(pairs.lower, pairs.upper).mean()),
}


def measure(claim: Claim, pairs: pd.DataFrame) -> tuple[float, int]:
    """The metric, NaN if no case can be compared, and the number of cases that it is over."""
    if claim.metric == "share-answered":
        return float(pairs.answered.mean()), len(pairs)
    if claim.metric == "share-applied":
        return float(pairs.value[pairs.reference.notna()].notna().mean()), int(
            pairs.reference.count()
        )
    if claim.metric == "share-missed-collapses":
        return float((pairs.value.notna() & pairs.reference_collapsed).mean()), len(pairs)
    both = pairs.dropna(subset=["value", "reference"])
    if both.empty:
        return np.nan, 0
    if claim.metric == "share-of-all-within":
        hits = ((both.value / both.reference - 1).abs() <= claim.tolerance).sum()
        return float(hits / pairs.reference.count()), len(both)
    if claim.metric in _OF_PAIRS:
        return _OF_PAIRS[claim.metric](both), len(both)
    metric = _OF_RATIOS.get(claim.metric) or agreement.share_within(claim.tolerance)
    return metric((both.value / both.reference).to_numpy()), len(both)
