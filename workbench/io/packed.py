"""A long list in little memory."""

import pickle
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby, islice
from typing import TypeVar, overload

Item = TypeVar("Item")

_PAGE = 1024


def _closed(items: Sequence[object]) -> bytes:
    return zlib.compress(pickle.dumps(items), 1)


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
        self._skipped = 0  # Items of the first pages that are not in this list.
        rest = iter(items)
        while len(page := list(islice(rest, _PAGE))) == _PAGE:
            self._pages.append(_closed(page))
        self._last = page

    def append(self, item: Item) -> None:
        """As for a list."""
        self._last.append(item)
        if len(self._last) == _PAGE:
            self._pages.append(_closed(self._last))
            self._last = []

    def _page(self, number: int) -> list[Item]:
        return self._last if number == len(self._pages) else _opened(self._pages[number])  # type: ignore[return-value]

    def first(self, count: int) -> "Packed[Item]":
        """A list of its first items, which shares their full pages."""
        pages, rest = divmod(count + self._skipped, _PAGE)
        head = Packed(self._page(pages)[:rest])
        head._pages, head._skipped = self._pages[:pages], self._skipped
        return head

    def at(self, places: Sequence[int]) -> list[Item]:
        """The items at these places, which is far quicker than asking for each."""
        found: list[Item] = []
        shifted = [place + self._skipped for place in places]
        for number, own in groupby(shifted, _PAGE.__rfloordiv__):
            page = self._page(number)
            found += [page[place % _PAGE] for place in own]
        return found

    def __len__(self) -> int:
        return _PAGE * len(self._pages) + len(self._last) - self._skipped

    def __iter__(self) -> Iterator[Item]:
        items = chain.from_iterable(map(self._page, range(len(self._pages) + 1)))
        return islice(items, self._skipped, None)

    @overload
    def __getitem__(self, index: int) -> Item: ...

    @overload
    def __getitem__(self, index: slice) -> "Packed[Item]": ...

    def __getitem__(self, index: int | slice) -> "Item | Packed[Item]":
        places = range(len(self))[index]
        if isinstance(places, int):
            number, place = divmod(places + self._skipped, _PAGE)
            return self._page(number)[place]
        if places != range(places.start, len(self)) or not places:
            return Packed(self[each] for each in places)
        tail = Packed(self._last)  # It shares the pages.
        tail._pages, tail._skipped = self._pages.copy(), self._skipped + places.start
        return tail
