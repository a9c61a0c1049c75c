"""The kinds of case. Each has a module of its own name here, which defines ``KIND``."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import cast

from comparisons.methods.method import Analyses, Kind, Options
from comparisons.methods.plugin_adapter import plugin_method
from comparisons.methods.user_method import UserMethod
from workbench.schema.case import Case, CaseT


@cache
def kind_named(name: str) -> Kind[Case]:
    """The methods, assessment and figures of a kind in ``workbench.schema.CASE_TYPES``."""
    kind: Kind[Case] = import_module(f"{__name__}.{name}").KIND
    return kind


def kind_of(case: CaseT, user_methods: Iterable[UserMethod] = ()) -> Kind[CaseT]:
    """The same for a case, with those of a user's methods that are for its kind."""
    kind = cast(Kind[CaseT], kind_named(case.kind))
    added = {
        each.name: plugin_method(each, kind) for each in user_methods if each.kind == case.kind
    }
    return replace(kind, methods=kind.methods | added) if added else kind


def analyses_for(case: CaseT, options: Options | None = None) -> Analyses[CaseT]:
    """The analyses of a case, of which none has run yet."""
    options = options or Options()
    return Analyses(case, kind_of(case, options.user_methods), options)
