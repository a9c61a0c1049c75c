"""The analyses of one plate model: eigenvalues, time history and pushover."""

import math
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from fe_models.engine.pushover import push
from fe_models.engine.time_history import Blast, History, shake
from fe_models.plate.membrane import Tautness
from fe_models.plate.mesh import plate_stations
from fe_models.plate.model import PlateModel, build_plate, yield_scale
from workbench.curves import Array, Curve
from workbench.materials.plate_layout import plate_layout
from workbench.response.peaks import COLLAPSE_ROTATION
from workbench.response.plate_damage import PlateStrains, plate_inbound_only_until
from workbench.response.plate_load import plate_patches, plate_pulse
from workbench.results import RateFactors
from workbench.schema.plate import PlateCase
from workbench.yield_point import HINGED

_STEPS_PER_PERIOD = 50
_COARSENING = 2.5
_WELL_PAST_A_CREST = 0.3  # Periods: longer than any higher mode's wiggle.


class PlateHistory(NamedTuple):
    """With the strains, each edge's reaction in N/m, and each node's internal force, at each time."""

    built: PlateModel
    history: History
    strains: PlateStrains
    reactions: Array
    internal: Array

    def resistances(self, index: int) -> Array:
        """The total uniform load, in N, that does the internal forces' work on one step's shape."""
        shape = self.built.deflections(self.history.displacements[index])
        return np.asarray(
            self.internal @ shape / (self.built.deflections(self.built.model.pattern) @ shape)
        )


class PlatePushover(NamedTuple):
    """Total load against the greatest deflection, both positive whichever way it was pushed.

    The strains, and each edge's reaction in N/m, are those at its points.
    """

    resistance: Curve
    strains: PlateStrains
    reactions: Array
    stalled: bool


class ShellAnalysis:
    """One plate with one set of material laws on one mesh."""

    def __init__(
        self,
        case: PlateCase,
        factors: RateFactors,
        fineness: float = 1.0,
        small_deflections: bool = False,
    ) -> None:
        self.case, self.factors, self.fineness = case, factors, fineness
        self.small_deflections = small_deflections
        self.layout_for = cache(partial(plate_layout, case, factors))
        self.layout = self.layout_for(1.0)
        self.x, self.y = plate_stations(case, fineness)
        self.pulse = plate_pulse(case)
        cracking = self.layout.cracking_strain / self.layout.steel.yield_strain or 1.0
        # Well short of yield, of cracking, and of membrane action.
        self.first_step = min(
            yield_scale(case, self.layout) * min(cracking / 2, 0.2), case.plate.thickness / 4
        )

    def build(self) -> PlateModel:
        """A fresh model."""
        return build_plate(self.case, self.layout_for, self.x, self.y, self.small_deflections)

    @cached_property
    def _elastic(self) -> tuple[float, int]:
        """The period, and the node that deflects most. A nudge cracks concrete that has no tension."""
        built = self.build()
        model = built.model
        control = int((model.flexibility() @ model.pattern).argmax())
        if self.case.concrete and not self.layout.cracking_strain:
            nudge = self.first_step / 10
            push(model, model.pattern, control, nudge, nudge)
        return float(model.modes(1)[0][0]), control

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
        if case.concrete:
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
        if patches := plate_patches(self.case, self.fineness):
            weights = np.eye(built.nodes.size, len(built.model.freedoms))
            return Blast.on_patches(weights, patches, built.patch_shares(patches))
        return Blast.uniform(built.model.pattern * self.case.force_per_load, self.pulse)

    def shake(self, rebound: bool = True) -> PlateHistory:
        """The time history; through its rebound if that is wanted and can be followed."""
        control, plate = self._elastic[1], self.case.plate
        built, until = self.build(), plate_inbound_only_until(self.case)
        if until is None and not rebound:
            until = self.pulse.last_rise
        cells = [built.strains()]
        reactions: list[Array] = [np.zeros(4)]
        internal: list[Array] = [np.zeros(built.nodes.size)]

        def watch(row: Array) -> str:
            cells.append(built.strains())
            reactions.append(built.edge_reactions())
            internal.append(built.internal_forces())
            if np.abs(built.deflections(row)).max() > plate.collapse_deflection:
                return f"no peak within {math.degrees(COLLAPSE_ROTATION):g} degrees of rotation"
            return ""

        history = shake(
            built.model,
            self._blast(built),
            self.shortest_period,
            _STEPS_PER_PERIOD,
            np.eye(1, len(built.model.freedoms), control),
            fineness=self.fineness,
            damping_ratio=plate.damping_ratio * self.shortest_period / self.period,
            watch=watch,
            first_crest_after=until,
            quiet_periods=0.75 if until is None else _WELL_PAST_A_CREST,
            coarsening=_COARSENING,
        )
        return PlateHistory(
            built, history, self._strains(cells), np.array(reactions), np.array(internal)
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

        pushed = push(
            built.model,
            sense * built.model.pattern,
            control,
            min(self.first_step, abs(reach) / (1 if to_mechanism else 20)),
            sense * plate.collapse_deflection if to_mechanism else reach,
            growth,
            done if to_mechanism else None,
            probe,
        )
        travel = (sense * built.deflections(pushed.displacements)).max(axis=1)
        onward = np.append(True, travel[1:] > np.maximum.accumulate(travel)[:-1])
        strains = self._strains([cells[n] for n in np.flatnonzero(onward)])
        curve = Curve(travel[onward], pushed.loads[onward])
        return PlatePushover(curve, strains, np.array(reactions)[onward], pushed.stalled)


def elastic_response(case: PlateCase, fineness: float = 1.0) -> tuple[float, float]:
    """For checks against plate theory: the greatest deflection in m under 1 N in all, and the period."""
    model = ShellAnalysis(case, RateFactors(), fineness).build().model
    return float((model.flexibility() @ model.pattern).max()), float(model.modes(1)[0][0])
