"""``fe-coupled``: one time history of a chain, from which each member is read as ``fe`` reads its own."""

import math
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from fe_models.building.chains import Chain, chain_of, chains_in
from fe_models.building.model import CoupledModel, Piece, build_chains, chain_stations
from fe_models.component import component_result
from fe_models.engine.time_history import Blast, History, run_transient
from fe_models.member.analysis import (
    MemberAnalysis,
    MemberPushover,
    MemberTransient,
    is_too_heavy,
)
from fe_models.member.model import MemberModel
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError, CollapseError
from workbench.findings import Finding, ignores
from workbench.response import load_path
from workbench.response_limits import COLLAPSE_ROTATION
from workbench.results import Result, SupportForces, collapsed, measures
from workbench.schema.building import BuildingCase
from workbench.schema.member import MemberCase

# Our numerical choices: the steps in the quickest member's period, and the least and the most in the
# period of the whole chain. After the first crest they are twice as long.
_STEPS_OF_QUICKEST, _LEAST_STEPS, _MOST_STEPS, _COARSENING = 80, 160, 640, 2.0
_QUIET_PERIODS = 1.5  # Longer than for one member, since energy passes to and fro along a chain.
CARRIED_FORCE, PASSED_FORCE = "carried_force", "passed_force"  # The names of two curves.


class _InChain(MemberAnalysis):
    """A member whose history is a part of the chain's. Its pushovers are its own, on rigid supports."""

    chain: Chain
    run: MemberTransient
    pushed: dict[bool, tuple[float, MemberPushover]]

    @classmethod
    def of(cls, chain: Chain, fineness: float) -> "_InChain":
        analysis = cls(chain.case, chain.case.starting_factors, fineness)
        analysis.chain, analysis.pushed = chain, {}
        analysis.stations = chain_stations(chain, fineness)
        # With all that it carries moving with it.
        analysis.period *= math.sqrt(chain.mass / (chain.case.line_mass * chain.case.member.span))
        return analysis

    def run_transient(self, rebound: bool = True) -> MemberTransient:
        return self.run

    def blast(self, built: MemberModel) -> Blast:
        """Only that on its own face."""
        own = self.chain.component.case
        assert isinstance(own, MemberCase)
        scale = own.force_per_load if self.chain.component.face else 0.0
        return Blast.uniform(built.model.pattern * scale, own.load.pulse())

    def pushover_and_forces(
        self, run: MemberTransient, peak: float, index: int
    ) -> tuple[Result, MemberPushover]:
        """Of the dead load, only its own lies on its end element and goes straight to the support."""
        result, pushed = super().pushover_and_forces(run, peak, index)
        own = self.chain.component.case
        assert isinstance(own, MemberCase) and result.supports
        times, reaction = result.curves["reaction"]
        reaction = (
            reaction - (self.case.member.dead_load - own.member.dead_load) * self.stations[1] / 2
        )
        forces = SupportForces(
            *result.supports["support"][:2], *SupportForces.of(reaction, reaction)[2:]
        )
        curves = {**result.curves, "reaction": Curve(times, reaction)}
        return result.changed(curves=curves, supports={"support": forces}), pushed

    def pushover(self, reach: float) -> MemberPushover:
        """Its pieces share one each way."""
        if not hasattr(self, "pushed"):
            return super().pushover(reach)
        if abs(reach) > self.pushed.get(reach < 0, (0.0,))[0]:
            self.pushed[reach < 0] = 1.5 * abs(reach), super().pushover(1.5 * reach)
        return self.pushed[reach < 0][1]


class _Collapse(CollapseError):
    """Of the member of this name."""

    def __init__(self, cause: Finding, name: str) -> None:
        super().__init__(cause)
        self.name = name


def _period(chain: Chain, analyses: Mapping[str, _InChain]) -> float:
    """Of the whole chain, by Dunkerley's sum, which errs on the long side."""
    above = max((_period(each, analyses) for _, each in chain.above), default=0.0)
    return math.hypot(analyses[chain.name].period, above)


def _prepared(chains: Sequence[Chain], fineness: float) -> dict[str, _InChain]:
    members = {each.name: each for chain in chains for each in chain.members()}
    for name, member in reversed(members.items()):
        if is_too_heavy(member.case):
            raise _Collapse(Finding("too-heavy"), name)
    return {name: _InChain.of(member, fineness) for name, member in members.items()}


def _transient(
    chains: Sequence[Chain], analyses: Mapping[str, _InChain], fineness: float
) -> tuple[CoupledModel, History]:
    """Raises _Collapse for the first member that runs away."""
    coupled, period = (
        build_chains(chains, analyses),
        max(_period(each, analyses) for each in chains),
    )
    quickest = min(each.period for each in analyses.values())
    steps = float(np.clip(_STEPS_OF_QUICKEST * period / quickest, _LEAST_STEPS, _MOST_STEPS))
    # Each piece is watched by its own deflection, as a share of that at which it collapses.
    tracked = np.zeros((len(coupled.pieces), len(coupled.model.freedoms)))
    for row, piece in zip(tracked, coupled.pieces, strict=True):
        control = piece.built.control
        row[piece.freedoms][[0, control]] = -piece.chord[control], 1.0
        row /= piece.chain.case.collapse_deflection

    def usages(row: Array) -> Array:
        return np.abs(tracked @ (row + coupled.sag))

    def check_collapse(row: Array) -> Finding | None:
        return Finding("runs-away", rotation=COLLAPSE_ROTATION) if usages(row).max() > 1 else None

    history = run_transient(
        coupled.model,
        coupled.blast(),
        period,
        steps,
        tracked,
        fineness=fineness,
        damping_ratio=min(each.case.member.damping_ratio for each in analyses.values()),
        watch=check_collapse,
        quiet_periods=_QUIET_PERIODS,
        coarsening=_COARSENING,
    )
    if history.stopped:
        lost = coupled.pieces[int(usages(history.displacements[-1]).argmax())]
        raise _Collapse(history.stopped, lost.chain.name)
    return coupled, history


def _read(
    piece: Piece, analysis: _InChain, sag: Array, whole: History, passed: Mapping[int, Curve]
) -> Result:
    """One piece's result. ``passed`` has what one copy of each piece above it passes on, by its identity."""

    def from_above(pieces: Sequence[Piece], times: float) -> list[Curve]:
        scaled = ((passed[id(each)], times * each.copies / piece.copies) for each in pieces)
        return [Curve(curve.x, scale * curve.y) for curve, scale in scaled]

    chain, analysis = piece.chain, copy(analysis)
    forces = whole.forces[:, piece.first_force :][:, : 3 * len(piece.built.model.elements)]
    history = replace(
        whole, displacements=piece.own(whole.displacements), forces=forces / piece.copies
    )
    curves = {}
    if chain.above:
        halves = 2 if chain.case.member.supports in ("simple", "fixed") else 1
        carried = [*from_above(piece.on_span, halves), *load_path.face_force(chain.component)]
        curves[CARRIED_FORCE] = load_path.summed(carried)
        analysis.case = load_path.under_force(chain.case, curves[CARRIED_FORCE])
        analysis.pulse = analysis.case.load.pulse()
    analysis.run = MemberTransient(analysis, replace(piece.built, sag=piece.own(sag)), history)
    result = component_result(analysis)
    times, reaction = result.curves["reaction"]
    own = Curve(times, reaction - reaction[0])
    curves[PASSED_FORCE] = load_path.summed([own, *from_above(piece.on_end, 1)])
    return result.changed(curves={**result.curves, **curves})


def analyse_chain(building: BuildingCase, name: str, fineness: float) -> list[tuple[str, Result]]:
    """The result of each piece of the chain that ends in this member, with the name of its component.

    If a member collapses, there is only its own.
    """
    chain = chain_of(building, building.by_name[name])
    assert chain
    try:
        analyses = _prepared([chain], fineness)
        coupled, history = _transient([chain], analyses, fineness)
    except _Collapse as collapse:
        return [(collapse.name, collapsed(collapse.finding))]
    cases = [each.case for each in analyses.values()]
    is_damped_unevenly = len({each.member.damping_ratio for each in cases}) > 1
    found, passed = [], dict[int, Curve]()
    for analysis in analyses.values():
        assert analysis.main_hinge  # It is worked out once, for all of the member's pieces.
    for piece in reversed(coupled.pieces):
        result = _read(piece, analyses[piece.chain.name], coupled.sag, history, passed)
        passed[id(piece)] = result.curves[PASSED_FORCE]
        left_out = {
            "a variable strain rate": piece.chain.case.has_variable_rate,
            "damping beyond the least in the chain": is_damped_unevenly,
        }
        found.append((piece.chain.name, result.with_findings(*ignores(left_out))))
    return found


def analyse_chains(building: BuildingCase) -> Result:
    """All of its chains in one model, for ``export``. The peak is the greatest of any member."""
    if not (chains := chains_in(building)):
        raise AnalysisError(Finding("no-chain"))
    try:
        coupled, history = _transient(chains, _prepared(chains, 1.0), 1.0)
    except _Collapse as collapse:
        return collapsed(Finding("in-component", name=collapse.name, causes=[collapse.finding]))
    rows = history.displacements + coupled.sag
    peak = max(each.built.lateral(each.own(rows)).max() for each in coupled.pieces)
    return Result("ok", measures(peak_displacement=peak), assumptions=(history.describe(),))
