import pytest

import steelpier as sp
from steelpier.steel._grades import as_steel


@pytest.mark.parametrize(
    ("names", "megapascals"),
    [
        ("SS400 SM400 SS41 SM41", 235),
        ("SM490 SM50", 315),
        ("SM490Y SM520 SM50Y SM53", 355),
        ("SM570 SM58", 450),
    ],
)
def test_grades_agree_with_their_jis_yield_points(names, megapascals):
    (steel,) = {as_steel(name) for name in names.split()}
    assert steel.yield_stress == pytest.approx(megapascals * 1e6, rel=0.006)


def test_a_grade_may_be_typed_loosely():
    assert as_steel("ｓｍ 490y").name == "SM490Y"


def test_megapascals_are_not_taken_for_pascals():
    with pytest.raises(sp.InputError, match="in Pa"):
        sp.Steel(yield_stress=355, modulus=200e3)
