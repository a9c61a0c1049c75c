"""Whether the decks can carry the printed pressures, and what could make up the gap."""

from collections.abc import Mapping

import pandas as pd

from comparisons.papers.bridge.examples import carried, example_runs, example_sources
from comparisons.papers.ledger import Reproduction, published, ratios
from comparisons.runner.cases import analysed
from comparisons.runner.workers import run_all
from fe_models.bridge import analysis as fe_analysis
from sdof.bridge.plastic_collapse import collapse_pressure
from workbench.schema.bridge import BridgeCase

_ROLLER = {"deck.supports": "pin-roller"}
_VARIANTS: dict[str, Mapping[str, str | None]] = {
    "roller, no hardening": _ROLLER
    | {"steel.ultimate_strength": None, "steel.ultimate_strain": None},
    "roller": _ROLLER,
    "pinned at the soffit": {"deck.bearing_level": "soffit"},
    "pinned, 300 mm slab": {"deck.slab_thickness": "300 mm"},
}
_VARIED = ("example 1", "example 3", "example 6")  # One for each charge.


def _printed(case: str, quantity: str) -> float:
    return published("bridge")["table-4", case, quantity].value


def plastic_series() -> pd.DataFrame:
    """Each printed pressure against the deck's plastic collapse pressure."""
    cases = {name: source.parse_as(BridgeCase) for name, source in example_sources().items()}
    return ratios(
        (name, _printed(name, "equivalent_pressure"), collapse_pressure(case))
        for name, case in cases.items()
    )


def reproduce() -> Reproduction:
    """One table, in kPa."""
    sources, table = (
        example_sources(),
        plastic_series().set_axis(["printed", "hand plastic"], axis=1),
    )

    def variant(key: tuple[str, str]) -> float:
        run = analysed(sources[key[0]].with_values(_VARIANTS[key[1]]).parse_as(BridgeCase))
        reach = _printed(key[0], "static_displacement")
        return carried(
            run.in_child(fe_analysis.uniform_pushover, 1.5 * reach).capacity.curve, reach
        )

    table["pinned"] = [
        carried(
            run.in_child(fe_analysis.uniform_pushover).capacity.curve,
            _printed(case, "static_displacement"),
        )
        for case, run in example_runs().items()
    ]
    keys = [(case, name) for case in _VARIED for name in _VARIANTS]
    for key, pressure in zip(keys, run_all(variant, keys), strict=True):
        table.loc[key] = pressure
    caption = (
        "Uniform pressure in kPa, beyond self-weight: printed, by hand plastic analysis on a roller, "
        "and the most that FE carries up to the printed static deflection."
    )
    return Reproduction(tables={"capacity": (caption, (table / 1e3).reset_index())})
