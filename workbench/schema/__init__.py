"""The case-file schema. Each kind of case has a module of its name here, and a line in ``CASE_TYPES``."""

from functools import cache
from pkgutil import resolve_name

from workbench.schema.case import Case

# Named, not imported, so that a run builds only the schema it needs.
CASE_TYPES = {
    "oscillator": "workbench.schema.oscillator:OscillatorCase",
    "member": "workbench.schema.member:MemberCase",
    "plate": "workbench.schema.plate:PlateCase",
    "frame": "workbench.schema.frame:FrameCase",
    "bridge": "workbench.schema.bridge:BridgeCase",
    "roof": "workbench.schema.roof:RoofCase",
    "building": "workbench.schema.building:BuildingCase",
}


@cache
def case_type(kind: str) -> type[Case]:
    """The model of one kind of case."""
    model: type[Case] = resolve_name(CASE_TYPES[kind])
    return model
