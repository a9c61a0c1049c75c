"""Lets a printed number differ by one in its third figure, and nothing else differ at all.

An FE run that needs fallbacks can move by 0.5% between processors, which may tip a rounding.
"""

import math
import re

import pytest

_NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?")


def _rounds_alike(old: str, new: str) -> bool:
    low, high = sorted(float(number.replace(",", "")) for number in (old, new))
    return low == high or (
        low > 0 and high - low <= 1.001 * 10 ** (math.floor(math.log10(low)) - 2)
    )


class Printed(str):
    """A cell's text. nbval compares outputs with ``!=``."""

    def __ne__(self, other: object) -> bool:
        old, new = str(self), str(other)
        if _NUMBER.sub("0", old).split() != _NUMBER.sub("0", new).split():
            return True
        return not all(map(_rounds_alike, _NUMBER.findall(old), _NUMBER.findall(new)))


def pytest_itemcollected(item: pytest.Item) -> None:
    item.sanitize = lambda output: Printed(output) if isinstance(output, str) else output
