"""The five source papers. Each is a package here with ``reproduce(study)``, ``SERIES`` and ``STORED``."""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple


class Paper(NamedTuple):
    """A source paper's citation, and the name of the long study that it needs, if any."""

    citation: str
    study: str = ""


PAPERS = {
    "beam": Paper(
        "Hosseini and Najafi Almoti (2023), Parametric Analysis of Reinforced Concrete Beams Under Blast Load"
    ),
    "column": Paper(
        "Esmaeilnia and Mollaei, Preparing the Pressure-Impulse Diagrams for Reinforced Concrete "
        "Columns with Axial Load using Single Degree of Freedom Approach"
    ),
    "frame": Paper(
        "Habibi and Ghavam, a new method for nonlinear analysis of multi-degree-of-freedom frames "
        "under blast loading (in Persian)",
        "frames",
    ),
    "roof": Paper(
        "Ghafouripour, Tavousi and Babajanian, A New Approach for Analysis of Roof System Due to the "
        "Effect of Explosion in Confined Explosion Structures"
    ),
    "bridge": Paper(
        "Habibi and Khaledy, Evaluating Rectangular Loading Pattern in Nonlinear Analysis of "
        "Composite Bridges under Blast",
        "decks",
    ),
}


def paper_module(name: str) -> ModuleType:
    """The package that reproduces a paper."""
    return import_module(f"{__name__}.{name}")
