"""An undamped oscillator's motion as stages that a checker can follow with a calculator.

Within a stage the resistance is linear in the displacement, and the load is (F + s t) exp(-alpha t). So
Me x'' + R = F(t) has a closed form. The solver's own times and displacements end the stages, and the
equations lead from one to the next. The solvers keep no velocities, so those are worked out here.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sdof.oscillator.motion import Motion
from workbench.calculation import Lines
from workbench.loads.pulses import Friedlander, Pulse

# Our choices: more stages than this are no longer a hand calculation; and past this many radians of
# swing, five figures no longer fix the phase.
_MOST_STAGES, _LONGEST_SWING = 10, 200.0
_SOLVED = "Me x'' + R = F(t), in closed form"
_PEAK, _TROUGH = "by trial, until the velocity is zero", "by trial, until it is furthest back"
_YIELD = "by trial, until the resistance reaches Ru"


class Branch(NamedTuple):
    """The symbols of a stage's stiffness, circular frequency and mass. A plastic one has only a mass."""

    stiffness: str
    frequency: str
    mass: str = "M_e"


class Event(NamedTuple):
    """The end of a stage on this ``branch``, in SI. At a corner of the load, the solver has only the time."""

    time: float
    branch: Branch
    reason: str
    displacement: float | None = None
    resistance: float | None = None


ELASTIC, PLASTIC, REVERSED = Branch("K", "omega"), Branch("", ""), Branch("K_r", "omega_r")


def elastic_plastic_events(
    motion: Motion, stiffness: float, in_rebound: float, resistance: float
) -> list[Event]:
    """Each change of slope, the peak, and then the least resistance. Stiffnesses are in N/m."""
    t, x, r = motion.times, motion.displacements, motion.resistances
    peak, trough = motion.peak_index, int(r.argmin())
    ends = {peak: _PEAK} | ({trough: _TROUGH} if trough > peak and r[trough] < 0 else {})
    if motion.yield_time is not None:  # The exact solution's samples pass over its one yield.
        yields = motion.yield_time < t[peak]
        first = Event(motion.yield_time, ELASTIC, _YIELD, resistance / stiffness, resistance)
        return [first] * int(yields) + [
            Event(t[n], PLASTIC if yields and n == peak else ELASTIC, why, x[n], r[n])
            for n, why in ends.items()
        ]
    slopes = {REVERSED: in_rebound, ELASTIC: stiffness, PLASTIC: 0.0}
    if np.isclose(in_rebound, stiffness):
        del slopes[REVERSED]
    events, branch = [], ELASTIC
    for n in range(max(ends) + 1):
        before, move = branch, x[n + 1] - x[n] if n + 1 < len(x) else 0.0
        if abs(move) > 1e-9 * motion.peak:
            branch = min(slopes, key=lambda each: abs(slopes[each] - (r[n + 1] - r[n]) / move))
        if n in ends or (n and branch != before):
            why = (
                _YIELD
                if branch == PLASTIC
                else "by trial, until the resistance changes sign or it unloads"
            )
            events.append(Event(t[n], before, ends.get(n, why), x[n], r[n]))
    return events


def events_on_curve(
    motion: Motion, corners: Sequence[tuple[float, float, str]], branches: Sequence[Branch]
) -> list[Event]:
    """For a solver that steps past the ``corners`` of its curve: when it reaches each, and then its peak.

    A corner is a displacement, a resistance and what happens there. It ends the branch of its number.
    """
    t, x, peak, events = motion.times, motion.displacements, motion.peak_index, []
    if (np.diff(x[: peak + 1]) < 0).any():  # It unloads on the way, along other lines than these.
        return []
    for (reach, resistance, why), branch in zip(corners, branches, strict=False):
        if reach < motion.peak:
            after = max(int((x >= reach).argmax()), 1)
            near = slice(max(after - 2, 0), after + 2)
            fit = np.polynomial.Polynomial.fit(t[near], x[near], len(t[near]) - 1)
            between = np.linspace(t[after - 1], t[after], 50)
            time = float(np.interp(reach, fit(between), between))
            events.append(Event(time, branch, why, reach, resistance))
    last = Event(t[peak], branches[len(events)], _PEAK, x[peak], motion.resistances[peak])
    return [*events, last]


def _with_corners(events: Sequence[Event], force: Pulse) -> Iterator[Event]:
    start = force.acting[0]
    corners = [force.duration] if isinstance(force, Friedlander) else np.unique(force.points.x)
    for event in events:
        for corner in corners:
            if start * (1 + 1e-9) < corner < event.time * (1 - 1e-9):
                why = "the end of the load" if corner == corners[-1] else "the load's next corner"
                yield Event(float(corner), event.branch, why)
        if event.time > start:
            yield event
        start = event.time


def _note_load(
    lines: Lines, force: Pulse, n: int, start: float, end: float
) -> tuple[str, str, bool]:
    """The symbols of the load at the start of stage n and of its slope, if any; and whether it decays."""
    if start >= force.acting[1] * (1 - 1e-9):
        return "", "", False
    if isinstance(force, Friedlander):
        decay = f"*exp(-alpha*t_{n - 1})" if force.decay and n > 1 else ""
        if force.decay and n == 1:
            lines.work_out("alpha = b_w/t_d")
        if n == 1 or decay:
            lines.work_out(f"s_{n} = -F/t_d{decay}")
        if n > 1:
            lines.work_out(f"F_{n} = F*(1 - t_{n - 1}/t_d){decay}")
        return f"F_{n}" if n > 1 else "F", f"s_{n if decay else 1}", bool(force.decay)
    inside = (force.at(start + share * (end - start)) for share in (1e-9, 1 - 1e-9))
    first, last = (each if abs(each) > 1e-7 * force.peak else 0.0 for each in inside)
    source = "the total load, between its corners"
    lines.note(f"F_{n}", first, source).note(f"Fe_{n}", last, source)
    lines.work_out(f"s_{n} = (Fe_{n} - F_{n})/tau_{n}")
    return f"F_{n}", f"s_{n}", False


def _sum(*terms: str) -> str:
    return " + ".join(filter(None, terms)).replace("+ -", "- ")


def _equations(
    lines: Lines, n: int, branch: Branch, load: tuple[str, str, bool], speed: str, held: str
) -> tuple[str, str]:
    """The travel in stage n and the velocity at its end, from a ``speed`` and a net resistance ``held``."""
    (k, w, m), (force, slope, decays), tau = branch, load, f"tau_{n}"
    net = f"({force} - {held})" if force and held else force or (held and f"-{held}")
    fade = f"exp(-alpha*{tau})"
    if not k and not decays:
        return (
            _sum(
                speed and f"{speed}*{tau}",
                net and f"{net}*{tau}**2/(2*{m})",
                slope and f"{slope}*{tau}**3/(6*{m})",
            ),
            _sum(speed, net and f"{net}*{tau}/{m}", slope and f"{slope}*{tau}**2/(2*{m})"),
        )
    if decays:  # The load alone would give the motion (A + B t) exp(-alpha t).
        under = f"({_sum(f'alpha**2*{m}', k)})"
        a, b = f"Ap_{n}", f"Bp_{n}"
        lines.work_out(f"{b} = {slope}/{under}").work_out(
            f"{a} = ({force} + 2*alpha*{m}*{b})/{under}"
        )
        forced, rate = f"({a} + {b}*{tau})*{fade}", f"({b} - alpha*({a} + {b}*{tau}))*{fade}"
        free = f"({_sum(speed, f'alpha*{a} - {b}')})"
        if not k:
            return (
                f"{forced} - {a} + {free}*{tau} - {held}*{tau}**2/(2*{m})",
                f"{rate} + {free} - {held}*{tau}/{m}",
            )
    # On a falling branch the stiffness is negative, and the functions are hyperbolic.
    h, sign = ("h", "-") if k and lines.known[k] < 0 else ("", "")
    sin, cos = f"sin{h}({w}*{tau})", f"cos{h}({w}*{tau})"
    if decays:
        offset = f"({a} - {held}/{k})" if held else a
        return (
            _sum(forced, held and f"-{held}/{k}", f"-{offset}*{cos}", f"{free}/{w}*{sin}"),
            _sum(rate, f"{sign}{offset}*{w}*{sin}", f"{free}*{cos}"),
        )
    return (
        _sum(
            net and f"{net}/{k}*(1 - {cos})",
            speed and f"{speed}/{w}*{sin}",
            slope and f"{slope}/{k}*({tau} - {sin}/{w})",
        ),
        _sum(
            net and f"{sign}{net}/{k}*{w}*{sin}".removeprefix("--"),
            speed and f"{speed}*{cos}",
            slope and f"{slope}/{k}*(1 - {cos})",
        ),
    )


def note_stages(lines: Lines, motion: Motion, force: Pulse, events: Sequence[Event]) -> None:
    """Notes X_m and t_m; and the rebound's X_r and R_r, if the stages reach them.

    ``lines`` has the symbols of the branches and of the load, and any dead load F_DL.
    """
    stages = list(_with_corners(events, force))
    reasons = [each.reason for each in stages]
    if _PEAK not in reasons[:_MOST_STAGES]:
        return _note_balance(lines, motion)
    swing = lines.known["omega"] * (stages[-1].time - stages[0].time)
    if len(stages) > _MOST_STAGES or swing > _LONGEST_SWING:
        stages = stages[: reasons.index(_PEAK) + 1]
    start, is_dead = force.acting[0], bool(lines.known.get("F_DL"))
    place = resistance = speed = ""
    if is_dead:
        lines.note("x_0 = F_DL/K", motion.displacements[0], "the sag before the blast")
        place, resistance = "x_0", "F_DL"
    if start:
        lines.note("t_0", start, "when the load arrives")
    for n, (time, branch, reason, displacement, reached) in enumerate(stages, start=1):
        lines.at({"": "plastic", "K": "elastic", "K_r": "elastic"}.get(branch.stiffness, "cracked"))
        lines.note(f"t_{n}", time, reason).at("")
        lines.work_out(f"tau_{n} = t_{n}" + (f" - t_{n - 1}" if start else ""))
        load = _note_load(lines, force, n, start, time)
        held = (f"({resistance} - F_DL)" if n > 1 else "") if is_dead else resistance
        travel, velocity = _equations(lines, n, branch, load, speed, held)
        line = f"x_{n} = {_sum(place, travel)}"
        lines.work_out(line) if displacement is None else lines.note(line, displacement, _SOLVED)
        if reason == _PEAK:
            lines.note(f"v_{n} = {velocity}", 0.0, "zero, but for rounding and any time step")
            lines.note(f"X_m = x_{n}", motion.peak)
            lines.note(
                f"t_m = t_{n}" if time == motion.time_of_peak else "t_m", motion.time_of_peak
            )
        elif n < len(stages):
            lines.work_out(f"v_{n} = {velocity}")
        if branch.stiffness:
            change = f"(x_{n} - {place})" if place else f"x_{n}"
            line = f"R_{n} = {_sum(resistance, f'{branch.stiffness}*{change}')}"
            lines.work_out(line) if reached is None else lines.note(line, reached)
            resistance = f"R_{n}"
        if reached is not None and reached == motion.resistances.max():
            lines.note(f"R_m = {resistance}", reached)
        if reason == _TROUGH:
            lines.note(f"R_r = abs({resistance})", -motion.resistances.min())
            if displacement == motion.rebound:
                lines.note(f"X_r = x_{n}", motion.rebound)
        lines.shows = lines.shows and reason != _PEAK  # The rebound is shown if a check needs it.
        start, place, speed = time, f"x_{n}", "" if reason == _PEAK else f"v_{n}"
    return None


def _note_balance(lines: Lines, motion: Motion) -> None:
    """Under a load with many corners: at the peak, the resistance has absorbed all of the load's work."""
    rise, solved = slice(motion.peak_index + 1), "Me x'' + R = F(t), integrated; see histories.csv"
    lines.note("X_m", motion.peak, solved).note("t_m", motion.time_of_peak, solved)
    for symbol, forces in (("W_F", motion.loads), ("W_R", motion.resistances)):
        work = float(np.trapezoid(forces[rise], motion.displacements[rise]))
        lines.note(symbol, work, "summed over histories.csv, for the checker")
