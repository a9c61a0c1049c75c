"""What a record's numbers stand for: the units that its file and its case state, and any scale."""

import math
import re
from typing import NamedTuple

from workbench.errors import FieldError
from workbench.io.numbers import parse_number, split_number
from workbench.loads.records.headings import EITHER, SIGNALS, is_load_unit, is_signal, split_datum
from workbench.units import LOAD_UNITS, conversion


class Calibration(NamedTuple):
    """One in the file is ``size`` in the SI ``unit``. ``factor`` applies after any baseline."""

    size: float
    unit: str
    factor: float = 1.0
    is_absolute: bool = False


def time_size(found: str, given: str, file: str) -> float:
    """Seconds in the unit of time that the file states, or the case, or both."""
    return _agreed(found, given, ("s",), file, "give load.interval, or mend the heading")[0]


def calibration(found: str, given: str, scale: str, decimal: str, file: str) -> Calibration:
    """``scale`` is empty, a number, a load such as ``80 kPa``, or one per signal: ``20 kPa/V``."""
    number, unit = split_number(scale or "1")
    try:
        factor = parse_number(number or scale, decimal)
        if not 1e-30 < abs(factor) < 1e30:
            raise ValueError("must not be zero, or of no physical size; correct it")
        if unit:
            return _calibrated(factor, unit, found, given, file)
    except ValueError as error:
        raise FieldError("scale", str(error)) from None
    if signal := next(filter(is_signal, [*found.split(EITHER), given]), ""):
        sort = f"volts ({signal})" if signal.lower() in SIGNALS else repr(signal)
        problem = (
            f"{file} is in {sort}, which is no load; "
            f'give the gauge\'s calibration, like scale = "20 kPa/{signal}"'
        )
        raise FieldError("units", problem)
    (found, absolute), (given, said_absolute) = split_datum(found), split_datum(given)
    mend = 'say what 1 in it stands for, like scale = "1 kPa"'
    size, unit = _agreed(found, given, LOAD_UNITS, file, mend)
    return Calibration(size, unit, factor, absolute or said_absolute)


def _agreed(
    found: str, given: str, targets: tuple[str, ...], file: str, mend: str
) -> tuple[float, str]:
    if not (found or given):
        raise FieldError("units", 'are not known; give both, like units = ["ms", "kPa"]')
    try:
        stated = [conversion(unit, targets) for unit in found.split(EITHER) if unit]
    except ValueError as error:
        cause = str(error).partition(";")[0]
        raise FieldError("units", f"{file} says {found!r} ({cause}); {mend}") from None
    try:
        size, target = conversion(given, targets) if given else stated[0]
    except ValueError as error:
        raise FieldError("units", str(error)) from None
    same = [unit == target and math.isclose(each, size, rel_tol=1e-5) for each, unit in stated]
    if given and stated and not any(same):
        raise FieldError(
            "units", f"{given!r} contradicts {found!r} in {file}; correct or remove it"
        )
    if not given and not all(same):
        raise FieldError("units", f'{file} says {found}; say which, like units = ["ms", "kPa"]')
    return size, target


def _calibrated(factor: float, unit: str, found: str, given: str, file: str) -> Calibration:
    if is_load_unit(found):
        raise ValueError(f"has a unit, but {file} is already in {found}; give a plain number")
    per = ""
    if (match := re.fullmatch(r"(.+)/\s*(\w+)", unit)) and is_signal(match[2]):
        unit, per = match[1], match[2]
    elif (match := re.fullmatch(r"(\w+)\s*/\(?(.+?)\)?", unit)) and is_signal(match[1]):
        factor, unit, per = 1 / factor, match[2], match[1]  # A certificate gives mV/psi.
    size, target = conversion(unit, LOAD_UNITS)
    signal = found or (given if is_signal(given) else "")
    if per and not signal:
        raise ValueError(f'is per {per}, but {file} has no unit; give it, like units = ["s", "V"]')
    if per and is_signal(given) and _signal_size(given) != _signal_size(signal):
        raise ValueError(f"units gives {given!r}, which contradicts {found!r} in {file}; remove it")
    if per:
        (own, sort), (other, other_sort) = _signal_size(signal), _signal_size(per)
        if sort != other_sort:
            raise ValueError(f"is per {per}, but {file} is in {signal}; match them")
        size *= own / other
    return Calibration(size * abs(factor), target, math.copysign(1.0, factor))


def _signal_size(signal: str) -> tuple[float, str]:
    plain = signal.lower()
    return (SIGNALS[plain], "V") if plain in SIGNALS else (1.0, plain.removesuffix("s"))
