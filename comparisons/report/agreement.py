"""How well one set of values agrees with another."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from workbench.curves import Array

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


def pooled(parts: Sequence[Mapping[str, float]]) -> dict[str, float]:
    """The :func:`statistics` of all the cases, from those of each part of them."""
    parts = [each for each in parts if each["compared"]]
    if not parts:
        return statistics(np.empty(0))
    counts = np.array([each["compared"] for each in parts])
    columns = {name: np.array([each[name] for each in parts]) for name in STATISTICS}
    total = int(counts.sum())
    values = {name: float(counts / total @ column) for name, column in columns.items()}
    if len(parts) > 1:  # What is within each part, and what is between them.
        squares = (counts - 1) @ np.nan_to_num(columns["scatter"]) ** 2
        squares += counts @ (columns["bias"] - values["bias"]) ** 2
        values["scatter"] = float(np.sqrt(squares / (total - 1)))
    return {"compared": total, **values}


def statistics(ratios: Array) -> dict[str, float]:
    """The number of cases that have a ratio, and each statistic over them."""
    usable = ratios[np.isfinite(ratios) & (ratios > 0)]
    values = {name: each(usable) if len(usable) else np.nan for name, each in STATISTICS.items()}
    return {"compared": len(usable), **values}
