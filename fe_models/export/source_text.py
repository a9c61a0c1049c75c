"""The source text of our own functions, for copying into an exported script."""

import ast
import inspect
from collections.abc import Callable
from types import ModuleType
from typing import NamedTuple


class _Definition(NamedTuple):
    statement: ast.stmt
    source: str


def _names(*trees: ast.AST) -> list[str]:
    return [node.id for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name)]


def _defined(module: ModuleType) -> dict[str, _Definition]:
    """Each top-level name, with its statement and its text: comments above it, but no decorator."""
    text = inspect.getsource(module)
    lines = text.splitlines()
    found = {}
    for statement in ast.parse(text).body:
        start = statement.lineno - 1
        while lines[start - 1].startswith("#"):
            start -= 1
        source = "\n".join(lines[start : statement.end_lineno])
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            found[statement.name] = _Definition(statement, source)
        elif isinstance(statement, ast.Assign):
            for name in _names(*statement.targets):
                found[name] = _Definition(statement, source)
    return found


def quoted(*wanted: Callable[..., object]) -> str:
    """Return the source of these functions and classes, each after what it uses from its own module."""
    taken: dict[str, None] = {}

    def take(name: str, defined: dict[str, _Definition]) -> None:
        statement, source = defined.pop(name)
        for used in _names(statement):
            if used in defined and defined[used].statement is not statement:
                take(used, defined)
        taken[source] = None

    for each in wanted:
        module = inspect.getmodule(each)
        assert module
        take(each.__name__, _defined(module))
    parts = (f"\n\n{text}\n\n" if text.startswith(("def", "class")) else text for text in taken)
    return "\n".join(parts).replace("\n" * 5, "\n" * 3).strip()


def pruned(imports: str, source: str) -> str:
    """These lines of imports, without the names that ``source`` does not use."""
    used = set(_names(ast.parse(source)))
    kept = []
    for line in imports.splitlines():
        head, _, names = line.partition("import ")
        wanted = [
            name for name in names.split(", ") if name.split(" as ")[-1].split(".")[0] in used
        ]
        if wanted or not line or "__future__" in line:
            kept.append(f"{head}import {', '.join(wanted)}" if wanted else line)
    return "\n".join(kept)
