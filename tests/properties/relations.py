"""Relations between two runs that need no reference. Each gives what it finds wrong, in words."""

import numpy as np

from tests.properties.designs import analyses, heavier
from workbench.findings import in_words

# The powers of length in each unit, when a structure is scaled and its materials are not; and when its
# stresses scale too, which keeps gravity in proportion.
_SAME_STRESS = {"m": 1, "m^2": 2, "s": 1, "kg": 3, "N": 2, "N/m": 1, "Pa": 0, "m/m": 0}
_SAME_GRAVITY = {"m": 1, "s": 0.5, "N/m": 2, "Pa": 1, "m/m": 0, "rad/s": -0.5}
_CRUSHING = ("crushing", "crushed-section", "uncrushed-section")
_POUND = 4.4482216152605
_US = {
    "m": (0.0254, "in"),
    "m^2": (0.0254**2, "in^2"),
    "s": (1e-3, "ms"),
    "m/s": (0.3048, "ft/s"),
    "kg": (0.45359237, "lb"),
    "N": (1e3 * _POUND, "kip"),
    "N/m": (_POUND / 0.3048, "lbf/ft"),
    "Pa": (_POUND / 0.0254**2, "psi"),
}


def _mapped(design, change):
    """With ``change`` applied to each (number, unit), a history's among them."""
    if isinstance(design, dict) and "points" in design:
        (first, time_unit), (second, unit) = (change((1.0, each)) for each in design["units"])
        points = [[time * first, value * second] for time, value in design["points"]]
        return design | {"units": [time_unit, unit], "points": points}
    if isinstance(design, dict):
        return {key: _mapped(value, change) for key, value in design.items()}
    if isinstance(design, list):
        return [_mapped(value, change) for value in design]
    return change(design) if isinstance(design, tuple) else design


class Pair:
    """One design by one method, to set other designs against."""

    def __init__(self, design, method, random):
        self.design, self.method, self.random = design, method, random
        run = analyses(design)
        self.kind, self.result = run.kind, run.result(method)

    def headline(self, result):
        return result[self.kind.headline] if self.kind.headline in result.values else None

    def other(self, design):
        return analyses(design).result(self.method)

    def same(self, design, tolerance, factor=1.0):
        """The headline within ``tolerance``, and the ductility and rebound within three times that."""
        result, own = self.other(design), self.result
        if self.headline(result) is None:
            return f"{result.status}: {in_words(*result.findings)}"
        gaps = {self.kind.headline: self.headline(result) / factor / self.headline(own) - 1}
        if "ductility" in own.values:
            gaps["ductility"] = (result["ductility"] / own["ductility"] - 1) / 3
        if "rebound_displacement" in own.values:
            back = [
                each["rebound_displacement"] / each["peak_displacement"] for each in (own, result)
            ]
            gaps["rebound"] = (back[1] - back[0]) / max(1, -back[0]) / 3
        name = max(gaps, key=lambda each: abs(gaps[each]))
        return f"{name} moves by {gaps[name]:+.3f}" if abs(gaps[name]) > tolerance else ""


def a_slight_change_changes_little(pair):
    """Each input moves by up to 0.1%. A peak can go with the tenth power of a long load."""

    def nudged(amount):
        return amount[0] * (1 + pair.random.uniform(-1e-3, 1e-3)), amount[1]

    design = _mapped(pair.design, nudged)
    return pair.same(design, 0.05)


def more_load_is_no_less_damage(pair):
    """Only for one pulse: a second one, or a negative phase, may meet the swing at another phase."""
    values = [value for _, value in pair.design["load"].get("points", [])]
    if values and (min(values) < 0 or 0 in values[1:-1]):
        return ""
    own, result = pair.result, pair.other(heavier(pair.design, 1.08))
    if result.status == "failed":
        return f"failed: {in_words(*result.findings)}"
    if result.status == "collapsed":
        return ""
    if pair.headline(result) < pair.headline(own):
        return f"the peak falls by {1 - pair.headline(result) / pair.headline(own):.3f}"
    if (
        "ductility" not in own.values
        or pair.design.get("analysis", {}).get("strain_rate") == "variable"
    ):
        return ""
    reaches = [each["peak_displacement"] / each["ductility"] for each in (own, result)]
    moved = abs(reaches[1] / reaches[0] - 1) > 0.02 and pair.method != "sdof-ufc"
    return f"the yield displacement moves by {reaches[1] / reaches[0] - 1:+.3f}" if moved else ""


def stronger_steel_deflects_no_more(pair):
    """Under one pulse, and once it yields: an elastic column's strength is no stiffness."""
    values = [value for _, value in pair.design["load"].get("points", [])]
    if (
        pair.design["kind"] not in ("member", "plate")
        or min(values, default=0) < 0
        or 0 in values[1:-1]
    ):
        return ""
    law = dict(pair.design["steel"])
    for name in {"yield_strength", "ultimate_strength"} & set(law):
        law[name] = (1.06 * law[name][0], "Pa")
    result = pair.other(pair.design | {"steel": law})
    if result.status != "ok":
        return f"{result.status}: {in_words(*result.findings)}"
    gain = pair.headline(result) / pair.headline(pair.result) - 1
    return f"it deflects {gain:.3f} more" if gain > 0.01 else ""


def a_quiet_lead_in_changes_nothing(pair):
    load = pair.design["load"]
    if "points" not in load:
        return ""
    wait = pair.random.uniform(0.3, 3) * pair.result["natural_period"]
    points = [[0.0, 0.0], [wait, 0.0], *([wait + time, value] for time, value in load["points"])]
    return pair.same(pair.design | {"load": load | {"points": points}}, 0.015)


def resampling_changes_nothing(pair):
    load = pair.design["load"]
    if "points" not in load:
        return ""
    times, values = np.array(load["points"]).T
    finer = np.union1d(times, pair.random.uniform(0, times[-1], 300))
    points = np.column_stack((finer, np.interp(finer, times, values))).tolist()
    return pair.same(pair.design | {"load": load | {"points": points}}, 0.015)


def other_units_change_nothing(pair):
    def in_us(amount):
        size, unit = _US[amount[1]]
        return amount[0] / size, unit

    return pair.same(_mapped(pair.design, in_us), 0.01)


def a_mirrored_deck_changes_nothing(pair):
    load = pair.design["load"]
    if "offset" not in load:
        return ""
    return pair.same(pair.design | {"load": load | {"offset": (-load["offset"][0], "m")}}, 0.01)


def a_scaled_case_scales(pair):
    """Rate laws, crushing and cracking have sizes of their own, and airblast and gravity differ."""
    design, kind = pair.design, pair.design["kind"]
    rate = design.get("analysis", {}).get("strain_rate", "none")
    if design["load"].get("shape") in ("airblast", "striker") or "tensile_strength" in design.get(
        "concrete", ()
    ):
        return ""
    if kind == "bridge" or rate == "variable" or (kind == "frame" and rate != "none"):
        return ""
    if "concrete" in design:  # It may crush in the run, or on the way to its mechanism.
        if kind == "plate":
            return ""
        is_plain = design["member"].keys() <= {"span", "supports", "damping_ratio"}
        has_crushed = any(map(pair.result.has, _CRUSHING))
        if has_crushed or not is_plain or design["member"]["supports"] != "simple":
            return ""
    powers, size = _SAME_GRAVITY if kind in ("frame", "roof") else _SAME_STRESS, 1.7
    scaled = _mapped(design, lambda amount: (amount[0] * size ** powers[amount[1]], amount[1]))
    return pair.same(scaled, 0.015, size ** powers[pair.kind.unit])


RELATIONS = (
    a_slight_change_changes_little,
    more_load_is_no_less_damage,
    stronger_steel_deflects_no_more,
    a_quiet_lead_in_changes_nothing,
    resampling_changes_nothing,
    other_units_change_nothing,
    a_mirrored_deck_changes_nothing,
    a_scaled_case_scales,
)


def faults(design, method, seed, relations=RELATIONS):
    """What is wrong with this design by this method, by relation."""
    pair = Pair(design, method, np.random.default_rng(seed))
    if pair.result.status == "failed":
        return {"answers": in_words(*pair.result.findings)}
    if pair.headline(pair.result) is None or pair.result.is_broken:
        return {}
    return {each.__name__: found for each in relations if (found := each(pair))}
