"""The errors that blastbench raises on purpose."""

from workbench.findings import Finding


class InputError(ValueError):
    """Bad input. The message is one line that names the file, the field and the mend."""

    def __init__(self, problem: str, file: str = "", field: str = "") -> None:
        parts = (file, field, problem)
        super().__init__(" ".join(": ".join(part for part in parts if part).splitlines()))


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


class NotApplicableError(ReasonedError):
    """A method declines a case that it does not cover, and says why."""


class CollapseError(ReasonedError):
    """The structure collapses before there is any history to report, as under its own dead load."""


class AnalysisError(ReasonedError, RuntimeError):
    """An analysis gave no answer. It becomes a failed row that carries this reason."""

    @property
    def finding(self) -> Finding:
        """The reason as a finding."""
        return (
            self.reason if isinstance(self.reason, Finding) else Finding("failed", text=self.reason)
        )


class InternalError(Exception):
    """A fault in blastbench itself, met in another process or in one case of many.

    It is never a failed row, since that would pass for an analysis that did not converge.
    """
