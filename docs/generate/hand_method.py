"""The constants and range of ``sdof-ufc-calibrated``, and how near it comes to FE in its samples."""

from collections.abc import Iterator

import pandas as pd

from comparisons.kinds import analyses_for
from comparisons.runner.sweep_files import saved_cases
from comparisons.studies import STUDIES, stored_study
from docs.generate.markdown import table
from workbench.resources import data_rows
from workbench.results import value_of

_MEMBERS = {"rc-member": "RC", "steel-member": "Steel"}
_RANGES = {
    "rc-member": "RC member",
    "steel-member": "Steel member",
    "rc-plate": "Slab",
    "steel-plate": "Steel plate",
}
_SAMPLES = {"hand-rc": "RC members, with tension", "hand-steel": "Steel members"}
_PLATES = {1.0: "Two-way slabs, not blind", 0.0: "Steel plates, not blind"}
_METHOD = "sdof-ufc-calibrated"


def _value(row: dict[str, str]) -> str:
    return f"{row['value']} ({row['lower']} to {row['upper']})"


def _constants() -> dict[str, str]:
    rows = data_rows("hand_constants.csv")
    values = {(row["family"], row["constant"]): _value(row) for row in rows}
    of_members = [
        (
            row["symbol"],
            f"`{row['constant']}`",
            *(values.get((each, row["constant"]), "–") for each in _MEMBERS),
        )
        for row in rows
        if row["family"] == "rc-member"
    ]
    of_plates = [
        (row["symbol"], f"`{row['constant']}`", _value(row))
        for row in rows
        if row["family"] == "plate"
    ]
    return {
        "hand-constants": table(("Constant", "Name", *_MEMBERS.values()), of_members),
        "hand-plate-constants": table(("Constant", "Name", "Value"), of_plates),
    }


def _range() -> str:
    bounds: dict[str, dict[str, str]] = {}
    for row in data_rows("hand_range.csv"):
        ends = dict.fromkeys((row["from"], row["to"]))
        meaning = row["meaning"].removeprefix("the ")
        bounds.setdefault(meaning[0].upper() + meaning[1:], {})[row["family"]] = " to ".join(ends)
    rows = [(name, *(each.get(family, "–") for family in _RANGES)) for name, each in bounds.items()]
    return table(("", *_RANGES.values()), rows)


def _over_fe(name: str, **computed: pd.Series) -> pd.DataFrame:
    """Each method's peak over that of ``fe``, for the cases of a study where ``fe`` has one."""
    study = stored_study(name)
    peaks = pd.DataFrame(
        {each: study.column(each, study.quantity) for each in study.methods} | computed
    )
    return peaks.div(peaks.fe, axis=0).dropna(subset="fe")


def _samples() -> Iterator[tuple[str, pd.DataFrame]]:
    """The fresh samples of members, and the plates in range of the study that the method was fitted to."""
    yield from ((title, _over_fe(name)) for name, title in _SAMPLES.items())
    study = stored_study("plates")
    cases = saved_cases(STUDIES["plates"].folder, study)
    results = {case.name: analyses_for(case).with_constants(_METHOD, {}) for case in cases}
    inside = {
        name: value_of(each) for name, each in results.items() if not each.has("outside-range")
    }
    ratios = _over_fe("plates", **{_METHOD: pd.Series(inside)})
    ratios = ratios[ratios.index.isin(inside)]
    for flag, title in _PLATES.items():
        yield title, ratios[study.parameters.reinforced[ratios.index] == flag]


def _accuracy() -> str:
    rows = []
    for title, ratios in _samples():
        for method in ("sdof-ufc", _METHOD):
            shares = (((ratios[method] - 1).abs() <= each).mean() for each in (0.1, 0.2))
            least, low, high = ratios[method].quantile([0, 0.05, 0.95])
            spread = f"{low:.2f} to {high:.2f}", f"{least:.2f}"
            rows.append(
                (title, len(ratios), f"`{method}`", *(f"{each:.0%}" for each in shares), *spread)
            )
    headings = (
        "Sample",
        "Cases",
        "Method",
        "Within 10%",
        "Within 20%",
        "Middle 90% over FE",
        "Lowest",
    )
    return table(headings, rows)


def blocks() -> dict[str, str]:
    """By name."""
    return _constants() | {"hand-range": _range(), "hand-accuracy": _accuracy()}
