import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.fields import parse_amount
from workbench.io.numbers import decimal_mark, parse_number
from workbench.resources import data_path
from workbench.units import common_units_table


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("2 kN/m2", "Pa", 2e3),
        ("2 N/mm²", "Pa", 2e6),
        ("1 psf", "Pa", 47.880259),
        ("1 KSI", "Pa", 6894757.29),
        ("3 Mpa", "Pa", 3e6),
        ("1 kgf/cm2", "Pa", 98066.5),
        ("600 kg/m^2", "Pa", 5883.99),
        ("1 lb/ft**2", "Pa", 47.880259),
        ("2 mbar", "Pa", 200.0),
        ("2 megabar", "Pa", 2e11),
        ("2 MPA", "Pa", 2e6),
        ("2 MSEC", "s", 2e-3),
        ("1.5D+03 N", "N", 1500.0),
        ("5msec", "s", 5e-3),
        ("5 µs", "s", 5e-6),
        ("1 psi-ms", "Pa*s", 6.89475729),
        ("1 kPa·ms", "Pa*s", 1.0),
        ("1 kgf.s/cm", "N*s/m", 980.665),
        ("1 kip*s^2/ft", "kg", 14593.9029),
        ("1 lb*s^2/in", "kg", 175.126835),
        ("2°", "rad", 0.034906585),
        ("۱۲٫۵ mm", "m", 0.0125),
        ("٣ m", "m", 3.0),
        ("12,5 mm", "m", 0.0125),
        ("1,200,000 N", "N", 1.2e6),
        ("29 000 N", "N", 29e3),
        ("1.200,5 N", "N", 1200.5),
    ],
)
def test_amounts_as_engineers_write_them(text, unit, value):
    assert parse_amount(text, (unit,)).value == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("5", "with a unit"),
        ("nan m", "finite"),
        ("1e999 m", "too large"),
        ("5 kg", "wrong dimension"),
        ("5 metrs", "did you mean"),
        ("5 Mm", "milli or mega"),
        ("1,250 m", "thousands separator"),
        ("5 m**9**9**9", "cannot read"),
        ("5 __import__('os').getcwd()", "cannot read"),
        ("5 m/s*s", "two ways"),
    ],
)
def test_doubtful_amounts_are_refused_with_the_cause(text, mend):
    with pytest.raises(ValueError, match=mend):
        parse_amount(text, ("m",))


@pytest.mark.parametrize("unit", ["Mbar", "MBar", "MBAR", "Msec", "Mrad", "mPA", "mN", "kPa*Ms"])
def test_a_capital_that_could_mean_milli_or_mega_is_refused(unit):
    with pytest.raises(ValueError, match="milli or mega"):
        parse_amount(f"1 {unit}", ("Pa",))


def test_the_rest_of_a_file_settles_a_comma():
    assert parse_number("1,250", decimal_mark(["2.5 m", "1,250 kN"])) == 1250
    assert parse_number("1,250", decimal_mark(["2,5 m", "1,250 kN"])) == 1.25


@given(st.floats(-1e12, 1e12), st.sampled_from(["point", "comma", "persian"]))
def test_numbers_survive_each_convention(value, convention):
    text = f"{value:,.4f}"
    swaps = {"point": ("", ""), "comma": (",.", ".,"), "persian": ("0123456789,.", "۰۱۲۳۴۵۶۷۸۹٬٫")}
    assert parse_number(text.translate(str.maketrans(*swaps[convention]))) == float(f"{value:.4f}")


@given(st.text(max_size=30))
def test_any_text_gives_a_finite_amount_or_a_value_error(text):
    try:
        amount = parse_amount(f"1{text}", ("m",))
    except ValueError:
        return
    assert abs(amount.value) < 1e30


def test_the_table_of_common_units_is_what_pint_gives():
    shipped = data_path("common_units.csv").read_text(encoding="utf-8")
    assert shipped == common_units_table(), "run make docs"


def test_a_unit_outside_that_table_goes_to_pint():
    assert parse_amount("2 tf/in^2", ("Pa",)).value == pytest.approx(2 * 9806.65 / 0.0254**2)
