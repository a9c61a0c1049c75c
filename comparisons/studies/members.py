"""Seeded samples of members, over what a case file allows and an engineer would bring."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from comparisons.studies.member_loads import sized_load
from comparisons.studies.member_sections import rc_section, steel_section
from comparisons.studies.sample_row import Random, Row, log_uniform, parse
from sdof.member.equivalent_oscillator import starting_member
from workbench.errors import AnalysisError, InputError
from workbench.schema.member import MemberCase
from workbench.source import CaseSource

_SUPPORTS = {"simple": 0.4, "fixed": 0.3, "propped": 0.15, "cantilever": 0.15}
_RATES = {"none": 0.25, "ufc-far": 0.25, "ufc-close": 0.15, "variable": 0.35}
_POINTS = {"simple": ["mid-point", "third-points"], "cantilever": ["tip"]}

Sections = Callable[[Random, str], tuple[Row, float]]


def _chosen(random: Random, shares: dict[str, float]) -> str:
    return str(random.choice(list(shares), p=list(shares.values())))


def _bare(random: Random, section: Sections) -> Row:
    """Its span, supports, section and materials."""
    supports = _chosen(random, _SUPPORTS)
    row, depth = section(random, supports)
    slenderness = random.uniform(6, 42) if random.random() < 0.9 else log_uniform(random, 4, 80)
    row["member.supports"] = supports
    row["member.span [m]"] = depth * slenderness / (2 if supports == "cantilever" else 1)
    row["analysis.strain_rate"] = _chosen(random, _RATES)
    if random.random() < 0.15:
        row["member.loading"] = str(random.choice(_POINTS.get(supports, ["mid-point"])))
    if random.random() < 0.65:
        gain = random.uniform(1.05, 1.75)
        row["steel.ultimate_strength [MPa]"] = gain * float(row["steel.yield_strength [MPa]"])
        row["steel.ultimate_strain"] = random.uniform(0.05, 0.25)
    return row


def _carried(random: Random, bare: MemberCase) -> Row:
    """What it carries before the blast, and how it is held and damped."""
    row: Row = {}
    if random.random() < 0.55:
        row["member.added_mass [kg/m]"] = log_uniform(random, 0.1, 10) * bare.line_mass
    if random.random() < 0.35:
        row["member.damping_ratio"] = random.uniform(0, 0.05 if random.random() < 0.8 else 0.1)
    is_braced = bare.member.supports != "cantilever"
    if is_braced and random.random() < 0.2:
        rigidity = bare.gross_rigidity * bare.section.area / bare.section.inertia
        stiffness = f"{log_uniform(random, 0.005, 3) * rigidity / bare.member.span:.4g} N/m"
        row["member.axial_restraint"] = "rigid" if random.random() < 0.5 else stiffness
    if (draw := random.random()) < 0.3:
        row["member.axial_load [N]"] = (
            0.55 * random.random() ** 1.5 * min(bare.squash_load, bare.euler_load)
        )
    elif draw < 0.33:
        row["member.axial_load [N]"] = -random.uniform(0, 0.3) * min(
            bare.tension_capacity, bare.euler_load
        )
    return row


def _member(random: Random, base: CaseSource, section: Sections) -> Row | None:
    """None if the draw is no member, or does not stand."""
    row = _bare(random, section)
    try:
        row |= _carried(random, parse(base, row))
        member = starting_member(parse(base, row))
        if member.is_stable and random.random() < 0.3:
            share = 0.5 * random.random() ** 1.5
            dead = share * member.inbound.yield_point.resistance / member.case.member.span
            row["member.dead_load [N/m]"] = dead
            member = starting_member(parse(base, row))
        load = sized_load(random, member) if member.is_stable else None
    except (InputError, AnalysisError):
        return None
    return row | load if load else None


def _design(base: CaseSource, section: Sections, count: int, seed: int) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    rows: list[Row] = []
    while len(rows) < count:
        rows += filter(None, [_member(random, base, section)])
    table = pd.DataFrame(rows)
    return table[sorted(table, key=lambda header: header.partition(".")[0])]


def design_rc(base: CaseSource, count: int, seed: int) -> pd.DataFrame:
    """Beams, columns and slabs."""
    return _design(base, rc_section, count, seed)


def design_steel(base: CaseSource, count: int, seed: int) -> pd.DataFrame:
    """Rolled, hollow and flat sections."""
    return _design(base, steel_section, count, seed)
