"""``new``: a case file to start from."""

import re

from workbench.errors import InputError
from workbench.fields import tidy_keyword
from workbench.hints import suggest
from workbench.resources import data_path
from workbench.schema.messages import not_modelled

# What may be asked for, and the shipped case that serves it.
TEMPLATES = {
    "oscillator": "oscillator",
    "member": "rc_beam",
    "plate": "plate",
    "frame": "frame",
    "bridge": "bridge",
    "roof": "roof",
    "building": "building",
    "rc-beam": "rc_beam",
    "slab": "slab",
    "steel-column": "steel_column",
    "masonry": "masonry",
    "reinforced-masonry": "reinforced_masonry",
    "panel": "panel",
    "cold-formed-panel": "panel",
    "sweep": "sweep",
    "fragility": "fragility",
}
# The templates whose best settings are known from measured tests.
_VALIDATED = ("rc_beam", "slab", "steel_column")


def new(kind: str) -> str:
    """Gives a commented case file that runs as it is.

    Parameters
    ----------
    kind : str
        A kind of case, such as ``"member"``; one of the further members ``"slab"``, ``"steel-column"``,
        ``"masonry"``, ``"reinforced-masonry"``, ``"panel"``, ``"sweep"`` and ``"fragility"``; or ``"paper"``
        for a paper of your own to reproduce.

    Returns
    -------
    str
        The text of the file.
    """
    name = tidy_keyword(kind)
    if name == "paper":
        return data_path("papers", "template.toml").read_text(encoding="utf-8")
    if name not in TEMPLATES:
        unknown = f"{kind!r} is not known; {suggest(name, [*TEMPLATES, 'paper'])}"
        raise InputError(not_modelled(name) or unknown, field="kind")
    text = data_path("cases", f"{TEMPLATES[name]}.toml").read_text(encoding="utf-8")
    return _as_validated(text) if TEMPLATES[name] in _VALIDATED else text


def _as_validated(member: str) -> str:
    """With the settings that come nearest to measured tests. The examples keep their sources' own."""
    member = member.replace("# tensile_strength", "tensile_strength")
    member = member.replace("[analysis]\n", "[analysis]\nshear_deformation = true\n")
    return re.sub(r'strain_rate = "[\w-]+"', 'strain_rate = "variable"', member)
