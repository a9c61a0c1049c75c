"""A long list in little memory."""

import pickle
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import TypeVar, overload

Item = TypeVar("Item")

_PAGE = 1024


@lru_cache(maxsize=8)
def _opened(page: bytes) -> list[object]:
    items: list[object] = pickle.loads(zlib.decompress(page))
    return items


class Packed(Sequence[Item]):
    """Keeps each full page of items compressed, so a row of a table takes a few bytes a cell.

    It is quick when read in order. An item must not be changed once it has been added.
    """

    def __init__(self, items: Iterable[Item] = ()) -> None:
        self._pages: list[bytes] = []
        self._last: list[Item] = []
        for item in items:
            self.append(item)

    def append(self, item: Item) -> None:
        """As for a list."""
        self._last.append(item)
        if len(self._last) == _PAGE:
            self._pages.append(zlib.compress(pickle.dumps(self._last), 1))
            self._last = []

    def _page(self, number: int) -> list[Item]:
        return self._last if number == len(self._pages) else _opened(self._pages[number])  # type: ignore[return-value]

    def __len__(self) -> int:
        return _PAGE * len(self._pages) + len(self._last)

    def __iter__(self) -> Iterator[Item]:
        return chain.from_iterable(map(self._page, range(len(self._pages) + 1)))

    @overload
    def __getitem__(self, index: int) -> Item: ...

    @overload
    def __getitem__(self, index: slice) -> "Packed[Item]": ...

    def __getitem__(self, index: int | slice) -> "Item | Packed[Item]":
        places = range(len(self))[index]
        if isinstance(places, range):
            return Packed(self[each] for each in places)
        number, place = divmod(places, _PAGE)
        return self._page(number)[place]
