"""The kinds of value that a case file holds, and the base of its blocks."""

import re
import unicodedata
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import repeat
from typing import Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo

from workbench.curves import Array
from workbench.io.numbers import parse_number, split_number
from workbench.results import Measure
from workbench.units import GRAVITY, IMPULSE_UNITS, LOAD_UNITS, conversion

# A weight may stand for a mass, as in "24 kN/m^3".
_WEIGHTS = {"kg": "N", "kg/m": "N/m", "kg/m^2": "Pa", "kg/m^3": "N/m^3"}
_EXAMPLES = {"Pa": "MPa", "s": "ms", "N": "kN", "rad": "deg", "Pa*s": "kPa*ms"}
_EXAMPLES["N*m/rad"] = "kN*m/rad"
_SMALLEST, _LARGEST = 1e-30, 1e30


class Amount(NamedTuple):
    """A value whose dimension is the user's choice: a pressure, a line load or a force."""

    value: float
    unit: str


def amount_text(value: float, unit: str) -> str:
    """A value as a case file would hold it. The exponent keeps 1.250 from being read as thousands."""
    text = repr(float(value))
    return f"{text if 'e' in text else text + 'e0'} {unit}"


def parse_amount(text: object, units: tuple[str, ...], decimal: str = "") -> Amount:
    """``"7.2 psi"`` in whichever of the SI ``units`` has its dimension."""
    return _parse_text(text if isinstance(text, str) else repr(text), units, decimal)


@lru_cache(maxsize=4096)  # The rows of a sweep share most of their values with the base case.
def _parse_text(text: str, units: tuple[str, ...], decimal: str) -> Amount:
    number, unit = split_number(text)
    if not number or not unit:
        example = _EXAMPLES.get(units[0], units[0])
        raise ValueError(
            f"{text[:40]!r} is not a finite number with a unit; "
            f'write both in quotes, like "12.5 {example}"'
        )
    factor, target = conversion(unit, units)
    value = parse_number(number, decimal) * factor
    if value and not _SMALLEST < abs(value) < _LARGEST:
        raise ValueError(f"{text!r} is of no physical size; check its exponent")
    return Amount(value, target)


def _decimal(info: ValidationInfo) -> str:
    return str((info.context or {}).get("decimal", ""))


@dataclass(frozen=True)
class InUnit:
    """Reads a string with a unit as a float in ``unit``. An :class:`Amount` is already in SI."""

    unit: str

    @property
    def _units(self) -> tuple[str, ...]:
        return (self.unit, _WEIGHTS[self.unit]) if self.unit in _WEIGHTS else (self.unit,)

    def column(self, numbers: Array, unit: str) -> Array:
        """Many numbers in one unit, in SI. They are not validated."""
        factor, target = conversion(unit, self._units)
        return numbers * factor if target == self.unit else numbers * factor / GRAVITY

    def __call__(self, text: object, info: ValidationInfo) -> float:
        """The value in SI."""
        if isinstance(text, Amount):
            return text.value
        value, unit = parse_amount(text, self._units, _decimal(info))
        return value if unit == self.unit else value / GRAVITY


@dataclass(frozen=True)
class InAnyOf:
    """Reads a positive :class:`Amount` in one of several dimensions."""

    units: tuple[str, ...]

    def column(self, numbers: Array, unit: str) -> Array:
        """Many numbers in one unit, in SI. They are not validated."""
        return numbers * conversion(unit, self.units)[0]

    def __call__(self, text: object, info: ValidationInfo) -> Amount:
        """The value in SI, with its unit."""
        amount = parse_amount(text, self.units, _decimal(info))
        if amount.value <= 0:
            raise ValueError(f"{text!r} must be above zero; a load is positive toward the member")
        return amount


def _plain_number(value: object, info: ValidationInfo) -> object:
    if isinstance(value, bool):
        raise ValueError("true or false is no number; give a number")
    if not isinstance(value, str):
        return value
    per_cent = value.strip().endswith("%")
    return parse_number(value.strip().removesuffix("%"), _decimal(info)) / (100 if per_cent else 1)


def tidy_keyword(word: Any) -> Any:
    """``Free Air`` and ``free_air`` as ``free-air``."""
    if not isinstance(word, str):
        return word
    # An East Asian keyboard may give full-width letters.
    return "-".join(unicodedata.normalize("NFKC", word).lower().replace("_", " ").split())


def tidy_key(key: str) -> str:
    """``Load . Gas Pressure`` as ``load.gas_pressure``."""
    return ".".join(re.sub(r"[\s-]+", "_", part.strip()) for part in key.lower().split("."))


Keyword = BeforeValidator(tidy_keyword)
Ratio = Annotated[float, BeforeValidator(_plain_number)]
Count = Annotated[int, BeforeValidator(_plain_number)]
Length = Annotated[float, Field(gt=0), BeforeValidator(InUnit("m"))]
Offset = Annotated[float, BeforeValidator(InUnit("m"))]
Area = Annotated[float, Field(gt=0), BeforeValidator(InUnit("m^2"))]
AreaPerWidth = Annotated[float, Field(gt=0), BeforeValidator(InUnit("m^2/m"))]
Time = Annotated[float, Field(gt=0), BeforeValidator(InUnit("s"))]
Angle = Annotated[float, Field(gt=0), BeforeValidator(InUnit("rad"))]
Mass = Annotated[float, Field(gt=0), BeforeValidator(InUnit("kg"))]
LineMass = Annotated[float, Field(ge=0), BeforeValidator(InUnit("kg/m"))]
AreaMass = Annotated[float, Field(ge=0), BeforeValidator(InUnit("kg/m^2"))]
Density = Annotated[float, Field(gt=0), BeforeValidator(InUnit("kg/m^3"))]
Force = Annotated[float, BeforeValidator(InUnit("N"))]
LineLoad = Annotated[float, Field(ge=0), BeforeValidator(InUnit("N/m"))]
AreaLoad = Annotated[float, Field(ge=0), BeforeValidator(InUnit("Pa"))]
Stiffness = Annotated[float, Field(gt=0), BeforeValidator(InUnit("N/m"))]
RotationalStiffness = Annotated[float, Field(gt=0), BeforeValidator(InUnit("N*m/rad"))]
Pressure = Annotated[float, Field(gt=0), BeforeValidator(InUnit("Pa"))]
Intensity = Annotated[Amount, BeforeValidator(InAnyOf(LOAD_UNITS))]
Impulse = Annotated[Amount, BeforeValidator(InAnyOf(IMPULSE_UNITS))]


def readers(annotation: Any) -> Iterator[Any]:
    """The functions that read a field of this type, however deep in a union they stand."""
    if isinstance(annotation, BeforeValidator):
        yield annotation.func
    for name in ("__metadata__", "__args__", "metadata"):
        for inner in getattr(annotation, name, ()):
            yield from readers(inner)
    if hasattr(annotation, "annotation"):
        yield from readers(annotation.annotation)


def _each(action: Callable[..., None], *arguments: Iterable[Any]) -> None:
    deque(map(action, *arguments), maxlen=0)


class Block(BaseModel):
    """A frozen table of a case file, in SI. A field's docstring is its entry in the manual."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
    )

    # Whether a sweep may validate its numbers by column, as in ``schema/columns.py``. Every rule on them
    # must then be a bound on one field, or be in a validator whose mode is "after".
    by_column: ClassVar[bool] = False

    def copies(self, columns: Mapping[str, list[Any]]) -> list[Self]:
        """An unvalidated copy for each row of these fields. ``model_copy`` takes five times as long."""
        count = len(next(iter(columns.values())))
        made = list(map(object.__new__, repeat(type(self), count)))
        fields = list(map(dict.copy, repeat(vars(self), count)))
        for name, column in columns.items():
            _each(dict.__setitem__, fields, repeat(name), column)
        _each(object.__setattr__, made, repeat("__dict__"), fields)
        for name in ("__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__"):
            _each(object.__setattr__, made, repeat(name), repeat(getattr(self, name)))
        return made

    def derived(self) -> Mapping[str, float | str]:
        """What stands in for fields whose default depends on other fields."""
        return {}

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        """Its keys as a file would give them. A block leaves out those that it filled in by itself."""
        return given

    def defaults(self, prefix: str = "") -> Iterator[tuple[str, Measure | str]]:
        """Each value that the file left out and a default supplied."""
        derived = self.derived()
        for name, field in type(self).model_fields.items():
            value = getattr(self, name)
            if isinstance(value, Block):
                yield from value.defaults(f"{prefix}{name}.")
            elif name not in self.model_fields_set:
                value = derived.get(name, value)
                if isinstance(value, float):
                    units = (read.unit for read in readers(field) if isinstance(read, InUnit))
                    yield prefix + name, Measure(value, next(units, ""))
                elif isinstance(value, bool):
                    yield prefix + name, str(value).lower()
                elif value is not None:
                    yield prefix + name, str(value)
