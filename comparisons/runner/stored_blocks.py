"""Where in the store each case of a sweep has its outcome.

An entry of the store is one block. It begins with the hashes of its cases, so a case is found whichever
block it was run in, and an edit to one row of a table repeats only that row.
"""

import hashlib
from collections.abc import Iterable

import numpy as np

from comparisons.runner.batches import HASH
from comparisons.runner.blocks import Block
from comparisons.runner.store import Store

_COUNT_BYTES = 4
_MISSING = -1


class StoredBlocks:
    """The blocks of one stage, whose key is ``prefix``, for the cases that have these ``hashes``."""

    def __init__(self, store: Store, prefix: str, hashes: np.ndarray) -> None:
        self._store, self._prefix, self._hashes = store, f"{prefix}:", hashes
        self._keys: list[str] = []
        self._block_of = np.full(len(hashes), _MISSING, np.int32)
        self._row_of = np.zeros(len(hashes), np.int32)
        self._last: dict[int, Block] = {}
        order = None
        for key, entry in store.starting_with(self._prefix):
            order = np.argsort(hashes) if order is None else order
            kept = np.frombuffer(entry, HASH, int.from_bytes(entry[:_COUNT_BYTES]), _COUNT_BYTES)
            places = order[np.searchsorted(hashes, kept, sorter=order) % len(order)]
            rows = np.flatnonzero(hashes[places] == kept)
            self._note(key, places[rows], rows)

    def _note(self, key: str, places: np.ndarray | list[int], rows: np.ndarray) -> None:
        if len(rows):
            self._block_of[places], self._row_of[places] = len(self._keys), rows
            self._keys.append(key)

    def waiting(self) -> np.ndarray:
        """The places of the cases that have no outcome yet."""
        return np.flatnonzero(self._block_of == _MISSING)

    def keep(self, finished: Iterable[tuple[list[int], Block]]) -> None:
        """Stores the blocks of the cases at these places, in one transaction."""
        entries = []
        for places, block in finished:
            hashes = self._hashes[places]
            key = self._prefix + hashlib.sha256(hashes.tobytes()).hexdigest()[:32]
            # A case that is to be tried again is listed under no hash, so only this sweep reads it.
            hashes[~block.is_final] = b""
            head = len(places).to_bytes(_COUNT_BYTES) + hashes.tobytes()
            entries.append((key, head + block.to_bytes()))
            self._note(key, places, np.arange(len(places)))
        self._store.put(entries)

    def read(self, part: slice) -> Block:
        """The outcomes of these cases, in order."""
        block_of, row_of = self._block_of[part], self._row_of[part]
        order = np.argsort(block_of, kind="stable")
        numbers, starts = np.unique(block_of[order], return_index=True)
        rows = np.split(row_of[order], starts[1:])
        pairs = zip(numbers.tolist(), rows, strict=True)
        taken = [self._block(number).take(own) for number, own in pairs]
        return Block.joined(taken).take(np.argsort(order))

    def _block(self, number: int) -> Block:
        """The last one is kept, since the next cases are often in it too."""
        if number not in self._last:
            entry = self._store.get(self._keys[number]) or self._store.rebuild(
                "a result has been lost"
            )
            start = _COUNT_BYTES + HASH.itemsize * int.from_bytes(entry[:_COUNT_BYTES])
            self._last = {number: Block.from_bytes(entry[start:])}
        return self._last[number]
