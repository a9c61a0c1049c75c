"""The file that holds a set of measured tests."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from comparisons.measured.readings import Doubt
from workbench.errors import FieldError
from workbench.fields import Block
from workbench.quantities import in_table

SET_FORMAT = 1
STATIC_QUANTITIES = [each.name for each in in_table("static")]
FAILURES = ("collapse", "shear", "buckling", "breach", "fracture")


class Measurement(Block):
    """Something that was measured. A test whose cell is empty goes without it."""

    quantity: Literal[
        "peak_displacement",
        "residual_displacement",
        "dynamic_reaction",
        "resistance",
        "greatest_resistance",
        "ultimate_displacement",
        "shear_capacity",
    ]
    """The first three come from a time history, and the others from a static analysis."""
    value: str
    """With its unit, like `"{peak_mm} mm"`."""
    at: str | None = None
    """The displacement of a `resistance`, or up to which a `greatest_resistance` is sought."""

    @model_validator(mode="after")
    def _has_its_place(self) -> Self:
        if self.quantity == "resistance" and not self.at:
            raise FieldError("at", 'is missing; give the displacement, like at = "{travel_mm} mm"')
        return self


class SetFile(Block):
    """Tests from one rig."""

    format: Literal[1]
    """The version of the file format."""
    title: str
    """What was tested, and how."""
    credit: str
    """Who measured it, and where the figures were read."""
    remark: str = ""
    """What a reader should know before trusting a miss."""
    inferred: tuple[str, ...] = ()
    """Inputs that were worked out from others that are published."""
    assumed: tuple[str, ...] = ()
    """Inputs that are not published."""
    test: str = "{name}"
    """The name of each test; if empty, its row."""
    failure: str = ""
    """How a test failed: `collapse`, `shear`, `buckling`, `breach` or `fracture`; empty if it stood."""
    columns: tuple[str, ...] = ()
    """The headers of `rows`."""
    rows: tuple[list[Any], ...] = ()
    """One for each test. `""` is an empty cell."""
    table: str | None = None
    """In place of `columns` and `rows`: a CSV or xlsx file, relative to this one."""
    sheet: str = Field("", coerce_numbers_to_str=True)
    """The sheet that holds that table, in a workbook with several."""
    measure: tuple[Measurement, ...] = Field(min_length=1)
    """Each under `[[measure]]`."""
    doubt: tuple[Doubt, ...] = ()
    """Each under `[[doubt]]`."""
    case: dict[str, Any]
    """Laid out as a [case file](case-files.md) is, with formulas for what differs between tests."""

    @model_validator(mode="after")
    def _has_one_table(self) -> Self:
        if bool(self.table) == bool(self.rows):
            raise FieldError("rows", "give either columns and rows, or table")
        for number, row in enumerate(self.rows, start=1):
            if len(row) != len(self.columns):
                problem = f'has {len(row)} cells under {len(self.columns)} columns; write "" for an empty one'
                raise FieldError(f"rows.{number}", problem)
        if len({each.quantity in STATIC_QUANTITIES for each in self.measure}) > 1:
            raise FieldError("measure", "mixes static and dynamic quantities; make two sets")
        return self
