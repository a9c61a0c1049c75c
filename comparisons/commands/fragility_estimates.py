"""From trials to the probability of failing, its interval, and its correction by a few FE runs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import betaincinv

from comparisons.commands.fragility_trials import (
    FAIL,
    NO_VERDICT,
    PASS,
    UNANSWERED,
    Place,
    TrialRunner,
    Trials,
)
from workbench.checks import NO_CAPACITY
from workbench.curves import Array

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2
# Our choices. With at least this many FE runs, a quarter of them first find where the limit lies by FE.
_LEAST_FOR_PILOT = 12
_TELLING = (
    0.5  # The ratio of two utilisations that are both below this says little about the limit.
)
_RESAMPLES = 2000
_JUST_OVER = 1 + 1e-6


class Estimate(NamedTuple):
    """For each load factor, the probability of not passing, and its interval."""

    probability: Array
    lower: Array
    upper: Array


def interval(fewest: ArrayLike, most: ArrayLike, samples: int) -> tuple[Array, Array]:
    """Clopper and Pearson's (1934) interval, for a count that lies between ``fewest`` and ``most``."""
    low, high = (np.clip(np.asarray(each, float), 0, samples) for each in (fewest, most))
    lower = np.where(low > 1e-9, betaincinv(np.maximum(low, 1e-9), samples - low + 1, _TAIL), 0.0)
    rest = samples - high
    return lower, np.where(
        rest > 1e-9, betaincinv(high + 1, np.maximum(rest, 1e-9), 1 - _TAIL), 1.0
    )


def counted(trials: Trials) -> Estimate:
    """The share that is not shown to pass. The lower bound counts only those that are shown to fail."""
    endings = trials.first_failures().endings
    failing, not_passing = (endings == FAIL).sum(axis=0), (endings != PASS).sum(axis=0)
    return Estimate(not_passing / len(endings), *interval(failing, not_passing, len(endings)))


class Correction:
    """A quick method's trials, corrected by FE runs of those that are nearest the limit.

    Each FE run gives, for each check, the ratio of FE's utilisation to the quick method's. Applied to every
    trial, that run's ratios give one curve. The estimate is the mean of those curves, so it has both the bias
    of the quick method and its scatter. A trial that FE has run keeps FE's own verdict.
    """

    def __init__(self, quick: Trials, runner: TrialRunner, budget: int) -> None:
        assert quick.by_check is not None
        self.quick, self.fe = quick, Trials.blank(quick.endings.shape, with_checks=True)
        self._checks = list(quick.by_check)
        self._usages = self._stacked(quick)
        # A collapse, or a check that is not covered, has no number that a ratio could correct. A check with
        # no capacity is put down to a limit that is exceeded with it, as direct shear is past 2 degrees.
        is_over = self._worst(np.ones(len(self._checks))) > 1
        self._is_numeric = (quick.endings == PASS) | ((quick.endings == FAIL) & is_over)
        self._best_endings = np.full(quick.endings.shape, PASS)
        for place, ending in quick.whatever_the_ratios.items():
            self._best_endings[place] = ending
        self._is_valid = np.isin(np.arange(runner.samples.count), list(runner.samples.loads))
        self.places: list[Place] = []
        self._informing: list[Place] = []
        pilot, ratios = budget // 4 if budget >= _LEAST_FOR_PILOT else 0, np.ones(len(self._checks))
        for count in filter(None, (pilot, budget - pilot)):
            chosen = self._nearest(ratios, count)
            runner.run(chosen, {"fe": self.fe})
            self.places += chosen
            if numeric := [place for place in chosen if self._is_numeric[place]]:
                self._informing = numeric
                ratios = np.median(self._ratios()[0], axis=0)

    def _stacked(self, trials: Trials) -> Array:
        """Utilisations by sample, load factor and check. One that stands for no capacity is NaN."""
        usages = np.full((*trials.endings.shape, len(self._checks)), np.nan)
        for number, name in enumerate(self._checks):
            usages[..., number] = (trials.by_check or {}).get(name, np.nan)
        return np.where(usages < NO_CAPACITY, usages, np.nan)

    def _worst(self, ratios: Array) -> Array:
        return np.asarray(np.fmax.reduce(self._usages * ratios, axis=-1, initial=0.0))

    def _nearest(self, ratios: Array, count: int) -> list[Place]:
        """Of the trials that FE has not run, those nearest the limit once these ratios are applied."""
        distances = np.abs(np.log(np.maximum(self._worst(ratios), 1e-9)))
        is_open = np.repeat(self._is_valid[:, None], distances.shape[1], axis=1)
        for place in self.places:
            is_open[place] = False
        order = np.argsort(np.where(self._is_numeric, distances, np.inf)[is_open], kind="stable")
        return [(sample, column) for sample, column in np.argwhere(is_open)[order[:count]].tolist()]

    def _ratios(self) -> tuple[Array, NDArray[np.bool_]]:
        """For each informing run, its ratio for each check; and whether those are only a guess.

        A run that does not pass may have no ratio to show for it: it collapsed, or has no verdict or no
        answer. It takes the worst ratios of the others, and at least those that fail its own sample.
        """
        at = tuple(np.transpose(self._informing))
        own, by_fe = self._usages[at], self._stacked(self.fe)[at]
        is_telling = (own > 0) & (by_fe >= 0) & (np.fmax(own, by_fe) >= _TELLING)
        ratios = np.divide(by_fe, own, out=np.ones_like(own), where=is_telling)
        for column, telling in zip(ratios.T, is_telling.T, strict=True):
            column[~telling] = np.median(column[telling]) if telling.any() else 1.0
        endings = self.fe.endings[at]
        is_explained = (endings == FAIL) & (is_telling & (by_fe > 1)).any(axis=1)
        is_guess = (endings != PASS) & ~is_explained
        worst = ratios.max(axis=0, initial=1.0)
        reached = np.fmax.reduce(own[is_guess] * worst, axis=1, initial=1e-9)
        ratios[is_guess] = worst * np.maximum(_JUST_OVER / reached, 1.0)[:, None]
        return ratios, is_guess

    @property
    def has_answer(self) -> bool:
        """Whether there is anything to correct by."""
        return bool((self.fe.endings != UNANSWERED).any())

    def endings(self, ratios: Array | None = None) -> Trials:
        """The trials as these ratios would end them; by default, the median ratios."""
        if ratios is None:
            ratios = (
                np.median(self._ratios()[0], axis=0)
                if self._informing
                else np.ones(len(self._checks))
            )
        corrected = np.where(self._worst(ratios) > 1, FAIL, self._best_endings)
        endings = np.where(self._is_numeric, corrected, self.quick.endings).astype(np.int8)
        governs = self.quick.governs.copy()
        if self._checks:
            worst = np.nan_to_num(self._usages * ratios).argmax(axis=-1)
            governs[self._is_numeric] = np.array(self._checks, object)[worst][self._is_numeric]
        for place in self.places:
            endings[place], governs[place] = self.fe.endings[place], self.fe.governs[place]
        return Trials(endings, self.quick.utilisations, governs).first_failures()

    def estimate(self) -> Estimate:
        """Its interval joins that of the sampling with that of having only a few FE runs.

        The second is by Rubin's (1981) bootstrap over the runs. Where a run's ratios are only a guess, the
        upper bound has every sample failing, and the lower has the best of the curves.
        """
        if not self._informing:
            return counted(self.endings())
        (ratios, is_guess), samples = self._ratios(), len(self.quick.endings)
        curves = [self.endings(each).endings for each in ratios]
        not_passing = np.array([(each != PASS).sum(axis=0) for each in curves])
        failing = np.array([(each == FAIL).sum(axis=0) for each in curves])
        most, fewest = not_passing.copy(), failing.copy()
        # Whatever the ratios are, the trials that FE has passed are known to pass.
        most[is_guess] = (self.fe.first_failures().endings != PASS).sum(axis=0)
        is_open = np.isin(
            self.fe.endings[tuple(np.transpose(self._informing))], (NO_VERDICT, UNANSWERED)
        )
        fewest[is_open] = failing[~is_open].min(axis=0) if (~is_open).any() else 0
        weights = np.random.default_rng(0).dirichlet(np.ones(len(ratios)), _RESAMPLES)
        low = np.quantile(weights @ fewest, _TAIL, axis=0)
        high = np.quantile(weights @ most, 1 - _TAIL, axis=0)
        return Estimate(not_passing.mean(axis=0) / samples, *interval(low, high, samples))
