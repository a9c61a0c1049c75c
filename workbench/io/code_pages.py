"""The likeliest code page of text that is not Unicode."""

import re

_NOT_IN_WORD = rb"(?<![A-Za-z\xc0-\xff])%b(?![A-Za-z\xc0-\xff])"
_SIGNS = rb"|(?<![\x80-\xff])[\x80\x85\x91-\x97\xa0\xb0-\xb3\xb5\xb7\xd7](?![\x80-\xff])"
# The bytes that ordinary words have in each page: whole words of one alphabet, with no capital
# after a small letter, or the common half of an ideographic set. A tie goes to the earlier page.
_ORDINARY = {
    "cp1252": rb"(?<=[A-Za-z])[\xc0-\xff]{1,2}(?![\x80-\xff])"
    rb"|(?<![\x80-\xff])[\xc0-\xff]{1,2}(?=[A-Za-z])"
    rb"|(?<![\x80-\xff])[\xc0\xd8\xe0\xe8\xf8](?![\x80-\xff])" + _SIGNS,
    "cp1256": _NOT_IN_WORD % rb"[\x81\x8d\x8e\x90\x98\x9d\xc1-\xdf\xe1\xe3-\xe6\xec\xed]+" + _SIGNS,
    "utf-8": rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}",  # With a stray byte.
    "gb18030": rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]",
    "cp1251": _NOT_IN_WORD % rb"(?:[\xa8\xc0-\xdf]{0,2}[\xb8\xe0-\xff]+|[\xc0-\xdf]+)" + _SIGNS,
    "cp1253": _NOT_IN_WORD % rb"(?:[\xb6-\xd9]?[\xdc-\xfe]+|[\xc1-\xd9]+)|\xec(?=s)" + _SIGNS,
    "cp1255": _NOT_IN_WORD % rb"[\xe0-\xfa]+" + _SIGNS,
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "cp949": rb"[\xa1-\xa5\xb0-\xc8][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6][\x40-\x7e\xa1-\xfe]",
}
_HIGH = bytes(range(0x80, 0x100))
_ENOUGH_FOR_STATISTICS = 100  # bytes; charset-normalizer's guess from a few names is no better.


def likeliest_page(content: bytes) -> str:
    """Digits read alike in every code page, so the choice can only affect names and units."""
    lines = content[:1_000_000].splitlines()
    sample = b"\n".join([line for line in lines if not line.isascii()][:2000])
    odd = {
        page: _high_bytes(re.sub(ordinary, b"", sample))
        + sample.decode(page, errors="replace").count("\ufffd")
        for page, ordinary in _ORDINARY.items()
    }
    best = [page for page in odd if odd[page] == min(odd.values())]
    if len(best) > 1 and best[0] != "cp1252" and _high_bytes(sample) >= _ENOUGH_FOR_STATISTICS:
        from charset_normalizer import from_bytes

        if match := from_bytes(sample, cp_isolation=best).best():
            return match.encoding
    return best[0]


def _high_bytes(text: bytes) -> int:
    return len(text) - len(text.translate(None, _HIGH))
