"""The quantities that a result can have. All that is known of each is a row of ``data/quantities.csv``."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from workbench.resources import data_rows

_PLACES = {"storey": r"\d+", "edge": "left|right|bottom|top", "quantity": r"\w+"}


class Quantity(NamedTuple):
    """One row of the table, whose opening lines say what each column means."""

    name: str
    unit: str
    shown: str = ""
    heading: str = ""
    table: str = ""
    sign: str = ""
    limit: str = ""
    rebound: str = ""
    correction: str = ""
    meaning: str = ""

    def demand(self, value: float) -> float:
        """The size of a value as a limit bounds it. A trough that never passes the start is no demand."""
        return max(-value, 0.0) if self.sign == "-" else value


@cache
def quantities() -> dict[str, Quantity]:
    """The whole table, by name."""
    return {row["name"]: Quantity(**row) for row in data_rows("quantities.csv")}


@lru_cache(maxsize=1024)
def quantity_named(name: str) -> Quantity:
    """The entry for a name such as ``ductility`` or ``storey_drift_3``.

    A quantity of a user's own has an entry with no unit and no other facts.
    """
    if name in quantities():
        return quantities()[name]
    if (of_a_part := name.partition(":")[0]) in quantities():  # As in ``ductility:roof beam``.
        return quantities()[of_a_part]._replace(name=name)
    for pattern, entry in quantities().items():
        stem, _, place = pattern.removesuffix("}").partition("{")
        if place and re.fullmatch(f"{stem}(?:{_PLACES[place]})", name):
            unit = entry.unit or quantity_named(name.removeprefix(stem)).unit
            return entry._replace(name=name, unit=unit)
    return Quantity(name, "")


@cache
def in_table(table: str) -> tuple[Quantity, ...]:
    """Those that belong to one table of a run's summary, such as ``utilisation``."""
    return tuple(each for each in quantities().values() if each.table == table)


@cache
def limited_quantities() -> dict[str, Quantity]:
    """For each key of ``[design]``, the quantity that it bounds."""
    return {each.limit: each for each in quantities().values() if each.limit}
