"""The errors that blastbench raises on purpose."""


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


class NotApplicableError(Exception):
    """A method declines a case that it does not cover, and says why."""


class AnalysisError(RuntimeError):
    """An analysis gave no answer. It becomes a failed row that carries this reason."""
