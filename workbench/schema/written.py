"""The way back from a parsed case to what a file would hold, in SI units."""

from typing import Any

from workbench.fields import Amount, Block, InUnit, amount_text, readers


def written_form(block: Block) -> dict[str, Any]:
    """The keys that were given, with values that parse to the same block again."""
    given = {
        name: _written(value, [each.unit for each in readers(field) if isinstance(each, InUnit)])
        for name, field in type(block).model_fields.items()
        if name in block.model_fields_set and (value := getattr(block, name)) is not None
    }
    return block.as_written(given)


def _written(value: Any, units: list[str]) -> Any:
    """``units`` are those that the field reads. A list of pairs has one for each of the two."""
    if isinstance(value, Block):
        return written_form(value)
    if isinstance(value, Amount):
        return amount_text(*value)
    if isinstance(value, tuple) and len(units) == len(value) == 2 and isinstance(value[0], float):
        return list(map(amount_text, value, units))
    if isinstance(value, tuple):
        return [_written(each, units) for each in value]
    return amount_text(value, units[0]) if units and isinstance(value, float) else value
