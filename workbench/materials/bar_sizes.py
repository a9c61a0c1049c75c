"""The size of one reinforcing bar: its diameter, or its US designation."""

import math
import re
from functools import cache
from typing import Any, NamedTuple

from pydantic import model_validator

from workbench.errors import FieldError
from workbench.fields import Amount, Block, Length
from workbench.resources import data_rows

_INCH = 0.0254  # m
# A bare number is not taken, since 10 may mean 10 mm, and a #10 bar has ten times that area.
_DESIGNATION = re.compile(r"\s*(?:#|no\.?)\s*(\d+)\s*", re.IGNORECASE)


class Nominal(NamedTuple):
    """A standard bar's diameter in m and area in m2."""

    diameter: float
    area: float


@cache
def us_bars() -> dict[str, Nominal]:
    """The standard bars, by a name such as ``#6``."""
    return {
        f"#{row['number']}": Nominal(float(row["diameter"]) * _INCH, float(row["area"]) * _INCH**2)
        for row in data_rows("sections", "bars.csv")
    }


class SizedBar(Block):
    """A block that holds bars of one size."""

    size: str | None = None
    """A US bar, `"#3"` to `"#18"`, in place of `diameter`. It brings its nominal area."""
    diameter: Length | None = None
    """Of one bar."""

    @model_validator(mode="before")
    @classmethod
    def _looks_up_its_size(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        key = "size" if "size" in given else "diameter"
        found = _DESIGNATION.fullmatch(str(given.get(key)))
        if key == "diameter" and not found:
            return given
        if key == "size" and "diameter" in given:
            raise FieldError("size", "and diameter are both given; keep one")
        if not found or (size := f"#{found[1]}") not in us_bars():
            mend = f'write one of {", ".join(us_bars())} in quotes, or a diameter like "16 mm"'
            raise FieldError(key, f"{str(given[key])[:40]!r} is no US bar size; {mend}")
        return given | {"size": size, "diameter": Amount(us_bars()[size].diameter, "m")}

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        return {key: each for key, each in given.items() if not (self.size and key == "diameter")}

    @property
    def bar_area(self) -> float:
        """Of one bar, in m2; zero if it has no size."""
        return us_bars()[self.size].area if self.size else math.pi * (self.diameter or 0.0) ** 2 / 4
