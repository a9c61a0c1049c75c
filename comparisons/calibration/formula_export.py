"""A correction for a calculation note: typeset, as a spreadsheet formula and as a Python function."""

import io
import math
from collections.abc import Callable, Mapping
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


def _terms(given: tuple[Term, ...], symbols: Mapping[str, str], notation: _Notation) -> list[str]:
    """Each with its sign, save that the first has no plus."""
    terms = [
        ("- " if term.coefficient < 0 else "+ ")
        + notation.times.join(
            [
                notation.number(abs(term.coefficient)),
                *(_factor(each, symbols[each.parameter], notation) for each in term.factors),
            ]
        )
        for term in given
    ]
    return [terms[0].removeprefix("+ ").replace("- ", "-", 1), *terms[1:]]


def _inputs(calibration: Calibration) -> list[str]:
    """Those of the formula, then those that only bound its range."""
    return list(dict.fromkeys([*calibration.used, *calibration.ranges]))


def _symbols(calibration: Calibration) -> dict[str, str]:
    return {name: f"x_{{{number}}}" for number, name in enumerate(calibration.used, start=1)}


def latex_lines(calibration: Calibration) -> list[str]:
    """The equation, two terms to a line, in the symbols of :func:`correction_sections`."""

    def sum_of(name: str, given: tuple[Term, ...]) -> list[str]:
        terms = _terms(given, _symbols(calibration), _LATEX)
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


def _python_interval(calibration: Calibration) -> list[str]:
    if not calibration.width_terms:
        return []
    names = dict.fromkeys(
        each.parameter for term in calibration.width_terms for each in term.factors
    )
    terms = _terms(calibration.width_terms, {name: name for name in names}, _PYTHON)
    return [
        f"def interval({', '.join([*names, '**others'])}):",
        f"    {_FOR_INTERVAL}",
        "    exponent = (",
        *(f"        {term}" for term in terms),
        "    )",
        f"    return math.exp({calibration.half_width!r} * min(math.exp(exponent), {MOST_WIDENING}))",
        "",
        "",
    ]


def python_function(calibration: Calibration) -> str:
    """A module that needs only ``math``. Names from a user's table appear in comments alone."""
    names, spread = _inputs(calibration), math.exp(calibration.half_width)
    terms = _terms(calibration.terms, {name: name for name in names}, _PYTHON)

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
        "    Any others that are given have their range checked too.",
        '    """',
        f"    _check({', '.join([*(f'{name}={name}' for name in calibration.used), '**others'])})",
        "    exponent = (",
        *(f"        {term}" for term in terms),
        "    )",
        "    return predicted * math.exp(exponent)",
        "",
        "",
        *_python_interval(calibration),
        "def _check(**parameters):",
        "    for name, value in parameters.items():",
        "        low, high = RANGES[name]",
        "        if not low <= value <= high:",
        '            raise ValueError(f"{name} {value:g} is outside the range {low:g} to {high:g}")',
    ]
    return "\n".join(lines) + "\n"


def _letters(calibration: Calibration) -> dict[str, str]:
    """Each input's column in the workbook, after that of the case's name."""
    from openpyxl.utils import get_column_letter

    names = ["predicted", *_inputs(calibration)]
    return {name: get_column_letter(number) for number, name in enumerate(names, start=2)}


def _cells_in_si(calibration: Calibration, row: int) -> dict[str, str]:
    letters = _letters(calibration)
    scales = {name: calibration.column(name).scale for name in calibration.ranges}
    return {
        name: f"{letters[name]}{row}" if scale == 1 else f"({letters[name]}{row}*{scale:.12G})"
        for name, scale in scales.items()
    }


def _spreadsheet_spread(calibration: Calibration, row: int) -> str:
    if not calibration.width_terms:
        return repr(math.exp(calibration.half_width))
    exponent = "".join(
        _terms(calibration.width_terms, _cells_in_si(calibration, row), _SPREADSHEET)
    )
    return f"EXP({calibration.half_width!r}*MIN(EXP({exponent}),{MOST_WIDENING}))".replace(" ", "")


def spreadsheet_formula(calibration: Calibration, row: int = 2) -> str:
    """For a row of the workbook, whose cells are in the units of the table. Out of range is #N/A."""
    letters, in_si = [*_letters(calibration).values()], _cells_in_si(calibration, row)
    number, exponent = _SPREADSHEET.number, "".join(_terms(calibration.terms, in_si, _SPREADSHEET))
    bounds = [f"COUNT(B{row}:{letters[-1]}{row})={len(letters)}"] + [
        f"{in_si[name]}>={number(low)},{in_si[name]}<={number(high)}"
        for name, (low, high) in calibration.ranges.items()
    ]
    return f"=IF(AND({','.join(bounds)}),B{row}*EXP({exponent}),NA())".replace(" ", "")


def workbook(calibration: Calibration, cases: pd.DataFrame, unit: str) -> bytes:
    """The formula beside blastbench's own value, for ``cases`` in SI by name: the parameters,
    and ``predicted`` and ``corrected`` in ``unit``.
    """
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, letters = Workbook(), _letters(calibration)
    sheet = book.active
    own = calibration.columns.get("predicted") or Column(
        name=calibration.method, written=unit, unit=unit
    )
    columns = [own, *map(calibration.column, _inputs(calibration))]
    results = [
        Column(name=name, written=own.written).header
        for name in ("corrected", "lower", "upper", "by blastbench")
    ]
    sheet.title, sheet.freeze_panes = "correction", "B2"
    sheet.append(
        [printable(text) for text in ("case", *(each.header for each in columns), *results)]
    )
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


def correction_sections(calibration: Calibration) -> list[Section]:
    """The equation, what its symbols are, and where it holds."""
    numbers = {name: number for number, name in enumerate(calibration.used, start=1)}
    subscripts = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    rows = [
        (
            f"x{numbers[name]}".translate(subscripts) if name in numbers else "",
            (column := calibration.column(name)).name,
            *(f"{end:g}" for end in calibration.ranges[name]),
            "" if column.unit == "1" else column.unit,
        )
        for name in _inputs(calibration)
    ]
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
        text.append(
            "Parameters of the response are by sdof. Do not correct a case that it finds near collapse."
        )
    ranges = pd.DataFrame(rows, columns=["symbol", "parameter", "from", "to", "unit"])
    equation = Equation("correction", caption, lines=latex_lines(calibration))
    return [
        Section("The correction", charts=[equation]),
        Section("Range of validity", text, ranges, level=3),
    ]


def copy_sections(calibration: Calibration) -> list[Section]:
    """The correction in each form that can be pasted elsewhere."""
    cells = ", ".join(
        f"{calibration.column(name).header} in {letter}2"
        for name, letter in _letters(calibration).items()
    )
    in_sheet = f"With {cells}. Outside the range it gives #N/A. correction.xlsx has it filled in."
    latex = "\\begin{aligned}\n& " + " \\\\\n& ".join(latex_lines(calibration)) + "\n\\end{aligned}"
    return [
        Section("For a calculation note"),
        Section("Spreadsheet formula", [in_sheet], level=3, code=spreadsheet_formula(calibration)),
        Section(
            "Python function",
            ["This is correction.py."],
            level=3,
            code=python_function(calibration),
        ),
        Section("LaTeX", level=3, code=latex),
    ]
