"""``validate``: runs sets of measured tests, and reports on them."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from comparisons.commands.inputs import Methods, PathName
from comparisons.evidence.predictions import DEFAULT_METHODS, set_rows, without_idle_methods
from comparisons.evidence.validation_report import sections
from comparisons.evidence.validation_statistics import doubt_table, error_table, failure_table
from comparisons.kinds import kind_of
from comparisons.measured.measured_sets import find_sets, shipped_sets
from comparisons.methods.user_method import stamps
from comparisons.plugins.decorator import as_list
from comparisons.plugins.loader import Plugins, user_methods
from comparisons.provenance import provenance
from comparisons.report.display import unit_choice
from comparisons.report.folder import OutputFolder
from comparisons.report.page import write_report
from comparisons.report.progress import progress
from comparisons.runner.cases import chosen_names
from workbench.errors import InputError
from workbench.source import fingerprint


def validate(
    sets: PathName | Sequence[PathName] | None = None,
    methods: Methods = None,
    *,
    out: PathName | None = None,
    units: str | None = None,
    plugins: Plugins = None,
) -> pd.DataFrame:
    """Run measured tests through the methods, and set each prediction beside its measurement.

    Parameters
    ----------
    sets : str, path or a sequence of them, optional
        Shipped sets by name, or files or folders of your own. Default: every shipped set.
    methods : str or sequence of str, optional
        The methods, as a list or as text with commas. Default: ``sdof``, ``sdof-ufc``, ``fe``, and those
        of your own that run by default.
    out : str or path, optional
        A folder for the report.
    units : {"si", "us"}, optional
        The units of the report. Default: SI.
    plugins : str, path or a sequence of them, optional
        Python files with methods of your own, which are run on the dynamic tests.

    Returns
    -------
    pandas.DataFrame
        A row for each test, method and quantity, in SI. Its ``attrs`` hold three tables, each as a
        dictionary of columns: ``summary`` of the errors, ``failures``, and ``doubts`` about the inputs.
    """
    given = as_list(sets) or list(shipped_sets().values())
    found = [each for name in given for each in find_sets(Path(name))]
    if len({each.name for each in found}) < len(found):
        raise InputError("two sets have one name; rename a file", field="sets")
    tests, system = [each.tests() for each in found], unit_choice(units)
    cases = [test.case for each in tests for test in each]
    own = user_methods(plugins)
    valid = (case for case in cases if not isinstance(case, str))
    known = dict.fromkeys(name for case in valid for name in kind_of(case, own).methods)
    by_default = (each.name for each in own if each.by_default and each.name in known)
    usual = dict.fromkeys([*DEFAULT_METHODS, *by_default])
    names = chosen_names(methods, known)
    folder = None if out is None else OutputFolder(out)
    doubts = pd.concat([doubt_table(each) for each in found])  # First, since it is quick to refuse.
    with progress("tests", len(cases)) as advance:
        parts = [
            set_rows(*each, names or [*usual], advance, own)
            for each in zip(found, tests, strict=True)
        ]
    table = pd.concat(parts, ignore_index=True)
    table = table if names else without_idle_methods(table)
    if table.empty:
        problem = "none of these applies to the tests; leave them to the default"
        raise InputError(problem, field="methods")
    summaries = {"summary": error_table(table), "failures": failure_table(table), "doubts": doubts}
    table.attrs = {key: each.to_dict("list") for key, each in summaries.items()}
    made_by = provenance(fingerprint(*cases)) | stamps(own, set(table.method))
    table.attrs |= {"provenance": made_by, "units": system}
    if folder:
        report = list(sections(table, found, system))
        write_report(folder, "Validation against measured tests", report, table, system)
    return table
