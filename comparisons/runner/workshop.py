"""Runs the parts of one case side by side, and keeps their analyses on disk for the next run."""

import json
import logging
import os
import threading
import zlib
from collections.abc import Callable, Iterable
from contextlib import closing
from pathlib import Path

import numpy as np

from comparisons.methods.parts import Answer, Item, Value, Workshop, kept_as
from comparisons.provenance import solver_digest
from comparisons.runner.store import Store
from workbench.calculation import Step
from workbench.checks import Check
from workbench.curves import Curve
from workbench.errors import InputError
from workbench.findings import Finding, finding_from_json
from workbench.results import Measure, RateFactors, Result, SupportForces

log = logging.getLogger("blastbench")

_FILE = "components.sqlite"


def default_store(name: str = "store.sqlite") -> Path:
    """Where finished cases are kept when there is no output folder: in the user's cache."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "blastbench")
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


def to_bytes(answer: Answer) -> bytes:
    """A line of JSON, and then the curves. Nothing in it is run when it is read."""
    heads = [
        vars(result) | {"curves": {name: len(curve.x) for name, curve in result.curves.items()}}
        for result in answer.results
    ]
    head = json.dumps([heads, answer.warnings], default=Finding.as_json).encode()
    axes = (axis for each in answer.results for curve in each.curves.values() for axis in curve)
    numbers = b"".join(np.asarray(axis, "<f8").tobytes() for axis in axes)
    return zlib.compress(b"\n".join((head, numbers)), 1)


def from_bytes(content: bytes) -> Answer:
    """From what :func:`to_bytes` gave."""
    head, _, tail = zlib.decompress(content).partition(b"\n")
    heads, warnings = json.loads(head, object_hook=finding_from_json)
    numbers, results = np.frombuffer(tail, "<f8"), []
    for fields in heads:
        for name, size in fields["curves"].items():
            x, y, numbers = np.split(numbers, [size, 2 * size])
            fields["curves"][name] = Curve(x.copy(), y.copy())
        supports, factors = fields["supports"], fields["rate_factors"]
        fields |= {
            "values": {name: Measure(*each) for name, each in fields["values"].items()},
            "assumptions": tuple(fields["assumptions"]),
            "rate_factors": factors and RateFactors(*factors),
            "supports": supports and {name: SupportForces(*at) for name, at in supports.items()},
            "findings": tuple(fields["findings"]),
            "checks": tuple(map(Check._make, fields["checks"])),
            "steps": tuple(
                step._replace(inputs=tuple((name, value) for name, value in step.inputs))
                for step in map(Step._make, fields["steps"])
            ),
        }
        results.append(Result(**fields))
    return Answer(tuple(results), tuple(warnings))


class StoringWorkshop(Workshop):
    """Its store is in this folder, or else in the user's cache, and is opened only if a case has parts."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder, self.is_usable = folder, True
        self.was_stored: dict[str, bool] = {}  # For each analysis that was asked for.
        self._turn = threading.Lock()

    def each(self, work: Callable[[Item], Value], items: Iterable[Item]) -> list[Value]:
        from comparisons.runner.workers import (
            run_all,
        )  # A quick run of one case does not wait for it.

        return run_all(work, items)

    def _using(self, use: Callable[[Store], Value]) -> Value | None:
        """A store that cannot be used costs only time, so the run goes on without it."""
        try:
            if self.is_usable:
                path = self.folder / _FILE if self.folder else default_store(_FILE)
                with self._turn, closing(Store(path)) as store:
                    return use(store)
        except (OSError, InputError, RuntimeError) as error:
            log.warning(f"the components' analyses are not kept for the next run: {error}")
            self.is_usable = False
        return None

    def answer(self, key: str, work: Callable[[], Answer]) -> Answer:
        name = f"{solver_digest()[:16]}:{kept_as(key)}"
        content = self._using(lambda store: store.get(name))
        self.was_stored.setdefault(key, content is not None)
        if content:
            return from_bytes(content)
        if (answer := super().answer(key, work)).is_final:
            self._using(lambda store: store.put([(name, to_bytes(answer))]))
        return answer

    def tell(self) -> None:
        """Says how much was not run again."""
        if stored := sum(self.was_stored.values()):
            log.info(
                f"{stored} of {len(self.was_stored)} analyses of components were already stored"
            )
