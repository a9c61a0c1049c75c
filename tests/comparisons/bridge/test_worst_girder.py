import pytest

from workbench.findings import Finding

WIDE = {"deck.width": "11 m", "deck.girders": 4, "load.charge": "400 lb", "load.standoff": "3 m"}


@pytest.mark.parametrize("method", ["sdof", "fe"])
def test_the_worst_girder_is_reported_and_not_the_nearest(analyse, method):
    """Between two girders, the edge one has less slab and fewer neighbours to help it."""
    inner, outer = (
        analyse("bridge", WIDE | {"load.offset": offset}, method)[0]
        for offset in ("3.04 m", "3.06 m")
    )
    assert inner["peak_displacement"] == pytest.approx(outer["peak_displacement"], rel=0.02)
    assert inner.findings == (Finding("worst-girder", girders=[4], count=4),)
    greatest = max(inner.curves[f"girder {number}"].y.max() for number in range(1, 5))
    assert inner["peak_displacement"] == pytest.approx(greatest, rel=0.002)
