"""What stands behind ``fe`` for a case: the measured tests that are like it, if there are any."""

import math

from comparisons.kinds import kind_of
from workbench.loads.shapes import AirblastLoad
from workbench.materials.compactness import slender_parts
from workbench.materials.steel_sections import SteelSection
from workbench.resources import data_rows
from workbench.schema.case import Case
from workbench.schema.member import MemberCase

_KINDS = {
    "oscillator": "an oscillator",
    "frame": "a frame",
    "bridge": "a deck",
    "roof": "a vent leaf",
}


def likeness(case: Case) -> str:
    """The sort of structure and load, in words. Cases with the same words are alike."""
    if own := kind_of(case).likeness:
        return own(case)
    if not isinstance(case, MemberCase):
        return _KINDS.get(case.kind, f"a {case.kind}")
    section, member, load = case.section, case.member, case.load
    what = "an RC member"
    if isinstance(section, SteelSection):
        what = f"a {'slender' if slender_parts(case, section) else 'compact'} steel member"
    held = " with axial restraint" if member.restraint_stiffness else ""
    held = " with axial load" if member.axial_load else held
    under = "a uniform load" if member.loading == "uniform" else "a point load"
    if isinstance(load, AirblastLoad):
        is_near = load.is_near(math.hypot(member.span, case.loaded_width) / 2)
        under = "a near burst" if is_near else under
    return f"{what}{held} under {'a striker' if case.striker_mass else under}"


def backing(case: Case) -> str:
    """One line for a run's report."""
    like = likeness(case)
    sets = [row for row in data_rows("measured", "backing.csv") if row["like"] == like]
    if not sets:
        return f"fe is verified against theory only: we have no measured test of {like}."
    errors = ", ".join(
        f"{float(row['mean_error']):.0%} on {row['set']} ({row['tests']} tests)" for row in sets
    )
    lacking = (
        f" They were run with {text}, unlike this case."
        if (text := _settings_lacking(case))
        else ""
    )
    return f"Against measured peaks of {like}, fe errs on average by {errors}.{lacking}"


def _settings_lacking(case: Case) -> str:
    blocks = dict(case)
    if "analysis" not in blocks:
        return ""
    load, concrete = blocks["load"], blocks.get("concrete")
    is_uniform = isinstance(load, AirblastLoad) and load.distribution == "uniform"
    lacking = {
        'strain_rate = "variable"': blocks["analysis"].strain_rate != "variable",
        "a tensile_strength": bool(concrete and not concrete.tensile_strength),
        'distribution = "by-range"': is_uniform and likeness(case).endswith("near burst"),
    }
    return " and ".join(name for name, is_lacking in lacking.items() if is_lacking)
