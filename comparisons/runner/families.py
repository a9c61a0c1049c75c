"""A field of a ``[sweep]`` block that runs over whole families of the section catalogue."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from workbench.errors import InputError
from workbench.materials.rolled_sections import family_sections
from workbench.source import CaseSource

_NAME = "section.name"
_MOST_LISTED = 8


def is_family(levels: object) -> bool:
    """Whether a field is given as ``{ family = "IPE" }``."""
    return isinstance(levels, dict) and "family" in levels


def with_families_listed(
    base: CaseSource, varied: Mapping[str, Any]
) -> tuple[CaseSource, dict[str, Any], list[str]]:
    """The base case, the varied fields with each family as a list of names, and the fields that had one.

    A name from the catalogue replaces all of the base case's ``[section]``, its type and dimensions too.
    """
    listed, fields = {}, []
    for written, levels in varied.items():
        if not is_family(levels):
            listed[written] = levels
            continue
        try:
            if levels.keys() != {"family"}:
                raise ValueError('takes only its family, like { family = ["IPE", "HEA"] }')
            names = [each.name for each in family_sections(levels["family"])]
        except ValueError as error:
            raise InputError(str(error), base.label, f"sweep.vary.{written}") from None
        fields.append(field := _NAME if written == "section" else written)
        listed[field] = names
        if field == _NAME:
            base = base.with_values({"section": {"name": names[0]}})
    return base, listed, fields


def usable_rows(
    base: CaseSource, fields: Sequence[str], rows: Iterable[Sequence[Any]], families: Sequence[str]
) -> tuple[list[Sequence[Any]], list[str]]:
    """The rows less those whose section makes no valid case, and a warning that names those sections.

    A family's least sections may not carry the axial load, and its greatest may be deeper than the span. If
    no section suits the other values of a row, the fault lies with those, and the row stays to be refused.
    """
    checked, suited = [], set()
    for row in rows:
        changes = dict(zip(fields, row, strict=True))
        others, problem = repr([changes[each] for each in fields if each not in families]), ""
        sections = ", ".join(changes[each] for each in families)
        try:
            base.with_values(changes, sections).parse()
            suited.add(others)
        except InputError as error:
            problem = str(error)
        checked.append((row, others, sections, problem))
    kept = [row for row, others, _, problem in checked if not problem or others not in suited]
    left = {name: problem for _, others, name, problem in checked if problem and others in suited}
    if not left:
        return kept, []
    names = ", ".join(list(left)[:_MOST_LISTED]) + (", ..." if len(left) > _MOST_LISTED else "")
    warning = (
        f"{len(checked) - len(kept)} of {len(checked)} cases are left out, since the section does not "
        f"suit them ({names}). The first is {next(iter(left.values()))}"
    )
    return kept, [warning]
