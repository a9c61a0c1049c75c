"""Design loads as a case file gives them."""

import hashlib
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import ConfigDict, Field, ValidationInfo, field_serializer, model_validator

from workbench.airblast import blast_wave
from workbench.errors import FieldError
from workbench.pulses import Friedlander, Pulse, Recorded, from_gauge, impulse_ratio
from workbench.schema.fields import (
    Amount,
    Block,
    Impulse,
    Intensity,
    Keyword,
    Length,
    Mass,
    Ratio,
    Time,
)
from workbench.units import IMPULSE_UNITS, LOAD_UNITS, conversion


class PulseLoad(Block):
    """A triangular or Friedlander pulse. Give two of `peak`, `duration` and `impulse`."""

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

    def derived(self) -> dict[str, Any]:
        """The decay of a Friedlander pulse."""
        return {"decay": 1.0} if self.shape == "friedlander" else {}

    @property
    def unit(self) -> str:
        """The SI unit of the pulse."""
        if self.peak:
            return self.peak.unit
        assert self.impulse
        return LOAD_UNITS[IMPULSE_UNITS.index(self.impulse.unit)]

    def pulse(self) -> Friedlander:
        """The history."""
        decay = self.derived().get("decay", 0.0) if self.decay is None else self.decay
        product = self.impulse.value / impulse_ratio(decay) if self.impulse else 0.0
        peak = self.peak.value if self.peak else product / (self.duration or np.nan)
        return Friedlander(peak, self.duration or product / peak, decay)


class HistoryLoad(Block):
    """A recorded or prescribed history, linear between its points and zero after the last."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    shape: Literal["history"]
    points: Recorded
    """Pairs of time and load, like `[[0, 50], [20, 0]]`. `file` may stand in for them."""
    units: tuple[str, str]
    """Of time and load, like `["ms", "kPa"]`. May be left out if the file's header gives them."""
    file: str | None = None
    """A gauge record (CSV, text or xlsx), relative to the case file."""
    column: str | None = None
    """The header of the load's column, if the file has several."""

    @model_validator(mode="before")
    @classmethod
    def _read_points(cls, given: Any, info: ValidationInfo) -> Any:
        if not isinstance(given, dict):
            return given
        if ("file" in given) == ("points" in given):
            raise FieldError("points", "give either points or file")
        if "file" in given:
            from workbench.reading.records import read_record

            folder = (info.context or {}).get("folder", Path())
            path = folder / str(given["file"]).replace("\\", "/")
            column = given.get("column")
            times, loads, found = read_record(path, None if column is None else str(column))
        else:
            (times, loads), found = _columns(given["points"]), ("", "")
        time_scale, load_scale, unit = _scales(given.get("units"), found)
        if len(times) < 2 or times[-1] <= times[0] or loads.max() <= 0:
            raise FieldError("points", "holds no positive load over any time; check the values")
        pulse = from_gauge(times * time_scale, loads * load_scale)
        if pulse.impulse <= 0:
            raise FieldError("points", "gives no positive impulse; check the load's sign")
        return given | {"points": pulse, "units": ("s", unit)}

    @field_serializer("points")
    def _fingerprint(self, pulse: Recorded) -> str:
        return hashlib.sha256(np.concatenate(pulse.points).tobytes()).hexdigest()

    @property
    def unit(self) -> str:
        """The SI unit of the pulse."""
        return self.units[1]

    def pulse(self) -> Recorded:
        """The history."""
        return self.points


def _columns(points: Any) -> tuple[Any, Any]:
    try:
        times, loads = np.array(points, dtype=float).T
    except (TypeError, ValueError):
        times = loads = np.array(np.nan)
    if times.ndim != 1 or not np.isfinite([times, loads]).all():
        raise FieldError("points", "must be pairs of finite numbers, like [[0, 50], [20, 0]]")
    if (backwards := np.flatnonzero(np.diff(times) < 0)).size:
        raise FieldError(f"points.{backwards[0] + 2}", "time runs backwards; sort the points")
    return times, loads


def _scales(stated: Any, found: tuple[str, str]) -> tuple[float, float, str]:
    units = found if stated is None else stated
    if not isinstance(units, list | tuple) or len(units) != 2 or not all(units):
        raise FieldError("units", 'are not known; give both, like units = ["ms", "kPa"]')
    try:
        scales = []
        for unit, header, targets in zip(units, found, (("s",), LOAD_UNITS), strict=True):
            scales.append(conversion(str(unit), targets))
            factor, target = conversion(header or str(unit), targets)
            if target != scales[-1][1] or not np.isclose(factor, scales[-1][0], atol=0):
                raise ValueError(f"{unit!r} contradicts the file's {header!r}; remove one")
    except ValueError as error:
        raise FieldError("units", str(error)) from None
    return scales[0][0], scales[1][0], scales[1][1]


class Clearing(Block):
    """The loaded face, round whose edges the reflected pressure is relieved."""

    height: Length
    """From the ground to its top."""
    width: Length
    """Between its free edges."""


class Burst(Block):
    """A design charge at a stand-off."""

    shape: Literal["airblast"]
    burst: Annotated[Literal["surface", "free-air"], Keyword] = "surface"
    """A hemisphere on the ground or a sphere in the air."""
    charge: Mass
    """TNT equivalent, with any safety factor included."""
    standoff: Length
    """From the charge's centre to the nearest point of the loaded face."""

    @model_validator(mode="after")
    def _is_within_the_fit(self) -> Self:
        try:
            blast_wave(self.burst, self.charge, self.standoff)
        except ValueError as error:
            raise FieldError("standoff", str(error)) from None
        return self

    @property
    def scaled_distance(self) -> float:
        """Z, in m/kg^(1/3)."""
        return self.standoff / self.charge ** (1 / 3)

    @property
    def unit(self) -> str:
        """The SI unit of the pulse."""
        return "Pa"


class AirblastLoad(Burst):
    """The normally reflected positive phase, uniform over the face; time runs from its arrival."""

    clearing: Clearing | None = None
    """Default: an unbounded face, with no relief."""

    def derived(self) -> dict[str, Any]:
        """That there is no clearing."""
        return {"clearing": "none"}

    def pulse(self) -> Pulse:
        """The history."""
        wave = blast_wave(self.burst, self.charge, self.standoff)
        face = self.clearing
        return wave.cleared_pulse(face.height, face.width) if face else wave.pulse()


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


Load = Annotated[PulseLoad | HistoryLoad | AirblastLoad, Field(discriminator="shape")]
