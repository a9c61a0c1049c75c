"""The bridge paper's method, as published: a uniform static pressure from one girder's period."""

import math

import numpy as np

from workbench.curves import first_crossing
from workbench.errors import AnalysisError, NotApplicableError
from workbench.resources import data_rows
from workbench.response.pushover import Capacity
from workbench.results import Measure, Result
from workbench.schema.bridge import BridgeCase

POUND = 0.45359237  # kg
_HEIGHT = 2.0  # m
_SPANS = (10.0, 25.0)  # m


def spectra() -> list[tuple[float, float, float]]:
    """Eqs 1-3: the charge in lb, then a and b of Ps = a T^b in kPa and s."""
    rows = data_rows("papers", "bridge", "spectra.csv")
    return [(float(row["charge"]), float(row["a"]), float(row["b"])) for row in rows]


def equivalent_pressure(period: float, charge: float) -> float:
    """In Pa, for a girder period in s and a charge in kg; linear in charge between the levels."""
    levels, pressures = zip(*((level, a * period**b) for level, a, b in spectra()), strict=True)
    if not 0.995 * levels[0] <= charge / POUND <= 1.005 * levels[-1]:
        raise NotApplicableError(
            f"{charge / POUND:.4g} lb is outside its spectra's {levels[0]:g} to {levels[-1]:g} lb"
        )
    return 1e3 * float(np.interp(charge / POUND, levels, pressures))


def check_scope(case: BridgeCase) -> None:
    """Refuses a load that the spectra were not made for."""
    equivalent_pressure(case.girder_period, case.load.charge)
    if not math.isclose(case.load.standoff, _HEIGHT, rel_tol=0.05):
        raise NotApplicableError(f"its spectra are for a burst {_HEIGHT:g} m above the slab")


def outside_the_paper(case: BridgeCase) -> str:
    """How the deck differs from those that the spectra were made for; empty if it does not."""
    deck = case.deck
    unlike = {
        "span": not _SPANS[0] <= deck.span <= _SPANS[1],
        "kind of burst": case.load.burst != "free-air",
        "supports": deck.supports != "pinned",
        "number of girders": deck.girders != 3,
        "burst position": abs(abs(case.load.offset) - deck.girder_lines[-1]) > 0.1,
    }
    named = [name for name, differs in unlike.items() if differs]
    return f"the paper's decks differ in {' and '.join(named)}" if named else ""


def analyse_bridge_paper(case: BridgeCase, uniform: Capacity) -> Result:
    """``sdof-bridge-paper``: the deflection at which a uniform pushover reaches that pressure."""
    pressure = equivalent_pressure(case.girder_period, case.load.charge)
    carried = float(uniform.loads.max())
    values = {
        "girder_period": Measure(case.girder_period, "s"),
        "equivalent_pressure": Measure(pressure, "Pa"),
        "pressure_capacity": Measure(carried, "Pa"),
    }
    curves = {"pressure": uniform.curve}
    if pressure > carried:
        if uniform.stalled and uniform.loads[-1] == carried:
            raise AnalysisError("the pushover stopped converging below the paper's pressure")
        note = (
            f"the deck cannot carry {pressure / 1e3:.0f} kPa: it takes {carried / 1e3:.0f} kPa at "
            f"most in a pushover to {uniform.shapes.max():.2f} m"
        )
        return Result("collapsed", values, note, curves)
    peak = first_crossing(*uniform.curve, pressure)
    deflected = {
        "peak_displacement": Measure(peak, "m"),
        "support_rotation": Measure(math.atan(2 * peak / case.deck.span), "rad"),
    }
    return Result("ok", deflected | values, "", curves)
