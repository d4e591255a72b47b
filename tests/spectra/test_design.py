import numpy as np
import pytest

import steelpier as sp

# The specification's three branches meet, so each spectrum is the least of them. In gal.
FORMULAS = {
    ("level-1", "I"): lambda t: min(max(431 * t ** (1 / 3), 160), 200, 220 / t),
    ("level-1", "II"): lambda t: min(max(427 * t ** (1 / 3), 200), 250, 325 / t),
    ("level-1", "III"): lambda t: min(max(430 * t ** (1 / 3), 240), 300, 450 / t),
    ("level-2-type-I", "I"): lambda t: min(2579 * t ** (1 / 3), 1400, 840 / t),
    ("level-2-type-I", "II"): lambda t: min(2153 * t ** (1 / 3), 1300, 1170 / t),
    ("level-2-type-I", "III"): lambda t: min(1719 * t ** (1 / 3), 1200, 1680 / t),
    ("level-2-type-II", "I"): lambda t: min(4463 * t ** (2 / 3), 2000, 1104 / t ** (5 / 3)),
    ("level-2-type-II", "II"): lambda t: min(3224 * t ** (2 / 3), 1750, 2371 / t ** (5 / 3)),
    ("level-2-type-II", "III"): lambda t: min(2381 * t ** (2 / 3), 1500, 2948 / t ** (5 / 3)),
}


@pytest.mark.parametrize(("motion", "ground"), FORMULAS)
def test_the_highway_spectra_follow_their_formulas(motion, ground):
    periods = np.geomspace(0.01, 100, 300)
    gal = [FORMULAS[motion, ground](period) for period in periods]
    assert 100 * sp.highway_spectrum(motion, ground).at(periods) == pytest.approx(gal, rel=5e-4)


@pytest.mark.parametrize(("damping", "correction"), [(0, 2), (0.05, 1), (0.1, 0.8)])
def test_the_regional_and_damping_factors_multiply(damping, correction):
    spectrum = sp.highway_spectrum("level-2-type-II", "I", regional_factor=0.85, damping=damping)
    assert spectrum.at(0.5) == pytest.approx(20 * 0.85 * correction)
    assert spectrum.damping == damping


def test_a_regional_factor_in_percent_warns():
    with pytest.warns(sp.SteelpierWarning, match="write 85% as 0.85"):
        sp.highway_spectrum("level-1", "I", regional_factor=85)


def test_a_table_is_linear_from_zero_then_a_power_and_never_extrapolated():
    spectrum = sp.DesignSpectrum([0, 0.2, 1, 4], [4, 10, 10, 2.5])
    assert spectrum.at([0, 0.1, 0.5, 2, 4]) == pytest.approx([4, 7, 10, 5, 2.5])
    with pytest.raises(sp.InputError, match="from 0 to 4 s"):
        spectrum.at(4.1)


@pytest.mark.parametrize(
    ("periods", "acceleration", "message"),
    [
        ([1, 2, 3], [1, 2], "3 periods and 2 accelerations"),
        ([1, 2, 2], [1, 2, 3], "2 s follows 2 s"),
        ([1, 2], [1, 0], r"acceleration\[1\] = 0"),
    ],
)
def test_a_bad_table_is_refused(periods, acceleration, message):
    with pytest.raises(sp.InputError, match=message):
        sp.DesignSpectrum(periods, acceleration)
