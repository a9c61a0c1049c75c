"""What a kind of structure tells the export of its model."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from fe_models.engine.model import Model
from workbench.curves import Array
from workbench.results import Result


class Reading(NamedTuple):
    """Pieces of a script. In them ``row`` is one step's response, and ``rows`` is every step's."""

    layout: str  # In words.
    constants: list[str]
    what: str  # The response, in words.
    response: str
    watched: str = "row"
    collapsed: str = ""
    shown: str = "rows[:, rows.max(axis=0).argmax()]"  # The history whose peak is the result.
    with_sag: bool = False  # Whether the result includes what the constant loads have done.
    free_after: float = float("inf")  # In periods after the load: see ``peak_of``.
    legend: Mapping[str, str] = {}  # For commands that are its own, or that it uses otherwise.


class Structure(NamedTuple):
    """``reading`` takes the case, the model, and the rows by which ``fe`` tracks its extremes."""

    analyse: Callable[[Any], Result]
    reading: Callable[[Any, Model, Array], Reading] | None = (
        None  # A leaf's swing has a script of its own.
    )
