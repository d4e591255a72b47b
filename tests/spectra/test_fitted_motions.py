import itertools
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy import integrate
from spectra.exact_oscillator import exact_peaks

import steelpier as sp
from steelpier.spectra._measures import velocity_drift_warning
from steelpier.spectra._misfit import misfit, oscillator_groups

HIGHWAY = list(itertools.product(["level-1", "level-2-type-I", "level-2-type-II"], ["I", "II", "III"]))
TARGET = sp.highway_spectrum("level-2-type-II", "II")


def assert_fits(motion, target, low=0.1, high=5.0):
    """Within its stated error on a grid far finer than the fit's, within 10% by another solver, at rest."""
    periods = np.geomspace(low, high, 9001)
    spectrum = sp.response_spectrum(motion, periods, target.damping).pseudo_acceleration.values
    error = np.abs(spectrum / target.at(periods) - 1)
    stated = float(re.search(r"within ([\d.]+)%", motion.processing[-1])[1]) / 100
    assert stated - 0.003 <= error.max() <= min(stated + 0.0005, 0.1)
    for period in [periods[error.argmax()], *periods[::1000]]:
        exact = exact_peaks(motion, period, target.damping)[0] * (2 * np.pi / period) ** 2
        assert exact == pytest.approx(target.at(period), rel=0.1)
    displacement = integrate.cumulative_trapezoid(motion.velocity, dx=motion.dt)
    assert abs(motion.velocity[-1]) < 1e-9 * motion.pgv
    assert abs(displacement[-1]) < 1e-9 * np.abs(displacement).max()
    assert velocity_drift_warning(motion) is None


@pytest.mark.parametrize(("motion", "ground"), HIGHWAY)
def test_synthetic_motions_fit_every_highway_spectrum(motion, ground):
    target = sp.highway_spectrum(motion, ground)
    for record in sp.synthetic_suite(target, 2, seed=1):
        assert_fits(record, target)


@pytest.mark.parametrize(("motion", "ground"), HIGHWAY)
def test_el_centro_is_matched_to_every_highway_spectrum(elcentro, motion, ground):
    target = sp.highway_spectrum(motion, ground)
    matched = sp.match_record(elcentro, target)
    assert_fits(matched, target)
    assert (matched.name, matched.dt, matched.duration) == (elcentro.name, elcentro.dt, elcentro.duration)
    assert not matched.synthetic
    # Only the taper and the removal of drift turn the phases.
    cross = np.fft.rfft(matched.acceleration) * np.fft.rfft(elcentro.acceleration).conj()
    assert cross.real.sum() / np.abs(cross).sum() > 0.95


def test_real_records_are_matched(far_field):
    for record, names in zip(far_field[::15], HIGHWAY[::4], strict=True):
        target = sp.highway_spectrum(*names)
        assert_fits(sp.match_record(record, target), target)


def test_matching_keeps_the_quiet_before_the_shaking_and_removes_an_offset(elcentro):
    late = sp.Record(np.pad(elcentro.acceleration, (1000, 0)) + 0.1, elcentro.dt)
    matched = sp.match_record(late, TARGET, period_range=(0.3, 3))
    assert_fits(matched, TARGET, 0.3, 3)
    assert not matched.acceleration[:900].any()


@pytest.mark.parametrize("damping", [0.02, 0.2])
def test_a_users_table_is_fitted_with_its_own_damping_range_and_sampling(damping):
    target = sp.DesignSpectrum([0, 0.15, 0.5, 3], [3, 7.5, 7.5, 1.25], damping=damping)
    (motion,) = sp.synthetic_suite(target, 1, duration=20, dt=0.005, period_range=(0.05, 3))
    assert_fits(motion, target, 0.05, 3)
    assert (motion.dt, motion.duration) == (0.005, 20)


def test_a_suite_is_marked_and_its_motions_depend_on_the_seed_alone():
    suite = sp.synthetic_suite(TARGET, 4, seed=7, threads=2)
    assert [record.name for record in suite] == [f"synthetic-7-00{number}" for number in "1234"]
    assert all(record.synthetic and "seed 7" in record.processing[0] for record in suite)
    other = sp.synthetic_suite(TARGET, 1, seed=8)
    correlation = np.corrcoef([record.acceleration for record in suite + other])
    assert np.abs(correlation - np.eye(5)).max() < 0.4
    script = (
        "import steelpier as sp; target = sp.highway_spectrum('level-2-type-II', 'II');"
        "print(*(record.sha256 for record in sp.synthetic_suite(target, 3, seed=7, threads=1)))"
    )
    environment = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    hashes = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).split()
    assert hashes == [record.sha256 for record in suite[:3]]


def test_the_gradient_of_the_misfit_is_its_finite_difference(elcentro):
    groups = oscillator_groups(TARGET, 0.1, 5, elcentro.dt)
    ground = 2.5 * elcentro.acceleration
    way = 1e-7 * np.random.default_rng(0).normal(size=ground.size)
    difference = (misfit(ground + way, groups)[0] - misfit(ground - way, groups)[0]) / 2
    assert misfit(ground, groups)[1] @ way == pytest.approx(difference, rel=1e-4)


def test_a_target_that_no_motion_can_follow_is_refused(elcentro):
    cliff = sp.DesignSpectrum([0.8, 1, 1.01, 1.2], [9, 9, 1, 1])
    with pytest.raises(sp.InputError, match=r"elcentro-1940-ns: .* misses the target by .* at 1(\.01)? s"):
        sp.match_record(elcentro, cliff, period_range=(0.8, 1.2))
    with pytest.raises(sp.InputError, match="give a smoother target"):
        sp.synthetic_suite(cliff, 1, duration=10, period_range=(0.8, 1.2))


def test_a_constant_record_cannot_be_matched():
    with pytest.raises(sp.InputError, match="constant"):
        sp.match_record(sp.Record(np.full(2000, 0.1), 0.01), TARGET)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"count": 0}, "count = 0"),
        ({"seed": -1}, "seed = -1"),
        ({"dt": 0.05}, "too coarse"),
        ({"duration": 5}, "too short"),
        ({"duration": 1e6}, "200,000 samples"),
        ({"period_range": (1, 1)}, "differ by 10%"),
        ({"target": sp.highway_spectrum("level-1", "I", damping=0)}, "from 0.02 to 0.2"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(sp.InputError, match=message):
        sp.synthetic_suite(**{"target": TARGET, "count": 1, **arguments})
