"""The FE reference for a plate."""

from dataclasses import replace

import numpy as np

from fe_models.plate.runs import PlateHistory, PlatePushover, ShellAnalysis
from workbench.curves import Array, Curve
from workbench.errors import AnalysisError
from workbench.materials.strain_rate import (
    StrainRates,
    factors_at,
    settle_factors,
    tabulated_factors,
)
from workbench.response.damage import CANNOT_STAND, AtRest, lost_resistance
from workbench.response.peaks import peak_of, peak_values, rebound_demands, rebound_of
from workbench.response.plate_damage import (
    damage_notes,
    edge_details,
    plate_inbound_only_until,
    plate_strain_rates,
)
from workbench.response.pushover import StaticCurve, first_events
from workbench.results import Measure, RateFactors, Result, SupportForces, join_notes
from workbench.schema.plate import EDGES, PlateCase
from workbench.yield_point import HINGED, YieldPoint

_IN_PLANE = {"free": "edges slide in plane", "held": "supported edges are held in plane"}


def analyse_plate(case: PlateCase, fineness: float = 1.0) -> Result:
    """``fe`` for a plate. A ``fineness`` of 2 halves the elements and the step.

    Layers get no strain rate, so ``variable`` re-runs to the first crest until its factors settle.
    """
    factors = tabulated_factors(case.analysis.strain_rate, case.steel, bool(case.concrete))
    rates = StrainRates(0.0, None)

    def reached(trial: RateFactors) -> RateFactors:
        nonlocal rates
        shaken = ShellAnalysis(case, trial, fineness).shake(rebound=False)
        motion = Curve(shaken.history.times, _shown(shaken))
        rates = plate_strain_rates(motion, *shaken.strains.rate_measures(), bool(case.concrete))
        return factors_at(rates, case.steel)

    if case.analysis.strain_rate == "variable":
        factors = settle_factors(factors, reached)
    result = _result(ShellAnalysis(case, factors, fineness))
    return replace(result, note=join_notes(result.note, rates.beyond_the_laws()))


def static_curve(case: PlateCase, reach: float, small_deflections: bool = False) -> StaticCurve:
    """At static strength, to ``reach`` m, in steps fine enough to draw."""
    analysis = ShellAnalysis(case, RateFactors(), small_deflections=small_deflections)
    curve, strains, _, stalled = analysis.pushover(reach, growth=0.12, to_mechanism=False)
    return StaticCurve(curve, first_events(curve.x, [strains.event_usages()]), stalled)


def _shown(shaken: PlateHistory) -> Array:
    """The history of the node that deflects most."""
    deflections = shaken.built.deflections(shaken.history.displacements)
    return deflections[:, deflections.max(axis=0).argmax()]


def _yield_point(case: PlateCase, pushed: PlatePushover) -> YieldPoint:
    (x, y), strains = pushed.resistance, pushed.strains
    if pushed.stalled and strains.mechanism(case.plate).max() < HINGED and y[-1] >= y.max():
        raise AnalysisError(f"the pushover does not converge beyond {1e3 * x[-1]:.4g} mm")
    return strains.yield_point(case.plate, pushed.resistance)


def _shape(shaken: PlateHistory, index: int) -> dict[str, Curve]:
    """The deflection of the part that is modelled: a curve along the length for each row of nodes."""
    built = shaken.built
    rows = built.deflections(shaken.history.displacements[index]).reshape(built.nodes.shape)
    curves = {f"row {number}": Curve(built.x, row) for number, row in enumerate(rows, start=1)}
    return curves | {"rows": Curve(built.y, rows.max(axis=1))}


def _edge_forces(
    case: PlateCase, shaken: PlateHistory, resistances: Array, pushed: PlatePushover, peak: float
) -> dict[str, SupportForces]:
    """A shear is the edge's static share of the resistance, as the pushover has it at the peak."""
    x, y = pushed.resistance
    shares = [np.interp(peak, x[1:], edge[1:] / y[1:]) for edge in pushed.reactions.T]
    return {
        edge: SupportForces.of(shares[n] * resistances, shaken.reactions[:, n])
        for n, edge in enumerate(EDGES)
        if case.plate.edges.supports[n] != "free"
    }


def _standing(
    analysis: ShellAnalysis, dynamic: Curve, time: float, peak: float
) -> tuple[bool, str]:
    """Whether the plate stands where it stopped once its rate factors are gone, and any caution."""
    case = analysis.case
    load = AtRest.after(time, analysis.pulse, case.force_per_load, analysis.period)
    # A pushover is costly, and no more of the strength can go than the greatest factor gave.
    left = float(np.interp(peak, *dynamic)) / max(analysis.factors)
    if analysis.factors == RateFactors() or load.greatest < left:
        return True, ""
    curve = ShellAnalysis(case, RateFactors(), analysis.fineness).pushover(peak).resistance
    if curve.x[-1] < peak and curve.y[-1] > curve.y.max() / 2:
        raise AnalysisError("no convergence in the check that it stands at static strength")
    return not load.topples(curve, peak), load.caution(curve, peak)


def _result(analysis: ShellAnalysis) -> Result:
    case, factors, period = analysis.case, analysis.factors, analysis.period
    shaken = analysis.shake()
    history, shown = shaken.history, _shown(shaken)
    peak, time, index = peak_of(history.times, shown, analysis.pulse.acting[1] + 0.75 * period)
    mirrored = sum(span.is_symmetric for span in case.plate.spans)
    assumptions = (
        factors.describe(bool(case.concrete)),
        f"{len(analysis.x) - 1} by {len(analysis.y) - 1} corotational layered shells on "
        f"{('the whole', 'half', 'a quarter')[mirrored]} of the plate; "
        f"{_IN_PLANE[case.plate.in_plane]}; {history.describe()}",
    )
    curves = {"displacement": Curve(history.times, shown)}
    result = Result("collapsed", {}, history.stopped, curves, assumptions, rate_factors=factors)
    if history.stopped:
        return result
    inbound = analysis.pushover(peak)
    curves |= {"resistance": inbound.resistance, **_shape(shaken, index)}
    stands, caution = _standing(analysis, inbound.resistance, time, peak)
    if not stands:
        return replace(result, note=CANNOT_STAND)
    point = _yield_point(case, inbound)
    values = peak_values(peak, time, period, point.displacement)
    values["yield_resistance"] = Measure(point.resistance, "N")
    resistances, lost = shaken.resistances(index), lost_resistance(inbound.resistance, peak)
    if plate_inbound_only_until(case) is None:
        rebound = rebound_of(shown, index)
        is_own = rebound < 0 and not analysis.layout.is_symmetric()
        outward = analysis.pushover(rebound) if is_own else inbound
        values["rebound_displacement"] = Measure(rebound, "m")
        values["rebound_resistance"] = Measure(max(-float(resistances.min()), 0.0), "N")
        values |= rebound_demands(rebound, _yield_point(case, outward).displacement)
        lost = lost or lost_resistance(outward.resistance, -rebound)
    values["energy_error"] = Measure(float(history.energy_errors[index]), "1")
    usages = shaken.strains.event_usages()
    crushed, torn = damage_notes({name: float(each.max()) for name, each in usages.items()})
    return replace(
        result,
        status="ok",
        values=values,
        note=join_notes(crushed, caution),
        details=edge_details(_edge_forces(case, shaken, resistances, inbound, peak)),
        broken=join_notes(torn, lost),
    )
