"""The errors that blastbench raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager

from workbench.findings import Finding


class InputError(ValueError):
    """Bad input. The message is one line that names the file, the field and the mend."""

    def __init__(self, problem: str, file: str = "", field: str = "") -> None:
        parts = (file, field, problem)
        super().__init__(" ".join(": ".join(part for part in parts if part).splitlines()))


class NoHeaderError(InputError):
    """A table has no row that names its columns as they were sought."""


class MissingFieldError(InputError, KeyError):
    """A field was read that the case does not have."""

    __str__ = InputError.__str__  # KeyError would put the message in quotes.


class FieldError(ValueError):
    """A check across several fields that blames one of them."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(problem)
        self.field = field


class ReasonedError(Exception):
    """An error whose one argument is its reason: a finding of ours, or a user's own words."""

    @property
    def reason(self) -> Finding | str:
        """That argument."""
        return self.args[0] if self.args and isinstance(self.args[0], Finding) else str(self)

    @property
    def finding(self) -> Finding:
        """The reason as the finding of a result."""
        return (
            self.reason if isinstance(self.reason, Finding) else Finding("failed", text=self.reason)
        )


class NotApplicableError(ReasonedError):
    """A method declines a case that it does not cover, and says why."""


class CollapseError(ReasonedError):
    """The structure collapses before there is any history to report, as under its own dead load."""


class AnalysisError(ReasonedError, RuntimeError):
    """An analysis gave no answer. It becomes a failed row that carries this reason."""


class InternalError(Exception):
    """A fault in blastbench itself, met in another process or in one case of many.

    It is never a failed row, since that would pass for an analysis that did not converge.
    """


@contextmanager
def as_input_error(file: object = "", field: str = "") -> Iterator[None]:
    """Turn a ``ValueError`` raised in the block into an ``InputError`` that names this file and field."""
    try:
        yield
    except ValueError as error:
        raise InputError(str(error), str(file), field) from None


@contextmanager
def solver_failures() -> Iterator[None]:
    """Within it, a singular matrix or an error that OpenSees reports is a failed analysis.

    Any other error is a fault of ours, and is left to show as one. The two are known by name, so that
    neither library need be loaded here.
    """
    try:
        yield
    except Exception as error:
        if type(error).__name__ not in ("LinAlgError", "OpenSeesError"):
            raise
        raise AnalysisError(
            Finding("solver-error", error=f"{type(error).__name__}: {error}")
        ) from None
