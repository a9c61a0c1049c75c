"""A step's equation as LaTeX and MathML: in symbols, and with its numbers put in.

The numbers are in consistent units, so that a calculator gives the result from them as they stand:
N, mm and ms, or the manual's lb, in and ms.
"""

import ast
import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from comparisons.report.display import number, shown
from workbench.calculation import CONSTANTS, Step, symbol_named
from workbench.units import GRAVITY, INCH

FIGURES = 5
_LONGEST_PIECE = 44  # In characters: somewhat less than the width of the sheet's column.
_POUND = 0.45359237  # kg
# The sizes in SI of each system's units of force, length and time.
_SIZES = {"si": (1.0, 1e-3, 1e-3), "us": (_POUND * GRAVITY, INCH, 1e-3)}


class _Unit(NamedTuple):
    """The powers of force, length and time; and the label in each system."""

    powers: tuple[int, int, int]
    si: str
    us: str


_UNITS = {
    "1": _Unit((0, 0, 0), "", ""),
    "m/m": _Unit((0, 0, 0), "", ""),
    "rad": _Unit((0, 0, 0), "rad", "rad"),
    "charge": _Unit((0, 0, 0), "kg", "kg"),  # The airblast fits take it in kg.
    "m/kg^(1/3)": _Unit((0, 0, 0), "m/∛kg", "m/∛kg"),
    "m": _Unit((0, 1, 0), "mm", "in"),
    "1/m": _Unit((0, -1, 0), "/mm", "/in"),
    "m^2": _Unit((0, 2, 0), "mm²", "in²"),
    "m^3": _Unit((0, 3, 0), "mm³", "in³"),
    "m^4": _Unit((0, 4, 0), "mm⁴", "in⁴"),
    "s": _Unit((0, 0, 1), "ms", "ms"),
    "1/s": _Unit((0, 0, -1), "/ms", "/ms"),
    "m/s": _Unit((0, 1, -1), "mm/ms", "in/ms"),
    "m/s^2": _Unit((0, 1, -2), "mm/ms²", "in/ms²"),
    "N": _Unit((1, 0, 0), "N", "lb"),
    "N/s": _Unit((1, 0, -1), "N/ms", "lb/ms"),
    "N/m": _Unit((1, -1, 0), "N/mm", "lb/in"),
    "N*m": _Unit((1, 1, 0), "N·mm", "lb·in"),
    "J": _Unit((1, 1, 0), "N·mm", "lb·in"),
    "N*m/m": _Unit((1, 0, 0), "N·mm/mm", "lb·in/in"),
    "N*m^2": _Unit((1, 2, 0), "N·mm²", "lb·in²"),
    "Pa": _Unit((1, -2, 0), "MPa", "psi"),
    "stress": _Unit((1, -2, 0), "MPa", "psi"),
    "Pa*s": _Unit((1, -2, 1), "MPa·ms", "psi·ms"),
    "N*s": _Unit((1, 0, 1), "N·ms", "lb·ms"),
    "N*s/m": _Unit((1, -1, 1), "N·ms/mm", "lb·ms/in"),
    "kg": _Unit((1, -1, 2), "g", "lb·ms²/in"),
    "kg/m": _Unit((1, -2, 2), "g/mm", "lb·ms²/in²"),
    "kg/m^2": _Unit((1, -3, 2), "g/mm²", "lb·ms²/in³"),
    "kg/m^3": _Unit((1, -4, 2), "g/mm³", "lb·ms²/in⁴"),
}
# The units that are also given as engineers usually quote them.
_ALSO_QUOTED = ("rad", "N", "N*m", "J", "Pa", "Pa*s", "kg", "kg/m", "kg/m^2", "kg/m^3", "charge")
_GREEK = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "theta",
    "lambda",
    "mu",
    "nu",
    "xi",
    "pi",
    "rho",
    "sigma",
    "tau",
    "phi",
    "omega",
]
_PLAIN_UNITS = {"charge": "kg", "stress": "Pa"}


def si_unit(step: Step) -> str:
    """That of its value."""
    return _PLAIN_UNITS.get(step.unit, step.unit)


def in_system(value: float, unit: str, system: str) -> float:
    """A value in SI, in the consistent units of ``si`` or ``us``."""
    return value / math.prod(map(pow, _SIZES[system], _UNITS[unit].powers))


def _figures(value: float) -> tuple[str, int]:
    """The digits of a number, and its power of ten if it is too large or small to go without one."""
    if not value or not math.isfinite(value) or 1e-3 <= abs(value) < 1e6:
        return f"{float(f'{value:z.{FIGURES}g}'):g}", 0
    digits, power = f"{value:.{FIGURES - 1}e}".split("e")
    return f"{float(digits):g}", int(power)


def result_text(step: Step, system: str) -> tuple[str, int, str, str]:
    """Its digits, power of ten and unit; and the same value in the usual unit, if that is another."""
    label, quoted = getattr(_UNITS[step.unit], system), ""
    value, usual = shown(step.value, si_unit(step), system)
    if step.unit in _ALSO_QUOTED and usual != label and step.value:
        quoted = f"{number(value)} {usual}"
    return *_figures(in_system(step.value, step.unit, system)), label, quoted


def _upright(text: str) -> str:
    return rf"\mathrm{{{text}}}"


def symbol_latex(name: str) -> str:
    """``f_ds`` has a subscript, and ``mu`` is a Greek letter."""
    if name == "pi":
        return r"\pi"
    if name in CONSTANTS:
        return _upright(name.replace("metre", "m"))
    if typeset := symbol_named(name).typeset:
        return typeset.replace("#", name[len(name.rstrip("0123456789")) :])
    stem, _, below = name.partition("_")
    stem = f"\\{stem}" if stem in _GREEK else _upright(stem) if len(stem) > 1 else stem
    return f"{stem}_{{{_upright(below) if len(below) > 2 else below}}}" if below else stem


class _Typesetter:
    """Writes an expression as LaTeX. ``numbers`` replace the symbols, if there are any."""

    def __init__(self, numbers: dict[str, float] | None) -> None:
        self.numbers = numbers

    def pieces(self, node: ast.expr) -> list[str]:
        """Its parts, between which a line may break."""
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
            sign = "+" if isinstance(node.op, ast.Add) else "-"
            is_bare = sign == "+" and not self.write(node.right).startswith("-")
            right = self.pieces(node.right) if is_bare else self._opened(node.right)
            return [*self.pieces(node.left), f"{{}}{sign} {right[0]}", *right[1:]]
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            if self._is_long(node):
                left, right = (self._opened(each) for each in (node.left, node.right))
                return [*left, rf"{{}}\times {right[0]}", *right[1:]]
        elif isinstance(node, ast.Call) and self._is_long(node):
            name, found = ast.unparse(node.func), list[str]()
            if name in ("min", "max", "exp"):
                for each in node.args:
                    found += self.pieces(each)
                    found[-1] += r",\;" if each is not node.args[-1] else r"\rbrack"
                return [rf"\{name}\lbrack {found[0]}", *found[1:]]
        elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow) and _is_sum(node.right):
            found = self.pieces(node.right)
            return [rf"{self._factor(node.left)}\text{{ to the power }}\lbrack", *found, r"\rbrack"]
        return [self.write(node)]

    def _is_long(self, node: ast.expr) -> bool:
        return len(re.sub(r"\\[a-z]+|[{}^_ ]", "", self.write(node))) > _LONGEST_PIECE

    def _opened(self, node: ast.expr) -> list[str]:
        found = self.pieces(node)
        if len(found) == 1 or not self._is_long(node) or found[0].startswith("-"):
            return [self._factor(node)]
        return (
            [rf"\lbrack {found[0]}", *found[1:-1], rf"{found[-1]}\rbrack"]
            if _is_sum(node)
            else found
        )

    def _factor(self, node: ast.expr) -> str:
        text = self.write(node)
        return rf"\left({text}\right)" if _is_sum(node) or text.startswith("-") else text

    def write(self, node: ast.expr) -> str:
        match node:
            case ast.Name(id=name) if self.numbers is None or name == "pi":
                return symbol_latex(name)
            case ast.Name(id=name):
                digits, power = _figures((self.numbers or {})[name])
                return rf"{digits}{{\cdot}}10^{{{power}}}" if power else digits
            case ast.Constant(value=value):
                return re.sub(r"e([+-])0*(\d+)", r"{\\cdot}10^{\1\2}", repr(value))
            case ast.UnaryOp(operand=inner):
                return f"-{self._factor(inner)}"
            case ast.Call(func=ast.Name(id=name), args=arguments):
                inside = r",\;".join(map(self.write, arguments))
                if name in ("sqrt", "abs"):
                    return rf"\sqrt{{{inside}}}" if name == "sqrt" else rf"\left|{inside}\right|"
                name = {"atan": "arctan", "log": "ln", "log10": "log_{10}"}.get(name, name)
                return rf"\{name}\left({inside}\right)"
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return rf"\frac{{{self.write(left)}}}{{{self.write(right)}}}"
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                base = self.write(left)
                is_bare = isinstance(left, ast.Name | ast.Constant) and not {"^", "-"} & set(base)
                base = f"{{{base}}}" if is_bare else rf"\left({base}\right)"
                return f"{base}^{{{ast.unparse(right).replace(' ', '')}}}"
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                first = self._factor(left) if _is_sum(left) else self.write(left)
                second = self._factor(right)
                needs_sign = self.numbers is not None or second[0].isdigit()
                return first + (r"\times " if needs_sign else r"\,") + second
            case ast.BinOp(left=left, op=operator, right=right):
                is_sum = isinstance(operator, ast.Add)
                return f"{self.write(left)} {'+' if is_sum else '-'} {self._factor(right)}"
        raise ValueError(f"cannot typeset {ast.unparse(node)}")


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def _numbers(step: Step, convert: Callable[[float, str], float]) -> dict[str, float]:
    known = {name: (value, symbol_named(name).unit or step.unit) for name, value in step.inputs}
    if step.symbol == "U":  # Both sides are in the unit of the check, whichever that is.
        known = {name: (value, step.compares) for name, value in step.inputs}
    return {name: convert(*each) for name, each in (known | CONSTANTS).items()}


def _in_own_units(equation: str, system: str) -> str:
    """Without any unit that is the system's own, so that the manual's formulas in psi read as it has them."""
    for name, (size, unit) in CONSTANTS.items():
        if math.isclose(in_system(size, unit, system), 1.0):
            equation = re.sub(rf"[*/]{name}\b", "", equation)
    return equation


def with_numbers(step: Step, system: str | None = None) -> str:
    """Its equation as text that a program can evaluate: as the sheet has it, or with no system in full SI."""
    if system is None:
        texts = {name: repr(each) for name, each in _numbers(step, lambda value, _: value).items()}
    else:
        numbers = _numbers(step, lambda value, unit: in_system(value, unit, system))
        texts = {name: "{}e{}".format(*_figures(each)) for name, each in numbers.items()}
    texts = {name: f"({each})" if each[0] == "-" else each for name, each in texts.items()}
    equation = _in_own_units(step.equation, system) if system else step.equation
    return re.sub(r"\b[A-Za-z]\w*", lambda name: texts.get(name[0], name[0]), equation)


def latex_lines(step: Step, system: str) -> list[list[str]]:
    """The equation in symbols, and then in numbers unless it only renames a value. Each is in pieces."""
    symbol = symbol_latex(step.symbol)
    if not step.equation:
        return [[symbol]]
    tree = ast.parse(_in_own_units(step.equation, system), mode="eval").body
    first, *rest = _Typesetter(None).pieces(tree)
    lines = [[f"{symbol} = {first}", *rest]]
    if not isinstance(tree, ast.Name):
        numbers = _numbers(step, lambda value, unit: in_system(value, unit, system))
        first, *rest = _Typesetter(numbers).pieces(tree)
        lines.append([f"{{}}= {first}", *rest])
    return lines


@lru_cache(maxsize=2048)
def mathml(latex: str) -> str:
    """Markup that a browser sets by itself, with no script, font or network."""
    from latex2mathml.converter import convert

    markup = convert(rf"\displaystyle {latex}")
    return re.sub(r' xmlns="[^"]*"', "", markup)
