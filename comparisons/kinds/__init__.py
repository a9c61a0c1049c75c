"""The kinds of case. Each has a module here, named as its schema's is, that defines ``KIND``."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import cast

from comparisons.kinds.plugin_adapter import adopted
from comparisons.methods.method import Analyses, Kind, Options
from comparisons.methods.user_method import UserMethod
from workbench.schema import CASE_TYPES
from workbench.schema.case import Case, CaseT


@cache
def kind_named(name: str) -> Kind[Case]:
    """The methods, parameters and figures of a kind in ``workbench.schema.CASE_TYPES``."""
    structure = CASE_TYPES[name].partition(":")[0].rpartition(".")[2]
    kind: Kind[Case] = import_module(f"{__name__}.{structure}").KIND
    return kind


def kind_of(case: CaseT, user_methods: Iterable[UserMethod] = ()) -> Kind[CaseT]:
    """The same for a case, with those of a user's methods that are for its kind."""
    kind = cast(Kind[CaseT], kind_named(case.kind))
    added = {each.name: adopted(each, kind) for each in user_methods if each.kind == case.kind}
    return replace(kind, methods=kind.methods | added) if added else kind


def analyses_for(case: CaseT, options: Options | None = None) -> Analyses[CaseT]:
    """The analyses of a case, of which none has run yet."""
    options = options or Options()
    return Analyses(case, kind_of(case, options.user_methods), options)
