"""The ``constants`` of ``blastbench.method``, checked against the function that takes them."""

import inspect
import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

from comparisons.methods.constants import Constant
from comparisons.methods.user_method import Function
from workbench.errors import InputError
from workbench.hints import suggest

_EXAMPLE = 'write them like {"stiffness_factor": (0.1, 2.0)}'


def declared_constants(function: Function, given: object) -> dict[str, Constant]:
    """Each constant with its bounds. One that has no default in the function starts midway between them."""
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise InputError(f"must give each name its bounds; {_EXAMPLE}", field="constants")
    if not given:
        return {}
    arguments = list(inspect.signature(function).parameters.values())[1:]  # The first is the case.
    takes_any = any(each.kind is each.VAR_KEYWORD for each in arguments)
    defaults = {
        each.name: each.default
        for each in arguments
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
    }
    found = {}
    for name, bounds in given.items():
        field = f"constant {name!r}"
        if not (name in defaults or (takes_any and name.isidentifier())):
            mend = suggest(name, defaults) if defaults else f"add it after the case, as {name}=1.0"
            raise InputError(f"is no argument of the function; {mend}", field=field)
        lower, upper = _bounds(bounds, field)
        default = defaults.get(name, inspect.Parameter.empty)
        if default is inspect.Parameter.empty:
            default = (lower + upper) / 2
        if not (_is_number(default) and lower <= default <= upper):
            problem = (
                f"its default, {default!r}, is no number from {lower:g} to {upper:g}; correct one"
            )
            raise InputError(problem, field=field)
        found[name] = Constant(lower, upper, float(default))
    return found


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def _bounds(given: Any, field: str) -> tuple[float, float]:
    is_pair = isinstance(given, tuple | list) and len(given) == 2 and all(map(_is_number, given))
    if not (is_pair and given[0] < given[1]):
        problem = f"its bounds must be two finite numbers, the lower first; {_EXAMPLE}"
        raise InputError(problem, field=field)
    return float(given[0]), float(given[1])
