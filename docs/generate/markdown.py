"""Generated blocks in Markdown pages."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd

from comparisons.report.tables import as_text

ROOT = Path(__file__).parents[2]
_BLOCK = re.compile(r"(<!-- generated: ([\w-]+) -->\n)(.*?)(<!-- end -->)", re.DOTALL)
_NUMBER = re.compile(r"[+-]?\d+(?:\.\d+)?")


def pages() -> list[Path]:
    """The README and the manual."""
    return [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A pipe table."""
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def frame_table(frame: pd.DataFrame) -> str:
    """A DataFrame, rounded for reading."""
    return table(list(frame), as_text(frame).itertuples(index=False))


def written_blocks() -> dict[str, str]:
    """Each block as the pages have it now, by name."""
    texts = (page.read_text(encoding="utf-8") for page in pages())
    return {found[2]: found[3].strip() for text in texts for found in _BLOCK.finditer(text)}


def out_of_date(blocks: Mapping[str, str]) -> list[str]:
    """Those that the pages have otherwise, allowing numbers the little that platforms differ by."""

    def is_near(old: str, new: str) -> bool:
        decimals = len(old.partition(".")[2])
        last_digit = 1.5 * 10.0**-decimals if decimals else 0.0
        return math.isclose(float(old), float(new), rel_tol=0.01, abs_tol=last_digit)

    def agree(old: str, new: str) -> bool:
        numbers = zip(_NUMBER.findall(old), _NUMBER.findall(new), strict=False)
        return _NUMBER.split(old) == _NUMBER.split(new) and all(is_near(*each) for each in numbers)

    written = written_blocks()
    return [name for name, text in blocks.items() if not agree(written.get(name, ""), text)]


def rewrite(blocks: Mapping[str, str]) -> None:
    """Replaces these blocks, and leaves the others."""

    def replaced(found: re.Match[str]) -> str:
        return f"{found[1]}{blocks[found[2]]}\n{found[4]}" if found[2] in blocks else found[0]

    for page in pages():
        page.write_text(_BLOCK.sub(replaced, page.read_text(encoding="utf-8")), encoding="utf-8")
