"""Remembers what has been worked out for an object that never changes, such as a section."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_KEPT = 32  # For each function. The cases of a sweep mostly repeat those just before them.
_MEMORIES: list[dict[object, tuple[object, object]]] = []


def forget_all() -> None:
    """Makes every such function work its answers out again."""
    for kept in _MEMORIES:
        kept.clear()


def remembered(function: Function) -> Function:
    """Keeps its answers, by the identity of its first argument and the values of any others.

    ``functools.lru_cache`` would hash every field of a block, which takes longer than most of these
    functions do. ``cached_property`` would be copied with a block, and be wrong once a field is changed.
    """
    kept: dict[object, tuple[object, object]] = {}
    _MEMORIES.append(kept)

    def keep(key: object, owner: object, answer: object) -> object:
        if len(kept) >= _MOST_KEPT:
            kept.clear()
        # The entry holds its owner, so that no other object can be given the same identity.
        kept[key] = owner, answer
        return answer

    def recall(owner: object, *others: object, **named: object) -> object:
        entry = kept.get(key := (id(owner), others, *named.items()))
        return entry[1] if entry else keep(key, owner, function(owner, *others, **named))

    def recall_alone(owner: object) -> object:
        entry = kept.get(id(owner))
        return entry[1] if entry else keep(id(owner), owner, function(owner))

    return cast(
        Function, wraps(function)(recall_alone if function.__code__.co_argcount == 1 else recall)
    )
