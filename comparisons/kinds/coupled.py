"""``fe-coupled``: each chain of one-way members as one model, and every other component by its ``fe``."""

from collections.abc import Sequence
from dataclasses import replace

from comparisons.kinds import kind_of
from comparisons.kinds.member_by_member import Analysed, MemberByMember
from comparisons.methods.method import MOST_ENERGY_ERROR, Analyses, Method
from comparisons.methods.parts import Answer, Part
from fe_models.building.analysis import CARRIED_FORCE, PASSED_FORCE, analyse_chain
from fe_models.building.chains import Chain, chains_in
from workbench.assessment.building import worse_result
from workbench.curves import Curve
from workbench.errors import AnalysisError, CollapseError, solver_failures
from workbench.findings import Finding
from workbench.response import load_path
from workbench.response.load_path import Reaction
from workbench.results import Result, failed, measures, value_of
from workbench.schema.bearing import Bearing
from workbench.schema.building import BuildingCase, Component
from workbench.source import fingerprint


def _judged(chain: Chain, result: Result) -> Part:
    """One piece, assessed and checked as a member under the load that it was found to take."""
    case, force = chain.case, result.curves.get(CARRIED_FORCE)
    case = load_path.under_force(case, force) if force else case
    # It stands in for ``sdof`` too. One oscillator under the chain's own forces would be no second opinion.
    kind = replace(kind_of(case), methods={"sdof": Method("", lambda analyses: result)})
    analyses = Analyses(case, kind)
    judged = analyses.result("sdof")
    return Part(case, judged, tuple(kind.warnings(analyses)) if judged.status == "ok" else ())


class Coupled(MemberByMember):
    """A member in a chain has the peak of its worst piece, and the checks of them all."""

    def __init__(self, analyses: Analyses[BuildingCase]) -> None:
        super().__init__(analyses, "fe")
        self.analyses, self.chains = analyses, chains_in(analyses.case)
        self.members = {each.name: each for chain in self.chains for each in chain.members()}
        self.pieces: dict[tuple[str, float], list[Result]] = {}

    def parts(self) -> list[Part]:
        meshes = (1.0, 2.0) if self.options.refine else (1.0,)
        jobs = [(chain, fineness) for chain in self.chains for fineness in meshes]
        answers = self.options.workshop.each(lambda job: self._run(*job), jobs)
        for (chain, fineness), answer in zip(jobs, answers, strict=True):
            names = [each.name for each in chain.members()]
            for result in answer.results:
                name = names[round(result.details["member"])]
                self.pieces.setdefault((name, fineness), []).append(result)
        return super().parts()

    def is_coupled(self, component: Component) -> bool:
        return component.name in self.members

    def _run(self, chain: Chain, fineness: float) -> Answer:
        """Each result says which of the chain's members it is of. One that has none of its own has failed."""
        names = [each.name for each in chain.members()]

        def work() -> Answer:
            try:
                with solver_failures():
                    found = self.analyses.in_child(analyse_chain, chain.name, fineness)
                error = max(value_of(each, "energy_error", 0.0) for _, each in found)
                if error > MOST_ENERGY_ERROR:
                    raise AnalysisError(Finding("energy-imbalance", error=error))
                cause = Finding("declined", reason=Finding("chain-is-lost", name=found[0][0]))
            except (AnalysisError, CollapseError) as failure:
                found, cause = [], failure.finding
            found += [(name, failed(cause)) for name in names if name not in dict(found)]
            return Answer(
                tuple(
                    each.changed(details={**each.details, "member": names.index(name)})
                    for name, each in found
                )
            )

        inputs = [each.component.model_dump_json() for each in chain.members()]
        return self.options.workshop.answer(fingerprint(inputs, "fe-coupled", fineness), work)

    def analysed(self, component: Component) -> Analysed:
        if not (chain := self.members.get(component.name)):
            alone = super().analysed(component)
            if not self.split(component)[0]:
                return alone
            result = alone.part.result.with_findings(Finding("not-coupled"))
            return alone._replace(part=alone.part._replace(result=result))
        pieces = [_judged(chain, each) for each in self.pieces[component.name, 1.0]]
        finer = [_judged(chain, each) for each in self.pieces.get((component.name, 2.0), ())]
        case, result, warnings, _ = _furthest(pieces)
        if finer and result.status == (fine := _furthest(finer).result).status == "ok":
            error = abs(result["peak_displacement"] / fine["peak_displacement"] - 1)
            result = result.with_values(measures(discretisation_error=error))
        checks = [check for each in (*pieces, *finer) for check in each.result.checks]
        if not component.carries:
            # Beside a column it has no give beneath it, and no piece of the model stands just there.
            for check in self.solved(component.case).results[0].checks:
                checks.append(check._replace(source=f"{check.authority}; on rigid supports"))
        is_known = result.status == "ok" or not component.carries
        part = self.part(component, case if is_known else None, result, checks, warnings)
        ends = [each.result.curves["displacement"].x[-1] for each in pieces if each.result.curves]
        return Analysed(
            part, (case if component.carries else component.case,), max(ends, default=0.0)
        )

    def reaction(self, bearing: Bearing, until: float) -> Reaction:
        """A chain's is that of the piece which passes on most."""
        chain = self.members.get(bearing.carried.name)
        if not (chain and chain.above):
            return super().reaction(bearing, until)
        forces = (each.curves[PASSED_FORCE] for each in self.pieces[chain.name, 1.0])
        force = max(forces, key=lambda each: each.y.max())
        # The blast is over by the end of the chain's history.
        nothing, period = Curve(force.x[-1:], 0 * force.y[-1:]), self._period(bearing)
        return Reaction(chain.dead_reaction, load_path.continued(force, nothing, period, until))


def _furthest(pieces: Sequence[Part]) -> Part:
    """The piece that deflects most, unless one has no peak."""
    if any(each.result.status != "ok" for each in pieces):
        return pieces[worse_result([each.result for each in pieces])]
    return max(pieces, key=lambda each: each.result["peak_displacement"])
