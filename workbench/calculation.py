"""The record of a calculation, from which a report makes its calculation sheet.

A formula notes its result as it is worked out::

    if RECORD.is_on:
        Lines(A_s=area, f_ds=stress, d=depth).note("M_u = A_s*f_ds*d", moment, "section 4-17")

The equation is for the reader: the value is always the one that the analysis goes on with. Each input is
tied to the earlier step that gave the same symbol the very same number. So a result brings with it just
the steps that led to it, and none of the trials that were thrown away. Symbols are rows of
``data/symbols.csv``, and values are in SI.
"""

import math
import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple, Self

from workbench.memo import forget_all
from workbench.resources import data_rows

_PSI = 6894.757293168361
# What an equation may use besides its inputs. A unit stands for one of itself, in an empirical formula.
FUNCTIONS = ("sqrt", "sin", "cos", "sinh", "cosh", "atan", "exp", "log", "log10")
CONSTANTS = {
    "pi": (math.pi, "1"),
    "psi": (_PSI, "Pa"),
    "ksi": (1e3 * _PSI, "Pa"),
    "kPa": (1e3, "Pa"),
    "MPa": (1e6, "Pa"),
    "ms": (1e-3, "s"),
    "metre": (1.0, "m"),
}
FOR_THE_CHECKER, IN_REBOUND = "for the checker", "in rebound"
_NAME = re.compile(r"\b[A-Za-z]\w*")
_CLAUSE = re.compile(r"(eqs?\.?|Example|sections?|Tables?|Figures?) \d")


class Symbol(NamedTuple):
    """A row of ``data/symbols.csv``, whose opening lines say what each column means."""

    name: str
    part: str
    unit: str
    quantity: str
    typeset: str
    source: str
    meaning: str


@cache
def symbols() -> dict[str, Symbol]:
    """The whole table, by name."""
    return {row["name"]: Symbol(**row) for row in data_rows("symbols.csv")}


@cache
def symbol_named(name: str) -> Symbol:
    """The row for a name. One such as ``x_#`` stands for ``x_1``, ``x_2`` and so on."""
    if name in symbols():
        return symbols()[name]
    stem = name.rstrip("0123456789")
    row = symbols()[f"{stem}#"]
    return row._replace(name=name, meaning=row.meaning.replace("#", name.removeprefix(stem)))


class Step(NamedTuple):
    """One line of a calculation. One with no ``equation`` is given, looked up, or found by a solver.

    ``inputs`` are the equation's other symbols with their values. ``where`` adds to the symbol's meaning.
    ``heading`` is the part of the sheet that it is in, or else the check that first needs it.
    """

    symbol: str
    equation: str
    value: float
    unit: str
    source: str
    inputs: tuple[tuple[str, float], ...] = ()
    where: str = ""
    heading: str = ""
    compares: str = ""  # For a utilisation, the unit of its two sides.

    @property
    def key(self) -> tuple[object, ...]:
        """The same for steps that say the same thing."""
        return self.symbol, self.equation, self.value, self.unit, self.inputs


@dataclass(eq=False)
class _Noted:
    """A step, and those that it rests on."""

    step: Step
    needs: list["_Noted"] = field(default_factory=list)


def _in_order(last: Iterable[_Noted]) -> tuple[Step, ...]:
    """These steps, each after all that it rests on."""
    found: dict[_Noted, Step] = {}

    def visit(noted: _Noted) -> None:
        if noted not in found:
            for each in noted.needs:
                visit(each)
            found[noted] = noted.step

    for each in last:
        visit(each)
    return tuple(found.values())


class Record:
    """All that has been noted since recording began. Threads share it, since steps are found by value."""

    def __init__(self) -> None:
        self.is_on = False
        self._users, self._lock = 0, threading.Lock()
        self._clear()

    def _clear(self) -> None:
        self.alike: dict[tuple[object, ...], _Noted] = {}
        self.latest: dict[tuple[str, float], _Noted] = {}
        self.compared: dict[tuple[float, float], tuple[_Noted, _Noted]] = {}

    @contextmanager
    def recording(self) -> Iterator[None]:
        """What is remembered from before is forgotten, since its steps would not be noted again."""
        with self._lock:
            self.is_on, self._users = True, self._users + 1
            if self._users == 1:
                forget_all()
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if not self._users:
                    self.is_on = False
                    self._clear()

    def add(self, step: Step, needs: list[_Noted]) -> _Noted:
        """A step that holds in several places, as in both faces of a symmetric section, is kept once."""
        key = (*step.key, *([step.source] if not step.equation else ()), *map(id, needs))
        noted = self.alike.setdefault(key, _Noted(step, needs))
        if noted.step.where != step.where:
            noted.step = noted.step._replace(where="")
        return noted

    def steps_to(self, symbol: str, value: float) -> tuple[Step, ...]:
        """Those that led to this value of a symbol, if it was noted. A zero could be anyone's."""
        noted = self.latest.get((symbol, value)) if value else None
        return _in_order([noted] if noted else [])

    def steps_to_check(self, demand: float, capacity: float) -> list[tuple[Step, ...]]:
        """Those that led to each side of a check, if they were noted."""
        return [_in_order([each]) for each in self.compared.get((demand, capacity), ())]


RECORD = Record()


class Lines:
    """Steps that share their inputs. Each can use the symbols that were given, and those noted before it."""

    def __init__(self, where: str = "", /, **known: float) -> None:
        self.where, self.known = where, known
        self.shows = True  # If not, a step is on the sheet only when a later one needs it.
        self._own: dict[str, _Noted] = {}
        self._shown: list[_Noted] = []

    def _input(self, symbol: str) -> _Noted:
        value = float(self.known[symbol])
        if (own := self._own.get(symbol)) and own.step.value == value:
            return own
        if value and (noted := RECORD.latest.get((symbol, value))):
            return noted
        row = symbol_named(symbol)
        source = in_full(row.source) or "the analysis"
        return RECORD.add(Step(symbol, "", value, row.unit, source), [])

    def note(
        self, line: str, value: float, source: str = "", /, after: str = "", **known: float
    ) -> Self:
        """``line`` is a symbol, or ``symbol = equation``. A clause with no document is of UFC 3-340-02.

        ``after`` lists further symbols that it rests on, such as those that a solver was given.
        """
        self.known |= known
        symbol, _, equation = line.partition(" = ")
        names = dict.fromkeys(_NAME.findall(equation))
        inputs = [name for name in names if name not in (*FUNCTIONS, *CONSTANTS, *_BUILT_IN)]
        needs = [self._input(name) for name in (*inputs, *after.split())]
        row, numbers = symbol_named(symbol), ((name, float(self.known[name])) for name in inputs)
        source = in_full(source or ("" if equation else row.source))
        step = Step(symbol, equation, float(value), row.unit, source, tuple(numbers), self.where)
        noted = self._own[symbol] = RECORD.add(step, needs)
        # The way back often gives the same number by another path. The way with the load then stands.
        if self.where != IN_REBOUND or (symbol, step.value) not in RECORD.latest:
            RECORD.latest[symbol, step.value] = noted
        self.known[symbol] = value
        self._shown += [noted] if self.shows else []
        return self

    def note_either(self, symbol: str, forms: Iterable[str], value: float, source: str) -> Self:
        """For a value that was found in a general way: with the first of these equations that gives it."""
        for form in forms:
            if math.isclose(self._evaluate(form), value, rel_tol=1e-6):
                return self.note(f"{symbol} = {form}", value, source)
        return self.note(symbol, value, f"{source}, as the analysis found it")

    def work_out(self, line: str, /, **known: float) -> Self:
        """A step that only a checker needs, and so the only kind whose value comes from its equation."""
        self.known |= known
        return self.note(line, self._evaluate(line.partition(" = ")[2]), FOR_THE_CHECKER)

    def _evaluate(self, equation: str) -> float:
        """The value of an equation of ours, which is never a user's text."""
        names = {name: getattr(math, name) for name in FUNCTIONS} | _BUILT_IN | self.known
        names |= {name: size for name, (size, _) in CONSTANTS.items()}
        return float(eval(equation, {"__builtins__": {}}, names))

    def at(self, where: str) -> Self:
        """Says where the steps that follow apply."""
        self.where = where
        return self

    def show(self, **known: float) -> Self:
        """Puts these values among its steps, with whatever led to them."""
        self.known |= known
        self._shown += map(self._input, known)
        return self

    def compare(self, demand: str, capacity: str, /, **known: float) -> Self:
        """Names the two sides of a check, so that the sheet can find their steps."""
        self.known |= known
        sides = self._input(demand), self._input(capacity)
        RECORD.compared[sides[0].step.value, sides[1].step.value] = sides
        return self

    @property
    def steps(self) -> tuple[Step, ...]:
        """Its own, each after all that it rests on."""
        return _in_order(self._shown)


_BUILT_IN = {"min": min, "max": max, "abs": abs}


def in_full(source: str) -> str:
    """A clause that names no document is of the manual."""
    return f"UFC 3-340-02 {source}" if _CLAUSE.match(source) else source


def summed(term: str, count: int) -> str:
    """A sum of like terms, in which ``#`` counts from one."""
    return " + ".join(term.replace("#", str(number)) for number in range(1, count + 1))


def numbered(stem: str, values: Iterable[float]) -> dict[str, float]:
    """The values under names such as ``b_1`` and ``b_2``, for the ``stem`` ``b_``."""
    return {f"{stem}{number}": value for number, value in enumerate(values, start=1)}
