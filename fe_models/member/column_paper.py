"""The column paper's FE model, by its staged procedure."""

import math
from dataclasses import replace

import numpy as np

from fe_models.component import component_result
from fe_models.engine.opensees import add_uniaxial, ops
from fe_models.engine.pushover import push
from fe_models.member.analysis import MemberAnalysis
from fe_models.member.model import MemberModel, add_axial_spring, build_member
from workbench.curves import LOAD_HISTORY, Curve
from workbench.errors import CollapseError
from workbench.loads.pulses import equivalent_triangle
from workbench.materials.kent_park import kent_park_layout
from workbench.results import RateFactors, Result, collapsed, measures
from workbench.schema.member import MemberCase

ELEMENT_LENGTH = 0.1  # m
_GAUSS_POINTS = 10


class SlidingColumn(MemberAnalysis):
    """The paper's materials, elements and pulse, on a roller that keeps the axial force constant."""

    def __init__(self, case: MemberCase, factors: RateFactors, fineness: float) -> None:
        super().__init__(case, factors, fineness)
        self.layout_for = lambda _: kent_park_layout(case.material, factors)
        self.pulse, self.patches = equivalent_triangle(self.pulse), None
        half = case.member.span / 2
        self.stations = np.linspace(0, half, math.ceil(half * fineness / ELEMENT_LENGTH - 1e-9) + 1)

    def build(self) -> MemberModel:
        """A fresh model under its axial load."""
        return build_member(self.case, self.layout_for, self.stations, _GAUSS_POINTS)


class StagedColumn(SlidingColumn):
    """The axial load shortens a column of static materials; that shortening is then imposed on one
    of dynamic materials and held. So the axial force is not constant, and the column can arch.
    """

    def __init__(self, case: MemberCase, factors: RateFactors, fineness: float) -> None:
        super().__init__(case, factors, fineness)
        static = build_member(
            case, lambda _: kent_park_layout(case.material, RateFactors()), self.stations
        )
        self.shortening = float(static.model.displacements()[len(self.stations)])

    def build(self) -> MemberModel:
        """The second stage."""
        member = self.case.member.model_copy(update={"axial_load": 0.0})
        unloaded = self.case.model_copy(update={"member": member})
        built = build_member(unloaded, self.layout_for, self.stations, _GAUSS_POINTS)
        model, end = built.model, len(self.stations)
        if self.shortening > 0:
            push(model, np.eye(len(model.freedoms))[end], end, self.shortening / 4, self.shortening)
            ops.loadConst("-time", 0.0)
        rigid = 1e3 * self.layout_for(1.0).axial_rigidity() / member.span
        model.springs.append(
            add_axial_spring(model.freedoms[end][0], add_uniaxial("Elastic", rigid))
        )
        return replace(built, at_rest=self.shortening / self.stations[-1])


def first_swing(case: MemberCase, factors: RateFactors, restrained: bool) -> Result:
    """The history to its first peak, which is all that the paper plots, with the end held or sliding.

    A sliding column that has a peak also brings its static resistance, up to twice that peak.
    """
    column = (StagedColumn if restrained else SlidingColumn)(case, factors, 1.0)
    try:
        run = column.run_transient(rebound=False)
    except CollapseError as collapse:
        return collapsed(collapse.finding)
    history = run.history
    motion = Curve(history.times, run.built.lateral(history.displacements)[:, run.built.control])
    if history.stopped:
        return collapsed(history.stopped, {"displacement": motion})
    peak, curves = float(motion.y.max()), {"displacement": motion}
    if not restrained:
        curves["resistance"] = column.pushover(2 * peak).resistance
    return Result("ok", measures(peak_displacement=peak), curves=curves)


def analyse_staged_column(case: MemberCase, factors: RateFactors, fineness: float = 1.0) -> Result:
    """``fe-column-paper``, with the rate factors of the paper's SDOF at its last step."""
    settings = case.analysis.model_copy(update={"shear_deformation": False})
    in_bending = case.model_copy(update={"analysis": settings})
    column = StagedColumn(in_bending, factors, fineness)
    result = component_result(column)
    times, values = column.pulse.points
    load = Curve(times, values * case.force_per_load + case.dead_load)
    result = replace(result, curves={**result.curves, LOAD_HISTORY: load})
    staging = "the end is held at its static shortening, as the paper's staging implies"
    return replace(result, assumptions=(*result.assumptions, staging))
