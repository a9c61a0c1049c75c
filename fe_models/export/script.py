"""A whole script: the model as ``fe`` built it, then its load, and an analysis that can be read."""

import io
import math
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from typing import NamedTuple

from fe_models.engine.opensees import Call, preload_bundled_libraries, recording
from fe_models.engine.solver import Solver, apply_constant_loads
from fe_models.export import history_script, swing_script
from fe_models.export.model_listing import comment, indented, model_lines
from fe_models.export.source_text import pruned, quoted
from fe_models.export.structures import ANALYSES, READINGS
from workbench.errors import AnalysisError
from workbench.findings import in_words
from workbench.results import Result, failed
from workbench.schema.case import Case

_IMPORTS = """\
from __future__ import annotations

import ctypes
import importlib.util
import math
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count, pairwise
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np"""
_RULE = "# " + "=" * 94


class Exported(NamedTuple):
    """A script with no heading, and what ``fe`` made of the same case."""

    script: str
    fe: Result


def exported(case: Case) -> Exported:
    """Runs ``fe``, and writes out the last model that it stepped through time."""
    with recording() as calls:
        try:
            fe = ANALYSES[case.kind](case)
        except AnalysisError as failure:  # Its model is then all the more worth reading.
            fe = failed(failure.finding)
    histories = [n for n, call in enumerate(calls) if call.command in ("run_transient", "swing")]
    if not histories:
        raise AnalysisError(f"there is no time history to export: {in_words(*fe.findings)}")
    start = max(n for n, call in enumerate(calls[: histories[-1]]) if call.command == "wipe")
    return Exported(_script(case, calls[start : histories[-1]], calls[histories[-1]]), fe)


def _script(case: Case, built: list[Call], history: Call) -> str:
    """Write a script from the commands that built the model, and the call that stepped it through time."""
    given = history.named or {}
    functions: Sequence[Callable[..., object]]
    if history.command == "swing":
        layout, legend, functions = swing_script.LAYOUT, {}, swing_script.QUOTED
        settings = swing_script.settings_lines(given["built"])
        main = swing_script.main_lines(given["built"], history.opening)
    else:
        reading = READINGS[case.kind](case, given["model"], given["tracked"])
        layout, legend, functions = reading.layout, dict(reading.legend), history_script.QUOTED
        settings = history_script.settings_lines(given, reading)
        main = history_script.main_lines(history, reading)
    if any(call.command == apply_constant_loads.__name__ for call in built):
        functions = (apply_constant_loads, *functions)
    body = [
        "# ---- Loading OpenSeesPy, and first any libraries that come with it",
        quoted(preload_bundled_libraries),
        "",
        "",
        "preload_bundled_libraries()",
        "import openseespy.opensees as ops",
        *_heading("1. The model"),
        *comment(layout),
        "",
        "",
        "def build_model():",
        *indented(model_lines(built, legend)[1:]),
        *_heading("2. The load, and what is read off"),
        *settings,
        *_heading("3. The analysis. Nothing in this part depends on the case"),
        "Array, Pulse = np.ndarray, SimpleNamespace",
        "",
        "",
        "class AnalysisError(Exception):",
        '    """There is no answer."""',
        "",
        "",
        quoted(Solver, *functions),
        *_heading("4. The run"),
        "def main():",
        *indented(["build_model()", *main]),
        "",
        "",
        'if __name__ == "__main__":',
        "    try:",
        "        main()",
        "    except AnalysisError as reason:",
        "        sys.exit(str(reason))",
    ]
    text = "\n".join(body) + "\n"
    return f"{pruned(_IMPORTS, text)}\n\n{text}"


def _heading(title: str) -> list[str]:
    return ["", "", _RULE, f"# {title}", _RULE]


def last_number(script: str) -> float:
    """Runs a script of ours in this process, and gives what it prints last; NaN if it has no answer."""
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            exec(compile(script, "exported", "exec", dont_inherit=True), {"__name__": "__main__"})
    except SystemExit:
        return math.nan
    return float(printed.getvalue().split()[-1])
