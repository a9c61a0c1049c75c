"""What the commands share in taking a case: its options, its table, and its inputs for a report."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from os import PathLike

from comparisons.kinds import kind_of
from comparisons.methods.calibration_file import Calibration, read_calibration
from comparisons.methods.method import Kind, Options
from comparisons.plugins.loader import Plugins, user_methods
from comparisons.report.display import with_unit
from comparisons.report.page import Section
from comparisons.runner.cases import method_names
from workbench.errors import InputError, as_input_error
from workbench.fields import parse_amount
from workbench.loads.shapes import impulse_unit
from workbench.schema.case import Case
from workbench.size_limits import DEFAULT_TIME_LIMIT
from workbench.source import CaseSource

PathName = str | PathLike[str]
Methods = str | Sequence[str] | None

log = logging.getLogger("blastbench")


def checked_limit(seconds: float) -> float:
    """A time limit that can be kept."""
    if not 0 < seconds < 1e8:
        raise InputError("must be above zero; give it in seconds", field="time limit")
    return seconds


def options_for(
    case: Case,
    methods: Methods,
    refine: bool = False,
    calibration: PathName | Calibration | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    plugins: Plugins = None,
) -> Options:
    """The options, checked against the kind of case."""
    found = user_methods(plugins, checked_limit(time_limit))
    own = tuple(each for each in found if each.kind == case.kind)
    if plugins and not own:
        log.warning(f"no plug-in has a method for a case of kind {case.kind}")
    kind = kind_of(case, own)
    if not (calibration is None or isinstance(calibration, Calibration)):
        file, calibration = str(calibration), read_calibration(calibration)
        check_calibration(calibration, file, case, kind)
    return Options(method_names(methods, kind), refine, time_limit, calibration, own)


def check_calibration(calibration: Calibration, file: str, case: Case, kind: Kind[Case]) -> None:
    """Refuses a calibration that is of another family of cases, or of a method that is not as it was."""
    if calibration.family != kind.family(case):
        problem = f"is {calibration.family}, but the case is {kind.family(case)}; use another"
        raise InputError(problem, file, "family")
    if calibration.method not in kind.methods:
        other = (
            "" if calibration.constants else ", or use the command correct on a table of its values"
        )
        problem = f"{calibration.method!r} is not loaded; give its file with --plugin{other}"
        raise InputError(problem, file, "method")
    declared = kind.methods[calibration.method].constants(case)
    for name, value in calibration.fitted.items():
        if name not in declared:
            problem = f"is no constant of {calibration.method}; calibrate again"
            raise InputError(problem, file, f"constants.{name}")
        if not declared[name].lower <= value <= declared[name].upper:
            bounds = f"{declared[name].lower:g} to {declared[name].upper:g}"
            problem = f"{value:g} is outside its bounds, {bounds}; calibrate again"
            raise InputError(problem, file, f"constants.{name}")


def what_was_read(case: Case, system: str) -> list[str]:
    """For a load history, a line with its source, peak, impulse and duration."""
    if not (load := case.load).description:
        return []
    pulse = load.pulse()
    return [
        f"Read {load.description}: peak {with_unit(pulse.peak, load.unit, system)}, "
        f"impulse {with_unit(pulse.impulse, impulse_unit(load.unit), system)}, "
        f"duration {with_unit(pulse.duration, 's', system)}."
    ]


def input_sections(source: CaseSource, case: Case, system: str) -> list[Section]:
    """The inputs as written, and the defaults that stood in for the rest."""
    import pandas as pd

    inputs = [(field, _abridged(value)) for field, value in source.fields()]
    defaults = [
        (field, value if isinstance(value, str) else with_unit(value.value, value.unit, system))
        for field, value in case.defaults()
    ]
    return [
        Section(
            "Inputs",
            what_was_read(case, system),
            pd.DataFrame(inputs, columns=["field", "as written"]),
        ),
        Section("Defaults used", table=pd.DataFrame(defaults, columns=["field", "default"])),
    ]


def _abridged(value: object) -> str:
    text = str(value)
    return text if len(text) <= 400 else f"{text[:400]} ..."


def positive_amount(text: str, unit: str, field: str) -> float:
    """An option such as ``"50 mm"``, in this SI unit."""
    with as_input_error(field=field):
        value = parse_amount(text, (unit,)).value
    if value <= 0:
        raise InputError("must be above zero; correct it", field=field)
    return value
