"""The study of roofs, and the summary of the tutorial's control room."""

import math
from itertools import pairwise

import pandas as pd

from comparisons.commands.run import examine
from comparisons.studies import stored_study
from docs.generate.markdown import frame_table, table
from workbench.assessment.building import COUPLED_RATIOS
from workbench.resources import data_path
from workbench.source import load_case

_BEAM = "peak_displacement:beam"


def _study() -> str:
    study, rows = stored_study("roofs"), []
    ratios, coupled = study.parameters.period_ratio, study.column("fe-coupled", _BEAM)
    for low, high in pairwise((0, COUPLED_RATIOS[0], 0.7, 1.4, COUPLED_RATIOS[1], math.inf)):
        within = ratios.between(low, high, "left")
        errors = [(study.column(method, _BEAM) / coupled)[within] for method in ("sdof", "fe")]
        band = f"{low:g} to {high:g}" if high < math.inf else f"Over {low:g}"
        spreads = (f"{each.median():.2f} ({each.min():.2f} to {each.max():.2f})" for each in errors)
        rows.append((band, errors[0].count(), *spreads))
    return table(("Deck's period over beam's", "Roofs", "`sdof`: median (range)", "`fe`"), rows)


def blocks() -> dict[str, str]:
    """By name."""
    site = {"load.peak": "55 kPa", "load.duration": "100 ms"}
    room = examine(load_case(data_path("cases", "building.toml"), site))
    return {
        "roofs-study": _study(),
        "tutorial-building": frame_table(pd.DataFrame(room.comparison())),
    }
