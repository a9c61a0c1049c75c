"""A correction for a calculation note: typeset, as a spreadsheet formula and as a Python function."""

import io
import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import pandas as pd

from comparisons.methods.calibration_file import MOST_WIDENING, Calibration, Column, Factor, Term
from comparisons.report.charts import Equation
from comparisons.report.page import Section
from comparisons.report.tables import printable

_FOR_INTERVAL = "# Divide and multiply by this for the 90% interval."
_MOST_ROWS = 1000  # Of the cases of the fit, in the workbook.


class _Notation(NamedTuple):
    """How one language writes a number, a logarithm, a ratio, max(x, 0) and a product."""

    number: Callable[[float], str]
    log: str
    ratio: str
    positive: str
    times: str


def _exact(value: float) -> str:
    return repr(value).removesuffix(".0")


def _typeset(value: float) -> str:
    digits, _, power = f"{value:g}".partition("e")
    return rf"{digits} \times 10^{{{int(power)}}}" if power else digits


_PYTHON = _Notation(_exact, "math.log({})", "{} / {}", "max({}, 0)", " * ")
_SPREADSHEET = _Notation(lambda value: _exact(value).upper(), "LN({})", "{}/{}", "MAX({},0)", "*")
_LATEX = _Notation(_typeset, r"\ln({})", r"{}\,/\,{}", r"\langle {} \rangle", r"\;")


def _factor(factor: Factor, symbol: str, notation: _Notation) -> str:
    if factor.knot is None:
        return notation.log.format(symbol) if factor.log else symbol
    knot = notation.number(factor.knot)
    knot = f"({knot})" if factor.knot < 0 or (factor.log and " " in knot) else knot
    first, second = (symbol, knot) if factor.side == "above" else (knot, symbol)
    if factor.log:
        return notation.positive.format(notation.log.format(notation.ratio.format(first, second)))
    return notation.positive.format(f"{first} - {second}")


def _terms(given: tuple[Term, ...], symbol: Callable[[str], str], notation: _Notation) -> list[str]:
    """Write each term with its sign, omitting a leading plus. ``symbol`` says how to write a parameter."""
    terms = []
    for term in given:
        factors = (_factor(each, symbol(each.parameter), notation) for each in term.factors)
        product = notation.times.join([notation.number(abs(term.coefficient)), *factors])
        terms.append(f"- {product}" if term.coefficient < 0 else f"+ {product}")
    return [terms[0].removeprefix("+ ").replace("- ", "-", 1), *terms[1:]]


def _inputs(calibration: Calibration) -> list[str]:
    """List the parameters in the formula, and then those that only bound its range."""
    return list(dict.fromkeys([*calibration.used, *calibration.ranges]))


def latex_lines(calibration: Calibration) -> list[str]:
    """The equation, two terms to a line, in the symbols of :func:`correction_sections`."""

    def symbol(parameter: str) -> str:
        return f"x_{{{calibration.used.index(parameter) + 1}}}"

    def sum_of(name: str, given: tuple[Term, ...]) -> list[str]:
        terms = _terms(given, symbol, _LATEX)
        lines = [" ".join(terms[start : start + 2]) for start in range(0, len(terms), 2)]
        return [f"{name} = {lines[0]}", *(rf"\qquad {line}" for line in lines[1:])]

    spread, widening = f"{math.exp(calibration.half_width):.3f}", []
    if calibration.width_terms:
        spread = "k"
        widening = [
            rf"k = \exp({calibration.half_width:g}\,\min(\exp(W),\ {MOST_WIDENING}))",
            *sum_of("W", calibration.width_terms),
        ]
    return [
        r"y_\mathrm{c} = y\,\exp(S), \quad \mathrm{with\ the\ 90\%\ interval}\ "
        rf"y_\mathrm{{c}}\,/\,{spread}\ \mathrm{{to}}\ {spread}\,y_\mathrm{{c}}",
        *sum_of("S", calibration.terms),
        *widening,
    ]


def _python_exponent(terms: tuple[Term, ...]) -> list[str]:
    return [
        "    exponent = (",
        *(f"        {term}" for term in _terms(terms, str, _PYTHON)),
        "    )",
    ]


def _python_interval(calibration: Calibration) -> list[str]:
    if not (terms := calibration.width_terms):
        return []
    names = dict.fromkeys(each.parameter for term in terms for each in term.factors)
    return [
        f"def interval({', '.join([*names, '**others'])}):",
        f"    {_FOR_INTERVAL}",
        *_python_exponent(terms),
        f"    return math.exp({calibration.half_width!r} * min(math.exp(exponent), {MOST_WIDENING}))",
        "",
        "",
    ]


def python_function(calibration: Calibration) -> str:
    """Write the correction as a module that needs only ``math``.

    A user's own text appears only in comments.
    """
    names, spread = _inputs(calibration), math.exp(calibration.half_width)

    def unit(name: str) -> str:
        written = calibration.column(name).unit
        return "" if written == "1" else f"  # {printable(written)}"

    lines = [
        '"""A correction fitted by blastbench."""',
        "",
        "import math",
        "",
        printable(f"# It takes a value by {calibration.method} to one by {calibration.reference}."),
        *([] if calibration.width_terms else [f"INTERVAL = {spread!r}  {_FOR_INTERVAL}"]),
        "RANGES = {",
        *(f"    {name!r}: {calibration.ranges[name]!r},{unit(name)}" for name in names),
        "}",
        "",
        "",
        f"def corrected({', '.join(['predicted', *calibration.used, '**others'])}):",
        '    """The corrected value, in the unit of `predicted`. Parameters are in SI, as in RANGES.',
        "",
        "    Any others of RANGES that are given have their range checked too.",
        '    """',
        f"    _check({', '.join([*(f'{name}={name}' for name in calibration.used), '**others'])})",
        *_python_exponent(calibration.terms),
        "    return predicted * math.exp(exponent)",
        "",
        "",
        *_python_interval(calibration),
        "def _check(**parameters):",
        "    for name, value in parameters.items():",
        "        low, high = RANGES.get(name, (value, value))",
        "        if not low <= value <= high:",
        '            raise ValueError(f"{name} {value:g} is outside the range {low:g} to {high:g}")',
    ]
    return "\n".join(lines) + "\n"


def _letters(calibration: Calibration) -> dict[str, str]:
    """Give each input its column letter in the workbook. Column A holds the case's name."""
    from openpyxl.utils import get_column_letter

    names = ["predicted", *_inputs(calibration)]
    return {name: get_column_letter(number) for number, name in enumerate(names, start=2)}


def _cell_in_si(calibration: Calibration, row: int, name: str) -> str:
    cell, scale = f"{_letters(calibration)[name]}{row}", calibration.column(name).scale
    return cell if scale == 1 else f"({cell}*{scale:.12G})"


def _spreadsheet_spread(calibration: Calibration, row: int) -> str:
    if not calibration.width_terms:
        return repr(math.exp(calibration.half_width))
    in_si = partial(_cell_in_si, calibration, row)
    exponent = "".join(_terms(calibration.width_terms, in_si, _SPREADSHEET))
    return f"EXP({calibration.half_width!r}*MIN(EXP({exponent}),{MOST_WIDENING}))".replace(" ", "")


def spreadsheet_formula(calibration: Calibration, row: int = 2) -> str:
    """Write the correction for a row of the workbook, in the table's units. Out of range it is #N/A."""
    letters, in_si = [*_letters(calibration).values()], partial(_cell_in_si, calibration, row)
    number, exponent = _SPREADSHEET.number, "".join(_terms(calibration.terms, in_si, _SPREADSHEET))
    bounds = [f"COUNT(B{row}:{letters[-1]}{row})={len(letters)}"] + [
        f"{in_si(name)}>={number(low)},{in_si(name)}<={number(high)}"
        for name, (low, high) in calibration.ranges.items()
    ]
    return f"=IF(AND({','.join(bounds)}),B{row}*EXP({exponent}),NA())".replace(" ", "")


def workbook(calibration: Calibration, cases: pd.DataFrame, unit: str) -> bytes:
    """Make a workbook that sets the formula beside blastbench's own value for each case.

    ``cases`` is indexed by name. It holds the parameters in SI, and ``predicted`` and ``corrected`` in
    ``unit``.
    """
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, letters = Workbook(), _letters(calibration)
    sheet = book.active
    default = Column(name=calibration.method, written=unit, unit=unit)
    own = calibration.columns.get("predicted", default)
    columns = [own, *map(calibration.column, _inputs(calibration))]
    names = ("corrected", "lower", "upper", "by blastbench")
    results = [Column(name=name, written=own.written) for name in names]
    sheet.title, sheet.freeze_panes = "correction", "B2"
    sheet.append(["case", *(printable(each.header) for each in columns + results)])
    for row, (name, case) in enumerate(cases[:_MOST_ROWS].iterrows(), start=2):
        given = [case[key] / each.scale for key, each in zip(letters, columns, strict=True)]
        best = sheet.cell(1, len(given) + 2).column_letter + str(row)
        spread = _spreadsheet_spread(calibration, row)
        formulas = [spreadsheet_formula(calibration, row), f"={best}/{spread}", f"={best}*{spread}"]
        sheet.append([printable(str(name)), *given, *formulas, case["corrected"] / own.scale])
    for cell in (*sheet[1], *sheet["A"]):
        cell.data_type = "s"  # A name that starts with = stays text.
    for cell in sheet[1]:
        cell.font = Font(bold=True)
        sheet.column_dimensions[cell.column_letter].width = min(max(len(cell.value) + 3, 12), 40)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def range_table(calibration: Calibration) -> pd.DataFrame:
    """Each parameter that varied, with its symbol if the formula has it, and its range."""
    subscripts = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    rows = [
        (
            f"x{number}".translate(subscripts) if name in calibration.used else "",
            (column := calibration.column(name)).name,
            *(f"{end:g}" for end in calibration.ranges[name]),
            "" if column.unit == "1" else column.unit,
        )
        for number, name in enumerate(_inputs(calibration), start=1)
    ]
    return pd.DataFrame(rows, columns=["symbol", "parameter", "from", "to", "unit"])


def correction_sections(calibration: Calibration) -> list[Section]:
    """The equation, what its symbols are, and where it holds."""
    caption = (
        f"y is the value by {calibration.method}, and the correction takes it to that by "
        f"{calibration.reference}. ⟨x⟩ is max(x, 0)."
    )
    text = [
        "Enter each parameter in the unit given here. The correction holds only where every one is "
        "within its range, including any that has no symbol."
    ]
    if calibration.region:
        text.append(
            "blastbench also declines a case whose parameters are each in range, but together unlike "
            "any of the fit. The spreadsheet and the Python function check the ranges only."
        )
    if "ductility" in calibration.ranges and not calibration.columns:
        by = "Parameters of the response are by sdof."
        if calibration.own_parameters:
            by = (
                f"Parameters of the response are by {calibration.method}. Any period, resistance or "
                "ductility that it does not give is that of the manual's equivalent oscillator."
            )
        text.append(f"{by} Do not correct a case that is near collapse.")
    if count := len(calibration.other_ranges):
        text.append(
            f"It holds only for cases that are like those of the fit in {count} other ways, which did not "
            "vary or were not asked for. blastbench checks them, from other_ranges in calibration.json."
        )
    equation = Equation("correction", caption, lines=latex_lines(calibration))
    return [
        Section("The correction", charts=[equation]),
        Section("Range of validity", text, range_table(calibration), level=3),
    ]


def copy_sections(calibration: Calibration) -> list[Section]:
    """The correction in each form that can be pasted elsewhere."""
    cells = ", ".join(
        f"{calibration.column(name).header} in {letter}2"
        for name, letter in _letters(calibration).items()
    )
    in_sheet = f"With {cells}. Outside the range it gives #N/A. correction.xlsx has it filled in."
    python = python_function(calibration)
    latex = "\\begin{aligned}\n& " + " \\\\\n& ".join(latex_lines(calibration)) + "\n\\end{aligned}"
    return [
        Section("For a calculation note"),
        Section("Spreadsheet formula", [in_sheet], level=3, code=spreadsheet_formula(calibration)),
        Section("Python function", ["This is correction.py."], level=3, code=python),
        Section("LaTeX", level=3, code=latex),
    ]
