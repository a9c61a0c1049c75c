"""The study of roofs, and the summary of the tutorial's control room."""

from itertools import pairwise

import pandas as pd

from comparisons.commands.run import examine
from comparisons.studies import stored_study
from docs.generate.markdown import frame_table, table
from workbench.assessment.building import COUPLED_RATIOS
from workbench.resources import data_path
from workbench.source import load_case


def _study() -> str:
    study, rows = stored_study("roofs"), []
    columns = {
        "Beam by `sdof`": ("sdof", "peak_displacement:beam"),
        "Beam by `fe`": ("fe", "peak_displacement:beam"),
        "Deck by `sdof`": ("sdof", "peak_displacement:deck"),
    }
    errors = [
        study.column(*each) / study.column("fe-coupled", each[1]) for each in columns.values()
    ]
    for low, high in pairwise((0, COUPLED_RATIOS[0], 0.7, 1.4, 4, COUPLED_RATIOS[1], 20)):
        within = [each[study.parameters.period_ratio.between(low, high, "left")] for each in errors]
        spreads = (f"{each.median():.2f} ({each.min():.2f} to {each.max():.2f})" for each in within)
        rows.append((f"{low:g} to {high:g}", within[0].count(), *spreads))
    return table(("Deck's period over beam's", "Roofs", *columns), rows)


def blocks() -> dict[str, str]:
    """By name."""
    site = {"load.peak": "55 kPa", "load.duration": "100 ms"}
    room = examine(load_case(data_path("cases", "building.toml"), site))
    return {
        "roofs-study": _study(),
        "tutorial-building": frame_table(pd.DataFrame(room.comparison())),
    }
