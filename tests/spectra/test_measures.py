import numpy as np
import pytest
from spectra.exact_oscillator import exact_peaks

import steelpier as sp
from steelpier.spectra._measures import velocity_drift_warning


def test_a_cosine_has_the_measures_of_its_closed_form():
    omega = 4 * np.pi
    measures = sp.intensity_measures(sp.Record(3 * np.cos(omega * np.arange(20_001) * 0.001), 0.001))
    expected = {
        "pga": 3,
        "pgv": 3 / omega,
        "pgd": 6 / omega**2,
        "arias_intensity": np.pi / (2 * 9.80665) * 4.5 * 20,
        "significant_duration": 18,
    }
    assert {name: measures[name].item() for name in expected} == pytest.approx(expected, rel=1e-4)


def test_the_spectrum_intensities_are_integrals_of_the_exact_response(elcentro):
    periods = np.linspace(0.1, 2.5, 121)
    pseudo_velocity = [2 * np.pi / period * exact_peaks(elcentro, period, 0.05)[0] for period in periods]
    velocity = [exact_peaks(elcentro, period, 0.2)[1] for period in periods]
    measures = sp.intensity_measures(elcentro)
    assert measures.housner_intensity == pytest.approx(np.trapezoid(pseudo_velocity, periods), rel=5e-3)
    assert measures.si_value == pytest.approx(np.trapezoid(velocity, periods) / 2.4, rel=5e-3)


@pytest.mark.parametrize("start", [0, 10, 20])
def test_a_shift_of_the_baseline_warns_and_the_advice_cures_it(elcentro, start):
    shifted = sp.Record(elcentro.acceleration + 0.03 * (elcentro.time >= start), elcentro.dt, "tilted")
    with pytest.warns(sp.SteelpierWarning, match="tilted: the velocity drifts"):
        sp.intensity_measures(shifted)
    assert velocity_drift_warning(sp.process_record(shifted, highpass=0.1)) is None


def test_a_record_cut_off_while_the_ground_moves_does_not_warn(elcentro):
    cut = sp.process_record(elcentro, trim=(0, 12))
    assert abs(cut.velocity[-1]) > 0.2 * cut.pgv
    assert velocity_drift_warning(cut) is None


def test_corrected_records_do_not_warn(far_field):
    assert [velocity_drift_warning(record) for record in far_field] == [None] * 44
