"""``sections``: the catalogue of rolled steel sections, as a table."""

from collections.abc import Sequence

import pandas as pd

from comparisons.provenance import provenance
from comparisons.report.display import shown, unit_choice
from workbench.errors import as_input_error
from workbench.materials.properties import Steel
from workbench.materials.rolled_sections import family_sections, type_named
from workbench.materials.section_moduli import plastic_modulus
from workbench.materials.steel_sections import SteelChannel, SteelI
from workbench.source import fingerprint

_SIZES = ("depth", "flange_width", "web_thickness", "flange_thickness")
# Each column of numbers, with the key of its unit for people.
_UNITS = {
    "mass_per_length": "kg/m",
    **dict.fromkeys(_SIZES, "m"),
    "area": "bars",
    "inertia": "m^4",
    "plastic_modulus": "m^3",
}


def sections(
    families: str | Sequence[str] | None = None, *, units: str | None = None
) -> pd.DataFrame:
    """Lists the catalogue of rolled steel sections, from the lightest.

    Hollow sections are not listed, since a name such as ``SHS 100x100x8`` gives its own sizes.

    Parameters
    ----------
    families : str or list of str, optional
        Such as ``"IPE,HEA"``, or ``"W12"`` for one nominal depth. By default, all of them.
    units : {"si", "us"}, optional
        The units in which the command line shows them.

    Returns
    -------
    DataFrame
        A row for each section, in SI: its ``name``, ``family``, ``type``, ``mass_per_length`` at 7850 kg/m3,
        and dimensions. ``area``, ``inertia`` and ``plastic_modulus`` are those that the analyses use.
    """
    with as_input_error(field="family"):
        listed = family_sections(families)
    density, rows = Steel.model_fields["density"].default, []
    for each in listed:
        section_type = type_named(each.name)
        model = SteelI if section_type == "steel-i" else SteelChannel
        section = model.model_validate({"type": section_type, "name": each.name})
        sizes = (getattr(section, name) for name in _SIZES)
        properties = (section.area, section.inertia, plastic_modulus(section))
        rows.append(
            (each.name, each.family, section_type, density * section.area, *sizes, *properties)
        )
    table = pd.DataFrame(rows, columns=["name", "family", "type", *_UNITS])
    table = table.sort_values("mass_per_length", kind="stable", ignore_index=True)
    table.attrs = {"provenance": provenance(fingerprint(rows)), "units": unit_choice(units)}
    return table


def readable_sections(table: pd.DataFrame) -> pd.DataFrame:
    """In shown units."""
    columns = {"name": table.name}
    for name, unit in _UNITS.items():
        values, label = shown(table[name], unit, table.attrs["units"])
        heading = name.removesuffix("_per_length").removesuffix("_thickness").replace("_", " ")
        columns[f"{heading} [{label}]"] = values
    return pd.DataFrame(columns)
