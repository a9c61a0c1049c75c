import numpy as np
import pytest

from fe_models.frame.analysis import frame_capacity
from sdof.frame.mechanisms import sway_mechanisms
from workbench.materials.section_moduli import plastic_modulus

PLASTIC = {"steel.ultimate_strength": None, "steel.ultimate_strain": None}
LIGHT = PLASTIC | {"frame.floor_load": "1 Pa", "steel.density": "1 kg/m^3"}


@pytest.mark.parametrize(("bases", "feet"), [("fixed", 2), ("pinned", 0)])
def test_a_portal_hinges_in_its_beam_and_at_fixed_feet(source, bases, feet):
    changes = {"frame.bays": 1, "frame.columns": ["IPB 200"], "frame.bases": bases}
    case = source("frame", LIGHT | changes).parse()
    column, beam = (235e6 * plastic_modulus(x[0]) for x in (case.frame.columns, case.frame.beams))
    assert sway_mechanisms(case).works == pytest.approx([feet * column + 2 * beam])


@pytest.mark.parametrize("beams", ["IPE 200", "IPE 300"])
def test_the_least_of_them_is_the_collapse_load_of_the_fibre_frame(source, fe, beams):
    changes = {"frame.bays": 2, "frame.columns": ["IPB 240", "IPB 200", "IPB 160"]}
    case = source("frame", LIGHT | changes | {"frame.beams": beams}).parse()
    shapes, works, _ = sway_mechanisms(case)
    pushed = np.interp(0.3, *fe(frame_capacity, case, "uniform").curve)
    assert (works / shapes.mean(axis=1)).min() == pytest.approx(pushed, rel=0.04)


def test_gravity_takes_each_storeys_load_times_its_height(source):
    shapes, _, gravity = sway_mechanisms(source("frame").parse())
    floor = 600 * 9.80665 * 4 * 12
    assert shapes[0] @ gravity @ shapes[0] == pytest.approx(6 * floor * 3)
