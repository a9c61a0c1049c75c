"""A set's tests through the methods, as rows."""

import math
from collections.abc import Callable, Iterator, Sequence

import pandas as pd

from comparisons.evidence.measured_sets import MeasuredSet, Test
from comparisons.evidence.predictions import Prediction, Predictions, dynamic, static
from comparisons.methods.user_method import UserMethod
from comparisons.runner.rows import has_finding, note_and_codes
from comparisons.runner.workers import run_all
from workbench.findings import Finding
from workbench.quantities import quantity_named
from workbench.results import failed
from workbench.source import fingerprint

COLUMNS = [
    *("set", "test", "method", "quantity", "measured", "predicted", "status", "inputs"),
    *("unit", "failure", "signs", "note", "findings"),
]
DEFAULT_METHODS = ("sdof", "sdof-ufc", "fe")


def set_rows(
    measured: MeasuredSet,
    tests: Sequence[Test],
    methods: Sequence[str],
    advance: Callable[[int], None] = lambda count: None,
    own: tuple[UserMethod, ...] = (),
) -> pd.DataFrame:
    """A row for each test, method and quantity. Repeats of one test are analysed once."""
    alike: dict[str, list[Test]] = {}
    for test in tests:
        alike.setdefault(fingerprint(test.case), []).append(test)

    def predict(group: list[Test]) -> Predictions:
        case = group[0].case
        if isinstance(case, str):
            refused = Prediction(math.nan, failed(Finding("bad-test", text=case)))
            keys = (
                (test.name, name, each.quantity)
                for test in group
                for name in methods
                for each in test.readings
            )
            found = dict.fromkeys(keys, refused)
        elif measured.is_static:
            found = static(case, group, methods)
        else:
            found = dynamic(case, group, methods, own)
        advance(len(group))
        return found

    found = {key: each for part in run_all(predict, alike.values()) for key, each in part.items()}

    def rows() -> Iterator[tuple[object, ...]]:
        for test in tests:
            for method in methods:
                for quantity, value, _ in test.readings:
                    if each := found.get((test.name, method, quantity)):
                        yield (
                            *(measured.name, test.name, method, quantity, value, each.value),
                            *(each.result.status, measured.inputs, quantity_named(quantity).unit),
                            *(
                                test.failure,
                                " ".join(each.signs),
                                *note_and_codes(each.result.findings),
                            ),
                        )

    return pd.DataFrame(rows(), columns=COLUMNS).astype({"measured": float, "predicted": float})


def without_idle_methods(table: pd.DataFrame) -> pd.DataFrame:
    """Leaves out a method where it declines a whole set, as the manual's does a striker."""
    declined = (
        has_finding(table.findings, "declined")
        .groupby([table["set"], table.method])
        .transform("all")
    )
    return table[~declined].reset_index(drop=True)
