"""How well one set of values agrees with another."""

from collections.abc import Callable

import numpy as np

from workbench.results import Array

Metric = Callable[[Array], float]  # Of the ratios of value to reference.


def share_within(tolerance: float) -> Metric:
    """The share of cases whose error is at most ``tolerance``."""
    return lambda ratios: float(np.mean(np.abs(ratios - 1) <= tolerance))


def bias(ratios: Array) -> float:
    """The mean of ln(value / reference)."""
    return float(np.mean(np.log(ratios)))


def scatter(ratios: Array) -> float:
    """The standard deviation of ln(value / reference)."""
    return float(np.std(np.log(ratios), ddof=1)) if len(ratios) > 1 else np.nan


def share_unconservative(ratios: Array) -> float:
    """The share of cases whose value is below the reference."""
    return float(np.mean(ratios < 1))


STATISTICS: dict[str, Metric] = {
    "bias": bias,
    "scatter": scatter,
    "within_5": share_within(0.05),
    "within_10": share_within(0.10),
    "within_15": share_within(0.15),
    "within_20": share_within(0.20),
    "unconservative": share_unconservative,
}


def statistics(ratios: Array) -> dict[str, float]:
    """The number of cases that have a ratio, and each statistic over them."""
    usable = ratios[np.isfinite(ratios) & (ratios > 0)]
    values = {name: each(usable) if len(usable) else np.nan for name, each in STATISTICS.items()}
    return {"compared": len(usable), **values}
