"""The kernel of the general integrator, for an oscillator with any multilinear resistance.

The equation of motion is

    m u'' + c u' + r + e(u) = F(t)

where u is the displacement in m, m the effective mass in kg, c the damping in N.s/m, r the force in N of a
spring that yields, e that of an elastic spring in parallel with it (P-delta, for example), and F the load.

F, r and e are all piecewise linear. The equation is therefore linear between *events*: a corner of one of
those curves, or a reversal of the motion. Each step solves it to rounding error by a Taylor series, and a
step that would cross an event is shortened to end on it. So the answer does not depend on a time step.
"""

import math

import numpy as np

from sdof.kernel_cache import first_columns, inner, kernel
from workbench.curves import Array

# A step's Taylor coefficients. They are a tuple because passing an array between stages is slower.
Series = tuple[float, ...]

DONE, PAST_CURVE, TOO_LONG = range(3)  # How an integration ends.
# The rows of a backbone's table. The elastic spring's table has only the first two.
_DISTANCE, _FORCE, _MASS, _GENERALISED_MASS = range(4)
_TIME, _DISPLACEMENT, _RESISTANCE, _LOAD = range(4)  # The rows of the history.
_INBOUND, _REBOUND = range(2)  # The two sides of the yielding spring.

# All the constants below are our numerical choices.

# The degree of the series and the steps in a period. The first term left out is 2e-14 of the amplitude.
_ORDER, STEPS_PER_PERIOD = 9, 32
_STEP_ANGLE, _ZEROS = 2 * math.pi / STEPS_PER_PERIOD, (0.0,) * (_ORDER - 1)
# Where there is little stiffness, as on a plastic plateau, a step may grow to this fraction of the time
# that has elapsed. That keeps a long drift cheap and its history still smooth.
_LONGEST_STEP = 1 / 64
# An event is located to this fraction of its step, in at most this many iterations.
_EVENT_TOLERANCE, _MOST_ITERATIONS = 1e-14, 60
# The history starts with room for the first number of samples. Beyond the second only events are recorded,
# so that memory stays small.
_FIRST_SAMPLES, _DENSE_SAMPLES = 512, 100_000
# The relative size of rounding noise: a smaller gain is not a new peak, and a smaller vibration is rest.
_NOISE = 1e-9
# A reversal is a new extreme if it exceeds the furthest so far by this factor. The history may end at this
# many reversals in a row, counted from the last new extreme inclusive.
_NEW_EXTREME, _QUIET_REVERSALS = 1.0001, 3
# After the peak, a load that has more than this many periods left to decay is sped up until it loses this
# fraction of its value in each period. That is still slow enough to act statically.
_LONG_DECAY, _SLOW_FALL = 1000, 0.002
# Damping is sped up with the load, but only to this multiple of m / (elastic step): 64% of critical.
_MOST_DAMPING = 0.25


@kernel
def backbone_table(
    x: Array, y: Array, mass: Array, inertia: Array, geometric_stiffness: float, suddenness: float
) -> Array:
    """Tabulate a backbone for :func:`integrate_steps`. The table is empty if the backbone is invalid.

    ``x`` is the displacement in m and ``y`` the resistance in N, net of P-delta. The table holds the
    yielding spring alone, r = y + kg x, where kg is the ``geometric_stiffness`` in N/m.

    As the deflected shape changes, the velocity changes so that g u' is conserved. The generalised mass g
    depends on the effective ``mass`` m and the ``inertia`` J (kinetic energy = J u'^2 / 2), both in kg:

    - If ``suddenness`` is NaN, g = m, which conserves momentum.
    - Otherwise g = m1 sqrt(J / J1), where 1 marks the elastic segment. This conserves kinetic energy, as
      Lagrange's equation requires of a change of shape.
    - A sudden load also leaves momentum in the next mode, which a new shape may pick up. So wherever m < g,
      g becomes g (m / g)^s, where s is the ``suddenness``, from 0 to 1. This blend is our assumption.
    """
    table, is_valid = np.empty((4, len(x))), x[0] == 0 and y[0] == 0 and y[1] > 0
    for i in range(len(x)):
        force, generalised_mass = y[i] + geometric_stiffness * x[i], mass[i]
        if not math.isnan(suddenness):
            generalised_mass = mass[1] * math.sqrt(inertia[i] / inertia[1])
            if mass[i] < generalised_mass:
                generalised_mass *= (mass[i] / generalised_mass) ** suddenness
        table[_DISTANCE, i], table[_FORCE, i] = x[i], force
        table[_MASS, i], table[_GENERALISED_MASS, i] = mass[i], generalised_mass
        # The integrator checks nothing itself, so every point is checked here.
        is_finite = math.isfinite(x[i] + force + mass[i] + generalised_mass)
        is_valid = is_valid and is_finite and mass[i] > 0 and (i == 0 or x[i] > x[i - 1])
    return table if is_valid else np.empty((4, 0))


@inner
def _segment_at(curve: Array, distance: float) -> int:
    """The segment of a spring's table that holds a distance in m. Segment i runs from point i - 1 to i.

    Beyond the end of the table, this is the number of points.
    """
    i = 1
    while i < curve.shape[1] and curve[_DISTANCE, i] < distance:
        i += 1
    return i


@inner
def _slope(curve: Array, i: int) -> float:
    """The stiffness of segment ``i`` of a spring's table, in N/m."""
    rise = curve[_FORCE, i] - curve[_FORCE, i - 1]
    return rise / (curve[_DISTANCE, i] - curve[_DISTANCE, i - 1])


@inner
def _force_at(curve: Array, distance: float) -> float:
    """The force in N at a distance in m along a spring's table, by linear interpolation."""
    i = min(_segment_at(curve, distance), curve.shape[1] - 1)
    share = (distance - curve[_DISTANCE, i - 1]) / (curve[_DISTANCE, i] - curve[_DISTANCE, i - 1])
    return curve[_FORCE, i - 1] + share * (curve[_FORCE, i] - curve[_FORCE, i - 1])


@inner
def _load_at(times: Array, loads: Array, scale: float, corner: int, t: float) -> tuple[float, ...]:
    """The load in N at time ``t``, its rate in N/s, and the time of the next ``corner`` of the pulse.

    After the last corner there is no load.
    """
    if corner == len(times):
        return 0.0, 0.0, math.inf
    rate = scale * (loads[corner] - loads[corner - 1]) / (times[corner] - times[corner - 1])
    return scale * loads[corner - 1] + rate * (t - times[corner - 1]), rate, times[corner]


@inner
def _series(v: float, unbalanced: float, rate: float, m: float, c: float, k: float) -> Series:
    """The Taylor coefficients a[n] of the travel d(h) = sum(a[n] h^n), a time h into the step.

    The travel obeys m d'' + c d' + k d = P + F' h, with d(0) = 0 and d'(0) = v. P is the ``unbalanced``
    force (load less resistance), F' the load's ``rate`` and k the tangent stiffness, all in SI. Matching
    powers of h gives

        m (n + 1) (n + 2) a[n + 2] = f[n] - c (n + 1) a[n + 1] - k a[n]

    where f[0] = P, f[1] = F', and every other f[n] is zero.
    """
    # Each new term is shifted in at the end, and pushes out one of the leading zeros. The last zero is a[0].
    # The tuples are joined with +, since Numba cannot compile the starred form here.
    series = _ZEROS + (v, (unbalanced - c * v) / (2 * m))  # noqa: RUF005
    for n in range(1, _ORDER - 1):
        driving = (rate if n == 1 else 0.0) - c * (n + 1) * series[-1]
        term = (driving - k * series[-2]) / (m * (n + 1) * (n + 2))
        series = series[1:] + (term,)  # noqa: RUF005
    return series


@inner
def _evaluate(series: Series, h: float) -> tuple[float, float, float]:
    """The travel d in m, with d' and d'', at ``h`` s into the step, by Horner's rule."""
    travel = velocity = half_acceleration = 0.0
    for n in range(_ORDER, -1, -1):
        half_acceleration = half_acceleration * h + velocity
        velocity = velocity * h + travel
        travel = travel * h + series[n]
    return travel, velocity, 2 * half_acceleration


@inner
def _event_time(series: Series, high: float, heading: float, goal: float, reversal: bool) -> float:
    """The time h, between 0 and ``high`` s, at which d'(h) = 0 for a ``reversal``, or else d(h) = ``goal``.

    This is Newton's method, with bisection whenever it would leave the bracket. ``heading`` is the sign of
    the velocity before the event.
    """
    low, h, tolerance = 0.0, high, _EVENT_TOLERANCE * high
    for _ in range(_MOST_ITERATIONS):
        moved, velocity, acceleration = _evaluate(series, h)
        gap, slope = (velocity, acceleration) if reversal else (goal - moved, -velocity)
        low, high = (h, high) if gap * heading > 0 else (low, h)
        step = -gap / slope
        if abs(step) <= tolerance:
            break
        h = h + step if low < h + step < high else (low + high) / 2
    return h


@inner
def _step_to_event(
    series: Series, h: float, heading: float, room: float
) -> tuple[float, float, float, bool, bool]:
    """Take a step of ``h`` s, or a shorter one that ends on the first event within it.

    ``room`` is the distance in m to the next corner of either spring, in the direction ``heading``. Returns
    the step taken, the travel, the final velocity, and whether it reverses or reaches the corner. If both
    are true, the corner came first.
    """
    travel, velocity, _ = _evaluate(series, h)
    # Look for a reversal first, so that the motion is one-way over what is left of the step.
    reverses = velocity * heading < 0
    if reverses:
        h = _event_time(series, h, heading, 0.0, True)
        travel, velocity = _evaluate(series, h)[0], 0.0
    at_corner = travel * heading > room
    if at_corner:
        h = _event_time(series, h, heading, room * heading, False) if room > 0 else 0.0
        travel, velocity = room * heading, _evaluate(series, h)[1]
    return h, travel, velocity, reverses, at_corner


@inner
def _unloading_stiffness(backbone: Array, reached: float, force: float, limit: float) -> float:
    """The stiffness in N/m with which a spring unloads from ``force`` N, ``reached`` m along its backbone.

    It is the secant at the elastic ``limit``, or at the point reached if that is nearer. It is never less
    than the secant at the point reached, so that the permanent set cannot be negative. This rule is our
    assumption.
    """
    limit = max(min(reached, limit), backbone[_DISTANCE, 1])
    return max(_force_at(backbone, limit) / limit, force / reached)


@kernel
def integrate_steps(
    inbound: Array,
    rebound: Array,
    elastic_limits: tuple[float, float],
    elastic: Array,
    damping: float,
    pulse: Array,
    extent: tuple[float, float, float, float],
    to_crest: bool,
    most_steps: int,
    scale: float,
) -> tuple[int, Array, int]:
    """Integrate m u'' + c u' + r + e(u) = F(t) from rest, event by event. All values are in SI.

    The yielding spring has two sides, inbound and rebound. Each remembers how far along its own backbone it
    has been. It unloads and reloads along a straight line, and yields again at the point that it left.

    Parameters
    ----------
    inbound, rebound
        The two sides of the spring r, from :func:`backbone_table`.
    elastic_limits
        The displacement at which each side first yields.
    elastic
        The spring e, as rows of displacement and force.
    damping
        The coefficient c.
    pulse
        Rows of the time of each corner, the load there, and its steepest rate of fall from there on.
    extent
        The time and displacement at the start, the earliest time to stop, and the time when the load ends.
        If that displacement is not zero, r starts at the inbound backbone's first corner and unloads.
    to_crest
        Whether to stop at the first crest after the earliest time to stop. In any case it stops after that
        time once the reversals bring no new extreme, or once the load has ended and it is at rest.
    most_steps
        The number of steps after which it gives up.
    scale
        A factor on the load.

    Returns
    -------
    The status; the history, as rows of time, displacement, r + e and load; and the index of the peak.
    """
    backbones, (times, loads, steepest_fall) = (inbound, rebound), pulse
    start_time, u, stop_time, load_end = extent

    # The memory of each side: the distance reached along its backbone, the force at which it will yield
    # again, its unloading stiffness, and the segment on which it will yield.
    reached = np.array([inbound[_DISTANCE, 1], rebound[_DISTANCE, 1]])
    capacity = np.array([inbound[_FORCE, 1], rebound[_FORCE, 1]])
    unloading, segment = np.array([_slope(inbound, 1), _slope(rebound, 1)]), np.array([2, 2])
    # The state of the motion. ``force`` is the size of r on the current side, and ``heading`` the sign of v.
    t, v, side, yielding = start_time, 0.0, _INBOUND, False
    mass, generalised_mass = inbound[_MASS, 1], inbound[_GENERALISED_MASS, 1]
    force, heading = (capacity[_INBOUND], -1.0) if u else (0.0, 1.0)
    elastic_segment, elastic_force = _segment_at(elastic, u), _force_at(elastic, u) if u else 0.0
    elastic_step = _STEP_ANGLE * math.sqrt(mass / unloading[_INBOUND])
    period = STEPS_PER_PERIOD * elastic_step
    # What decides when to record and when to stop. ``quiet`` counts reversals from the last new extreme.
    load_at_crest, furthest, quiet = 0.0, 0.0, 0
    status, corner, count, peak, at_event = DONE, 0, 0, 0, True
    history: Array = np.empty((4, _FIRST_SAMPLES))

    for _ in range(most_steps):
        # 1. Find the forces at the start of the step.
        while corner < len(times) and times[corner] <= t:
            corner += 1
        load, rate, corner_time = _load_at(times, loads, scale, corner, t)
        sign, backbone = 1.0 - 2 * side, backbones[side]
        resistance = sign * force + elastic_force

        # 2. Record every event, and samples between events at least half an elastic step apart.
        last = count - 1
        if at_event or (count < _DENSE_SAMPLES and t - history[_TIME, last] > elastic_step / 2):
            falling = to_crest and count > 0 and u < history[_DISPLACEMENT, last]
            if falling and history[_TIME, last] >= stop_time:
                break
            if count == history.shape[1]:
                history = first_columns(history, count, 2 * count)
            history[_TIME, count], history[_DISPLACEMENT, count] = t, u
            history[_RESISTANCE, count], history[_LOAD, count] = resistance, load
            if u > history[_DISPLACEMENT, peak] * (1 + _NOISE):
                peak = count
            count += 1

        # 3. Stop if no new extreme can come, or if either spring has run off the end of its curve.
        if t >= stop_time:
            amplitude = abs(v) * period + abs(resistance) / unloading[_INBOUND]
            if quiet >= _QUIET_REVERSALS or (t >= load_end and amplitude < _NOISE * furthest):
                break
        exhausted = yielding and (segment[side] == backbone.shape[1] or force < 0)
        if exhausted or not 0 < elastic_segment < elastic.shape[1]:
            status = PAST_CURVE
            break

        # 4. Speed up a long decay after the peak. Each second of motion then stands for ``time_scale``
        # seconds of load, and the damping is raised so that the vibration dies away as it would have.
        time_scale = 1.0
        if load_at_crest > 0 and corner < len(times) and stop_time - t > _LONG_DECAY * period:
            fall_per_period = period * scale * steepest_fall[corner - 1]
            time_scale = max(_SLOW_FALL * load_at_crest / fall_per_period, 1.0)
        c = min(damping * time_scale, max(damping, _MOST_DAMPING * (mass / elastic_step)))

        # 5. Find the branch that each spring is on, and the ``room`` left before the nearer corner. A
        # spring that is not yielding has the elastic shape, and so the masses of segment 1.
        outward, i = heading == sign, segment[side] if yielding else 1
        if yielding:
            slope, room = _slope(backbone, i), backbone[_DISTANCE, i] - reached[side]
        else:
            slope = unloading[side]
            room = (capacity[side] - force if outward else force) / slope
        elastic_slope, j = _slope(elastic, elastic_segment), elastic_segment
        elastic_room = elastic[_DISTANCE, j] - u if heading > 0 else u - elastic[_DISTANCE, j - 1]
        elastic_is_nearer, room = elastic_room < room, min(room, max(elastic_room, 0.0))
        # Through a change of shape, the generalised mass times the velocity is conserved.
        v = v * generalised_mass / backbone[_GENERALISED_MASS, i]
        mass, generalised_mass = backbone[_MASS, i], backbone[_GENERALISED_MASS, i]

        # 6. Take a step that is short enough for the series, and that ends at the first event.
        stiffness, to_corner = slope + elastic_slope, (corner_time - t) / time_scale
        frequency = math.sqrt(abs(stiffness) / mass) + c / mass
        longest = max(elastic_step, (t - start_time) * _LONGEST_STEP)
        h = min(to_corner, _STEP_ANGLE / frequency, longest)
        series = _series(v, load - resistance, rate * time_scale, mass, c, stiffness)
        h, travel, v, reverses, at_corner = _step_to_event(series, h, heading, room)
        t = corner_time if h == to_corner else t + h * time_scale
        u, force, at_event = u + travel, force + slope * travel * sign, at_corner or reverses
        elastic_force += elastic_slope * travel
        if yielding:
            reached[side], capacity[side] = reached[side] + travel * sign, force

        # 7. If the step ended on an event, move to the next branch.
        if at_corner and elastic_is_nearer:
            elastic_segment += int(heading)
        elif at_corner and yielding:
            segment[side] += 1
        elif at_corner and outward:  # It has loaded up to its capacity.
            yielding = True
        elif at_corner:  # It has unloaded to zero force, so the other side takes over.
            side, force = _REBOUND if side == _INBOUND else _INBOUND, 0.0
        elif reverses:
            # Stage 4 needs the load at the first crest after which the load only falls, with no jump.
            if heading > 0 and not load_at_crest and scale * steepest_fall[corner - 1] < math.inf:
                load_at_crest = load
            quiet = 0 if t < stop_time else 1 if abs(u) > _NEW_EXTREME * furthest else quiet + 1
            furthest = max(furthest, abs(u))
            if yielding:
                limit = elastic_limits[side]
                unloading[side] = _unloading_stiffness(backbone, reached[side], force, limit)
            heading, yielding = -heading, False
    else:
        status = TOO_LONG
    return status, first_columns(history, count, count), peak
