"""The cases of a user's paper, each analysed once by every method that is asked of it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from comparisons.kinds import kind_of
from comparisons.methods.method import Analyses, Options
from comparisons.methods.user_method import UserMethod
from comparisons.papers.paper_file import PAPER_FILE, PaperFile
from comparisons.runner.cases import analyse, method_names
from comparisons.runner.workers import run_all
from workbench.errors import InputError
from workbench.hints import suggest
from workbench.schema.case import CASE_FORMAT, Case
from workbench.source import CaseSource, fingerprint


class Cases:
    """``ask`` checks a case and its methods, so that every mistake is found before ``run``."""

    def __init__(self, paper: PaperFile, file: Path, own: tuple[UserMethod, ...]) -> None:
        self._folder, self._own = file.parent, own
        self._written: dict[str, CaseSource] = {}
        for number, data in enumerate(paper.case, start=1):
            where, name = f"{file} case {number}", str(data.get("name", ""))
            if not name or name in self._written:
                raise InputError("must be given, and differ from the others'", where, "name")
            source = CaseSource.of({"format": CASE_FORMAT} | data)
            self._written[name] = replace(source, label=where, folder=file.parent)
        self._files = sorted(set(self._folder.glob("*.toml")) - {file, self._folder / PAPER_FILE})
        self._asked: dict[str, tuple[Case, dict[str, None]]] = {}
        self.analyses: dict[str, Analyses[Case]] = {}
        self.warnings: dict[str, list[str]] = {}

    def _source(self, name: str, where: str) -> CaseSource:
        if name in self._written:
            return self._written[name]
        for path in (self._folder / f"{name}.toml", self._folder / name):
            if path.is_file():
                return CaseSource.of(path)
        named = [each for each in map(CaseSource.of, self._files) if each.data["name"] == name]
        if len(named) == 1:
            return named[0]
        known = [*self._written, *(path.stem for path in self._files)]
        mend = suggest(name, known) if known else f"add {name}.toml to the folder"
        raise InputError(f"{name!r} does not name one case; {mend}", where, "case")

    def _methods_for(self, case: Case) -> tuple[UserMethod, ...]:
        return tuple(each for each in self._own if each.kind == case.kind)

    def ask(
        self, name: str, changes: dict[str, Any], methods: str, where: str
    ) -> tuple[str, tuple[str, ...]]:
        """The case's key in ``analyses``, and the methods' names."""
        source = self._source(name, where)
        case = (source.with_values(changes, where) if changes else source).parse()
        try:
            names = method_names(methods, kind_of(case, self._methods_for(case))) or ("fe",)
        except InputError as error:
            raise InputError(str(error), where) from None
        key = fingerprint(case)
        self._asked.setdefault(key, (case, {}))[1].update(dict.fromkeys(names))
        return key, names

    def run(self) -> None:
        """Fills ``analyses`` and ``warnings``."""
        jobs = [
            (case, Options(tuple(methods), user_methods=self._methods_for(case)))
            for case, methods in self._asked.values()
        ]
        found = run_all(lambda job: analyse(*job), jobs)
        for key, (analyses, outcome) in zip(self._asked, found, strict=True):
            self.analyses[key] = analyses
            self.warnings[key] = [str(each) for each in outcome.all_warnings]
