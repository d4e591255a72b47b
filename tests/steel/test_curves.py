"""The curves, against the specification's SS400 formulas in kgf/cm², as quoted second-hand or recalled."""

import numpy as np
import pytest

from steelpier import InputError
from steelpier.steel import _curves as curves

STEEL = 2400, 2.1e6


def test_column():
    ratios = np.array([10, 20, 50, 93, 120, 200])
    tabulated = np.where(ratios <= 93, 1400 - 8.4 * np.maximum(ratios - 20, 0), 1.2e7 / (6700 + ratios**2))
    strength = curves.column_curve(curves.slenderness(ratios, 1, *STEEL))
    assert 1400 * strength == pytest.approx(tabulated, rel=0.015)


@pytest.mark.parametrize(
    ("ratio", "coefficient", "tabulated"), [(39, 4, 1400), (50, 4, 880), (80, 4, 343.75)]
)
def test_plate(ratio, coefficient, tabulated):
    strength = curves.plate_curve(curves.plate_slenderness(ratio, 1, coefficient, *STEEL))
    assert 1400 * strength == pytest.approx(tabulated, rel=0.01)


def test_a_plates_parameter_is_the_root_of_yield_over_elastic_buckling():
    elastic = 0.43 * np.pi**2 * 2.1e6 / (12 * 0.91) / 20**2
    assert curves.plate_slenderness(20, 1, 0.43, *STEEL) ** 2 == pytest.approx(2400 / elastic)


def test_stiffened_plate():
    assert curves.stiffened_plate_curve([0, 0.5, 0.8, 1, 2]) == pytest.approx([1, 1, 0.7, 0.5, 0.125])


@pytest.mark.parametrize(("web_share", "shape"), [(0.5, 2), (2, 2), (2.4, 4.2**0.5), (6, 6**0.5)])
def test_lateral_torsional(web_share, shape):
    ratios = np.array([2, 10, 25])
    strength = curves.lateral_curve(curves.lateral_slenderness(ratios, 1, web_share, *STEEL))
    assert 1400 * strength == pytest.approx(1400 - 12 * np.maximum(shape * ratios - 9, 0), rel=0.025)


def test_the_lateral_line_ends_on_the_elastic_curve():
    assert curves.lateral_curve(np.sqrt(2)) == pytest.approx(0.5, abs=1e-3)


def test_tube():
    strength = curves.tube_curve(curves.tube_slenderness([40, 100, 200, 400], 1, *STEEL))
    assert 1400 * strength == pytest.approx([1400, 1400, 1185, 755])
    assert curves.tube_slenderness(100, 1, 3600, 2.1e6) == pytest.approx(75)


@pytest.mark.parametrize(
    ("curve", "value"),
    [
        (curves.tube_curve, 200.01),
        (curves.lateral_curve, 1.42),
        (curves.column_curve, -1),
        (curves.plate_curve, np.nan),
        (curves.stiffened_plate_curve, np.inf),
    ],
)
def test_a_curve_is_refused_outside_its_range(curve, value):
    with pytest.raises(InputError, match=r"\[1\] = .* is not allowed"):
        curve([1, value])
