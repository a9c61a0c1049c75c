"""The constants and range of ``sdof-ufc-calibrated``, and how near it comes to FE in its samples."""

from collections.abc import Iterator

import pandas as pd

from comparisons.studies import stored_study
from docs.generate.markdown import table
from workbench.resources import data_rows

_MEMBERS = {"rc-member": "RC", "steel-member": "Steel"}
_RANGES = {
    "rc-member": "RC member",
    "steel-member": "Steel member",
    "rc-plate": "Slab",
    "steel-plate": "Steel plate",
}
# Each one's study, and for plates the value of the parameter "reinforced".
_SAMPLES = {
    "RC members with concrete tension": ("hand-rc", None),
    "Steel members": ("hand-steel", None),
    "Two-way slabs": ("hand-plates", 1),
    "Steel plates": ("hand-plates", 0),
}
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


def _samples() -> Iterator[tuple[str, pd.DataFrame, float]]:
    """Each sample's title, its peaks over those of ``fe``, and the share of those that the interval holds."""
    for title, (name, reinforced) in _SAMPLES.items():
        study = stored_study(name)
        peaks = pd.DataFrame({each: study.column(each, study.quantity) for each in study.methods})
        if reinforced is not None:
            peaks = peaks[study.parameters.reinforced == reinforced]
        peaks = peaks.dropna(subset="fe")
        ends = (
            study.column(_METHOD, study.quantity, end)[peaks.index] for end in ("lower", "upper")
        )
        yield title, peaks.div(peaks.fe, axis=0), peaks.fe.between(*ends).mean()


def _shares(ratios: pd.Series) -> list[str]:
    """Within 10% and 20%. A case with no peak is a miss."""
    return [f"{((ratios - 1).abs() <= each).mean():.0%}" for each in (0.1, 0.2)]


def _accuracy() -> dict[str, str]:
    rows, headline = [], []
    for title, ratios, coverage in _samples():
        least, low, high = ratios[_METHOD].quantile([0, 0.05, 0.95])
        manual, own = _shares(ratios["sdof-ufc"]), _shares(ratios[_METHOD])
        both = [f"{new} ({old})" for old, new in zip(manual, own, strict=True)]
        headline.append((title, len(ratios), *both))
        rows.append((*headline[-1], f"{low:.2f} to {high:.2f}", f"{least:.2f}", f"{coverage:.0%}"))
    headings = ("Fresh, and in its range", "cases", "within 10% of FE", "within 20%")
    spread = ("middle 90%, over FE", "lowest", "in its interval")
    return {
        "hand-headline": table(headings, headline),
        "hand-accuracy": table((*headings, *spread), rows),
    }


def _spreads() -> str:
    tension = {"yes": " with concrete tension", "no": " without it", "": ""}
    return table(
        ("Fitted to", "cases", "90% interval: divide and multiply by"),
        [
            (_RANGES[row["family"]] + tension[row["tension"]], row["cases"], row["spread"])
            for row in data_rows("hand_spread.csv")
        ],
    )


def blocks() -> dict[str, str]:
    """By name."""
    return _constants() | _accuracy() | {"hand-range": _range(), "hand-spreads": _spreads()}
