"""The bridge paper's 240 analyses. It does not list its girders, so they span its Table 3."""

from itertools import product

import numpy as np
import pandas as pd

from sdof.bridge.paper import spectra
from workbench.source import CaseSource

_SPANS = (10, 15, 21.4, 25)  # m
_GIRDERS = 20


def design_bridges(base: CaseSource) -> pd.DataFrame:
    """Depths of 50 to 220 cm. As in Table 3, flanges of 20 to 100 cm and webs of 2 to 5 cm grow with
    depth; a fixed cycle of offsets keeps them from doing so in step.
    """
    rows = []
    for span, number, (charge, *_) in product(_SPANS, range(_GIRDERS), spectra()):
        share = number / (_GIRDERS - 1)
        wide, thick = (np.clip(share + 0.15 * (number % cycle - 1), 0, 1) for cycle in (3, 4))
        rows.append(
            {
                "name": f"l{span:g}-g{number + 1}-w{charge:g}",
                "deck.span [m]": span,
                "section.depth [cm]": round(50 + 170 * share),
                "section.flange_width [cm]": round(20 + 80 * wide),
                "section.flange_thickness [cm]": 3 if share > 0.5 and number % 2 else 2,
                "section.web_thickness [cm]": round(2 + 3 * thick),
                "load.charge [lb]": charge,
            }
        )
    return pd.DataFrame(rows)
