"""The kinds of case. Each has a module here, named after it, that defines ``KIND``."""

from functools import cache
from importlib import import_module

from comparisons.methods import Kind


@cache
def kind_of(name: str) -> Kind:
    """The methods, parameters and figures of a kind in ``workbench.schema.CASE_TYPES``."""
    kind: Kind = import_module(f"{__name__}.{name}").KIND
    return kind
