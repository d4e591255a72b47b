import pickle
import subprocess
import sys

import numpy as np
import pytest

import steelpier as sp
from steelpier.dynamics._search_settings import SearchSettings, check_steps, substep_counts, thread_count

GOOD = {"mass": 2.0, "stiffness": 200.0, "yield_force": 10.0}


def of_period(period):
    return sp.Oscillator(1.0, (2 * np.pi / np.asarray(period)) ** 2)


def test_properties_take_the_shape_of_all_the_numbers():
    oscillator = sp.Oscillator(**GOOD, post_yield_stiffness=[[-50], [0]], ultimate_displacement=[0.1, 0.3, 9])
    assert oscillator.period == pytest.approx(np.full((2, 3), 2 * np.pi / 10))
    assert oscillator.yield_displacement == pytest.approx(np.full((2, 3), 0.05))
    assert oscillator.failure_displacement == pytest.approx(np.array([[0.1, 0.25, 0.25], [0.1, 0.3, 9]]))
    assert type(sp.Oscillator(**GOOD).period) is float


def test_later_edits_to_the_callers_array_change_nothing():
    mass = np.ones(2)
    oscillator = sp.Oscillator(mass, 1.0)
    mass[0] = -1
    assert oscillator.mass.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mass": 0}, "mass = 0 "),
        ({"mass": [1, -2]}, r"mass\[1\] = -2 "),
        ({"mass": "2 kg"}, "not a plain number"),
        ({"mass": 1e-200}, "from 1e-30"),
        ({"stiffness": np.inf}, "stiffness = inf"),
        ({"yield_force": np.nan}, "yield_force = nan"),
        ({"yield_force": 0}, "above zero"),
        ({"post_yield_stiffness": 200}, "below stiffness"),
        ({"damping": 5}, "write 5% as 0.05"),
        ({"ultimate_displacement": -1}, "ultimate_displacement = -1"),
        ({"mass": [1, 2], "stiffness": [1, 2, 3]}, "do not broadcast"),
    ],
)
def test_bad_numbers_are_refused(change, message):
    with pytest.raises(sp.InputError, match=message):
        sp.Oscillator(**GOOD | change)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("substeps", value) for value in (0, 1.5, True, 10**9)),
        *(("ladder_step", value) for value in (0, 1, np.nan)),
        *(("tolerance", value) for value in (0, 1e-17, [0.1, 0.2])),
        *(("alpha_limit", value) for value in (0, np.nan, "10")),
        *(("free_vibration", value) for value in (-1, np.inf)),
    ],
)
def test_bad_settings_are_refused(name, value):
    with pytest.raises(sp.InputError, match=name):
        SearchSettings(**{name: value})


def test_settings_survive_pickling():
    settings = SearchSettings(np.int64(3), alpha_limit=20)
    assert pickle.loads(pickle.dumps(settings)) == SearchSettings(3, alpha_limit=20.0)


def test_substeps_are_the_fewest_that_reach_a_hundredth_of_the_period():
    periods = [50, 2, 1.99, 1, 0.5, 0.4, 0.3, 0.1]
    assert substep_counts(of_period(periods), 0.02, SearchSettings()).tolist() == [1, 1, 2, 2, 4, 5, 7, 20]


@pytest.mark.parametrize(
    ("oscillator", "samples", "settings", "message"),
    [
        (of_period(1e-7), 100, {}, "period of 1e-07 s needs 20,000,000 substeps"),
        (of_period(1), 10**6, {"substeps": 100}, "limit is 50,000,000"),
        (of_period(1), 100, {"free_vibration": 1e300}, "free_vibration = 1e.300"),
        (of_period(np.ones(10**6)), 10**7, {}, "Split the batch"),
        (sp.Oscillator(1, 1, 1, -1e4), 100, {}, "substeps to at least 2"),
    ],
)
def test_work_past_the_limits_is_refused(oscillator, samples, settings, message):
    with pytest.raises(sp.InputError, match=message):
        check_steps(oscillator, 0.02, samples, SearchSettings(**settings))


def test_thread_count():
    assert thread_count(3) == 3
    assert thread_count(None) >= 1
    with pytest.raises(sp.InputError, match="threads = 0"):
        thread_count(0)


def test_a_refusal_does_not_wait_for_the_compiler():
    script = """
import sys, steelpier as sp
for function in (sp.capacity, sp.respond, sp.peak_displacement):
    try:
        function(sp.Oscillator(1, 1e18), sp.Record([0, 1], 0.02))
    except sp.InputError:
        print(sorted({"numba", "xarray"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["[]"] * 3
