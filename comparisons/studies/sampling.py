"""What the seeded samples share: random draws, sizing a load, and turning a row into a case.

The shipped tables depend on the order of the draws, so a change to that order changes the studies.
"""

import json
import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from workbench.source import CaseSource

Row = dict[str, float | str]  # One case of a study, by the headers of its table.
Range = tuple[float, float]


class Random(np.random.Generator):
    """NumPy's generator, with the draws that the samples use most."""

    def chance(self, probability: float) -> bool:
        """Return True with this probability."""
        return self.random() < probability

    def log_uniform(self, low: float, high: float) -> float:
        """Draw a number that is as likely to be in one decade as in another."""
        return float(low * (high / low) ** self.random())

    def weighted(self, shares: dict[str, float]) -> str:
        """Draw a name, given the probability of each."""
        return str(self.choice(list(shares), p=list(shares.values())))


def sample(
    draw: Callable[[Random, CaseSource], Row | None], base: CaseSource, count: int, seed: int
) -> pd.DataFrame:
    """Draw rows until there are ``count`` of them. ``draw`` returns None for a design that it rejects."""
    random = Random(np.random.PCG64(seed))
    rows: list[Row] = []
    while len(rows) < count:
        if row := draw(random, base):
            rows.append(row)
    return pd.DataFrame(rows)


def add_hardening(
    random: Random, row: Row, gains: Range, strains: Range, unit: str = "MPa"
) -> None:
    """Draw an ultimate strength for a row's steel, as a multiple of yield, and an ultimate strain."""
    strength = float(row[f"steel.yield_strength [{unit}]"])
    row[f"steel.ultimate_strength [{unit}]"] = strength * random.uniform(*gains)
    row["steel.ultimate_strain"] = random.uniform(*strains)


def load_reaching(
    peak: Callable[[float], float], target: float, low: float, high: float, bisections: int = 11
) -> float:
    """Find the greatest load whose ``peak`` is below the target, by bisection of its logarithm.

    ``peak`` is infinite for a collapse. The answer is ``low`` itself if every trial reaches the target.
    """
    for _ in range(bisections):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if peak(middle) < target else (low, middle)
    return low


def with_row(base: CaseSource, row: Row) -> CaseSource:
    """Return the base case with a row's values, as a sweep would read them."""
    changes = {}
    for header, value in row.items():
        field, _, unit = header.removesuffix("]").partition(" [")
        is_list = str(value).startswith("[")
        changes[field] = f"{value} {unit}" if unit else json.loads(str(value)) if is_list else value
    return base.with_values(changes)
