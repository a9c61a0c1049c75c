"""Validation failures as one line that names the file, the field and the mend."""

from collections.abc import Iterator, Mapping
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from workbench.errors import FieldError, InputError
from workbench.hints import suggest

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_MENDS = {
    "missing": "is missing; add it",
    "finite_number": "is not a finite number; give one",
    "int_from_float": "must be a whole number; round it",
    "model_type": "must be a table; write it as a [block] or in { }",
    "model_attributes_type": "must be a table; write it as a [block] or in { }",
    "tuple_type": "must be a list; write it in [ ]",
    "string_type": "must be text; put it in quotes",
}
# Components that are asked for and are not modelled, by a word in what the user calls them.
_NOT_MODELLED = {
    ("joist",): "open-web joists",
    ("glazing", "glass", "window"): "glazing and windows",
}


def not_modelled(word: str) -> str:
    """The refusal of a key or a value that names such a component; empty for any other."""
    for words, name in _NOT_MODELLED.items():
        if any(each in word.lower() for each in words):
            return f"{name} are not modelled; give an oscillator their resistance curve as its backbone"
    return ""


def blocks_in(annotation: Any) -> Iterator[type[BaseModel]]:
    """The models that a field of this type may hold."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from blocks_in(inner)


def explain(failure: ValidationError, model: type[BaseModel], file: str) -> InputError:
    """The first failure. An unknown key comes first, as it often explains a missing one."""
    error = min(
        failure.errors(),
        key=lambda error: (not _names_unmodelled(error), error["type"] != "extra_forbidden"),
    )
    path, siblings = _locate(model, error["loc"])
    context = error.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, InputError):
        return cause
    if isinstance(cause, FieldError):
        path.append(cause.field)
    if "discriminator" in context:
        path.append(context["discriminator"].strip("'"))
    return InputError(_problem(error, path, siblings), file, ".".join(path))


def _names_unmodelled(error: Mapping[str, Any]) -> bool:
    return bool(not_modelled(str(error.get("ctx", {}).get("tag", error["loc"][-1:]))))


def _locate(model: type[BaseModel], location: tuple[Any, ...]) -> tuple[list[str], list[str]]:
    """The field's path, with lists counted from 1, and the keys allowed beside it."""
    models, siblings = [model], []
    path: list[str] = []
    for part in location:
        if isinstance(part, int):
            path.append(str(part + 1))
        elif len(models) > 1 and (tagged := [each for each in models if _has_tag(each, part)]):
            models = tagged
        else:
            path.append(part)
            keys = [
                (field.alias or name, field)
                for each in models
                for name, field in each.model_fields.items()
            ]
            siblings = [key for key, _ in keys]
            fields = [field for key, field in keys if key == part]
            models = [block for field in fields for block in blocks_in(field.annotation)]
    return path, siblings


def _has_tag(model: type[BaseModel], tag: str) -> bool:
    return tag in get_args(next(iter(model.model_fields.values())).annotation)


def _problem(error: Mapping[str, Any], path: list[str], siblings: list[str]) -> str:
    kind, context = error["type"], error.get("ctx", {})
    given = repr(error["input"])[:60]
    if kind == "value_error":
        return str(context["error"])
    if kind == "extra_forbidden":
        return not_modelled(path[-1]) or f"is not a known key; {suggest(path[-1], siblings)}"
    if kind == "union_tag_not_found":
        return _MENDS["missing"]
    if kind in ("literal_error", "union_tag_invalid"):
        word = str(context.get("tag", error["input"]))
        choices = context.get("expected_tags", context.get("expected")).split("'")[1::2]
        return not_modelled(word) or f"{word[:40]!r} is not allowed; {suggest(word, choices)}"
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"must be {words} {context[bound]:g}, not {given}; correct it"
    return _MENDS.get(kind, f"{error['msg'].lower()}; correct {given}")
