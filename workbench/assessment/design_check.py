"""The design check of one result: the checks that every kind has, and the outcome of a list of checks."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal

from workbench.calculation import RECORD, Lines, symbols
from workbench.checks import (
    Check,
    assumed,
    compared,
    covered_within,
    not_covered,
    worst_of_each,
)
from workbench.findings import Finding
from workbench.loads.shapes import Load
from workbench.quantities import in_table, limited_quantities
from workbench.response_limits import Demand, ResponseLimit
from workbench.results import Result, measures, value_of

Standing = Literal["PASS", "NO VERDICT", "FAIL"]
STANDINGS: tuple[Standing, ...] = ("PASS", "NO VERDICT", "FAIL")  # From the best to the worst.

# Our assumption: up to this share of the work, an imbalance is what the integrator takes out of modes that
# are too fast to matter.
_SLIGHT_ENERGY_ERROR = 0.1
_LENGTHS = ("ductility", "displacement")  # The bounds whose demand follows from a deflection.
_FASTEST_STRIKER = 20.0  # m/s. Our assumption: about twice the speed of the measured tests.


def standing(checks: Sequence[Check]) -> Standing:
    """A failure outranks a check that is not covered. With no checks, nothing has passed."""
    if any(check.outcome == "fail" for check in checks):
        return "FAIL"
    return "NO VERDICT" if uncovered(checks) or not checks else "PASS"


def uncovered(checks: Iterable[Check]) -> list[Check]:
    """Those that are neither covered nor waived."""
    return [check for check in checks if check.outcome == "not-covered" and not check.is_waived]


def governing(checks: Iterable[Check]) -> Check | None:
    """The one with the greatest utilisation. A condition counts only if it fails."""
    counted = (
        check
        for check in checks
        if check.outcome == "fail" or (check.mode and check.outcome == "pass")
    )
    return max(counted, key=lambda check: check.utilisation or 0.0, default=None)


def limit_checks(result: Result, limit: ResponseLimit) -> Iterator[Check]:
    """Each bound of the limit, inbound and in rebound."""
    for key, quantity in zip(limit.bounds, limit.quantities, strict=True):
        if quantity.name not in result:
            yield not_covered(key, Finding("lacks-quantity"))
    for key, in_rebound, demand, bound in limit.demands(result):
        name = f"rebound-{key}" if in_rebound else key
        if RECORD.is_on:
            _note_limit(result, limit, Demand(key, in_rebound, demand, bound))
        yield compared(name, demand, bound, limited_quantities()[key].unit, limit.source)


def _note_limit(result: Result, limit: ResponseLimit, demand: Demand) -> None:
    """For the calculation sheet: what a demand is, if it is no quantity of the result's own."""
    quantity, back = limited_quantities()[demand.key], demand.in_rebound
    named = {row.quantity: row.name for row in symbols().values()}
    symbol, lines = named[quantity.rebound if back else quantity.name], Lines()
    swing, peak = "max(-X_r, 0)" if back else "X_m", "X_r" if back else "X_m"
    lines.known[peak] = value_of(result, "rebound_displacement" if back else "peak_displacement")
    if demand.value == value_of(result, quantity.rebound if back else quantity.name):
        if back and demand.key != "displacement" and not demand.value:
            lines.note(symbol, 0.0, "it does not swing back past its start")
    elif "own_deflection" in result or "gravity_sag" in result or demand.key not in _LENGTHS:
        lines.note(symbol := f"{named[quantity.name]}_d", demand.value)
    elif demand.key == "ductility":
        lines.note("X_Em = X_E", limit.yield_deflections[back], X_E=limit.yield_deflections[back])
        lines.note(f"{(symbol := 'mu_d')} = {swing}/X_Em", demand.value, "as the limit defines it")
    else:
        lines.note(f"{(symbol := 'X_m_d')} = {swing}", demand.value)
    bound = f"{named[quantity.name]}_lim"
    lines.note(bound, demand.bound, limit.source).compare(symbol, bound, **{symbol: demand.value})


def load_checks(load: Load) -> Iterator[Check]:
    """Nothing here models spall or breach, so a close-in burst is not covered.

    Any other warning about the load is a doubt over how it was read, on which the verdict then rests.
    """
    if load.impact_speed > _FASTEST_STRIKER:
        yield not_covered("local-damage", Finding("fast-striker", speed=load.impact_speed))
    elif load.impact_speed:
        yield assumed("local-damage", Finding("no-local-damage"))
    if load.with_suction():
        yield assumed("negative-phase", Finding("has-no-suction"))
    yield from (assumed(name, condition) for name, condition in load.conditions.items())
    for warning in load.warnings:
        if warning.code == "close-in":
            yield not_covered("close-in", Finding("spall-not-modelled", warning=warning))
        else:
            yield assumed("load", Finding("load-is-as-meant"))


def result_checks(result: Result) -> Iterator[Check]:
    """Those that follow from what a method says of its own answer."""
    if result.status == "failed":
        yield not_covered("analysis", Finding("no-answer", causes=result.findings))
        return
    for finding in result.findings:
        if finding.severity == "collapse":
            yield Check(
                "gravity" if finding.code == "too-heavy" else "collapse", "fail", reason=finding
            )
        elif finding.severity == "broken":
            yield Check("integrity", "fail", reason=finding)
        elif finding.code in ("outside-range", "mostly-on-springs"):
            yield not_covered("method-range", finding)
        elif finding.code == "pushover-short":
            yield not_covered("pushover", finding)
        elif finding.code == "ignores":
            yield assumed(
                "ignored-settings", Finding("does-not-matter", settings=finding["settings"])
            )
    if result.status == "ok":
        yield Check("collapse", "pass")
    elif not result.has("too-heavy"):
        yield Check("collapse", "fail")


def cross_checks(
    result: Result, limit: ResponseLimit, other: Result, is_mirrored: bool, is_simpler: bool
) -> Iterator[Check]:
    """What ``other``, the result of ``sdof``, adds: a collapse that was missed, or a missing rebound.

    If ``is_mirrored``, the structure is as strong both ways and the load only pushes. Each swing back then
    starts from a greater swing forward, so the rebound uses no more of a limit than the peak does.
    ``is_simpler`` says that the method is neither ``sdof`` nor ``fe``.
    """
    if not result.is_broken and (other.status == "collapsed" or other.is_broken):
        causes = [each for each in other.findings if each.severity in ("collapse", "broken")]
        yield not_covered("sdof-collapse", Finding("sdof-disagrees", causes=causes))
    elif is_simpler and standing(other.checks) != "PASS":
        worst = max(other.checks, key=lambda check: (not check.is_waived, check.severity))
        yield assumed(
            "sdof-agrees",
            Finding(
                "sdof-is-over",
                check=worst.name,
                utilisation=worst.utilisation if worst.outcome == "fail" else None,
            ),
        )
    # A rebound with no ductility is that of a spring which is merely taken to be as strong both ways.
    if limit.covers_rebound(result) and (
        "rebound_ductility" in result or "rebound_ductility" not in other
    ):
        return
    if "rebound_displacement" in other and limit.covers_rebound(other):
        # Shear is checked more strictly in rebound, so it is borrowed even where flexure need not be.
        borrowed = [check for check in other.checks if check.mode in ("shear", "direct shear")]
        borrowed += (
            check
            for check in limit_checks(other, limit)
            if check.name.startswith("rebound-") and not is_mirrored
        )
        usage = max((check.utilisation or 0.0 for check in borrowed), default=0.0)
        source = "sdof, as this method gives no rebound"
        yield covered_within("rebound", usage, 1.0, "1", Finding("rebound-by-sdof"), source)
    elif is_mirrored:
        yield Check("rebound", "pass", source="symmetry: it swings back no further than forward")
    else:
        yield not_covered("rebound", Finding("rebound-not-followed"))


def with_utilisations(result: Result) -> Result:
    """The result with the greatest utilisation of its checks in each mode of failure.

    A user's method may state its own, which stands if it is the greater.
    """
    values, by_mode = dict(result.values), dict[str, list[float]]()
    for check in result.checks:
        if (usage := check.utilisation) is not None:
            by_mode.setdefault(check.mode, []).append(usage)
    for mode in in_table("utilisation"):
        if usages := by_mode.get(mode.heading):
            values |= measures(**{mode.name: max(*usages, value_of(result, mode.name, 0.0))})
    return result.changed(values=values)


def _stated_checks(result: Result, checks: Sequence[Check]) -> Iterator[Check]:
    """Utilisations that a user's method has stated, where they are above those that we find."""
    for mode in in_table("utilisation"):
        own = [check for check in checks if check.mode == mode.heading]
        stated = value_of(result, mode.name, 0.0)
        if stated > max((check.utilisation or 0.0 for check in own), default=0.0):
            name = own[0].name if own else mode.heading.replace(" ", "-")
            yield compared(name, stated, 1.0, "1", "the method's own utilisation")


def _energy_checks(result: Result, checks: Sequence[Check]) -> Iterator[Check]:
    """Past yield, deflection grows in step with the energy, so that is the most that an imbalance can add."""
    error = value_of(result, "energy_error", 0.0)
    flexure = max(
        (check.utilisation or 0.0 for check in checks if check.mode == "flexure"), default=0.0
    )
    if error > _SLIGHT_ENERGY_ERROR:
        reason = Finding("energy-imbalance", error=error)
        yield covered_within("energy-balance", flexure * (1 + error), 1.0, "1", reason)


def checked(
    result: Result,
    checks: Iterable[Check],
    required: Iterable[str] = (),
    waived: Collection[str] = (),
) -> Result:
    """The result with its list of checks, their utilisations, and a finding that says how it stands.

    Each ``required`` check that a result with a peak lacks is not covered.
    """
    found = [*result.checks, *result_checks(result), *checks]
    if result.status == "ok":
        found += _stated_checks(result, found)
        found += _energy_checks(result, found)
        made = {check.name for check in found}
        found += (
            not_covered(name, Finding("not-checked")) for name in required if name not in made
        )
    listed = tuple(
        check._replace(is_waived=check.outcome == "not-covered" and check.name in waived)
        for check in worst_of_each(found)
    )
    result, outcome, worst = replace(result, checks=listed), standing(listed), governing(listed)
    if result.status != "ok":
        return result.with_findings(Finding("fails", mode=None)) if outcome == "FAIL" else result

    values, gaps = (
        dict(with_utilisations(result).values),
        [check.name for check in uncovered(listed)],
    )
    if "pushover" in gaps and value_of(with_utilisations(result), "flexure_utilisation") <= 1:
        del values["flexure_utilisation"]  # What it may have lost beyond the pushover is not known.
        worst = governing(check for check in listed if check.mode != "flexure")
    if worst and worst.utilisation is not None:
        values |= measures(utilisation=worst.utilisation)
    values |= measures(passes=outcome == "PASS")
    if outcome == "NO VERDICT" or not worst:
        leading = Finding("not-covered", checks=gaps)
    else:
        leading = Finding("passes" if outcome == "PASS" else "fails", mode=worst.mode or worst.name)
    return replace(result, values=values, findings=(leading, *result.findings))
