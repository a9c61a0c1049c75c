"""A shape of load that blastbench does not have. The child process imports it from here."""

from typing import Literal

import numpy as np

from workbench.fields import Intensity, Time
from workbench.loads.pulses import Recorded
from workbench.loads.shapes import Load


class HalfSine(Load):
    shape: Literal["half-sine"] = "half-sine"
    peak: Intensity
    duration: Time

    @property
    def unit(self):
        return self.peak.unit

    def pulse(self):
        shares = np.linspace(0, 1, 201)
        return Recorded(self.duration * shares, self.peak.value * np.sin(np.pi * shares))
