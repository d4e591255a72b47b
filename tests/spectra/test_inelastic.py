import numpy as np
import pytest

import steelpier as sp


def demand(record, period, strengths, damping=0.05, slope=0.0):
    stiffness = (2 * np.pi / period) ** 2
    oscillator = sp.Oscillator(1.0, stiffness, strengths, slope * stiffness, damping)
    return sp.peak_displacement(oscillator, record) / oscillator.yield_displacement


def test_a_ductility_of_one_is_the_elastic_spectrum(elcentro):
    periods = np.geomspace(0.05, 10, 25)
    strength = sp.ductility_spectrum(elcentro, periods, 1).yield_acceleration.values[0]
    assert strength == pytest.approx(sp.response_spectrum(elcentro, periods).pseudo_acceleration, rel=5e-3)


def test_published_peaks_of_chopra(elcentro):
    # At a quarter and an eighth of the elastic strength, the peak of 2.25 in becomes 1.75 and 2.07 in.
    spectrum = sp.ductility_spectrum(elcentro, 0.5, [4 * 1.75 / 2.25, 8 * 2.07 / 2.25])
    assert spectrum.strength_reduction.values.ravel() == pytest.approx([4, 8], rel=0.01)
    assert spectrum.displacement.values.ravel() / 0.0254 == pytest.approx([1.75, 2.07], rel=0.01)


def test_of_several_strengths_with_one_ductility_the_highest_is_given(elcentro):
    elastic = sp.response_spectrum(elcentro, 2.3).pseudo_acceleration.item()
    strength = sp.ductility_spectrum(elcentro, 2.3, 4).yield_acceleration.item()
    assert demand(elcentro, 2.3, strength) == pytest.approx(4, rel=1e-3)
    # The demand falls back below 4 for a much weaker oscillator, and passes it again for a weaker one still.
    assert strength > elastic / 4.6
    assert demand(elcentro, 2.3, elastic / 6.1) < 3.1 < 4 < demand(elcentro, 2.3, elastic / 10)


@pytest.mark.parametrize("slope", [-0.05, 0.0, 0.1])
def test_each_strength_gives_its_ductility_and_no_higher_one_exceeds_it(elcentro, slope):
    spectrum = sp.ductility_spectrum(elcentro, [0.2, 1, 3], [1.5, 4], 0.02, post_yield_ratio=slope)
    for (row, column), strength in np.ndenumerate(spectrum.yield_acceleration.values):
        period, ductility = spectrum.period.values[column], spectrum.ductility.values[row]
        demands = demand(elcentro, period, strength * np.geomspace(1, 20, 200), 0.02, slope)
        assert demands[0] == pytest.approx(ductility, rel=2e-3)
        assert demands.max() <= ductility * (1 + 1e-9)


def test_a_sudden_constant_load_needs_the_strength_of_the_energy_balance():
    spectrum = sp.ductility_spectrum(sp.Record([2.0] * 1001, 0.01), 0.5, [1.5, 3, 10], damping=0)
    closed_form = 2.0 / (1 - 1 / (2 * spectrum.ductility.values))
    assert spectrum.yield_acceleration.values.ravel() == pytest.approx(closed_form, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"periods": 0}, "periods = 0"),
        ({"ductility": [2, 0.5]}, r"ductility\[1\] = 0.5"),
        ({"post_yield_ratio": 5}, "write 5% as 0.05"),
        ({"post_yield_ratio": -0.5}, "at most 3, where"),
    ],
)
def test_bad_arguments_are_refused(elcentro, arguments, message):
    with pytest.raises(sp.InputError, match=message):
        sp.ductility_spectrum(elcentro, **{"periods": 1, "ductility": 4, **arguments})
