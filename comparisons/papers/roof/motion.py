"""Tables 2 and 3: the three leaves, by the paper's own steps."""

from itertools import pairwise

import pandas as pd

from comparisons.commands.vent import read_durations
from comparisons.papers.common import shipped_case
from comparisons.papers.ledger import (
    Entry,
    Reproduction,
    Tolerance,
    column_of,
    compare,
    published,
    ratios,
    recompute,
)
from comparisons.runner.cases import run_methods
from sdof.roof.analysis import PAPER_GRAVITY, PAPER_NEWTONS, RigidLeaf, paper_states
from workbench.resources import data_path
from workbench.schema.roof import RoofCase
from workbench.source import CaseSource
from workbench.units import convert

DURATIONS = data_path("papers", "roof", "durations.csv")
_SAME_STEPS = Tolerance(1e-8, "the same steps and constants, printed to fifteen figures")
_ROUNDED = Tolerance(1e-8, "nine figures")
_REPEATED = "repeats the row above, digit for digit"
_LAST_STEP = Tolerance(0.005, "the paper does not say which step it takes as the impact")


def leaves() -> dict[str, CaseSource]:
    """Return the leaf at each of its three weights, for the chosen vent area, by its label in the tables."""
    base, rows = shipped_case("cases", "roof.toml"), read_durations(DURATIONS)
    chosen = rows[rows.vent_area == rows.vent_area.mode()[0]]
    return {
        f"{convert(row.weight, 'Pa', 'psf'):.0f} psf": base.with_values(
            {"leaf.weight": f"{row.weight} Pa", "load.gas_duration": f"{row.gas_duration} s"}
        )
        for row in chosen.itertuples()
    }


def force_by_weight_series() -> pd.DataFrame:
    """Pair each leaf's impact force with that of the next lighter leaf."""
    forces = {
        label: run_methods(source.parse_as(RoofCase)).result("sdof")["impact_force"]
        for label, source in leaves().items()
    }
    return ratios((heavy, forces[heavy], forces[light]) for light, heavy in pairwise(forces))


def _table_2(label: str, leaf: RigidLeaf) -> list[Entry]:
    """Judge one leaf's motion. A value that differs, and repeats the one above it, is a misprint."""
    states, printed, entries = list(paper_states(leaf)), published("roof"), []
    above: dict[str, float] = {}
    for row in column_of("roof", "table-2", "time"):
        if row.case.startswith(label):
            time, angle, speed = min(states, key=lambda state: abs(state.time - row.value))
            state = {"angle": angle, "velocity": speed, "acceleration": leaf.loaded(time, angle)}
            for name, value in state.items():
                own = printed["table-2", row.case, name]
                slip = _REPEATED if above.get(name) == own.value else ""
                entries.append(compare(own, value, _SAME_STEPS, misprint=slip))
                above[name] = own.value
    return entries


def reproduce() -> Reproduction:
    """Judge Tables 2 and 3, and the leaves' masses."""
    printed, entries = published("roof"), []
    for label, source in leaves().items():
        case = source.parse_as(RoofCase)
        entries += _table_2(label, RigidLeaf(case, PAPER_GRAVITY, PAPER_NEWTONS))
        result = run_methods(case).result("sdof-roof-paper")
        for name in ("impact_force", "impact_stress"):
            entries.append(compare(printed["table-3", label, name], result[name], _LAST_STEP))
        mass = case.leaf.weight * case.leaf.area * PAPER_NEWTONS / PAPER_GRAVITY
        entries.append(recompute(printed["worked-example", label, "mass"], mass, _ROUNDED))
    return Reproduction(entries)
