"""Simplified methods. This package never imports OpenSees; a pushover curve reaches it as data."""

from sdof.oscillator.exact import PeakResponse, exact_history, peak_response
from sdof.oscillator.integrator import Backbone, integrate
from sdof.oscillator.motion import Motion
from sdof.oscillator.pressure_impulse import peaks_for_ductility
from workbench.loads.pulses import Friedlander, Recorded

__all__ = [
    "Backbone",
    "Friedlander",
    "Motion",
    "PeakResponse",
    "Recorded",
    "exact_history",
    "integrate",
    "peak_response",
    "peaks_for_ductility",
]
