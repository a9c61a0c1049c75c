import math

import pytest

from sdof.bridge.paper import POUND, equivalent_pressure
from sdof.frame.paper import dynamic_drift, overall_drift, published_table
from workbench.errors import NotApplicableError


def test_the_frame_tables_are_whole():
    assert (len(published_table(1)), len(published_table(2))) == (45 * 3, 145 * 3)


def test_frame_interpolation_is_linear_in_bays_and_impulse():
    corners = [overall_drift(8, bays, impulse, 2.0) for bays in (3, 5) for impulse in (40, 50)]
    assert corners[0] == pytest.approx(2.6219 * 4 - 7.6107 * 2 + 5.8297)
    assert overall_drift(8, 4, 45, 2.0) == pytest.approx(sum(corners) / 4)


def test_table_2_maps_the_examples_static_drifts_to_its_printed_ones():
    drifts = [
        dynamic_drift(6, storey, 3, 56, x) for storey, x in enumerate((0.48, 1.06, 1.26, 1.17), 1)
    ]
    assert drifts == pytest.approx([1.28, 1.01, 1.24, 0.92], abs=0.04)
    assert math.isnan(dynamic_drift(10, 10, 3, 50, 0.3))
    assert dynamic_drift(3, 1, 3, 50, 0.5) == pytest.approx(
        (dynamic_drift(2, 1, 3, 50, 0.5) + dynamic_drift(4, 1, 3, 50, 0.5)) / 2
    )


@pytest.mark.parametrize(
    "given", [(11, 3, 50, 2), (6, 6, 50, 1.3), (6, 3, 5.6, 1.3), (6, 3, 50, 0.5), (6, 3, 50, 4)]
)
def test_the_frame_method_refuses_what_its_parabolas_do_not_cover(given):
    with pytest.raises(NotApplicableError, match="outside"):
        overall_drift(*given)


def test_bridge_pressures_interpolate_and_do_not_extrapolate():
    low, middle, high = (equivalent_pressure(0.146, pounds * POUND) for pounds in (250, 375, 500))
    assert (high, middle) == pytest.approx((140.4e3, (low + high) / 2), rel=1e-3)
    with pytest.raises(NotApplicableError):
        equivalent_pressure(0.1, 100 * POUND)
