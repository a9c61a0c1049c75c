"""The values of a claim about a set of measured tests."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from comparisons.evidence.claim_file import Claim
from comparisons.evidence.measured_sets import find_sets, shipped_sets
from comparisons.evidence.stored_validation import stored_rows
from comparisons.evidence.validation_rows import set_rows
from comparisons.evidence.validation_statistics import judged
from comparisons.methods.user_method import UserMethod
from workbench.errors import InputError
from workbench.hints import spelt_as, suggest


def is_shipped(claim: Claim, file: Path) -> bool:
    """Whether it names a shipped set. A file of that name beside the claims comes first."""
    return claim.tests in shipped_sets() and not (file.parent / claim.tests).is_file()


@dataclass
class MeasuredValues:
    """Runs each method on each set once. ``stored`` names the shipped sets whose ``fe`` was read."""

    stored: set[str] = field(default_factory=set)
    _rows: dict[tuple[Path, str], pd.DataFrame] = field(default_factory=dict)

    def pairs(self, claim: Claim, file: Path, own: tuple[UserMethod, ...]) -> pd.DataFrame:
        """By test: the prediction as ``value``, and the measurement as ``reference``."""
        name, where = claim.tests or "", f"claim {claim.name!r}"
        path = shipped_sets()[name] if is_shipped(claim, file) else file.parent / name
        if not path.is_file():
            problem = f"is no file or shipped set; {suggest(name, shipped_sets())}"
            raise InputError(problem, str(file), f"{where}, tests")
        (measured,), method = find_sets(path), spelt_as(claim.method, [each.name for each in own])
        if is_shipped(claim, file) and method == "fe":
            self.stored.add(name)
            self._rows[path, method] = stored_rows().query("set == @name and method == 'fe'")
        elif (path, method) not in self._rows:
            self._rows[path, method] = set_rows(measured, measured.tests(), [method], own=own)
        quantity, rows = (
            claim.quantity or measured.file.measure[0].quantity,
            self._rows[path, method],
        )
        if not (rows.quantity == quantity).any():
            problem = (
                f"{method!r} gives no {quantity} in this set; correct the method or the quantity"
            )
            raise InputError(problem, str(file), where)
        rows = judged(rows[rows.quantity == quantity]).set_index("test")
        values = {
            "value": rows.predicted,
            "reference": rows.measured,
            "answered": rows.status != "failed",
        }
        return pd.DataFrame(values).assign(lower=np.nan, upper=np.nan)
