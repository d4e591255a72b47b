import numpy as np
import pytest

import steelpier as sp

TARGET = sp.highway_spectrum("level-2-type-I", "II")


def ratio(record, periods):
    return sp.response_spectrum(record, periods).pseudo_acceleration.values / TARGET.at(periods)


def test_scaling_to_a_peak_is_one_stated_factor(elcentro):
    assert sp.scale_record(elcentro, pgv=0.5).pgv == pytest.approx(0.5)
    doubled = sp.scale_record(elcentro, pga=2 * elcentro.pga)
    np.testing.assert_array_equal(doubled.acceleration, 2 * elcentro.acceleration)
    assert doubled.processing[-1].startswith("scaled by 2 to a PGA of")


def test_the_mean_fit_balances_the_logarithms(elcentro):
    scaled = sp.scale_record(elcentro, target=TARGET, period_range=(0.3, 2))
    assert np.log(ratio(scaled, np.geomspace(0.3, 2, 777))).mean() == pytest.approx(0, abs=1e-3)


def test_the_envelope_fit_touches_the_target_from_above(elcentro):
    scaled = sp.scale_record(elcentro, target=TARGET, period_range=(0.2, 1), fit="envelope")
    assert ratio(scaled, np.geomspace(0.2, 1, 20_000)).min() == pytest.approx(1, abs=5e-4)


@pytest.mark.parametrize("fit", ["mean", "envelope"])
def test_the_range_may_be_one_period(elcentro, fit):
    scaled = sp.scale_record(elcentro, target=TARGET, period_range=(0.8, 0.8), fit=fit)
    assert ratio(scaled, [0.8]) == pytest.approx(1)


def test_scaling_by_a_drifting_pgv_warns(elcentro):
    with pytest.warns(sp.SteelpierWarning, match="drifts"):
        sp.scale_record(sp.Record(elcentro.acceleration + 0.05, elcentro.dt), pgv=0.5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "exactly one"),
        ({"pga": 1, "pgv": 1}, "exactly one"),
        ({"pga": -1}, "above zero"),
        ({"pga": 1, "fit": "mean"}, "serve only a target"),
        ({"target": "level-1"}, "not a DesignSpectrum"),
        ({"target": TARGET, "period_range": (0, 1)}, "starts at zero"),
        ({"target": sp.DesignSpectrum([0.1, 3], [5, 1])}, "target only from 0.1 to 3 s"),
    ],
)
def test_bad_arguments_are_refused(elcentro, arguments, message):
    with pytest.raises(sp.InputError, match=message):
        sp.scale_record(elcentro, **arguments)
