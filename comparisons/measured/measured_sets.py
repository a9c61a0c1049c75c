"""Sets of measured tests: finding them, reading them, and making each test's case."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from comparisons.commands.pushover import static_case
from comparisons.measured.readings import Doubt
from comparisons.measured.set_file import FAILURES, SET_FORMAT, STATIC_QUANTITIES, SetFile
from comparisons.measured.set_formulas import Row, filled, label, names_in
from comparisons.measured.set_table import set_table
from workbench.errors import InputError, as_input_error
from workbench.fields import parse_amount, tidy_key, tidy_keyword
from workbench.hints import suggest
from workbench.io.tables import read_table
from workbench.io.text import read_toml, toml_files
from workbench.io.workbooks import file_and_sheet
from workbench.quantities import quantity_named
from workbench.resources import data_path
from workbench.schema.case import CASE_FORMAT, Case
from workbench.source import CaseSource, parse_file, tidy_table

# Tried on every set that uses them, to show what these settings are worth.
_SETTINGS = {
    "no strain rate": "analysis.strain_rate",
    "no concrete tension": "concrete.tensile_strength",
}


class Reading(NamedTuple):
    """A measured value in SI (NaN if the test failed without one), and any displacement it was read at."""

    quantity: str
    value: float
    at: float | None = None


class Test(NamedTuple):
    """One measured test. If its row makes no valid case, ``case`` is the reason, as text."""

    name: str
    case: Case | str
    readings: tuple[Reading, ...]
    failure: str


@dataclass(frozen=True)
class MeasuredSet:
    """A set's file with its table. ``places`` name the rows in errors."""

    name: str
    path: Path
    file: SetFile
    rows: list[Row]
    places: list[str]
    units: Mapping[str, str]

    @property
    def quantity(self) -> str:
        """The first quantity that it measures, which is the one that it is judged on by default."""
        return self.file.measure[0].quantity

    @property
    def is_static(self) -> bool:
        """Whether its tests were loaded slowly."""
        return self.quantity in STATIC_QUANTITIES

    @property
    def inputs(self) -> str:
        """How well its least certain input is known: ``assumed``, ``inferred`` or ``stated``."""
        return "assumed" if self.file.assumed else "inferred" if self.file.inferred else "stated"

    @property
    def doubts(self) -> list[Doubt]:
        """The other readings of its inputs, and one that drops each of ``_SETTINGS`` that it uses."""
        # A setting may itself be a table, as a user's own rate factors are.
        fields = CaseSource(self.file.case).fields()
        used = {".".join(field.split(".")[:2]): value for field, value in fields}
        settings = [
            Doubt(name=name, changes={field: ""})
            for name, field in _SETTINGS.items()
            if used.get(field, "none") != "none"
        ]
        return [*self.file.doubt, *settings]

    def tests(self, doubt: Doubt | None = None) -> list[Test]:
        """Make a test from each row.

        If no row makes a valid case, the file is at fault and that is raised.
        """
        by_key, whole = doubt.spellings() if doubt else ({}, {})
        tests = self._tests_with(by_key)
        if all(isinstance(test.case, str) for test in tests):
            fault, tests = tests[0].case, self._tests_with(whole) if doubt else tests
            if all(isinstance(test.case, str) for test in tests):
                raise InputError(str(fault))
        names = [test.name for test in tests]
        if twice := next((n for n, name in enumerate(names) if name in names[:n]), 0):
            problem = f"{names[twice]!r} is used twice; give each its own"
            raise InputError(problem, self.places[twice], "test")
        return tests

    def _tests_with(self, changes: Mapping[str, Any]) -> list[Test]:
        source = CaseSource({"format": CASE_FORMAT, **self.file.case}, str(self.path))
        template = source.with_values(changes).data
        if "when" in template:
            problem = (
                "cannot leave out a whole test; put it in a block such as ties, or delete the row"
            )
            raise InputError(problem, str(self.path), "case.when")
        return [self._test(template, *each) for each in zip(self.rows, self.places, strict=True)]

    def _test(self, template: dict[str, Any], row: Row, place: str) -> Test:
        def fill(field: str, value: Any) -> Any:
            with as_input_error(place, field):
                return filled(value, row, self.units)

        def amount(field: str, text: str | None, unit: str) -> float | None:
            if (written := fill(field, text)) is None:
                return None
            with as_input_error(place, field):
                value = parse_amount(written, (unit,), ".").value
            if value < 0:
                raise InputError("is below zero; give it as positive with the load", place, field)
            return value

        name, failure = (label(fill(key, getattr(self.file, key))) for key in ("test", "failure"))
        if (failure := tidy_keyword(failure)) not in ("", *FAILURES):
            problem = f"{failure!r} is not known; {suggest(failure, FAILURES)}"
            raise InputError(problem, place, "failure")
        readings = []
        for number, each in enumerate(self.file.measure, start=1):
            field, unit = f"measure.{number}", quantity_named(each.quantity).unit
            if (value := amount(f"{field}.value", each.value, unit)) is not None:
                readings.append(Reading(each.quantity, value, amount(f"{field}.at", each.at, "m")))
        found = tuple(readings) or (Reading(self.quantity, math.nan),)
        data = tidy_table(fill("case", template), place) | {"name": self.name}
        source = CaseSource(data, place, self.path.parent, ".")
        try:
            case: Case | str = static_case(source) if self.is_static else source.parse()
        except InputError as error:
            case = str(error)
        return Test(name or " ".join(place.split()[-2:]), case, found, failure)


def shipped_sets() -> dict[str, Path]:
    """The sets that come with blastbench, by name."""
    return {path.stem: path for path in sorted(data_path("measured").glob("*.toml"))}


def find_sets(given: str | Path) -> list[MeasuredSet]:
    """Read a shipped set by name, a set's file, a folder of such files, or a database of known layout."""
    path, shipped = Path(given), shipped_sets()
    if str(given) in shipped and not path.is_file():
        return [read_set(shipped[str(given)])]
    if path.is_dir() and (files := toml_files(path)):
        return [read_set(file) for file in files]
    if not file_and_sheet(path)[0].is_file():
        raise InputError(f"is no file or shipped set; {suggest(str(given), shipped)}", str(given))
    return [read_set(path) if path.suffix.lower() == ".toml" else _database(path)]


def _database(table: Path) -> MeasuredSet:
    """Read a published database by the shipped layout that fits it. Other people's tables are not shipped."""
    headers = read_table(table, lambda name: name.isidentifier(), "name, peak_mm").headers
    for layout in sorted(data_path("measured", "layouts").glob("*.toml")):
        content = read_toml(layout)
        needed = set(map(tidy_key, names_in([content["case"], content["measure"]])))
        if needed <= {tidy_key(each.name) for each in headers}:
            return read_set(layout, table)
    mend = f'write a set\'s file with table = "{table.name}"'
    raise InputError(f"is a table of no layout that we know; {mend}", str(table))


def read_set(path: Path, table: Path | None = None) -> MeasuredSet:
    """Read and validate a set. ``table`` replaces the table that its file names."""
    content = tidy_table(read_toml(path), str(path))
    file = parse_file(SetFile, content, SET_FORMAT, str(path))
    return MeasuredSet(path.stem, path, file, *set_table(file, path, table))
