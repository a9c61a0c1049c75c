"""``fe`` for a plate: the analyses of its model, as the procedure for a component asks for them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import NamedTuple, Self

import numpy as np

from fe_models.component import ComponentModel, Transient, analyse_component
from fe_models.engine.pushover import push
from fe_models.engine.time_history import Blast, History, run_transient
from fe_models.plate.dead_load import with_dead_load
from fe_models.plate.membrane import Tautness
from fe_models.plate.mesh import plate_stations
from fe_models.plate.model import PlateModel, build_plate, yield_scale
from fe_models.plate.runaway import is_past_stopping
from workbench.assessment.plate_capacity import plate_arm
from workbench.calculation import Step
from workbench.curves import REACTION_HISTORY, RESISTANCE_HISTORY, Array, Curve
from workbench.errors import AnalysisError, CollapseError
from workbench.findings import Finding
from workbench.materials.strain_rate import StrainRates
from workbench.response.damage import LoadAtRest, sag_under
from workbench.response.edge_shear import shear_shares
from workbench.response.plate_damage import PlateStrains, plate_strain_rates
from workbench.response.plate_load import plate_pulse
from workbench.response.pushover import StaticCurve, first_events
from workbench.response.rebound import plate_inbound_only_until
from workbench.response.sheet_steps import layer_lines
from workbench.response_limits import COLLAPSE_ROTATION
from workbench.results import STATIC, RateFactors, Result, SupportForces, collapsed, measures
from workbench.schema.plate import Plate, PlateCase
from workbench.yield_point import HINGED, YieldPoint

_STEPS_PER_PERIOD = 50
_IN_PLANE = {"free": "edges slide in plane", "held": "supported edges are held in plane"}
_COARSENING = 2.5
_SAG_MARGIN = 1.2  # The sag is first found in coarser steps than those of a curve that is drawn.
_WELL_PAST_A_CREST = 0.3  # Periods: longer than any higher mode's wiggle.
_GROWTH_AT_MECHANISM = 0.03  # The step in which a steel plate's mechanism forms, over the travel.


@dataclass
class PlateTransient(Transient):
    """With the strains, each gauge's reaction in N/m, and each node's internal force, at each time."""

    built: PlateModel
    history: History
    strains: PlateStrains
    reactions: Array
    internal: Array
    factors: RateFactors

    def __post_init__(self) -> None:
        # Of every node at each time, from the unloaded shape.
        self.deflections = self.built.deflections(self.history.displacements + self.built.sag)
        self.deflection = self.deflections[:, self.deflections.max(axis=0).argmax()]

    def strain_rates(self) -> StrainRates:
        return plate_strain_rates(
            Curve(self.history.times, self.deflection), *self.strains.rate_measures()
        )

    def failure_usages(self) -> Mapping[str, Mapping[str, Array]]:
        return {"": self.strains.event_usages()}

    def resistances(self, index: int) -> Array:
        """The total uniform load, in N, that does the internal forces' work on one step's shape."""
        shape = self.deflections[index]
        return np.asarray(
            self.internal @ shape / (self.built.deflections(self.built.model.pattern) @ shape)
        )

    def shape(self, index: int) -> dict[str, Curve]:
        """The deflection of the part that is modelled: a curve along the length for each row of nodes."""
        built = self.built
        rows = self.deflections[index].reshape(built.nodes.shape)
        curves = {f"row {number}": Curve(built.x, row) for number, row in enumerate(rows, start=1)}
        return curves | {"rows": Curve(built.y, rows.max(axis=1))}


class PlatePushover(NamedTuple):
    """Total load against the greatest deflection, both positive whichever way it was pushed.

    The strains, and the reaction in N/m at each gauge of each edge, are those at its points.
    """

    resistance: Curve
    strains: PlateStrains
    reactions: Array
    stalled: bool
    plate: Plate

    @property
    def yield_point(self) -> YieldPoint:
        """Where its mechanism forms, which is not known if it stalled on the way up to that."""
        x, y = self.resistance
        if self.stalled and self.strains.mechanism(self.plate).max() < HINGED and y[-1] >= y.max():
            raise AnalysisError(Finding("pushover-stalled", displacement=x[-1]))
        return self.strains.yield_point(self.plate, self.resistance)


class ShellAnalysis(ComponentModel[PlateTransient, PlatePushover]):
    """A plate as corotational layered shells."""

    case: PlateCase

    def __init__(
        self,
        case: PlateCase,
        factors: RateFactors,
        fineness: float = 1.0,
        small_deflections: bool = False,
    ) -> None:
        self.case, self.factors, self.fineness = case, factors, fineness
        self.small_deflections = small_deflections
        self.layout_for = cache(partial(case.layout, factors))
        self.layout = self.layout_for(1.0)
        self.x, self.y = plate_stations(case, fineness)
        self.pulse, self.arm = plate_pulse(case), plate_arm(case)
        self.inbound_until = plate_inbound_only_until(case)
        cracking = self.layout.cracking_strain / self.layout.steel.yield_strain or 1.0
        # Well short of yield, of cracking, and of membrane action.
        self.first_step = min(
            yield_scale(case, self.layout) * min(cracking / 2, 0.2), case.plate.thickness / 4
        )

    def at(self, factors: RateFactors) -> Self:
        return type(self)(self.case, factors, self.fineness)

    def is_symmetric(self) -> bool:
        return self.layout.is_symmetric()

    def may_topple(self, load: LoadAtRest, resistance: float) -> bool:
        """A plate's pushover is costly, and no more of its strength can go than the greatest factor gave."""
        return self.factors != STATIC and load.greatest >= resistance / max(self.factors)

    def pushover_and_forces(
        self, run: PlateTransient, peak: float, index: int
    ) -> tuple[Result, PlatePushover | None]:
        plate = self.case.plate
        part = ("the whole", "half", "a quarter")[sum(span.is_symmetric for span in plate.spans)]
        mesh = (
            f"{len(self.x) - 1} by {len(self.y) - 1} corotational layered shells on {part} of the plate; "
            f"{_IN_PLANE[plate.in_plane]}; {run.history.describe()}"
        )
        if run.has_collapsed:
            return Result(curves=self._total_forces(run, index), assumptions=(mesh,)), None
        inbound, resistances = self.pushover(peak), run.resistances(index)
        # An edge's shear is its static share of the resistance, as the pushover has it up to the peak.
        shares = shear_shares(inbound.resistance, inbound.reactions, peak)
        forces = {
            edge: SupportForces.of(shares[number] * resistances, run.reactions[:, number])
            for edge, number in plate.edges.supported.items()
        }
        values = (
            measures(rebound_resistance=max(-resistances.min(), 0.0))
            if self.inbound_until is None
            else {}
        )
        curves = {
            "resistance": inbound.resistance,
            **run.shape(index),
            **self._total_forces(run, index),
        }
        return Result(values=values, curves=curves, assumptions=(mesh,), supports=forces), inbound

    def section_steps(self) -> tuple[Step, ...]:
        return layer_lines(self.layout_for(self.case.plate.thickness)).steps

    def _total_forces(self, run: PlateTransient, index: int) -> dict[str, Curve]:
        """The supports take what the elements resist with, and the load on their own nodes."""
        built, times, blast = run.built, run.history.times, self._blast(run.built)
        pattern = built.deflections(built.model.pattern)
        is_held = built.deflections(built.model.masses) == 0
        on_supports = built.deflections(blast.weights) @ is_held
        direct = on_supports @ np.diff(blast.impulses(times)) / np.diff(times)
        direct = np.append(0.0, direct) + self.case.dead_load * (pattern @ is_held)
        reaction = (run.internal @ ~is_held + direct) / pattern.sum()
        return {
            RESISTANCE_HISTORY: Curve(times, run.resistances(index)),
            REACTION_HISTORY: Curve(times, reaction),
        }

    def build(self) -> PlateModel:
        """A fresh model."""
        return build_plate(self.case, self.layout_for, self.x, self.y, self.small_deflections)

    @cached_property
    def _elastic(self) -> tuple[float, int, Array]:
        """The period, the node that deflects most, and each freedom's movement in m/N while it is uncracked.

        For the period, a nudge cracks concrete that has no tension.
        """
        built = self.build()
        model = built.model
        shape = model.flexibility() @ model.pattern
        control = int(shape.argmax())
        if self.case.material.cracks and not self.layout.cracking_strain:
            nudge = self.first_step / 10
            push(model, model.pattern, control, nudge, nudge)
        return built.period(), control, shape

    @property
    def period(self) -> float:
        """Of the first mode, in s."""
        return self._elastic[0]

    @property
    def shortest_period(self) -> float:
        """In s. A thin steel plate swings faster once it is taut, at most as a membrane at yield does.

        Steps follow this period, since they could otherwise miss the crest, and would not converge.
        """
        case, plate = self.case, self.case.plate
        if case.material.cracks:
            return self.period
        speed = math.sqrt(self.layout.steel.strength * plate.thickness / case.area_mass)
        taut = 4 * plate.half_span / speed
        # The lesser of the impulsive and the static response, were it to stay flat.
        pace, pulse = 2 * math.pi / self.period, self.pulse
        swing = min(pulse.impulse / pace, 2 * pulse.peak / pace**2) * case.force_per_load
        swing /= case.area_mass * plate.area
        return min(self.period, max(taut, self.period * math.sqrt(plate.thickness / swing)))

    def _strains(self, cells: list[Array]) -> PlateStrains:
        return PlateStrains(self.x, self.y, np.array(cells), self.layout)

    def _blast(self, built: PlateModel) -> Blast:
        if patches := self.case.patches(self.fineness):
            weights = np.eye(built.nodes.size, len(built.model.freedoms))
            return Blast.on_patches(weights, patches, built.patch_shares(patches))
        return Blast.uniform(built.model.pattern * self.case.force_per_load, self.pulse)

    def run_transient(self, rebound: bool = True) -> PlateTransient:
        (_, control, shape), plate = self._elastic, self.case.plate
        flexibility = float(shape[control])
        built = with_dead_load(self.build(), self.case.dead_load, flexibility)
        until = self.inbound_until
        if until is None and not rebound:
            until = self.pulse.last_rise
        cells, reactions = [built.strains()], [built.edge_reactions()]
        internal = [built.internal_forces()]

        def check_collapse(row: Array) -> Finding | None:
            cells.append(built.strains())
            reactions.append(built.edge_reactions())
            internal.append(built.internal_forces())
            if np.abs(built.deflections(row + built.sag)).max() > plate.collapse_deflection:
                return Finding("runs-away", rotation=COLLAPSE_ROTATION)
            return None

        # Whether a step that fails is a collapse is judged afterwards, from the energy balance.
        blast, undecided = self._blast(built), Finding("no-peak")
        history = run_transient(
            built.model,
            blast,
            self.shortest_period,
            _STEPS_PER_PERIOD,
            np.eye(1, len(built.model.freedoms), control),
            fineness=self.fineness,
            damping_ratio=plate.damping_ratio * self.shortest_period / self.period,
            watch=check_collapse,
            lost=lambda row: undecided if len(cells) > 1 else None,
            first_crest_after=until,
            quiet_periods=0.75 if until is None else _WELL_PAST_A_CREST,
            coarsening=_COARSENING,
        )
        if history.stopped is undecided:
            drag = 4 * math.pi * plate.damping_ratio / self.period
            unit = built.deflections(shape) / flexibility
            if not is_past_stopping(
                built, self.layout, unit, history, np.array(internal), blast, drag
            ):
                raise AnalysisError(Finding("no-convergence", time=float(history.times[-1])))
            history = replace(history, stopped=Finding("past-stopping", rotation=COLLAPSE_ROTATION))
        return PlateTransient(
            built,
            history,
            self._strains(cells),
            np.array(reactions),
            np.array(internal),
            self.factors,
        )

    def pushover(
        self, reach: float, growth: float = 0.3, to_mechanism: bool = True
    ) -> PlatePushover:
        """To ``reach``, which is negative against the load; and if asked, until the mechanism forms."""
        control, plate, sense = self._elastic[1], self.case.plate, math.copysign(1.0, reach)
        built = self.build()
        cells, reactions, tautness = [], [], Tautness(built)

        def probe() -> float:
            cells.append(built.strains())
            reactions.append(sense * built.edge_reactions())
            if not self.small_deflections:
                tautness.update()
            return 0.0

        def done(row: Array) -> bool:
            is_far = row[control] / reach >= 1
            return bool(is_far and self._strains(cells[-1:]).mechanism(plate)[0] >= HINGED)

        def most_growth() -> float:
            # A steel plate's resistance may still be rising steeply as its mechanism forms, so the steps
            # close in on that point. Strain in a forming hinge grows about as the cube of the travel.
            usage = float(self._strains(cells[-1:]).mechanism(plate)[0])
            if self.case.material.cracks or not to_mechanism or not 0 < usage < HINGED:
                return math.inf
            return max(math.cbrt(HINGED / usage) - 1, _GROWTH_AT_MECHANISM)

        pushed = push(
            built.model,
            sense * built.model.pattern,
            control,
            min(self.first_step, abs(reach) / (1 if to_mechanism else 20)),
            sense * plate.collapse_deflection if to_mechanism else reach,
            growth,
            done if to_mechanism else None,
            probe,
            most_growth=most_growth,
        )
        travel = (sense * built.deflections(pushed.displacements)).max(axis=1)
        onward = np.append(True, travel[1:] > np.maximum.accumulate(travel)[:-1])
        strains = self._strains([cells[n] for n in np.flatnonzero(onward)])
        curve = Curve(travel[onward], pushed.loads[onward])
        return PlatePushover(curve, strains, np.array(reactions)[onward], pushed.stalled, plate)


def _checked_sag(static: ShellAnalysis) -> float:
    """Under the dead load, in m. Raises CollapseError if that load alone makes a mechanism."""
    if not static.case.dead_load:
        return 0.0
    pushed = static.pushover(static.first_step)
    return sag_under(static.case.dead_load, pushed.resistance, pushed.yield_point)


def analyse_plate(case: PlateCase, fineness: float = 1.0) -> Result:
    """``fe`` for a plate. A ``fineness`` of 2 halves the elements and the step."""
    try:
        _checked_sag(ShellAnalysis(case, STATIC))
    except CollapseError as collapse:
        return collapsed(collapse.finding)
    return analyse_component(ShellAnalysis(case, case.starting_factors, fineness))


def static_curve(case: PlateCase, reach: float, small_deflections: bool = False) -> StaticCurve:
    """At static strength, to ``reach`` m beyond where any dead load left it, in steps fine enough to draw.

    The dead load is laid out as the push is, so one curve from the unloaded plate serves for both.
    """
    analysis = ShellAnalysis(case, RateFactors(), small_deflections=small_deflections)
    end = reach + _SAG_MARGIN * _checked_sag(analysis)
    curve, strains, _, stalled, _ = analysis.pushover(end, growth=0.12, to_mechanism=False)
    events = first_events(curve.x, [strains.event_usages()])
    return StaticCurve(curve, events, stalled).beyond(case.dead_load)
