"""Columns that give the reference away.

A correction that used one would look perfect on held-out rows, and be useless on new ones.
"""

import re

import numpy as np

from workbench.curves import Array

# Of a form's own scatter. An error is often rounded to a whole per cent; a copy is seldom so rough.
_ROUNDED, _COPIED = 0.15, 0.01


def is_worked_out(values: Array, own: Array, reference: Array, scale: float) -> bool:
    """Whether it is a copy of the reference, or a difference, a ratio or an error between the two.

    All are in SI. ``scale`` is the reference's unit as written, for a column that shows none.
    """
    usable = np.isfinite(values) & (own > 0) & (reference > 0)
    values, own, reference = np.abs(values[usable]), own[usable], reference[usable]
    ratios = [own / reference, reference / own]
    errors = [*ratios, *(np.abs(each - 1) for each in ratios), np.abs(np.log(ratios[0]))]
    forms = [(size * each, _ROUNDED) for each in errors for size in (1, 100)]
    for size in (1, 1 / scale):
        forms += [(size * np.abs(own - reference), _ROUNDED), (size * reference, _COPIED)]
    return bool(usable.any()) and any(
        np.sqrt(np.mean((values - form) ** 2)) < share * form.std() for form, share in forms
    )


def is_named_after(name: str, own: str, reference: str) -> bool:
    """Whether it has the words that tell the reference's column from the other, as ``FE rotation`` does."""
    words, ours, theirs = (
        set(re.findall(r"[^\W_]+", each.lower())) for each in (name, own, reference)
    )
    telling = theirs - ours
    return len("".join(telling)) > 1 and telling <= words  # One letter is more likely a symbol.
