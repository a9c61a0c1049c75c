"""Remembers what has been worked out for an object that never changes, such as a section."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_KEPT = 256  # For each function. The cases of a sweep mostly repeat those just before them.


def remembered(function: Function) -> Function:
    """Keeps its answers, by the identity of its first argument and the values of any others.

    ``functools.lru_cache`` would hash every field of a block, which takes longer than most of these
    functions do. ``cached_property`` would be copied with a block, and be wrong once a field is changed.
    """
    kept: dict[object, tuple[object, object]] = {}

    @wraps(function)
    def recall(owner: object, *others: object, **named: object) -> object:
        key = (id(owner), *others, *named.items()) if others or named else id(owner)
        if (entry := kept.get(key)) is None:
            if len(kept) >= _MOST_KEPT:
                kept.clear()
            # The entry holds its owner, so that no other object can be given the same identity.
            entry = kept[key] = owner, function(owner, *others, **named)
        return entry[1]

    return cast(Function, recall)
