"""A row of a study's table, as it is drawn."""

import json

import numpy as np

from workbench.schema.member import MemberCase
from workbench.source import CaseSource

Random = np.random.Generator
Row = dict[str, float | str]  # By the table's headers.

_ANY_LOAD = {"load": {"shape": "triangular", "peak": "1 kN", "duration": "1 ms"}}


def log_uniform(random: Random, low: float, high: float) -> float:
    """As likely in one decade as in another."""
    return float(low * (high / low) ** random.random())


def with_row(base: CaseSource, row: Row) -> CaseSource:
    """The base case with a row's values, as a sweep would read them."""
    changes = {}
    for header, value in row.items():
        field, _, unit = header.removesuffix("]").partition(" [")
        is_list = str(value).startswith("[")
        changes[field] = f"{value} {unit}" if unit else json.loads(str(value)) if is_list else value
    return base.with_values(changes)


def parse(base: CaseSource, row: Row) -> MemberCase:
    """The member of a row that has no load yet."""
    return with_row(base.with_values(_ANY_LOAD), row).parse_as(MemberCase)
