"""The formulas in a set's file. ``{...}`` holds a column of the set's table, or arithmetic on columns.

The arithmetic is interpreted here, node by node, so a set's file can never run code.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from workbench.hints import suggest
from workbench.materials.tension import mean_tensile_strength

Cell = float | str | list[Any]
Row = Mapping[str, Cell]

_BRACES = re.compile(r"\{([^{}]*)\}")
_LONGEST = 300
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "fctm": lambda megapascals: mean_tensile_strength(1e6 * megapascals) / 1e6,
}


class _EmptyCellError(Exception):
    """A formula needs a cell that is empty."""


def filled(template: Any, row: Row, units: Mapping[str, str]) -> Any:
    """The template with its formulas worked out. ``units`` has those that the columns' headers give.

    A value that needs an empty cell is None, and is left out of its table. So is a table whose ``when``
    is not true.
    """
    if isinstance(template, list):
        entries = (filled(each, row, units) for each in template)
        return [each for each in entries if each is not None]
    if isinstance(template, dict):
        if "when" in template and not filled(template["when"], row, units):
            return None
        pairs = ((key, filled(each, row, units)) for key, each in template.items() if key != "when")
        return {key: each for key, each in pairs if each is not None}
    if not isinstance(template, str):
        return template
    try:
        if whole := _BRACES.fullmatch(template):
            if unit := units.get(name := whole[1].strip()):
                # Text is a word, or a number that has a unit of its own.
                return (
                    cell
                    if isinstance(cell := _cell(name, row), str)
                    else f"{_as_text(cell)} {unit}"
                )
            return _worked_out(whole[1], row, units)
        return _BRACES.sub(lambda found: _as_text(_worked_out(found[1], row, units)), template)
    except _EmptyCellError:
        return None


def names_in(template: Any) -> set[str]:
    """Find the names in a template's formulas, which include all the columns that it needs."""
    if isinstance(template, dict | list):
        inner = template.values() if isinstance(template, dict) else template
        return set().union(*map(names_in, inner))
    formulas = " ".join(_BRACES.findall(template)) if isinstance(template, str) else ""
    return set(re.findall(r"(?<![\w'])[A-Za-z_]\w*", formulas)) - {"if", "else", *_FUNCTIONS}


def units_after(template: Any, name: str) -> set[str]:
    """Find the units that a template writes after a column, as MPa is in ``"{fc} MPa"``."""
    if isinstance(template, dict | list):
        inner = template.values() if isinstance(template, dict) else template
        return set().union(*(units_after(each, name) for each in inner))
    found = (
        re.fullmatch(rf"\{{\s*{name}\s*\}}([^{{}}]+)", template)
        if isinstance(template, str)
        else None
    )
    return {found[1].strip()} if found else set()


def label(value: Cell | None) -> str:
    """A value as the name of a test."""
    return f"{value:.12g}" if isinstance(value, float) else str(value or "")


def _as_text(value: Cell) -> str:
    return label(value) if not isinstance(value, bool) else str(int(value))


def _cell(name: str, row: Row) -> Cell:
    if name not in row:
        raise ValueError(f"{name!r} is no column of the table; {suggest(name, row)}")
    if row[name] == "":
        raise _EmptyCellError
    return row[name]


def _worked_out(formula: str, row: Row, units: Mapping[str, str]) -> Cell:
    def value(node: ast.expr) -> Cell:
        match node:
            case ast.Constant(value=str(text)):
                return text
            case ast.Constant(value=int(constant) | float(constant)):
                return float(constant)
            case ast.Name(id=name) if units.get(name):
                mend = f'write it alone, as "{{{name}}}"'
                raise ValueError(f"{name} has its unit in its header; {mend}")
            case ast.Name(id=name):
                return _cell(name, row)
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                return value(body if value(test) else otherwise)
            case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](number(operand))
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](number(left), number(right))
            case ast.Compare(left=left, ops=[test], comparators=[right]) if (
                type(test) in _OPERATORS
            ):
                read = word if isinstance(test, ast.Eq | ast.NotEq) else number
                return _OPERATORS[type(test)](read(left), read(right))
            case ast.Call(func=ast.Name(id=name), args=given, keywords=[]) if name in _FUNCTIONS:
                return _FUNCTIONS[name](*map(number, given))
        raise SyntaxError

    def word(node: ast.expr) -> Cell:
        return found.casefold() if isinstance(found := value(node), str) else found

    def number(node: ast.expr) -> float:
        if not isinstance(found := value(node), float | bool):
            raise ValueError(f"{ast.unparse(node)} is {found!r}, which is no number; correct it")
        return found

    try:
        if len(formula) > _LONGEST:
            raise SyntaxError
        return value(ast.parse(formula.strip(), mode="eval").body)
    except (SyntaxError, TypeError, RecursionError):
        allowed = f"columns, numbers, + - * / **, a comparison, if-else, {', '.join(_FUNCTIONS)}"
        raise ValueError(f"{{{formula[:60]}}} is no formula; use {allowed}") from None
    except ArithmeticError as error:
        raise ValueError(f"{{{formula}}} has no value ({error}); correct it") from None
