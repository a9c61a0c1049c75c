"""The design pressure on a surface from published airblast curve fits."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from workbench.calculation import Lines
from workbench.loads.pulses import Friedlander, Pulse, Recorded, Suction, decay_for
from workbench.resources import data_rows

CLOSE_IN = 1.2  # m/kg^(1/3), about 3 ft/lb^(1/3): below it the pressure is far from uniform.

_AMBIENT_PRESSURE = 101_325.0
_AMBIENT_SOUND_SPEED = 340.3
# Side-on suction over reflected. This is the ratio for a sound wave, and our assumption nearer in.
_SIDE_ON_SUCTION = 0.5
_LOG_BASE = {"surface": math.e, "free-air": 10.0}
# The factor from each fit's unit to SI, and whether it scales with the charge's cube root.
_SCALES = {
    "incident_pressure": (1e3, False),
    "reflected_pressure": (1e3, False),
    "incident_impulse": (1.0, True),
    "reflected_impulse": (1.0, True),
    "arrival": (1e-3, True),
    "duration": (1e-3, True),
}

# On the calculation sheet: each fit's symbol, and what turns the fit into that.
_SYMBOLS = {
    "incident_pressure": ("P_so", "kPa"),
    "reflected_pressure": ("P_r", "kPa"),
    "incident_impulse": ("i_s", "W**(1/3)*kPa*ms"),
    "reflected_impulse": ("i_r", "W**(1/3)*kPa*ms"),
    "duration": ("t_o", "W**(1/3)*ms"),
}

_Segment = tuple[float, float, float, float, list[float]]


def at_incidence(reflected: float, side_on: float, cosine: float) -> float:
    """An impulse or a pressure at an angle a to the normal: r cos^2 a + s (1 + cos a - 2 cos^2 a).

    For impulse this reproduces the curves of UFC 3-340-02, Fig. 2-194(b). Using it for pressure too is
    our assumption. It leaves out the hump that Fig. 2-193 has where a Mach stem forms.
    """
    return reflected * cosine**2 + side_on * (1 + cosine - 2 * cosine**2)


@dataclass(frozen=True)
class BlastWave:
    """The positive phase at one range: pressures in Pa, impulses in Pa.s, times in s."""

    incident_pressure: float
    reflected_pressure: float
    incident_impulse: float
    reflected_impulse: float
    arrival: float
    duration: float

    def pulse(self, cosine: float = 1.0) -> Friedlander:
        """The reflected pulse on a surface whose normal makes this cosine with the ray.

        Peak and impulse follow :func:`at_incidence`. The decay is fitted to the impulse; where even
        a triangle of this duration holds too little, it is lengthened.
        """
        peak = at_incidence(self.reflected_pressure, self.incident_pressure, cosine)
        impulse = at_incidence(self.reflected_impulse, self.incident_impulse, cosine)
        ratio = impulse / (peak * self.duration)
        if ratio >= 0.5:
            return Friedlander(peak, 2 * impulse / peak)
        return Friedlander(peak, self.duration, decay_for(ratio))

    def cleared_pulse(self, height: float, width: float, lines: Lines | None = None) -> Pulse:
        """The front-face pulse with clearing (UFC 3-340-02 chapter 2; the column paper's Fig. 4).

        The reflected pressure falls in tc = 4 S / ((1 + S/G) Cr) to a triangle that starts at the
        stagnation pressure Ps + q and lasts 2 is / Ps. S and G are the lesser and the greater of
        the height and half the width, in m. Clearing never adds to the reflected impulse.
        """
        near, far = sorted((height, width / 2))
        sound = self._reflected_sound_speed()
        clearing = 4 * near / ((1 + near / far) * sound)
        incident = self.incident_pressure
        stagnation = incident + 2.5 * incident**2 / (7 * _AMBIENT_PRESSURE + incident)
        end = 2 * self.incident_impulse / incident
        if lines:
            lines.known |= {"H_f": height, "W_f": width, "P_0": _AMBIENT_PRESSURE}
            note_clearing(lines, _AMBIENT_SOUND_SPEED, sound, near, far, clearing)
            line = "P_s = P_so + 2.5*P_so**2/(7*P_0 + P_so)"
            lines.note(line, stagnation, "section 2-15").note("t_of = 2*i_s/P_so", end, "eq. 2-6")
        if clearing >= end:
            return self.pulse()
        values = [self.reflected_pressure, stagnation * (1 - clearing / end), 0.0]
        cleared = Recorded(np.array([0.0, clearing, end]), np.array(values))
        return cleared if cleared.impulse < self.reflected_impulse else self.pulse()

    def _reflected_sound_speed(self) -> float:
        """Cr in m/s, from the Rankine-Hugoniot temperature ratio of air across both shocks."""
        incident = 1 + self.incident_pressure / _AMBIENT_PRESSURE
        reflected = (1 + self.reflected_pressure / _AMBIENT_PRESSURE) / incident
        heating = math.prod(jump * (6 + jump) / (1 + 6 * jump) for jump in (incident, reflected))
        return _AMBIENT_SOUND_SPEED * math.sqrt(heating)


def note_clearing(
    lines: Lines, in_still_air: float, sound: float, near: float, far: float, time: float
) -> None:
    """For the calculation sheet: the clearing time, from P_so, P_r, P_0 and the face's H_f and W_f."""
    lines.work_out("xi_1 = 1 + P_so/P_0").work_out("xi_2 = (P_0 + P_r)/(P_0 + P_so)")
    heating = "xi_1*(6 + xi_1)/(1 + 6*xi_1)*(xi_2*(6 + xi_2)/(1 + 6*xi_2))"
    lines.note(f"C_r = c_0*sqrt({heating})", sound, "Rankine-Hugoniot, for air", c_0=in_still_air)
    lines.note("S_c = min(H_f, W_f/2)", near).note("G_c = max(H_f, W_f/2)", far)
    lines.note("t_c = 4*S_c/((1 + S_c/G_c)*C_r)", time, "section 2-15")


@cache
def _fits(burst: str) -> dict[str, list[_Segment]]:
    fits: dict[str, list[_Segment]] = {}
    for row in data_rows("airblast", f"{burst}.csv"):
        low, high, offset, slope = (float(row[key]) for key in ("z_min", "z_max", "k0", "k1"))
        terms = [float(term) for term in row["coefficients"].split()]
        fits.setdefault(row["quantity"], []).append((low, high, offset, slope, terms))
    return fits


@cache
def valid_range(burst: str) -> tuple[float, float]:
    """The scaled distances, in m/kg^(1/3), over which every fit of this burst holds."""
    fits = _fits(burst).values()
    return max(fit[0][0] for fit in fits), min(fit[-1][1] for fit in fits)


def blast_wave(burst: str, charge: float, distance: float, lines: Lines | None = None) -> BlastWave:
    """The wave from ``charge`` kg of TNT at ``distance`` m; refused outside the fits' range.

    ``surface`` is Swisdak (1994) and ``free-air`` is Kingery and Bulmash (1984). Its steps are noted in
    any ``lines``.
    """
    root = charge ** (1 / 3)
    scaled = distance / root
    least, most = valid_range(burst)
    if not least <= scaled <= most:
        raise ValueError(
            f"the scaled distance {scaled:.3g} m/kg^(1/3) is outside the {burst} fit's range, "
            f"{least:g} to {most:g}; give the load as a pressure history instead"
        )
    base, values = _LOG_BASE[burst], {}
    if lines:
        lines.note("Z_s = R/metre/W**(1/3)", scaled, "Hopkinson's scaling", R=distance, W=charge)
    for quantity, (factor, by_charge) in _SCALES.items():
        *_, offset, slope, terms = next(fit for fit in _fits(burst)[quantity] if scaled <= fit[1])
        argument = offset + slope * math.log(scaled, base)
        fitted = base ** sum(term * argument**power for power, term in enumerate(terms))
        values[quantity] = fitted * factor * (root if by_charge else 1.0)
        if lines and quantity in _SYMBOLS:
            _note_fit(lines, burst, quantity, (offset, slope, argument), terms, values[quantity])
    return BlastWave(**values)


def _note_fit(
    lines: Lines, burst: str, quantity: str, u: tuple[float, ...], terms: list[float], value: float
) -> None:
    """``u`` has the offset and slope of the fit's argument, and its value."""
    (symbol, unit), is_surface = _SYMBOLS[quantity], burst == "surface"
    source = "Swisdak (1994)" if is_surface else "Kingery and Bulmash (1984)"
    argument = "log(Z_s)" if is_surface else f"{u[0]:.8g} + {u[1]:.8g}*log10(Z_s)"
    lines.note(f"u = {argument}", u[2], source)
    powers = ["", "*u", *(f"*u**{n}" for n in range(2, len(terms)))]
    series = " + ".join(
        f"{each:.8g}{power}" for each, power in zip(terms, powers, strict=False) if each
    )
    series = series.replace("+ -", "- ")
    lines.note(f"{symbol} = {'exp' if is_surface else '10**'}({series})*{unit}", value, source)


def note_reflected(lines: Lines, pulse: Pulse, factor: float | None) -> None:
    """For the calculation sheet: how the pulse follows from the wave in ``lines``."""
    lines.known["k_F"] = factor or 1.0
    rests_on = " ".join(
        each for each in ("P_r", "i_r", "t_o", "P_s", "t_c", "t_of") if each in lines.known
    )
    lines.note("P = k_F*P_r" if factor else "P = P_r", pulse.peak, after=rests_on)
    if isinstance(pulse, Friedlander) and pulse.decay:
        lines.note("t_d = t_o", pulse.duration)
        lines.note("b_w", pulse.decay, "by trial, to give the reflected impulse")
    elif isinstance(pulse, Friedlander):
        lines.note("t_d = 2*i_r/P_r", pulse.duration, "a triangle of the reflected impulse")


def note_suction(lines: Lines, pulse: Pulse) -> None:
    """For the calculation sheet: the negative phase of a pulse whose positive phase is in ``lines``."""
    start = max(lines.known.get("t_d", 0.0), lines.known["t_o"])
    source = "fits to UFC 3-340-02 Figures 2-8 and 2-16"
    lines.note("t_sn", start).note("t_n", pulse.acting[1] - start, source)
    lines.note("i_n", pulse.suction, source).work_out("P_n = 16*i_n/(9*t_n)")
    rests_on = " ".join(each for each in ("P", "t_d", "b_w") if each in lines.known)
    source = "the same, as the load is sampled with its exact impulse"
    lines.note("P", pulse.peak, source, after=f"{rests_on} t_sn P_n")


@cache
def _suction_fits(burst: str, quantity: str) -> list[tuple[float, float, list[float]]]:
    return [
        (float(row["z_max"]), float(row["power"]), list(map(float, row["coefficients"].split())))
        for row in data_rows("airblast", "negative-phase.csv")
        if (row["burst"], row["quantity"]) == (burst, quantity)
    ]


def negative_phase(
    burst: str, charge: float, distance: float, cosine: float = 1.0
) -> tuple[float, float]:
    """The duration in s and the impulse in Pa.s of the suction from ``charge`` kg of TNT at ``distance`` m.

    Its trough p- and impulse i- are fits to UFC 3-340-02, Figs 2-8 and 2-16. The duration 16 i- / 9 p- is
    that of the cubic which has both. ``cosine`` is that of the angle between the ray and the normal.
    """
    root = charge ** (1 / 3)
    scaled = distance / root

    def fitted(quantity: str) -> float:
        _, power, terms = next(fit for fit in _suction_fits(burst, quantity) if scaled <= fit[0])
        return float(scaled**power * sum(term * scaled**n for n, term in enumerate(terms)))

    trough, impulse = 1e3 * fitted("peak"), root * fitted("impulse")
    return 16 * impulse / (9 * trough), at_incidence(impulse, _SIDE_ON_SUCTION * impulse, cosine)


@lru_cache(maxsize=64)
def with_negative_phase(positive: Pulse, burst: str, charge: float, distance: float) -> Recorded:
    """A square-on pulse, and then its suction.

    That starts at the true end of the positive phase, so a gap follows a pulse that clearing has shortened
    (UFC 3-340-02, section 2-15.2).
    """
    start = max(positive.duration, blast_wave(burst, charge, distance).duration)
    suction = Suction(*np.array([[start, *negative_phase(burst, charge, distance)]]).T)
    return suction.added_to(positive, np.ones(1))
