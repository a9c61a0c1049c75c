"""A calibration as it is saved: a short formula, its interval and its range of validity."""

import json
import math
from collections.abc import Collection, Mapping
from operator import mul
from os import PathLike
from pathlib import Path
from typing import Literal, Self, cast

import numpy as np
from pydantic import Field, model_validator

from workbench.errors import FieldError, InputError
from workbench.fields import Block
from workbench.findings import Finding
from workbench.io.text import decode, read_bytes
from workbench.size_limits import MAX_TOML_BYTES
from workbench.source import parse_file
from workbench.units import Numbers, convert

CALIBRATION_FORMAT = 1
CALIBRATED = "sdof-calibrated"  # The name of its rows, whichever method it is of.
MOST_WIDENING = 20  # Of the typical half width.
NEAR_COLLAPSE = "near_collapse"  # A parameter that is 1 where no correction is applied, or fitted.
# Parameters of settings that came later. A calibration with no range for one was fitted without it.
_OPT_IN = (
    "tension_ratio",
    "varying_load",
    "dead_ratio",
    "shaped",
    "backbone",
    "pinned_bases",
    "negative_phase",
)


class Factor(Block):
    """A parameter or its logarithm; with a ``knot``, only how far it is to one ``side`` of that."""

    parameter: str
    log: bool = False
    knot: float | None = None
    side: Literal["above", "below"] = "above"

    def value(self, parameters: Mapping[str, Numbers]) -> Numbers:
        """For one case, or for columns of cases."""
        scale: np.ufunc = np.log if self.log else np.positive
        value = scale(parameters[self.parameter])
        if self.knot is None:
            return value
        return np.maximum((value - scale(self.knot)) * (1 if self.side == "above" else -1), 0.0)

    def __str__(self) -> str:
        if self.knot is None:
            return f"ln({self.parameter})" if self.log else self.parameter
        first, second = (self.parameter, f"{self.knot:g}")[:: 1 if self.side == "above" else -1]
        return f"<ln({first}/{second})>" if self.log else f"<{first} - {second}>"


class Term(Block):
    """A coefficient times none, one or two factors."""

    coefficient: float
    factors: tuple[Factor, ...] = ()


def correction(terms: tuple[Term, ...], parameters: Mapping[str, Numbers]) -> Numbers:
    """ln(FE / simplified), for one case or for columns of cases."""
    products = (math.prod(factor.value(parameters) for factor in term.factors) for term in terms)
    return cast(Numbers, sum(map(mul, (term.coefficient for term in terms), products)))


def half_widths(
    typical: float, terms: tuple[Term, ...], parameters: Mapping[str, Numbers]
) -> Numbers:
    """Of the interval on the logarithm, for one case or for columns of cases."""
    widening = np.exp(np.minimum(correction(terms, parameters), math.log(MOST_WIDENING)))
    return cast(Numbers, typical * widening)


def _in_words(terms: tuple[Term, ...]) -> str:
    return " ".join(" ".join([f"{term.coefficient:+g}", *map(str, term.factors)]) for term in terms)


class Region(Block):
    """Where a calibration's cases lay, in all their parameters together: an ellipsoid.

    Each of ``axes`` turns the factors' distances from ``centre`` into one that has unit scatter and
    is uncorrelated with the rest. Their root sum of squares is the Mahalanobis distance.
    """

    factors: tuple[Factor, ...]
    centre: tuple[float, ...]
    axes: tuple[tuple[float, ...], ...]
    radius: float = Field(gt=0)

    @model_validator(mode="after")
    def _is_square(self) -> Self:
        if {len(self.centre), *map(len, self.axes)} != {len(self.factors)}:
            raise FieldError("axes", "do not match the factors; calibrate again")
        return self

    def outside(self, parameters: Mapping[str, float]) -> Finding | None:
        """The two parameters that do most to put a case outside, if it is outside."""
        offsets = np.array([each.value(parameters) for each in self.factors]) - self.centre
        axes = np.array(self.axes)
        shares = offsets * (axes.T @ (axes @ offsets))  # Of the squared distance.
        if shares.sum() <= self.radius**2:
            return None
        names = (self.factors[index].parameter for index in np.argsort(-shares)[:2])
        return Finding("parameter-region", parameters=[(name, parameters[name]) for name in names])


class Column(Block):
    """A parameter or an answer as a table had it. Inside a calibration it is in ``unit``."""

    name: str
    written: str = ""
    unit: str = "1"

    @property
    def header(self) -> str:
        """With its unit as written."""
        return f"{self.name} [{self.written}]" if self.written else self.name

    @property
    def scale(self) -> float:
        """What turns a number as written into one in ``unit``."""
        if self.written in ("", "%", self.unit):
            return 0.01 if self.written == "%" else 1.0
        return convert(1.0, self.written, self.unit)


class FittedConstant(Block):
    """The fitted value of one of a method's constants, with its 95% interval."""

    value: float
    lower: float
    upper: float


class Calibration(Block):
    """``quantity`` by ``method``, times exp(sum of terms), is within exp(+-half_width) of the
    ``reference`` 90% of the time, for cases of this ``family`` whose parameters are within ``ranges``.

    With ``width_terms``, the half width is multiplied by the exponential of their sum.
    ``columns`` has those parameters that came from a table, and the answer as ``predicted``.
    The method is run with any fitted ``constants``, in place of being corrected by terms.
    Parameters of the response are by ``sdof``, unless ``own_parameters`` says that they are by ``method``.
    ``inputs`` has the parameters that are fields of the case. ``other_ranges`` are checked as ``ranges``
    are, but are not listed with the formula, since they did not vary or were not asked for.
    """

    format: Literal[1]
    family: str
    method: str
    quantity: str
    terms: tuple[Term, ...]
    half_width: float = Field(ge=0)
    ranges: dict[str, tuple[float, float]]
    held_out: dict[str, float] = Field(default_factory=dict)
    provenance: dict[str, str] = Field(default_factory=dict)
    reference: str = "fe"
    columns: dict[str, Column] = Field(default_factory=dict)
    width_terms: tuple[Term, ...] = ()
    region: Region | None = None
    constants: dict[str, FittedConstant] = Field(default_factory=dict)
    own_parameters: bool = False
    inputs: dict[str, Column] = Field(default_factory=dict)
    other_ranges: dict[str, tuple[float, float]] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _bounds_its_parameters(self) -> Self:
        factors = [each for term in (*self.terms, *self.width_terms) for each in term.factors]
        for factor in (*factors, *(self.region.factors if self.region else ())):
            if factor.parameter not in self.ranges:
                raise FieldError("ranges", f"has no entry for {factor.parameter!r}; add one")
        if self.constants and self.terms:
            raise FieldError("terms", "cannot go with fitted constants; calibrate again")
        return self

    @property
    def fitted(self) -> dict[str, float]:
        """The values of its constants."""
        return {name: each.value for name, each in self.constants.items()}

    @property
    def used(self) -> list[str]:
        """The parameters that the terms have, in order."""
        terms = (*self.terms, *self.width_terms)
        return list(dict.fromkeys(each.parameter for term in terms for each in term.factors))

    def shown_name(self, taken: Collection[str] = ()) -> str:
        """What people see in place of ``CALIBRATED``. It is none of the methods' names that are ``taken``."""
        name = f"{self.method}-{'fitted' if self.constants else 'calibrated'}"
        return f"{self.method}-corrected" if name != CALIBRATED and name in taken else name

    def spread(self, parameters: Mapping[str, Numbers]) -> Numbers:
        """What divides and multiplies the corrected value for its 90% interval."""
        return np.exp(half_widths(self.half_width, self.width_terms, parameters))

    def column(self, name: str) -> Column:
        """A parameter, or ``predicted``. One that blastbench works out is a plain number."""
        known = self.columns.get(name) or self.inputs.get(name)
        return known or Column(name=self.method if name == "predicted" else name)

    @property
    def formula(self) -> str:
        """The correction in one line, in which <x> is max(x, 0)."""
        return f"ln({self.reference} / {self.method}) = {_in_words(self.terms)}"

    @property
    def interval(self) -> str:
        """The 90% interval, in a sentence."""
        factor = f"{math.exp(self.half_width):.3f}"
        if self.width_terms:
            factor = f"exp({self.half_width:g} min(exp(W), {MOST_WIDENING}))"
            factor += f", where W = {_in_words(self.width_terms)}"
        return f"The 90% interval is that value divided and multiplied by {factor}."

    def outside(self, parameters: Mapping[str, float]) -> Finding | None:
        """Why a case is not like those of the fit, if it is not."""
        if parameters.get(NEAR_COLLAPSE):
            return Finding("too-near-collapse")
        unseen = {name: (0.0, 0.0) for name in _OPT_IN if name in parameters}
        for name, (low, high) in (unseen | self.other_ranges | self.ranges).items():
            value = parameters.get(name, math.nan)
            if math.isnan(value):
                return Finding("parameter-missing", name=name)
            if not low <= value <= high:
                unit = self.column(name).unit
                return Finding(
                    "parameter-range", name=name, value=value, low=low, high=high, unit=unit
                )
        return self.region.outside(parameters) if self.region else None

    def to_json(self) -> str:
        """The file's text."""
        return self.model_dump_json(indent=1, exclude_defaults=True) + "\n"


def read_calibration(path: str | PathLike[str]) -> Calibration:
    """From a file, or from the folder that ``calibrate`` wrote it to."""
    file = Path(path) / "calibration.json" if Path(path).is_dir() else Path(path)
    text = decode(read_bytes(file, MAX_TOML_BYTES))
    try:
        content = dict(json.loads(text))
    except (ValueError, TypeError, RecursionError):
        raise InputError(
            "is not a calibration; give a file that calibrate wrote", str(file)
        ) from None
    return parse_file(Calibration, content, CALIBRATION_FORMAT, str(file))
