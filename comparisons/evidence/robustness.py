"""A paper's score under each of its readings, and which of its tables and claims hold under any."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from comparisons.evidence.claim_file import Claim
from comparisons.evidence.claim_values import measure
from comparisons.measured.readings import Combination
from comparisons.papers.ledger import Entry, Reproduction, Trial
from workbench.findings import in_words

EVERY, SOME, NONE, NOT_VARIED = "every reading", "some", "none", "not varied"
_MOST_NAMED = 3
SCORE_COLUMNS = ["subject", "item", "reading", "chosen", "reproduced", "judged", "metric"]
SCORE_COLUMNS += ["misfit", "unexplained"]
_REST = "as given only"  # The subject of the items that no reading bears on.
ROBUST_COLUMNS = [
    "subject",
    "item",
    "readings",
    "holds under",
    "judged",
    "always",
    "sometimes",
    "never",
]
ROBUST_COLUMNS += ["best", "which"]


class Outcomes(NamedTuple):
    """For a table or a claim: the values that have a verdict, and those that hold under each reading.

    A value that has a verdict under any reading counts under all, so a reading gains nothing by leaving one
    unanswered. A claim is one value, and has a ``metric`` under each reading.
    """

    item: str
    judged: set[object]
    held: dict[Combination, set[object]]
    metric: Mapping[Combination, float]


def _of_items(entries: Mapping[Combination, Sequence[Entry]]) -> Iterator[Outcomes]:
    found: dict[str, Outcomes] = {}
    for reading, own in entries.items():
        seen: Counter[tuple[str, ...]] = Counter()
        for entry in own:
            seen[label := (entry.item, entry.case, entry.quantity)] += 1
            if entry.verdict in ("reproduced", "differs"):
                if entry.item not in found:
                    found[entry.item] = Outcomes(entry.item, set(), {r: set() for r in entries}, {})
                found[entry.item].judged.add(key := (label, seen[label]))
                if entry.verdict == "reproduced":
                    found[entry.item].held[reading].add(key)
    yield from found.values()


def _of_trial(trial: Trial, claims: Sequence[Claim]) -> Iterator[Outcomes]:
    yield from _of_items(trial.entries)
    for claim in claims:
        if by_reading := trial.series.get(claim.series or ""):
            # A claim is not upheld by a reading under which some of its cases have no answer.
            values = {
                reading: math.nan if pairs.isna().any(axis=None) else measure(claim, pairs)[0]
                for reading, pairs in by_reading.items()
            }
            held: dict[Combination, set[object]] = {
                reading: {claim.name} if claim.is_met_by(value) else set()
                for reading, value in values.items()
            }
            yield Outcomes(claim.name, {claim.name}, held, values)


def _unvaried(found: Reproduction) -> list[Entry]:
    """The entries that no reading bears on."""
    varied = {entry[:3] for trial in found.trials for entry in trial.entries[trial.chosen]}
    return [entry for entry in found.entries if entry[:3] not in varied]


def score_table(found: Reproduction, claims: Sequence[Claim] = ()) -> pd.DataFrame:
    """Tabulate each table's and claim's score under each reading that was tried.

    ``misfit`` is on the values that choose the reading. The score is empty under a reading that was run
    only on those.
    """
    given = Combination()
    rest = Trial(_REST, {given: math.nan}, given, "", {given: _unvaried(found)})
    rows = []
    for trial in (*found.trials, rest):
        for item, judged, held, metric in _of_trial(trial, claims):
            for reading, misfit in trial.misfits.items():
                names = (trial.subject, item, reading.name, reading == trial.chosen)
                score = (len(held[reading]) if reading in held else None, len(judged))
                marked = ", ".join(reading.unexplained(trial.unexplained))
                rows.append((*names, *score, metric.get(reading, math.nan), misfit, marked))
    return pd.DataFrame(rows, columns=SCORE_COLUMNS).astype({"reproduced": "Int64"})


def _named(readings: Sequence[Combination]) -> str:
    """Name the readings with the fewest changes, and count the others."""
    more = len(readings) - _MOST_NAMED
    return in_words(
        *(each.name for each in readings[:_MOST_NAMED]), f"and {more} more" if more > 0 else ""
    )


def _summary(outcomes: Outcomes) -> tuple[object, ...]:
    item, judged, held, _ = outcomes
    whole = [reading for reading, own in held.items() if own == judged]
    under = EVERY if len(whole) == len(held) else SOME if whole else NONE
    always, ever = len(set.intersection(*held.values())), len(set.union(*held.values()))
    counts = (len(judged), always, ever - always, len(judged) - ever, max(map(len, held.values())))
    return item, len(held), under, *counts, _named(whole) if under == SOME else ""


def robustness_table(found: Reproduction, claims: Sequence[Claim] = ()) -> pd.DataFrame:
    """Say of each table, and each claim that has readings, whether it holds under every one, some or none.

    A table holds under a reading if all its judged values reproduce. The counts are of its values that do so
    always, sometimes and never, and of the most that do under one reading.
    """
    whole = (trial for trial in found.trials if trial.is_whole)
    rows = [
        (trial.subject, *_summary(each)) for trial in whole for each in _of_trial(trial, claims)
    ]
    unvaried = _unvaried(found)
    doubtful = {e.item for e in unvaried if e.verdict == "differs" and e.inputs != "stated"}
    for outcomes in _of_items({Combination(): unvaried}):
        item, tried, under, *rest = _summary(outcomes)
        rows.append((_REST, item, tried, NOT_VARIED if item in doubtful else under, *rest))
    return pd.DataFrame(rows, columns=ROBUST_COLUMNS)


def with_robustness(claims: pd.DataFrame, robustness: pd.DataFrame) -> pd.DataFrame:
    """Add to a paper's checked claims the readings under which each holds.

    A claim on stated inputs has no other reading. One on doubtful inputs that were not varied says so.
    """
    plain = claims.verdict.map({"holds": EVERY, "fails": NONE, "untestable": ""})
    plain = plain.mask(claims.inputs != "stated", NOT_VARIED)
    varied = claims.claim.map(robustness.drop_duplicates("item").set_index("item")["holds under"])
    return claims.assign(**{"holds under": varied.where(varied.notna(), plain)})
