"""A case that is made of other cases, as a building is: its parts, and where their analyses are kept."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable
from typing import ClassVar, NamedTuple, TypeVar

from workbench.calculation import RECORD
from workbench.findings import Finding
from workbench.results import Measure, Result
from workbench.schema.case import Case

Item = TypeVar("Item")
Value = TypeVar("Value")

_MOST_KEPT = 64


class Part(NamedTuple):
    """One part by one method. ``case`` has the load that the part was found to take.

    ``loads`` are for people: each says where a load comes from, and gives its peak if that is known.
    """

    case: Case
    result: Result
    warnings: tuple[Finding, ...] = ()
    loads: tuple[tuple[str, Measure | None], ...] = ()


class Answer(NamedTuple):
    """What one analysis gave."""

    results: tuple[Result, ...]
    warnings: tuple[Finding, ...] = ()

    @property
    def is_final(self) -> bool:
        """A failure is tried again."""
        return all(each.status != "failed" or each.has("declined") for each in self.results)


def kept_as(key: str) -> str:
    """An analysis that was not recorded cannot stand for one whose calculation is wanted."""
    return f"{key}:recorded" if RECORD.is_on else key


class Workshop:
    """Runs parts one after another, and remembers the latest analyses for as long as the process lasts."""

    _latest: ClassVar[OrderedDict[str, Answer]] = OrderedDict()
    _lock = threading.Lock()

    def each(self, work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
        """``work`` on items that do not depend on one another, with the values in their order."""
        return [work(item) for item in items]

    def answer(self, key: str, work: Callable[[], Answer]) -> Answer:
        """That of ``work``, unless it is kept under ``key``, which covers all that it depends on."""
        key = kept_as(key)
        with self._lock:
            known = self._latest.pop(key, None)
        if (answer := known or work()).is_final:
            with self._lock:
                self._latest[key] = answer
                while len(self._latest) > _MOST_KEPT:
                    self._latest.popitem(last=False)
        return answer
