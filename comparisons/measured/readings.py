"""Other readings of doubtful inputs, for a paper or a set of tests: how they are declared and combined."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from workbench.errors import InputError
from workbench.fields import Block
from workbench.source import CaseSource

AS_GIVEN = "as given"  # The name of the reading that changes nothing.
MOST_COMBINATIONS = 512
# A shipped paper's readings may also change its procedure, by fields of this block, which no case has.
_PROCEDURE = "procedure."
_TAGS = ("shape", "type")


class Doubt(Block):
    """Another reading of an input that is not known for sure."""

    name: str
    """In words."""
    changes: dict[str, Any] = Field(min_length=1)
    """Fields of the case with their other values, like `{ member.span = "58 in" }`. `""` removes one."""

    def spellings(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Its changes by dotted field, as ``CaseSource.with_values`` takes them, in two forms.

        The first changes single keys. A block of another shape or type may not fit among the old one's
        keys, so in the second it takes the old one's place.
        """
        return dict(_by_field(self.changes)), dict(_by_field(self.changes, _TAGS))


class Reading(Doubt):
    """A candidate value of one of a paper's doubtful inputs."""

    cases: Annotated[
        tuple[str, ...], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
    ] = ()
    """The cases that it changes. Default: all."""
    input: str = ""
    """The input in doubt. Readings of one input, like those that change one field, are never combined."""
    unexplained: bool = False
    """Whether it is a factor with no physical explanation. The report marks it."""

    def applies_to(self, *names: str) -> bool:
        """Whether it changes a case that goes by any of these names."""
        return not self.cases or not set(names).isdisjoint(self.cases)

    def excludes(self, other: "Reading") -> bool:
        """Whether the two are alternatives, which cannot both be true."""
        if self.input and self.input == other.input:
            return True
        own, others = ([f"{field}." for field in each.spellings()[0]] for each in (self, other))
        overlaps = any(a.startswith(b) or b.startswith(a) for a in own for b in others)
        return overlaps and (not self.cases or other.applies_to(*self.cases))


def _by_field(
    changes: Mapping[str, Any], tags: Collection[str] = (), prefix: str = ""
) -> Iterator[tuple[str, Any]]:
    """Each change under its dotted field. TOML reads a dotted key without quotes as a table in a table.

    A table stays whole if its key is a dotted one in quotes, or if it has one of the ``tags``.
    """
    for key, value in changes.items():
        if isinstance(value, dict) and value and "." not in key and value.keys().isdisjoint(tags):
            yield from _by_field(value, tags, f"{prefix}{key}.")
        else:
            yield prefix + key, None if value == "" else value


@dataclass(frozen=True)
class Combination:
    """One whole reading of a paper: at most one candidate for each of its doubtful inputs."""

    parts: tuple[Reading, ...] = ()

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def name(self) -> str:
        """Those of its parts, joined by plus signs."""
        return " + ".join(part.name for part in self.parts) or AS_GIVEN

    def unexplained(self, standing: Mapping[str, str]) -> list[str]:
        """Name its factors that have no physical explanation.

        ``standing`` names, by input, those that the paper has as given, until a part replaces them.
        """
        replaced = {part.input for part in self.parts}
        kept = [name for doubtful, name in standing.items() if doubtful not in replaced]
        return kept + [part.name for part in self.parts if part.unexplained]

    def changes(self, *names: str, whole_blocks: bool = False) -> dict[str, Any]:
        """What it changes in a case that goes by these names."""
        own = (part.spellings()[whole_blocks] for part in self.parts if part.applies_to(*names))
        return {field: value for each in own for field, value in each.items()}

    def setting(self, name: str, default: Any = None) -> Any:
        """The value that it gives to a choice in a shipped paper's procedure."""
        given = (part.spellings()[0] for part in self.parts)
        return next(
            (each[_PROCEDURE + name] for each in given if _PROCEDURE + name in each), default
        )

    def applied(self, source: CaseSource, *names: str) -> CaseSource:
        """A shipped paper's case, which goes by its own name and these, as this reading has it."""
        changes = self.changes(source.data["name"], *names)
        return source.with_values(
            {k: v for k, v in changes.items() if not k.startswith(_PROCEDURE)}
        )

    def validated(self, source: CaseSource, name: str, kept: Mapping[str, Any]) -> CaseSource:
        """A user's case as this reading has it, but for the fields in ``kept``. It is sure to parse."""

        def changed(whole_blocks: bool) -> CaseSource:
            found = source.with_values(self.changes(name, whole_blocks=whole_blocks))
            (found := found.with_values(kept)).parse()
            return found

        try:
            return changed(whole_blocks=False)
        except InputError:
            with suppress(InputError):
                return changed(whole_blocks=True)
            raise


def combinations(readings: Sequence[Reading], file: str = "") -> list[Combination]:
    """Every way of taking these readings together, from the fewest changes to the most."""
    names = [each.name for each in readings]
    for number, name in enumerate(names, start=1):
        if not name.strip() or name == AS_GIVEN or name in names[: number - 1]:
            problem = f"must be given, and differ from the others' and from {AS_GIVEN!r}"
            raise InputError(problem, f"{file} reading {number}", "name")
    found: list[tuple[Reading, ...]] = [()]
    for reading in readings:
        rivals = {each.name for each in readings if reading.excludes(each)}
        found += [(*parts, reading) for parts in found if all(p.name not in rivals for p in parts)]
        if len(found) > MOST_COMBINATIONS:
            mend = "give the same input to those that are alternatives, or remove some"
            raise InputError(f"make over {MOST_COMBINATIONS} combinations; {mend}", file, "reading")
    return [Combination(parts) for parts in sorted(found, key=len)]
