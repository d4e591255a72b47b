import pytest

from steelpier import InputError
from steelpier.units import parse_quantity


@pytest.mark.parametrize(
    ("text", "kind", "si"),
    [
        ("6000 cm2", "area", 0.6),
        ("６０００ｃｍ²", "area", 0.6),
        ("6e5 mm^2", "area", 0.6),
        ("2400 kgf/cm2", "stress", 235_359_600.0),
        ("235 N/mm2", "stress", 235e6),
        ("350 gal", "acceleration", 3.5),
        ("0.5 g", "acceleration", 4.903325),
        ("50 kine", "velocity", 0.5),
        ("10 tf", "force", 98_066.5),
        ("120 kN・m", "moment", 120e3),
        ("10 ft", "length", 3.048),
    ],
)
def test_quantities_are_exact_in_si(text, kind, si):
    assert parse_quantity(text, kind) == si


@pytest.mark.parametrize(
    "text", [20, "20", "20 kg", "20 m2", "20 Mm", "20 ms", "nan m", "1,5 m", "m", "2 m 3"]
)
def test_a_doubtful_length_is_refused_with_an_example(text):
    with pytest.raises(InputError, match='like "20 m"'):
        parse_quantity(text, "length")


def test_a_mass_is_not_taken_for_a_force():
    with pytest.raises(InputError, match="kgf or tf"):
        parse_quantity("2400 kg/cm2", "stress")
