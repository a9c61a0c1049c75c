"""The probability distributions that a ``[sweep]`` block can give a field, and their random shares."""

import math
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from workbench.curves import Array
from workbench.fields import tidy_keyword
from workbench.hints import suggest
from workbench.io.numbers import is_number, parse_number, split_number
from workbench.units import convert

_KEYS = ("distribution", "mean", "median", "cov", "std", "from", "to")
_NAMES = ("normal", "lognormal", "uniform")
_EXAMPLE = '{ distribution = "lognormal", mean = "90 kN", cov = 0.2 }'
_LEAST_KEPT = 1e-6  # Of a distribution, between its bounds.
_EDGE = 1e-15  # A share of exactly 0 or 1 would give an infinite value.


def is_distribution(levels: object) -> bool:
    """Whether a field is given one. A table that varies ``load.distribution`` holds a list instead."""
    if not isinstance(levels, dict):
        return False
    return isinstance(levels.get("distribution"), str) or "mean" in levels or "cov" in levels


def random_shares(field: str, samples: int, seed: int) -> Array:
    """Independent uniform numbers for a field.

    Each field has its own stream, so more samples, or another field, leave the earlier values as they were.
    """
    return np.random.default_rng([seed, zlib.crc32(field.encode())]).random(samples)


def amount(written: Any, decimal: str) -> tuple[float, str]:
    """A number and its unit, as a case file has them."""
    if not isinstance(written, str):
        return float(written), ""
    number, unit = split_number(written)
    return parse_number(number if is_number(number) else written, decimal), unit


def quantiles(given: Mapping[str, Any], shares: Array, decimal: str) -> tuple[Array, str]:
    """The values below which these shares of a distribution lie, and their unit.

    A lognormal of mean m and coefficient of variation v has the logarithmic deviation s = sqrt(ln(1 + v^2))
    and the median m exp(-s^2 / 2). A uniform one spans m (1 +- v sqrt 3). ``from`` and ``to`` are the ends
    of a uniform distribution, and truncate any other. Raises ValueError if the keys do not define one.
    """
    for key in given.keys() - set(_KEYS):
        raise ValueError(f"{key!r} is no key of a distribution; {suggest(key, _KEYS)}")
    if "distribution" not in given:
        raise ValueError(f"names no distribution; write it like {_EXAMPLE}")
    if (name := tidy_keyword(given["distribution"]).replace("-", "")) not in _NAMES:
        raise ValueError(f"{given['distribution']!r} is no distribution; {suggest(name, _NAMES)}")
    values, unit = _in_one_unit(given, decimal)
    low, high = values.get("from", -math.inf), values.get("to", math.inf)
    if low >= high:
        raise ValueError("from must be less than to; correct them")
    if name == "uniform" and values.keys() & {"from", "to"}:
        if values.keys() != {"from", "to"}:
            raise ValueError("a uniform distribution takes from and to, or else mean and cov")
        return low + (high - low) * shares, unit
    centre, deviation = _centre_and_deviation(name, values)
    if name == "uniform":
        return centre + math.sqrt(3) * deviation * (2 * shares - 1), unit
    if name == "normal":
        return _normal(shares, centre, deviation, low, high), unit
    spread = math.sqrt(math.log1p((deviation / centre) ** 2))
    middle = math.log(centre) - (0.0 if "median" in values else spread**2 / 2)
    bounds = (math.log(each) if each > 0 else -math.inf for each in (low, high))
    return np.exp(_normal(shares, middle, spread, *bounds)), unit


def _in_one_unit(given: Mapping[str, Any], decimal: str) -> tuple[dict[str, float], str]:
    """The parameters in the unit of the first that has one. ``cov`` has none, and may be in per cent."""
    amounts = {key: amount(given[key], decimal) for key in _KEYS[1:] if key in given}
    values = {}
    if "cov" in amounts:
        cov, mark = amounts.pop("cov")
        if mark not in ("", "%"):
            raise ValueError('cov has no unit; give it like 0.2 or "20%", or give std')
        values["cov"] = cov / 100 if mark else cov
    if amounts.get("std", (0, ""))[1] == "%" and any(mark != "%" for _, mark in amounts.values()):
        raise ValueError("std has the unit of the mean; give a share of the mean as cov")
    unit = next((each for _, each in amounts.values() if each), "")
    for key, (value, own) in amounts.items():
        if unit and not own and value:
            raise ValueError(f'{key} has no unit; write it like "{value:g} {unit}"')
        values[key] = convert(value, own, unit) if own and own != unit else value
    if not all(map(math.isfinite, values.values())):
        raise ValueError("has a parameter that is no finite number; correct it")
    return values, unit


def _centre_and_deviation(name: str, values: Mapping[str, float]) -> tuple[float, float]:
    if ("mean" in values) == ("median" in values) or ("cov" in values) == ("std" in values):
        raise ValueError(f"needs one of mean and median, and one of cov and std, like {_EXAMPLE}")
    centre = values["mean" if "mean" in values else "median"]
    if name == "lognormal" and centre <= 0:
        raise ValueError("a lognormal distribution lies above zero; correct its mean")
    if name == "lognormal" and "median" in values and "std" in values:
        raise ValueError("a lognormal distribution with a median takes cov; give that")
    if "cov" in values and not centre:
        raise ValueError("has a mean of zero, so cov gives it no scatter; give std")
    deviation = values["std"] if "std" in values else values["cov"] * abs(centre)
    if deviation < 0:
        raise ValueError("has a negative scatter; give cov or std as zero or more")
    return centre, deviation


def _normal(shares: Array, mean: float, deviation: float, low: float, high: float) -> Array:
    """Quantiles of a normal distribution that is truncated to these bounds."""
    from scipy.special import ndtr, ndtri

    if not deviation and low <= mean <= high:
        return np.full(len(shares), mean)
    start, end = ndtr((np.array([low, high]) - mean) / deviation) if deviation else (0.0, 0.0)
    if end - start < _LEAST_KEPT:
        raise ValueError("has next to nothing between from and to; check their units")
    kept = np.clip(start + (end - start) * shares, _EDGE, 1 - _EDGE)
    return np.asarray(mean + deviation * ndtri(kept))
