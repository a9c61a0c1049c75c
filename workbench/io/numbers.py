"""Numbers as people write them."""

import math
import re
from collections.abc import Iterable

_PLAIN_FORMS = str.maketrans(
    "۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩٫−–\u00a0\u202f\u2009’",
    "01234567890123456789.--   '",
    "٬\u200e\u200f\u200b\u202a\u202b\u202c",
) | str.maketrans("０１２３４５６７８９．，＋－", "0123456789.,+-")
_FOR_FLOAT = str.maketrans("dD", "ee", " '")  # Fortran writes 1.0D+03.
_LEADING_NUMBER = re.compile(
    r"[+-]?(?:\d{1,3}(?:[ ']\d{3}(?!\d))+[\d.,]*|[\d.,]*\d[\d.,]*)(?:[eEdD][+-]?\d+)?"
)
_PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]+)?(?:e-?[0-9]{1,2})?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:\{other}\d{{3}})+(?:\{mark}\d*)?")
    for mark, other in (".,", ",.")
}


def plain_number(text: str, decimal: str) -> float | None:
    """The number, if the text is just digits with perhaps a sign, a decimal point and an exponent."""
    return float(text) if decimal != "," and _PLAIN.fullmatch(text) else None


def split_number(text: str) -> tuple[str, str]:
    """The number that ``text`` starts with (empty if none), and the rest."""
    text = (text if text.isascii() else text.translate(_PLAIN_FORMS)).strip()
    match = _LEADING_NUMBER.match(text)
    return (match[0], text[match.end() :].strip()) if match else ("", text)


def is_number(text: str) -> bool:
    """Whether ``text`` is a number and nothing else."""
    number, rest = split_number(text)
    return bool(number) and not rest


def _mark_shown(number: str) -> str:
    """The decimal mark that a number proves by itself; empty if it proves none."""
    if _EITHER_WAY.fullmatch(number):
        return ""
    for mark, grouped in _GROUPED.items():
        if grouped.fullmatch(number):
            return mark
    return next((mark for mark in ".," if mark in number), "")


def decimal_mark(texts: Iterable[str]) -> str:
    """The decimal mark that these values agree on; empty if they show none, or both."""
    marks = {_mark_shown(split_number(text)[0]) for text in texts} - {""}
    return marks.pop() if len(marks) == 1 else ""


def parse_number(text: str, decimal: str = "") -> float:
    """A finite number. ``decimal`` is the file's decimal mark, which settles ``1,250``."""
    if (value := plain_number(text, decimal)) is not None:
        return value
    number, rest = split_number(text)
    if not number or rest:
        raise ValueError(f"{text[:40]!r} is not a finite number; write one such as 12.5")
    mark = _mark_shown(number) or "."
    if _EITHER_WAY.fullmatch(number):
        if (decimal == "" and "," in number) or (decimal == "," and "." in number):
            whole, part = re.split("[.,]", number)
            raise ValueError(
                f"{number} could hold a decimal mark or a thousands separator; "
                f"write {whole}{part} or {whole}{decimal or '.'}{part}0"
            )
        mark = decimal or "."
    if _GROUPED[mark].fullmatch(number):
        number = number.replace("," if mark == "." else ".", "")
    try:
        value = float(number.replace(mark, ".").translate(_FOR_FLOAT))
    except ValueError:
        raise ValueError(f"{text[:40]!r} has a misplaced separator; remove it") from None
    if not math.isfinite(value):
        raise ValueError(f"{text[:40]!r} is too large; check its exponent")
    return value
