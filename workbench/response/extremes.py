"""When a response history has shown all that it is going to."""

import numpy as np

from workbench.curves import Array

_GAIN = 0.003  # Of the greatest movement so far: a smaller gain on an extreme is not a new one.


class Extremes:
    """Watches some quantities of a motion, from rest, for new crests and new troughs.

    A trough counts from the latest crest, so the whole return stroke is news however slow it is.
    A higher mode's wiggle cannot end a history, since the swing that it rides on soon brings news.
    """

    def __init__(self, time: float, count: int) -> None:
        self.last_advance = time  # When any quantity last went further than ever, however slightly.
        self.last_news = time
        self._furthest = np.zeros(count)
        self._highest, self._lowest, self._size = np.zeros(count), np.zeros(count), 0.0

    def see(self, time: float, values: Array) -> None:
        """Takes the next step's values."""
        self._size = max(self._size, float(np.abs(values).max()))
        if (values > self._furthest).any():
            self._furthest, self.last_advance = np.maximum(self._furthest, values), time
        higher = values > self._highest + _GAIN * self._size
        lower = values < self._lowest - _GAIN * self._size
        if higher.any() or lower.any():
            self._highest[higher] = values[higher]
            self._lowest[higher | lower] = values[higher | lower]
            self.last_news = time
