"""The claims file."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from workbench.errors import FieldError
from workbench.fields import Block, Count, Keyword, Ratio
from workbench.source import read_file

CLAIMS_FORMAT = 1

MetricName = Literal[
    "mean-abs-error",
    "max-abs-error",
    "min-abs-error",
    "max-abs-difference",
    "min-ratio",
    "max-ratio",
    "bias",
    "scatter",
    "share-within",
    "share-of-all-within",
    "share-conservative",
    "share-answered",
    "share-applied",
    "share-in-range",
    "share-missed-collapses",
    "coverage",
]


class Claim(Block):
    """A statement about a method's accuracy, and what was found when it was last checked."""

    name: str
    """Unique in its file."""
    statement: str = ""
    """In words."""
    cases: Annotated[
        tuple[str, ...], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
    ] = ()
    """Case files or patterns, relative to this file. One with a `[sweep]` block stands for all its cases."""
    sweep: str | None = None
    """In place of `cases`: a finished sweep's folder, or a shipped study's name."""
    series: str | None = None
    """In place of `cases`: pairs of values from a paper's reproduction, as `paper:name`."""
    tests: str | None = None
    """In place of `cases`: the tests that stood in a [measured set](validation.md), by name or file."""
    method: Annotated[str, Keyword] = "sdof"
    """One of blastbench's, a plug-in's, one that joined the sweep, or one that `predictions` gives."""
    corrects: str = "sdof"
    """Where `sdof-calibrated` is fitted to the sweep, the method that it corrects."""
    calibration: str | None = None
    """A file or folder that `calibrate` wrote. The method is run now with that calibration."""
    predictions: str | None = None
    """A table of your method's values, with columns `case` and `value [unit]`."""
    reference: Annotated[str, Keyword] = "fe"
    """Another method, or `measured` or `published`. A sweep's own reference stands in for the default."""
    values: str | None = None
    """A table like `predictions`, for a reference from elsewhere."""
    quantity: str | None = None
    """Default: the kind's headline quantity."""
    where: dict[str, tuple[Ratio, Ratio]] = Field(default_factory=dict)
    """Keeps a sweep's cases by parameter, or by field in SI: `{ fixed = [1, 1], "member.span" = [3, 5] }`."""
    in_range: bool = False
    """Keeps the cases that the method neither declines nor marks as outside its range."""
    metric: Annotated[MetricName, Keyword] = "max-abs-error"
    """Errors are relative to the reference; a difference is in SI."""
    tolerance: Ratio = Field(0.1, gt=0)
    """For `share-within` and `share-of-all-within`."""
    at_most: Ratio | None = None
    """The bound: this, `at_least`, or both."""
    at_least: Ratio | None = None
    """The other bound."""
    verdict: Annotated[Literal["holds", "fails", "untestable"], Keyword]
    """As recorded."""
    inputs: Annotated[Literal["stated", "inferred", "assumed"], Keyword] = "stated"
    """If the source does not state every input, a failure may be ours, and says so."""
    value: Ratio | None = None
    """The metric as recorded."""
    compared: Count | None = None
    """The recorded number of cases that have both values. Default: all must."""
    drift: Ratio = Field(0.005, ge=0)
    """How far the metric may move from `value`."""
    reason: str = ""
    """Why it is untestable, or any other remark."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        sources = sum(map(bool, (self.cases, self.sweep, self.series, self.tests)))
        if sources == 0 and self.verdict == "untestable" and self.reason:
            return self
        if sources != 1:
            problem = "give one of cases, sweep, series and tests, or a reason why it is untestable"
            raise FieldError("cases", problem)
        if (self.where or self.metric == "share-missed-collapses") and not self.sweep:
            raise FieldError("where" if self.where else "metric", "needs a sweep; give one")
        if self.series and self.calibration:
            raise FieldError("calibration", "needs cases, a sweep or tests; give one")
        if (self.series or self.tests) and (self.in_range or self.metric == "share-in-range"):
            raise FieldError(
                "in_range" if self.in_range else "metric", "needs cases or a sweep; give one"
            )
        if self.calibration and (self.predictions or "corrects" in self.model_fields_set):
            raise FieldError("calibration", "cannot go with predictions or corrects; keep one")
        if self.at_most is None and self.at_least is None:
            raise FieldError("at_most", "is missing; give at_most, at_least or both")
        misplaced = ("fe",) if self.values else ("measured", "published")
        if not (self.series or self.tests) and self.reference in misplaced:
            problem = "must be given for a measured or published reference, and not for fe"
            raise FieldError("values", problem)
        return self

    @property
    def bound(self) -> str:
        """In words."""
        ends = (("at least", self.at_least), ("at most", self.at_most))
        return ", ".join(f"{words} {end:g}" for words, end in ends if end is not None)

    def is_met_by(self, value: float) -> bool:
        """Whether a value of the metric is within the bound."""
        is_high_enough = self.at_least is None or value >= self.at_least
        return is_high_enough and (self.at_most is None or value <= self.at_most)


class ClaimsFile(Block):
    """Claims, each under `[[claim]]`."""

    format: Literal[1]
    """The version of the file format."""
    claim: tuple[Claim, ...] = Field(min_length=1)


def read_claims(path: Path) -> tuple[Claim, ...]:
    """The validated claims of one file."""
    return read_file(ClaimsFile, path, CLAIMS_FORMAT).claim
