import math

import pytest

from sdof.building.periods import support_period
from workbench.errors import CollapseError

LOAD = ("1 kPa", "1 ms")


def test_a_supports_period_is_that_of_a_beam_with_its_added_mass(member):
    case = member("6 m", "simple", "IPE 400", LOAD, added_mass="300 kg/m").parse()
    expected = 2 / math.pi * 36 * math.sqrt((66.3 + 300) / (case.steel.modulus * 23130e-8))
    assert support_period(case) == pytest.approx(expected, rel=0.01)
    with pytest.raises(CollapseError):
        support_period(member("6 m", "simple", "IPE 400", LOAD, dead_load="1 MN/m").parse())
