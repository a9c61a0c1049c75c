"""The shapes of design load that a case file can give.

The analyses know a load only through :class:`Load`. A new shape is a subclass of it, named in
``_BlastLoad`` at the end of this file.
"""

import hashlib
import math
from abc import abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Protocol, Self

import numpy as np
from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationInfo,
    field_serializer,
    model_validator,
)

from workbench.calculation import RECORD, Lines
from workbench.errors import FieldError, NotApplicableError
from workbench.fields import (
    Amount,
    Block,
    Impulse,
    Intensity,
    InUnit,
    Keyword,
    Length,
    Mass,
    Pressure,
    Ratio,
    Time,
    amount_text,
)
from workbench.findings import Finding
from workbench.loads.airblast import (
    CLOSE_IN,
    blast_wave,
    note_reflected,
    note_suction,
    valid_range,
    with_negative_phase,
)
from workbench.loads.face_pressures import (
    GREATEST_PEAK,
    Wave,
    front_pressure,
    net_pressure,
    swept_pressure,
    wave_lines,
)
from workbench.loads.patches import Patches, burst_on_face
from workbench.loads.pulses import Friedlander, Pulse, Recorded, impulse_ratio
from workbench.memo import remembered
from workbench.units import GRAVITY, IMPULSE_UNITS, LOAD_UNITS

_NEAR = 2.0  # m/kg^(1/3). Every shipped field test is nearer than this.
_UNEVEN = 1.15  # A corner's range over the centre's, past which the load is far from uniform.


_EVEN = 1.02  # Below this ratio of a corner's range to the centre's, the load is even.


class Face(NamedTuple):
    """The rectangle that a load acts on, in m."""

    length: float
    width: float


class Struck(Protocol):
    """What a load may ask of the member that it acts on."""

    def contact_time(self) -> float:
        """The time in which a blow gives its momentum, in s."""

    def stopping_time(self, mass: float, momentum: float) -> float:
        """A time in s by which the member has surely stopped a mass in kg with this momentum in N.s."""


class Load(Block):
    """What the analyses ask of a design load. Only ``unit`` and ``pulse`` have no default."""

    label: ClassVar[str] = "blast"  # In a drawing.

    @property
    @abstractmethod
    def unit(self) -> str:
        """The SI unit of its history: Pa, N/m or N."""

    @abstractmethod
    def pulse(self) -> Pulse:
        """Its history, at the centre of the face."""

    def pulse_on(self, member: Struck) -> Pulse:
        """Its history on one member."""
        return self.pulse()

    def multiplied(self, factor: float) -> dict[str, Any]:
        """The changes to its keys that multiply its pressures or forces, and leave its times as they are."""
        raise NotApplicableError(Finding("no-load-factor"))

    @property
    def carried_mass(self) -> float:
        """The mass in kg that arrives with the load, and moves with the member as far as its peak."""
        return 0.0

    @property
    def impact_speed(self) -> float:
        """That of the mass which it carries, in m/s."""
        return 0.0

    @property
    def is_close_in(self) -> bool:
        """Whether it is in the close-in range of UFC 3-340-02."""
        return False

    @property
    def description(self) -> str:
        """What was read, for a load that comes from a record."""
        return ""

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """What looks wrong with the load itself, or puts it beyond what the models cover."""
        return ()

    @property
    def varying_key(self) -> str:
        """The key that makes it more than one history over the whole face; empty if it is just that."""
        return ""

    def origin(self) -> Lines:
        """For the calculation sheet: what its history comes from, if it is not simply given."""
        return Lines()

    @property
    def conditions(self) -> Mapping[str, Finding]:
        """What must hold for it to be the load, by the name of the check that is then assumed."""
        return {}

    def placed(self, extent: float | None, is_frame: bool) -> "Load":
        """The load on a structure that extends this far in m, or on a whole frame, where that matters."""
        return self

    def check_face(self, face: Face) -> None:
        """Raises FieldError if the load is not known all over this face."""

    def patches(self, face: Face, fineness: float = 1.0) -> Patches | None:
        """The load on each patch of half the face; None if it is the same everywhere."""
        return None

    @property
    def passing_peak(self) -> float:
        """The pressure in Pa at each point in turn, where its history is the mean over a swept span."""
        return 0.0

    @property
    def is_overhead(self) -> bool:
        """Whether it is known to be on a roof."""
        return False

    def by_range(self, face: Face) -> "Load | None":
        """The load as it really varies over the face, where this one is a uniform stand-in for that."""
        return None

    @property
    def adds_suction(self) -> bool:
        """Whether it is a burst whose negative phase is included."""
        return False

    def with_suction(self) -> "Load | None":
        """The load with its negative phase, where this one is a burst that leaves that out."""
        return None

    def likeness(self, face: Face) -> str:
        """A code that it shares with the measured tests that are like it; empty for an ordinary pulse."""
        return ""


class PulseLoad(Load):
    """A triangular or Friedlander pulse. Give two of `peak`, `duration` and `impulse`."""

    by_column = True

    shape: Literal["triangular", "friedlander"]
    peak: Intensity | None = None
    """A pressure, a force per length or a total force."""
    duration: Time | None = None
    """Of the positive phase."""
    impulse: Impulse | None = None
    """The area under the pulse."""
    decay: Ratio | None = Field(None, ge=0, le=100)
    """The exponent b of a Friedlander pulse. Default: 1."""

    @model_validator(mode="after")
    def _is_determined(self) -> Self:
        if [self.peak, self.duration, self.impulse].count(None) != 1:
            field = "duration" if self.peak and not self.impulse else "impulse"
            raise FieldError(field, "give exactly two of peak, duration and impulse")
        if self.shape == "triangular" and self.decay:
            raise FieldError("decay", 'belongs to shape = "friedlander"; remove it or change shape')
        if self.peak and self.impulse and self.impulse.unit != impulse_unit(self.peak.unit):
            raise FieldError("impulse", "must be the peak's dimension times a time; match them")
        return self

    def derived(self) -> Mapping[str, float | str]:
        """The decay of a Friedlander pulse."""
        return {"decay": 1.0} if self.shape == "friedlander" else {}

    @property
    def unit(self) -> str:
        """The SI unit of the pulse."""
        if self.peak:
            return self.peak.unit
        assert self.impulse
        return LOAD_UNITS[IMPULSE_UNITS.index(self.impulse.unit)]

    def multiplied(self, factor: float) -> dict[str, Any]:
        sizes = {"peak": self.peak, "impulse": self.impulse}
        return {
            key: amount_text(factor * size.value, size.unit) for key, size in sizes.items() if size
        }

    def pulse(self) -> Friedlander:
        """The history. A sweep also calls this with arrays in the fields, for many pulses at once."""
        decay = float(self.derived().get("decay", 0.0)) if self.decay is None else self.decay
        product = self.impulse.value / impulse_ratio(decay) if self.impulse else 0.0
        if self.duration is None:
            assert self.peak
            return Friedlander(self.peak.value, product / self.peak.value, decay)
        peak = self.peak.value if self.peak else product / self.duration
        return Friedlander(peak, self.duration, decay)


# The points' hash already tells what these keys did, so they stay out of a case's fingerprint.
_Text = Annotated[str | None, Field(exclude=True, coerce_numbers_to_str=True)]
_Instant = Annotated[float, BeforeValidator(InUnit("s"))]


class HistoryLoad(Load):
    """A recorded or prescribed history, linear between its points and zero after the last."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    shape: Literal["history"]
    points: Recorded
    """Pairs of time and load, like `[[0, 50], [20, 0]]`. `file` may stand in for them."""
    units: tuple[str, str]
    """Of time and load, like `["ms", "kPa"]`. May be left out if the file gives them."""
    file: str | None = None
    """A [gauge record or a solver's curve](input-forms.md#gauge-records), relative to the case file."""
    sheet: _Text = None
    """The sheet that holds the record, in a workbook with several."""
    column: str | None = Field(None, coerce_numbers_to_str=True)
    """The name of the load's column, curve or probe, if the file has several."""
    time_column: _Text = None
    """The header of the column of time, if several could be."""
    interval: Time | None = Field(None, exclude=True)
    """Between samples, for a file that has no times."""
    start: _Instant | None = Field(None, exclude=True)
    """Leaves out what comes before this time, on the record's own clock."""
    end: _Instant | None = Field(None, exclude=True)
    """Leaves out what comes after this time. An Abaqus amplitude's last value is held until then."""
    baseline: _Text = None
    """Subtracted from every sample: a load such as `"1 atm"`, or `"pre-trigger"` for the level at rest."""
    scale: _Text = None
    """A factor such as `-1`, after the baseline and in place of a load card's; or one like `"20 kPa/V"`."""
    factor: Ratio | None = Field(None, gt=0, exclude=True)
    """A load factor, which multiplies the history once it has been read. Default: 1."""

    _description: str = ""
    _warnings: tuple[Finding, ...] = ()

    @model_validator(mode="wrap")
    @classmethod
    def _read_points(
        cls, given: Any, validate: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        if not isinstance(given, dict):
            return validate(given)
        from workbench.io.workbooks import on_sheet
        from workbench.loads.records import read_record, typed_record
        from workbench.loads.records.conditioning import Mends, conditioned
        from workbench.loads.records.solver_curves import as_its_card_applies

        if ("file" in given) == ("points" in given):
            raise FieldError("points", "give either points or file")
        units = given.get("units", ("", ""))
        if not isinstance(units, list | tuple) or len(units) != 2:
            raise FieldError("units", 'are not known; give both, like units = ["ms", "kPa"]')
        # The other keys say how to read the points, so they are validated first.
        keys = validate(given | {"points": Recorded([0, 1], [1, 0]), "units": units})
        context = info.context or {}
        if keys.file is not None:
            path = context.get("folder", Path()) / keys.file.replace("\\", "/")
            path = on_sheet(path, keys.sheet)
            record = read_record(path, keys.column, keys.time_column, keys.interval)
        elif key := next((k for k in ("interval", "time_column", "sheet") if getattr(keys, k)), ""):
            raise FieldError(key, "belongs to a file, not to points; remove it")
        else:
            record = typed_record(given["points"])
        texts = (keys.scale or "", keys.baseline or "")
        mends = Mends(keys.units, *texts, keys.start, keys.end, context.get("decimal", ""))
        record = as_its_card_applies(record, mends.scale, mends.decimal)
        pulse, unit, warnings = conditioned(record, mends)
        pulse = pulse.scaled(keys.factor) if keys.factor else pulse
        load = keys.model_copy(update={"points": pulse, "units": ("s", unit)})
        load._description, load._warnings = record.description, warnings
        return load

    @field_serializer("points")
    def _fingerprint(self, pulse: Recorded) -> str:
        return hashlib.sha256(np.concatenate(pulse.points).tobytes()).hexdigest()

    def as_written(self, given: dict[str, Any]) -> dict[str, Any]:
        """Its points, on which the other keys have already acted."""
        points = np.transpose(self.points.points) / [1.0, self.factor or 1.0]
        kept = {key: given[key] for key in ("shape", "units", "factor") if key in given}
        return kept | {"points": points.tolist()}

    def multiplied(self, factor: float) -> dict[str, Any]:
        return {"factor": factor * (self.factor or 1.0)}

    @property
    def description(self) -> str:
        """What was read: the file, its format and the two columns, or the number of points."""
        return self._description

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """What looks wrong with the history, each with its mend."""
        return self._warnings

    @property
    def unit(self) -> str:
        """The SI unit of the pulse."""
        return self.units[1]

    def pulse(self) -> Recorded:
        """The history."""
        return self.points


class Clearing(Block):
    """The loaded face, round whose edges the reflected pressure is relieved."""

    height: Length
    """From the ground to its top."""
    width: Length
    """Between its free edges."""


class Burst(Load):
    """A design charge at a stand-off."""

    shape: Literal["airblast"]
    burst: Annotated[Literal["surface", "free-air"], Keyword] = "surface"
    """A hemisphere on the ground or a sphere in the air."""
    charge: Mass
    """TNT equivalent, with any safety factor included."""
    standoff: Length
    """From the charge's centre to the nearest point of the loaded face."""
    negative_phase: bool = False
    """Whether the [suction](methods.md#the-negative-phase) that follows acts too. Default: false."""
    factor: Ratio | None = Field(None, gt=0)
    """A load factor on every pressure, and so on the impulse. The times stay as they are. Default: 1."""

    @model_validator(mode="after")
    def _is_within_the_fit(self) -> Self:
        try:
            blast_wave(self.burst, self.charge, self.standoff)
        except ValueError as error:
            raise FieldError("standoff", str(error)) from None
        return self

    def multiplied(self, factor: float) -> dict[str, Any]:
        return {"factor": factor * (self.factor or 1.0)}

    def origin(self) -> Lines:
        lines = Lines().show(W=self.charge, R=self.standoff)
        return lines.show(k_F=self.factor) if self.factor else lines

    def check_corner(self, along: float, across: float, place: str = "the face's corner") -> None:
        """Refuses a burst whose wave is outside the fits at a point this far from its foot, in m."""
        try:
            blast_wave(self.burst, self.charge, math.hypot(along, across, self.standoff))
        except ValueError as error:
            raise FieldError("load.charge", f"at {place}, {error}") from None

    @property
    def scaled_distance(self) -> float:
        """Z, in m/kg^(1/3)."""
        return self.standoff / self.charge ** (1 / 3)

    @property
    def unit(self) -> str:
        """The SI unit of the pulse."""
        return "Pa"

    @property
    def is_close_in(self) -> bool:
        return self.scaled_distance < CLOSE_IN

    @property
    def adds_suction(self) -> bool:
        return self.negative_phase

    def with_suction(self) -> Load | None:
        return None if self.negative_phase else self.model_copy(update={"negative_phase": True})

    @property
    def warnings(self) -> tuple[Finding, ...]:
        distance, is_uniform, found = self.scaled_distance, not self.varying_key, []
        if self.is_close_in:
            found.append(
                Finding("close-in", scaled_distance=distance, least=CLOSE_IN, is_uniform=is_uniform)
            )
        if self.negative_phase and distance < _NEAR:
            found.append(Finding("near-suction", scaled_distance=distance, least=_NEAR))
        return tuple(found)


class AirblastLoad(Burst):
    """The reflected wave of a burst that faces the centre; time runs from its arrival."""

    by_column = True

    distribution: Annotated[Literal["uniform", "by-range"], Keyword] = "uniform"
    """`uniform` puts the centre's wave on all the face; `by-range` gives each patch of it its own."""
    clearing: Clearing | None = None
    """Default: an unbounded face, with no relief."""

    @model_validator(mode="after")
    def _clears_one_wave(self) -> Self:
        if self.clearing and self.distribution == "by-range":
            problem = 'is for a uniform load; remove it, or use distribution = "uniform"'
            raise FieldError("clearing", problem)
        return self

    @property
    def varying_key(self) -> str:
        return "distribution" if self.distribution == "by-range" else ""

    def _corner_range(self, face: Face) -> float:
        return math.hypot(face.length / 2, face.width / 2, self.standoff)

    def check_face(self, face: Face) -> None:
        if self.varying_key:
            self.check_corner(face.length / 2, face.width / 2)

    def patches(self, face: Face, fineness: float = 1.0) -> Patches | None:
        if not self.varying_key:
            return None
        burst = (self.burst, self.charge, self.standoff)
        found = burst_on_face(*burst, *face, fineness=fineness, with_suction=self.negative_phase)
        return found.scaled(self.factor)

    def by_range(self, face: Face) -> Load | None:
        """There is none if the load is even anyway, or if the corners are beyond the airblast fits."""
        furthest = valid_range(self.burst)[1] * self.charge ** (1 / 3)
        if self.varying_key or not _EVEN * self.standoff <= self._corner_range(face) <= furthest:
            return None
        return self.model_copy(update={"clearing": None, "distribution": "by-range"})

    def likeness(self, face: Face) -> str:
        """A burst is near if it is as close as the field tests are, or far from uniform on the face."""
        is_near = self.scaled_distance < _NEAR or self._corner_range(face) > _UNEVEN * self.standoff
        return "near-burst" if is_near else ""

    def derived(self) -> Mapping[str, float | str]:
        """That there is no clearing."""
        return {"clearing": "none"}

    def pulse(self) -> Pulse:
        """The history at the centre of the face."""
        lines = Lines() if RECORD.is_on else None
        wave = blast_wave(self.burst, self.charge, self.standoff, lines)
        face = self.clearing
        pulse = wave.cleared_pulse(face.height, face.width, lines) if face else wave.pulse()
        if lines:
            note_reflected(lines, pulse.scaled(self.factor) if self.factor else pulse, self.factor)
        if self.negative_phase:
            pulse = with_negative_phase(pulse, self.burst, self.charge, self.standoff)
        pulse = pulse.scaled(self.factor) if self.factor else pulse
        if lines and self.negative_phase:
            note_suction(lines, pulse)
        return pulse


class Box(Block):
    """A closed rectangular building. The wave meets its front wall square-on."""

    length: Length
    """Along the wave, from the front wall to the rear."""
    width: Length
    """Of the front wall."""
    height: Length
    """From the ground to the roof."""


FaceName = Annotated[Literal["front", "side", "roof", "rear", "frame"], Keyword]
_PressureImpulse = Annotated[float, Field(gt=0), BeforeValidator(InUnit("Pa*s"))]


class SiteLoad(Load):
    """The side-on wave at a [building](buildings.md). Give `peak`, and `duration` or `impulse`."""

    shape: Literal["side-on"]
    peak: Pressure
    """The free-field overpressure, up to 200 psi."""
    duration: Time | None = None
    """Of the triangle that has its impulse."""
    impulse: _PressureImpulse | None = None
    """The area under that triangle."""
    rise_time: Time | None = None
    """Of a pressure wave, within the duration. Default: a shock."""
    wavelength: Length | None = None
    """Default: the shock's speed times the duration."""
    reflected_impulse: _PressureImpulse | None = None
    """If it is known, the front wall takes no more than this."""
    suction_duration: Time | None = None
    """Of the negative phase. Default: there is none."""
    factor: Ratio | None = Field(None, gt=0)
    """A load factor on the pressures on the faces. Default: 1."""

    @model_validator(mode="after")
    def _is_within_the_method(self) -> Self:
        if (self.duration is None) == (self.impulse is None):
            raise FieldError("duration", "give either duration or impulse, beside peak")
        if self.peak > GREATEST_PEAK * (1 + 1e-9):
            problem = (
                "is above 200 psi (1379 kPa), beyond the range of UFC 3-340-02 section 2-15; "
                "check its unit, or give each face a load history of its own"
            )
            raise FieldError("peak", problem)
        wave = self.wave
        if wave.rise_time >= wave.duration:
            raise FieldError("rise_time", "is no shorter than the duration; shorten it")
        if (self.reflected_impulse or math.inf) < wave.peak * wave.duration / 2:
            raise FieldError("reflected_impulse", "is below the side-on impulse; check its unit")
        return self

    @property
    def wave(self) -> Wave:
        """As a triangle of the true impulse: td = 2 is / Pso (UFC 3-340-02 eq. 2-6)."""
        duration = self.duration or 2 * (self.impulse or 0.0) / self.peak
        known = (self.wavelength, self.reflected_impulse, self.suction_duration)
        return Wave(self.peak, duration, self.rise_time or 0.0, *known)

    @property
    def unit(self) -> str:
        """The SI unit of the pulse."""
        return "Pa"

    def pulse(self) -> Pulse:
        """In the free field."""
        peak, duration, rise, *_ = self.wave
        return Recorded([0.0, rise, duration], [0.0, peak, 0.0])

    def multiplied(self, factor: float) -> dict[str, Any]:
        return {"factor": factor * (self.factor or 1.0)}

    @property
    def adds_suction(self) -> bool:
        return bool(self.suction_duration)

    @property
    def conditions(self) -> Mapping[str, Finding]:
        found = {"openings": Finding("is-closed"), "oblique-wave": Finding("is-square-on")}
        if self.rise_time:
            found["pressure-wave"] = Finding("reflects-as-a-shock")
        return found | ({} if self.adds_suction else {"negative-phase": Finding("has-no-suction")})


class SideOnLoad(SiteLoad):
    """That wave's load on one face of a building."""

    building: Box
    face: FaceName | None = None
    """`frame` is the front less the rear, which a frame always takes. Any other kind needs a face."""
    along: Length | None = None
    """Its extent along the wave, on the roof or a side. Default: its span, or a plate's `length`."""

    _extent: float | None = None
    _is_frame: bool = False

    def placed(self, extent: float | None, is_frame: bool) -> Load:
        if is_frame and self.face not in (None, "front", "frame"):
            raise FieldError("load.face", 'a frame takes the front less the rear; use "front"')
        if not (is_frame or self.face):
            raise FieldError("load.face", "is missing; add front, side, roof or rear")
        load = self.model_copy()
        load._extent, load._is_frame = extent, is_frame
        if self.is_swept and (self.along or 0.0) > self.building.length * (1 + 1e-9):
            raise FieldError("load.along", "is more than the building's length; check its unit")
        return load

    @property
    def is_swept(self) -> bool:
        """Whether the wave runs along its face."""
        return self.face in ("side", "roof")

    @property
    def passing_peak(self) -> float:
        return self.peak * (self.factor or 1.0)

    @property
    def is_overhead(self) -> bool:
        return self.face == "roof"

    @property
    def swept_span(self) -> float:
        """L, in m. A span that is longer than the building cannot lie along the wave."""
        return self.along or min(self._extent or math.inf, self.building.length)

    @field_serializer("along")
    def _fingerprint(self, along: float | None) -> float:
        return self.swept_span

    def derived(self) -> Mapping[str, float | str]:
        """The span that the wave sweeps."""
        return {"along": self.swept_span} if self.is_swept else {}

    @property
    def loaded_face(self) -> str:
        """The face whose pressure it is."""
        return "frame" if self._is_frame else self.face or "frame"

    @remembered
    def _worked_out(self) -> tuple[Recorded, Lines | None]:
        """The pressure on its face, and the steps that lead to it if they are being recorded."""
        wave, box, face = self.wave, self.building, self.loaded_face
        if RECORD.is_on and self.impulse:
            Lines(i_s=self.impulse, P_so=self.peak).note(
                "t_of = 2*i_s/P_so", wave.duration, "eq. 2-6"
            )
        lines = wave_lines(wave) if RECORD.is_on else None
        if self.is_swept:
            pulse = swept_pressure(wave, self.swept_span, 0.0, lines)
        elif face == "rear":
            pulse = swept_pressure(wave, box.height, box.length, lines)
        elif face == "front":
            pulse = front_pressure(wave, box.height, box.width, lines)
        else:
            front = front_pressure(
                wave, box.height, box.width, lines and lines.at("on the front wall")
            )
            rear = swept_pressure(
                wave, box.height, box.length, lines and lines.at("on the rear wall")
            )
            pulse = net_pressure(front, rear)
        if lines and self.factor:
            lines.show(k_F=self.factor)
        return pulse.scaled(self.factor) if self.factor else pulse, lines

    def origin(self) -> Lines:
        return self._worked_out()[1] or Lines()

    def pulse(self) -> Recorded:
        """On its face. Time runs from the wave's arrival at the front wall, or at a swept span."""
        return self._worked_out()[0]

    @property
    def description(self) -> str:
        """Which face it is on."""
        places = {"roof": "the roof", "frame": "the front wall less the rear"}
        return f"the side-on load on {places.get(self.loaded_face, f'the {self.face} wall')}"

    @property
    def conditions(self) -> Mapping[str, Finding]:
        is_guessed = self.is_swept and not self.along
        guessed = {"along": Finding("spans-along-the-wave")} if is_guessed else {}
        return {**super().conditions, **guessed}

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return (Finding("along-ignored"),) if self.along and not self.is_swept else ()


class StrikerLoad(Load):
    """A rigid mass that falls on a member where `loading` is a point, and stays on it to the peak."""

    shape: Literal["striker"]
    mass: Mass
    """Of the striker. Its weight acts too."""
    speed: Annotated[float, Field(gt=0), BeforeValidator(InUnit("m/s"))]
    """As it strikes."""

    label = "striker"

    @property
    def unit(self) -> str:
        """The SI unit of its force."""
        return "N"

    @property
    def carried_mass(self) -> float:
        return self.mass

    @property
    def impact_speed(self) -> float:
        return self.speed

    @property
    def varying_key(self) -> str:
        return "shape"

    def pulse(self) -> Pulse:
        """There is none, since the force depends on how the member moves."""
        raise NotApplicableError(Finding("needs-history"))

    def multiplied(self, factor: float) -> dict[str, Any]:
        """Its mass, and with that its momentum, energy and weight."""
        return {"mass": amount_text(factor * self.mass, "kg")}

    def origin(self) -> Lines:
        return Lines().show(M_k=self.mass, v_k=self.speed)

    def pulse_on(self, member: Struck) -> Pulse:
        """The striker's momentum at once, and then its weight until long after it has been stopped."""
        momentum, weight = self.mass * self.speed, self.mass * GRAVITY
        contact, resting = member.contact_time(), member.stopping_time(self.mass, momentum)
        times = [0.0, contact, contact + resting, contact + 2 * resting]
        return Recorded(times, [weight + 2 * momentum / contact, weight, weight, 0.0])

    def likeness(self, face: Face) -> str:
        return "striker"


def _uniform(load: Load) -> Load:
    """For a structure whose face is not described."""
    if load.varying_key:
        raise FieldError(load.varying_key, 'varies only over a member or a plate; use "uniform"')
    return load


def load_of(pulse: Pulse, unit: str) -> PulseLoad | HistoryLoad:
    """The load that has this history, in this SI unit."""
    if isinstance(pulse, Friedlander):
        return PulseLoad.model_construct(
            shape="friedlander",
            peak=Amount(pulse.peak, unit),
            duration=pulse.duration,
            decay=pulse.decay,
        )
    assert isinstance(pulse, Recorded)
    return HistoryLoad.model_construct(shape="history", points=pulse, units=("s", unit))


def impulse_unit(load_unit: str) -> str:
    """The SI unit of a load's impulse."""
    return IMPULSE_UNITS[LOAD_UNITS.index(load_unit)]


_BlastLoad = PulseLoad | HistoryLoad | AirblastLoad | SideOnLoad
FaceLoad = Annotated[_BlastLoad, Field(discriminator="shape")]  # On a plate.
UniformLoad = Annotated[FaceLoad, AfterValidator(_uniform)]  # On an oscillator or a frame.
MemberLoad = Annotated[_BlastLoad | StrikerLoad, Field(discriminator="shape")]
