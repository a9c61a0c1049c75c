"""The procedure of ``fe`` for a member or a plate.

Each kind gives its OpenSees model as a :class:`ComponentModel`. Which analyses are run on it, and all
that is read from them, is here, once.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Generic, Protocol, Self, TypeVar

from fe_models.engine.time_history import History
from workbench.calculation import RECORD, Step
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError, CollapseError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.strain_rate import StrainRates
from workbench.response.damage import LoadAtRest, damage_findings, lost_resistance
from workbench.response.peaks import (
    LOAD_HAS_ACTED,
    peak_of,
    peak_values,
    rebound_demands,
    rebound_of,
)
from workbench.response.sheet_steps import factor_lines, resistance_lines
from workbench.results import STATIC, RateFactors, Result, collapsed, measures
from workbench.schema.component import ComponentCase
from workbench.yield_point import YieldPoint


class Transient(ABC):
    """A time history of the model. ``deflection`` is that of the node which deflects most, in m."""

    history: History
    deflection: Array
    factors: RateFactors

    @property
    def has_collapsed(self) -> bool:
        """Whether it was stopped before it had a peak."""
        return bool(self.history.stopped)

    @abstractmethod
    def strain_rates(self) -> StrainRates:
        """The mean rates on the way to the peak."""

    @abstractmethod
    def failure_usages(self) -> Mapping[str, Mapping[str, Array]]:
        """For each place, how near it is to crushing and to rupture at each step."""


class Pushed(Protocol):
    """A pushover of the model: total load against the greatest deflection, positive either way."""

    @property
    def resistance(self) -> Curve: ...

    @property
    def yield_point(self) -> YieldPoint: ...

    @property
    def stalled(self) -> bool: ...


TransientT = TypeVar("TransientT", bound=Transient)
PushedT = TypeVar("PushedT", bound=Pushed)


class ComponentModel(ABC, Generic[TransientT, PushedT]):
    """One component with one set of material laws on one mesh."""

    case: ComponentCase
    factors: RateFactors
    pulse: Pulse
    arm: float  # The length in m over which deflection is support rotation.
    inbound_until: float | None  # See workbench.response.rebound.

    @abstractmethod
    def at(self, factors: RateFactors) -> Self:
        """The same model at other rate factors."""

    @property
    @abstractmethod
    def period(self) -> float:
        """Of the first mode, in s. Raises CollapseError if the component is unstable."""

    @abstractmethod
    def is_symmetric(self) -> bool:
        """Whether it would be the same if pushed the other way."""

    @abstractmethod
    def run_transient(self, rebound: bool = True) -> TransientT:
        """The time history; through its rebound if that is wanted and can be followed."""

    @abstractmethod
    def pushover(self, reach: float) -> PushedT:
        """To ``reach`` m, which is negative against the load, and at least until the mechanism forms."""

    @abstractmethod
    def pushover_and_forces(
        self, run: TransientT, peak: float, index: int
    ) -> tuple[Result, PushedT | None]:
        """The curves, forces and assumptions of a history that peaks at step ``index``, and its pushover.

        A history that has collapsed may go without a pushover.
        """

    def section_steps(self) -> Iterable[Step]:
        """For the calculation sheet: its main section."""
        return ()

    def may_topple(self, load: LoadAtRest, resistance: float) -> bool:
        """Whether a static pushover is needed to show that it stands, if it stops at this resistance."""
        return load.needs_checking(resistance, self.factors, self.case.axial_load)

    def resistance_findings(self, pushed: Pushed, travel: float) -> Iterator[Finding]:
        """What the pushover says of the component once it has gone ``travel`` m."""
        return _resistance_left(pushed, travel)


def analyse_component(model: ComponentModel[TransientT, PushedT]) -> Result:
    """``fe``, from the model at the tabulated rate factors.

    OpenSees gives its materials no strain rate. So at a variable rate the model is run to its first crest
    again and again, until its factors settle.
    """
    law = model.case.material.rate_law
    try:
        if not model.case.has_variable_rate:
            return component_result(model)
        trial = law.settle(
            model.factors, lambda factors: model.at(factors).run_transient(rebound=False)
        )
        return component_result(model.at(trial.factors)).with_findings(
            *law.out_of_range(trial.strain_rates())
        )
    except CollapseError as collapse:
        return collapsed(collapse.finding)


def component_result(model: ComponentModel[TransientT, PushedT]) -> Result:
    """Runs the time history and the pushovers at the model's own rate factors, and tables them."""
    case, run = model.case, model.run_transient()
    history, free_from = run.history, model.pulse.acting[1] + LOAD_HAS_ACTED * model.period
    peak, time, index = peak_of(history.times, run.deflection, free_from)
    result, inbound = model.pushover_and_forces(run, peak, index)
    result = replace(
        result,
        curves={"displacement": Curve(history.times, run.deflection), **result.curves},
        assumptions=(case.describe_factors(model.factors), *result.assumptions),
        rate_factors=model.factors,
    )
    if RECORD.is_on:
        factors = factor_lines(model.factors, case.has_variable_rate, case.material.cracks)
        steps = (*factors.steps, *model.section_steps(), *history.steps)
        if inbound:
            reach = max(peak, inbound.yield_point.displacement)
            steps += resistance_lines(inbound.resistance, reach).steps
        result = replace(result, steps=steps)
    if history.stopped:
        return result.as_collapse(history.stopped)
    assert inbound

    # The rebound has a curve of its own only if the section differs that way.
    rebound = rebound_of(run.deflection, index) if model.inbound_until is None else None
    swings = [(peak, inbound)]
    if rebound and rebound < 0:
        swings.append((rebound, inbound if model.is_symmetric() else model.pushover(rebound)))

    # Wherever it stops, it must stand once its rate factors are gone.
    loads = (
        LoadAtRest.after(time, model.pulse, case.force_per_load, model.period, case.dead_load),
        LoadAtRest(),
    )
    try:
        standing_findings = [
            _check_standing(model, load, *swing) for load, swing in zip(loads, swings, strict=False)
        ]
    except CollapseError as collapse:
        return result.as_collapse(collapse.finding)

    values = peak_values(peak, time, model.period, inbound.yield_point.displacement, model.arm)
    values |= measures(yield_resistance=inbound.yield_point.resistance)
    if rebound is not None:
        values |= measures(rebound_displacement=rebound)
        values |= rebound_demands(rebound, swings[-1][1].yield_point.displacement, model.arm)
    values |= {**result.values, **measures(energy_error=history.energy_errors[index])}
    found = [
        each
        for place, usages in run.failure_usages().items()
        for each in damage_findings(usages, place)
    ]
    found += (
        each
        for reached, pushed in swings
        for each in model.resistance_findings(pushed, abs(reached))
    )
    found += result.findings
    return replace(result, values=values, findings=(*dict.fromkeys(found), *standing_findings[0]))


def _resistance_left(pushed: Pushed, travel: float) -> Iterator[Finding]:
    """Whether half of the resistance is lost at ``travel`` m. Nothing is read beyond a stall."""
    end = float(pushed.resistance.x[-1])
    yield from lost_resistance(pushed.resistance, min(travel, end))
    if pushed.stalled and end < travel:
        yield Finding("pushover-short", displacement=end)


def _check_standing(
    model: ComponentModel[TransientT, PushedT], load: LoadAtRest, reached: float, dynamic: PushedT
) -> list[Finding]:
    """Raises CollapseError if the component cannot stand at static strength where it has stopped."""
    travel = abs(reached)
    if not model.may_topple(load, dynamic.resistance.at(travel)):
        return []
    curve = model.at(STATIC).pushover(reached).resistance
    if curve.x[-1] < travel and curve.y[-1] > curve.y.max() / 2:
        raise AnalysisError(Finding("static-check-stalled"))
    return load.check(curve, travel)
