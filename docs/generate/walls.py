"""The table of the study of masonry walls, from its stored results."""

import numpy as np
import pandas as pd

from comparisons.studies import STUDIES, stored_study
from docs.generate.markdown import frame_table


def _row(peaks: pd.DataFrame, has_collapsed: pd.Series) -> dict[str, object]:
    standing = peaks[peaks.fe.notna()]
    own, manual = standing.sdof / standing.fe, standing["sdof-ufc"] / standing.fe
    return {
        "cases": len(peaks),
        "stand by `fe`": len(standing),
        "`sdof` within 15%": f"{(abs(own - 1) <= 0.15).mean():.0%}",
        "manual within 15%": f"{(abs(manual - 1) <= 0.15).mean():.0%}",
        "median, manual over `fe`": f"{np.median(manual.fillna(np.inf)):.2f}".replace(
            "inf", "topples"
        ),
        "manual below `fe`": f"{(manual < 1).mean():.0%}",
        "collapses that it misses": int((has_collapsed & peaks["sdof-ufc"].notna()).sum()),
    }


def blocks() -> dict[str, str]:
    """By name."""
    study, table = stored_study("walls"), pd.read_csv(STUDIES["walls"].folder / "table.csv")
    peaks = pd.DataFrame({name: study.column(name, study.quantity) for name in study.methods})
    has_collapsed = study.column("fe", study.quantity, "status") == "collapsed"
    has_bars, arches = (
        table[name].notna().to_numpy() for name in ("section.bars.1.size", "member.axial_restraint")
    )
    groups = {
        "Unreinforced, rocking": ~has_bars & ~arches,
        "Unreinforced, arching": arches,
        "Reinforced": has_bars,
        "All": np.ones(len(table), bool),
    }
    rows = [
        {"Walls": name} | _row(peaks[kept], has_collapsed[kept]) for name, kept in groups.items()
    ]
    return {"wall-study": frame_table(pd.DataFrame(rows))}
