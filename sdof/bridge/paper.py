"""The bridge paper's method, as published: a uniform static pressure from one girder's period."""

import math

import numpy as np

from workbench.curves import first_crossing
from workbench.errors import AnalysisError, NotApplicableError
from workbench.findings import Finding
from workbench.resources import data_rows
from workbench.response.pushover import Capacity
from workbench.results import Result, collapsed, measures
from workbench.schema.bridge import BridgeCase

POUND = 0.45359237  # kg
# The paper's height of burst and range of spans, in m, and its number of girders.
_HEIGHT, _SPANS, _GIRDERS = 2.0, (10.0, 25.0), 3
# Our allowances for a case that is meant to be the paper's: two shares, and a distance in m.
_SAME_CHARGE, _SAME_HEIGHT, _SAME_PLACE = 0.005, 0.05, 0.1


def spectra() -> list[tuple[float, float, float]]:
    """Eqs 1-3: the charge in lb, then a and b of Ps = a T^b in kPa and s."""
    rows = data_rows("papers", "bridge", "spectra.csv")
    return [(float(row["charge"]), float(row["a"]), float(row["b"])) for row in rows]


def equivalent_pressure(period: float, charge: float) -> float:
    """In Pa, for a girder period in s and a charge in kg; linear in charge between the levels."""
    levels, pressures = zip(*((level, a * period**b) for level, a, b in spectra()), strict=True)
    if not (1 - _SAME_CHARGE) * levels[0] <= charge / POUND <= (1 + _SAME_CHARGE) * levels[-1]:
        raise NotApplicableError(
            Finding(
                "outside-spectra", charge=charge, low=levels[0] * POUND, high=levels[-1] * POUND
            )
        )
    return 1e3 * float(np.interp(charge / POUND, levels, pressures))


def check_scope(case: BridgeCase) -> None:
    """Refuses a load that the spectra were not made for."""
    equivalent_pressure(case.girder_period, case.load.charge)
    if case.load.factor not in (None, 1):
        raise NotApplicableError(Finding("factored-burst"))
    if not math.isclose(case.load.standoff, _HEIGHT, rel_tol=_SAME_HEIGHT):
        raise NotApplicableError(Finding("other-height", height=_HEIGHT))


def outside_the_paper(case: BridgeCase) -> Finding | None:
    """How the deck differs from those that the spectra were made for, if it does."""
    if case.load.negative_phase:
        return Finding("negative-phase")
    deck = case.deck
    unlike = {
        "span": not _SPANS[0] <= deck.span <= _SPANS[1],
        "kind of burst": case.load.burst != "free-air",
        "supports": deck.supports != "pinned",
        "number of girders": deck.girders != _GIRDERS,
        "burst position": abs(abs(case.load.offset) - deck.girder_lines[-1]) > _SAME_PLACE,
    }
    named = [name for name, differs in unlike.items() if differs]
    return Finding("other-deck", features=named) if named else None


def analyse_bridge_paper(case: BridgeCase, uniform: Capacity) -> Result:
    """``sdof-bridge-paper``: the deflection at which a uniform pushover reaches that pressure."""
    pressure = equivalent_pressure(case.girder_period, case.load.charge)
    carried = float(uniform.loads.max())
    values = measures(
        girder_period=case.girder_period, equivalent_pressure=pressure, pressure_capacity=carried
    )
    curves = {"pressure": uniform.curve}
    if pressure > carried:
        if uniform.stalled and uniform.loads[-1] == carried:
            raise AnalysisError(Finding("stalled-below-pressure"))
        cause = Finding(
            "pressure-not-carried",
            pressure=pressure,
            capacity=carried,
            displacement=uniform.shapes.max(),
        )
        return collapsed(cause, curves).with_values(values)
    peak = first_crossing(*uniform.curve, pressure)
    deflected = measures(
        peak_displacement=peak, support_rotation=math.atan(2 * peak / case.deck.span)
    )
    return Result("ok", deflected | values, curves=curves)
