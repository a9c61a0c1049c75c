"""The source of our own functions, as a script can carry it."""

import ast
import inspect
from collections.abc import Callable
from types import ModuleType


def _defined(module: ModuleType) -> dict[str, tuple[ast.stmt, str]]:
    """Each top-level name, with its statement and its text: comments above it, but no decorator."""
    text = inspect.getsource(module)
    lines = text.splitlines()
    found: dict[str, tuple[ast.stmt, str]] = {}
    for statement in ast.parse(text).body:
        start = statement.lineno - 1
        while lines[start - 1].startswith("#"):
            start -= 1
        source = "\n".join(lines[start : statement.end_lineno])
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            found[statement.name] = (statement, source)
        elif isinstance(statement, ast.Assign):
            targets = (node for each in statement.targets for node in ast.walk(each))
            found |= {
                node.id: (statement, source) for node in targets if isinstance(node, ast.Name)
            }
    return found


def quoted(*wanted: Callable[..., object]) -> str:
    """These functions and classes, after whatever they use from their own modules."""
    taken: dict[str, None] = {}

    def take(name: str, defined: dict[str, tuple[ast.stmt, str]]) -> None:
        statement, source = defined.pop(name)
        for node in ast.walk(statement):
            if (
                isinstance(node, ast.Name)
                and node.id in defined
                and defined[node.id][0] is not statement
            ):
                take(node.id, defined)
        taken[source] = None

    for each in wanted:
        module = inspect.getmodule(each)
        assert module
        take(each.__name__, _defined(module))
    parts = (f"\n\n{text}\n\n" if text.startswith(("def", "class")) else text for text in taken)
    return "\n".join(parts).replace("\n" * 5, "\n" * 3).strip()


def pruned(imports: str, source: str) -> str:
    """These lines of imports, without the names that ``source`` does not use."""
    used = {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
    kept = []
    for line in imports.splitlines():
        head, _, names = line.partition("import ")
        wanted = [
            name for name in names.split(", ") if name.split(" as ")[-1].split(".")[0] in used
        ]
        if wanted or not line or "__future__" in line:
            kept.append(f"{head}import {', '.join(wanted)}" if wanted else line)
    return "\n".join(kept)
