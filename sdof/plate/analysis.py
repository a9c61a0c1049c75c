"""``sdof`` for a plate: what the procedure for a component needs to know of its oscillator."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from sdof.component import ComponentResponse, analyse_component, at_converged_rates
from sdof.oscillator.integrator import integrate
from sdof.oscillator.motion import Motion
from sdof.plate.resistance import plate_resistance
from workbench.assessment.plate_capacity import plate_arm
from workbench.calculation import Step
from workbench.curves import REACTION_HISTORY, Curve
from workbench.errors import AnalysisError
from workbench.findings import Finding
from workbench.loads.pulses import Pulse
from workbench.materials.strain_rate import StrainRates
from workbench.response.damage import sag_under
from workbench.response.plate_damage import plate_strain_rates
from workbench.response.plate_load import plate_pulse
from workbench.response.pushover import StaticCurve
from workbench.response.rebound import plate_inbound_only_until
from workbench.response.sheet_steps import layer_lines
from workbench.results import STATIC, RateFactors, Result, SupportForces
from workbench.schema.plate import PlateCase
from workbench.yield_point import YieldPoint

# Our numerical choices. A curve that the motion runs off is drawn this many times as far, and the
# deflected shape and the load on it agree after this many passes.
_FURTHER, _SHAPE_PASSES = 2.5, 3
_UNWEIGHTED = "the dead load is left off, since the plate goes further without it"


@dataclass
class PlateResponse(ComponentResponse):
    """A plate's resistance is costly, so each curve is drawn only as far as the motion needs."""

    case: PlateCase
    factors: RateFactors
    pulse: Pulse
    multiple: float = 1.0

    def __post_init__(self) -> None:
        case, until, reaches = self.case, plate_inbound_only_until(self.case), [0.0, 0.0]
        mass, self.follows_rebound = case.area_mass * case.plate.area, until is None
        checked_sag(case, self.factors)
        while True:
            forward = backward = plate_resistance(case, self.factors, reaches[0])
            if self.follows_rebound:
                backward = plate_resistance(case, self.factors, reaches[1], reverse=True)
            self.sides, self.inbound = (forward, backward), forward.backbone(mass)
            motion = integrate(
                self.inbound,
                self.pulse,
                scale=case.force_per_load * self.multiple,
                rebound=self.inbound if backward is forward else backward.backbone(mass),
                damping_ratio=case.plate.damping_ratio,
                dead_load=case.dead_load,
            )
            self._motion = motion if until is None else motion.until(until)
            side = int(self._motion.resistances[-1] < 0)
            if not self._motion.ran_off or self.sides[side].reaches_collapse:
                return
            end = float(self.sides[side].curve.x[-1])
            if self.sides[side].stalled:
                raise AnalysisError(Finding("pushover-stalled", displacement=end))
            reaches[side] = _FURTHER * end

    @property
    def motion(self) -> Motion:
        return self._motion

    @property
    def arm(self) -> float:
        return plate_arm(self.case)

    def scaled(self, multiple: float) -> Self:
        return replace(self, multiple=multiple)

    def strain_rates(self) -> StrainRates:
        forward, motion = self.sides[0], self.motion
        strains = forward.strains.rate_measures()
        return plate_strain_rates(
            motion.curve,
            *(np.interp(motion.displacements, forward.curve.x, each) for each in strains),
        )

    def resistance(self, reverse: bool) -> tuple[Curve, YieldPoint]:
        return self.sides[reverse].curve, self.sides[reverse].yield_point

    def static_resistance(self, reach: float, reverse: bool) -> Curve:
        static = plate_resistance(self.case, STATIC, reach, reverse)
        if static.stalled:
            raise AnalysisError(Finding("static-check-stalled"))
        return static.curve

    def failure_usages(self, reach: float, reverse: bool) -> Mapping[str, Mapping[str, float]]:
        return {"": self.sides[reverse].usages_at(reach)}

    def section_steps(self) -> Iterable[Step]:
        case, forward = self.case, self.sides[0]
        lines = layer_lines(case.layout(self.factors, case.plate.thickness))
        lines.note("M", case.area_mass * case.plate.area, "the plate, with any added mass")
        return lines.note("n_unknowns", forward.shapes.shape[1]).steps

    def support_forces(self) -> tuple[dict[str, SupportForces], dict[str, Curve]]:
        """Each edge takes its static share of the resistance R, and of Biggs's reaction a R + (1 - a) F."""
        motion, forward = self.motion, self.sides[0]
        if motion.ran_off:  # It has no shape at a peak from which to take the shares.
            return {}, {}
        shares, factor = forward.edge_shares(motion.peak), forward.inertia_share(motion.peak)
        reactions = factor * motion.resistances + (1 - factor) * motion.loads
        return {
            edge: SupportForces.of(shares[number] * motion.resistances, shares[number] * reactions)
            for edge, number in self.case.plate.edges.supported.items()
        }, {REACTION_HISTORY: Curve(motion.times, reactions)}


def _solve_response(case: PlateCase, factors: RateFactors) -> PlateResponse:
    """A load that varies over the face does work on the deflected shape, which follows from the peak."""
    if not case.patches():
        return PlateResponse(case, factors, case.load.pulse())
    forward = plate_resistance(case, factors)
    peak = forward.yield_point.displacement
    for _ in range(_SHAPE_PASSES):
        response = PlateResponse(case, factors, plate_pulse(case, partial(forward.surface, peak)))
        forward, peak = response.sides[0], response.motion.peak
    return response


def checked_sag(case: PlateCase, factors: RateFactors = STATIC) -> float:
    """Under the dead load, in m. Raises CollapseError if that load alone makes a mechanism."""
    if not case.dead_load:
        return 0.0
    forward = plate_resistance(case, factors)
    return sag_under(case.dead_load, forward.curve, forward.yield_point)


def static_curve(case: PlateCase, reach: float) -> StaticCurve:
    """At static strength, to ``reach`` m or more beyond where any dead load left it."""
    whole = plate_resistance(case, STATIC, checked_sag(case) + reach)
    return whole.static_curve().beyond(case.dead_load)


def plate_response(case: PlateCase) -> PlateResponse:
    """The motion at the rate factors that go with it. The dead load must be carried without them."""
    checked_sag(case)
    return at_converged_rates(case, case.starting_factors, partial(_solve_response, case))


def analyse_plate(case: PlateCase) -> Result:
    """``sdof``: resistance from the section analysis, with mass factors that follow its shape.

    A taut plate's oscillator unloads along a secant, and so gains a little at each swing. A dead load
    shortens those swings, which earns it no credit: the peak is never less than that with none.
    """
    result = analyse_component(partial(plate_response, case))
    if not case.dead_load or result.status != "ok":
        return result
    bare = analyse_plate(case.without_dead_load())
    if bare.status == "ok" and bare["peak_displacement"] <= result["peak_displacement"]:
        return result
    return replace(bare, assumptions=(*bare.assumptions, _UNWEIGHTED))
