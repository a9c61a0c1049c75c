"""Judging part of a paper under each of its readings, and choosing one of them fairly.

A reading is chosen on values that are named in advance. Those get no verdict, and the rest are all judged
under that one reading. If no values are named, the paper stays as given.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from comparisons.measured.readings import Combination, combinations
from comparisons.papers.ledger import Entry, Reproduction, Trial
from comparisons.papers.paper_file import PAPER_FILE, read_paper
from workbench.findings import in_words
from workbench.resources import data_path

_SAME_MISFIT = (
    6  # Decimal places. Of readings that fit alike, the one with the fewest changes is chosen.
)


@cache
def shipped_readings(paper: str, *cases: str) -> list[Combination]:
    """Combine the readings in a shipped paper's file that bear on any of these cases, or else all of them."""
    file = data_path("papers", paper, PAPER_FILE)
    return combinations(
        [each for each in read_paper(file).reading if not cases or each.applies_to(*cases)]
    )


def misfit(entries: Sequence[Entry]) -> float:
    """The root mean square of the gaps, each as a share of the larger value; NaN if nothing is published.

    An analysis with no number has a gap of one.
    """
    known = [each for each in entries if not math.isnan(each.published)]
    if not known:
        return math.nan
    theirs, own = np.array([(each.published, each.computed) for each in known]).T
    size = np.maximum(np.abs(theirs), np.abs(own))
    gaps = np.abs(own - theirs) / np.where(size > 0, size, 1.0)
    return float(np.sqrt(np.mean(np.nan_to_num(gaps, nan=1.0) ** 2)))


def closest(misfits: Mapping[Combination, float]) -> Combination:
    """The reading with the least misfit. They are in order of their number of changes, from none."""
    return min(
        misfits, key=lambda each: round(np.nan_to_num(misfits[each], nan=math.inf), _SAME_MISFIT)
    )


def choosing(entry: Entry) -> Entry:
    """Take the verdict from a value that is used to choose the reading."""
    note = in_words("used to choose the reading", entry.note)
    return entry._replace(verdict="not-comparable", evidence="none", note=note)


def try_readings(
    subject: str,
    readings: Sequence[Combination],
    judge: Callable[[Combination], list[Entry]],
    chooses: Callable[[Entry], bool] = lambda entry: False,
    chosen_on: str = "",
    afresh: Callable[[Combination], list[Entry]] | None = None,
) -> tuple[Reproduction, Combination]:
    """Judge a shipped paper's items under every reading, and return the chosen reading's entries with it.

    ``judge`` gives every entry of those items. ``chooses`` picks the values to choose on, and ``chosen_on``
    names them in words. If ``judge`` reads stored results, ``afresh`` computes the chosen reading's again.
    """
    judged = {each: judge(each) for each in readings}
    misfits = {each: misfit(list(filter(chooses, own))) for each, own in judged.items()}
    chosen = closest(misfits)
    if afresh:
        judged[chosen] = afresh(chosen)
    entries = {
        reading: [(choosing(e) if chooses(e) else e)._replace(reading=reading.name) for e in own]
        for reading, own in judged.items()
    }
    trial = Trial(subject, misfits, chosen, chosen_on, entries)
    return Reproduction(list(entries[chosen]), trials=[trial]), chosen
