"""What every kind of case has."""

from datetime import date
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self, TypeVar, get_args

from pydantic import BeforeValidator, Field, ValidationInfo, model_validator

from workbench.errors import FieldError
from workbench.fields import Block, Count, tidy_keyword
from workbench.hints import suggest
from workbench.loads.shapes import Load
from workbench.materials.strain_rate import OwnFactors
from workbench.response_limits import ResponseLimit
from workbench.schema.design import Design
from workbench.size_limits import MAX_ELEMENTS

CASE_FORMAT = 1

FixedRate = Literal["none", "ufc-far", "ufc-close"]


def _word_or_factors(*words: str) -> BeforeValidator:
    """Reads `strain_rate`, so that an error speaks only of the form that the user wrote."""

    def read(given: object, info: ValidationInfo) -> object:
        if given and isinstance(given, dict | OwnFactors):
            return OwnFactors.model_validate(given, context=info.context)
        if (word := tidy_keyword(given)) in words:
            return word
        mend = f"{suggest(str(word), words)} (your own factors go like {{ steel_yield = 1.2 }})"
        raise ValueError(f"{str(word)[:40]!r} is not allowed; {mend}")

    return BeforeValidator(read)


class Analysis(Block):
    """How a case is analysed."""

    strain_rate: Annotated[
        FixedRate | Literal["variable"] | OwnFactors,
        _word_or_factors(*get_args(FixedRate), "variable"),
    ] = "none"
    """Dynamic increase of strength: none, the manual's fixed factors, from the response, or your own."""
    elements: Count | None = Field(None, ge=4, le=MAX_ELEMENTS, multiple_of=2)
    """FE elements to the span away from hinges, where they are finer. Default: 20."""


class FixedRateAnalysis(Block):
    """How a case is analysed."""

    strain_rate: Annotated[FixedRate | OwnFactors, _word_or_factors(*get_args(FixedRate))] = "none"
    """Dynamic increase of strength: none, the manual's fixed factors, or your own."""


def _as_text(given: object) -> object:
    """TOML reads a bare date or number as one, and it is meant as it is written."""
    return str(given) if isinstance(given, date | int | float) else given


_Entry = Annotated[str, Field(max_length=200), BeforeValidator(_as_text)]


class TitleBlock(Block):
    """The heading of the [calculation sheet](calculation-sheet.md). It changes no result."""

    project: _Entry = ""
    """The project's name or number."""
    by: _Entry = ""
    """Who made the calculation."""
    checked: _Entry = ""
    """Who checked it."""
    date: _Entry = ""
    """In any form."""
    revision: _Entry = ""
    """Its letter or number."""


class Case(Block):
    """A structure and its design load."""

    format: Literal[1]
    """The version of the file format."""
    name: str = Field(min_length=1, max_length=200, coerce_numbers_to_str=True)
    """Labels the rows of results. Default: the file's name."""
    kind: str
    """Which blocks follow."""
    design: Design | None = None
    """What it is to be passed or failed against. Default: there is no verdict."""
    title_block: TitleBlock | None = Field(None, exclude=True)  # It stays out of the fingerprint.
    """Who made and checked the calculation. Default: the report leaves spaces to fill in."""

    design_keys: ClassVar[tuple[str, ...]] = ()  # The bounds that this kind can be judged by.
    is_frame: ClassVar[bool] = False  # Whether it sways under the loads on two opposite walls.

    if TYPE_CHECKING:  # Each kind declares it among its own blocks, as the shapes that it takes.

        @property
        def load(self) -> Load: ...

    @model_validator(mode="after")
    def _places_its_load(self) -> Self:
        load = self.load.placed(self.extent, self.is_frame)
        return self if load is self.load else self.under(load)

    @property
    def shares_blocks(self) -> bool:
        """Whether a case like it may reuse its blocks. It may not if one was filled in from another."""
        return True

    @property
    def extent(self) -> float | None:
        """How far it is taken to reach along a wave that sweeps over it, in m."""
        return None

    @model_validator(mode="after")
    def _can_be_judged(self) -> Self:
        self.check_blocks()
        if self.design:
            self.design.check_keys(self.design_keys, self.component)
        return self

    @model_validator(mode="after")
    def _uses_its_own_factors(self) -> Self:
        for name in self.own_factors.given if self.own_factors else ():
            if name not in self.factor_keys:
                keys = ", ".join(self.factor_keys)
                mend = f"use only {keys}" if keys else "remove it"
                raise FieldError(
                    f"analysis.strain_rate.{name}", f"acts on nothing in this case; {mend}"
                )
        return self

    @property
    def factor_keys(self) -> tuple[str, ...]:
        """The user's own dynamic increase factors that have something to act on here."""
        return ("steel_yield", "steel_ultimate")

    @property
    def own_factors(self) -> OwnFactors | None:
        """The user's own dynamic increase factors, if the case gives any."""
        setting = getattr(vars(self).get("analysis"), "strain_rate", None)
        return setting if isinstance(setting, OwnFactors) else None

    def check_blocks(self) -> None:
        """Raises FieldError if its blocks do not go together. The design's limit is looked up after this."""

    @property
    def component(self) -> str:
        """What it is called in the table of response limits."""
        return self.kind

    @property
    def own_mass(self) -> float | None:
        """Of the structure itself in kg, without what it carries; None if the case does not describe that."""
        return None

    @property
    def has_verdict(self) -> bool:
        """Whether it is passed or failed."""
        return bool(self.design)

    @property
    def design_limit(self) -> ResponseLimit | None:
        """What its `[design]` block comes to."""
        return self.in_full(self.design.limit_for(self.component)) if self.design else None

    def in_full(self, limit: ResponseLimit) -> ResponseLimit:
        """A limit with any bounds that follow from the structure's own dimensions."""
        return limit

    def at_static_strength(self) -> Self:
        """The same case with no dynamic increase of strength."""
        analysis = vars(self)["analysis"].model_copy(update={"strain_rate": "none"})
        return self.model_copy(update={"analysis": analysis})

    def without_design(self) -> Self:
        """The same case with no design check."""
        return self.model_copy(update={"design": None}) if self.design else self

    def under(self, load: Load) -> Self:
        """The same structure under another load."""
        return self.model_copy(update={"load": load})


CaseT = TypeVar("CaseT", bound=Case)
