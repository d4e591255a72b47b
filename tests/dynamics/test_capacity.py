from dataclasses import replace

import numpy as np
import pytest
from dynamics import plain_solver

import steelpier as sp

SPRING = sp.Oscillator(1.0, 40.0, 1.0, -2.0, 0.05, 0.1)


def motion(kind, elcentro):
    """Records that tempt a search to start a run too late, or to end it too soon."""
    strong, still = elcentro.acceleration[:500], np.zeros(900)
    time = np.arange(1200) * 0.02
    pulse = 2.5 * np.sin(np.linspace(0, 2 * np.pi, 60))
    samples = {
        "plain": elcentro.acceleration,
        "late pulse": np.concatenate([strong, still, pulse, still[:100]]),
        "pulse at the very end": np.concatenate([strong[:300], still[:300], 3 * pulse[:15]]),
        "quiet tail": np.concatenate([strong[:130], still, still]),
        "quiet start": np.concatenate([still, strong[90:300]]),
        "resonant tail": np.concatenate([strong[:200], 0.15 * np.sin(time * (2 + 0.2 * time))]),
        "steady drift": np.concatenate([strong[:200], np.linspace(0, 1, 800)]),
        "short": strong[100:107],
    }
    return sp.Record(samples[kind], 0.02, kind)


@pytest.mark.parametrize(
    ("seed", "kind", "substeps"),
    [
        (1, "plain", 1),
        (2, "late pulse", 1),
        (3, "pulse at the very end", 2),
        (4, "quiet tail", 1),
        (5, "quiet start", 1),
        (6, "resonant tail", 1),
        (7, "steady drift", 1),
        (8, "short", 3),
    ],
)
def test_the_bracket_is_that_of_a_plain_ladder(seed, kind, substeps, elcentro, draw, pick):
    record, numbers = motion(kind, elcentro), draw(seed, 90)
    found = sp.capacity(sp.Oscillator(**numbers), record, substeps)
    expected = np.array([plain_solver.ladder(pick(numbers, index), record, substeps) for index in range(90)])
    # A different rung or cut would differ by 1e-5 or more.
    assert found.alpha_max.values == pytest.approx(expected[:, 0], rel=1e-9)
    assert found.alpha_fail.values == pytest.approx(expected[:, 1], rel=1e-9)


def test_the_first_failure_is_found_though_higher_alphas_survive(elcentro, draw, pick):
    numbers = draw(9, 600)
    batch = sp.Oscillator(**numbers)
    found = sp.capacity(batch, elcentro, 1)
    higher = found.alpha_fail.values * np.linspace(1.05, 2, 20)[:, np.newaxis]
    survives = sp.peak_displacement(batch, elcentro, higher, 1) <= batch.failure_displacement
    revived = np.flatnonzero(survives.any(axis=0))
    assert revived.size >= 20
    for index in revived[:40]:
        bracket = (found.alpha_max.values[index], found.alpha_fail.values[index])
        assert bracket == pytest.approx(plain_solver.ladder(pick(numbers, index), elcentro, 1), rel=1e-9)


@pytest.mark.parametrize(("step", "tolerance"), [(0.002, 1e-7), (0.3, 1e-4), (0.01, 0.05)])
def test_the_step_and_the_tolerance_are_obeyed(step, tolerance, elcentro):
    found = sp.capacity(SPRING, elcentro, 1, ladder_step=step, tolerance=tolerance)
    expected = plain_solver.ladder(SPRING, elcentro, 1, step, tolerance)
    assert (float(found.alpha_max), float(found.alpha_fail)) == pytest.approx(expected, rel=1e-9)


def test_both_ends_do_what_they_say(elcentro, draw):
    numbers = draw(10, 300)
    x_y = numbers["yield_force"] / numbers["stiffness"]
    numbers["ultimate_displacement"][:90] = x_y[:90] * np.repeat([0.5, 1, 1 + 1e-12], 30)
    batch = sp.Oscillator(**numbers)
    found = sp.capacity(batch, elcentro)
    low, high = found.alpha_max.values, found.alpha_fail.values
    assert np.all(sp.peak_displacement(batch, elcentro, low) <= batch.failure_displacement)
    assert np.all(sp.peak_displacement(batch, elcentro, high) > batch.failure_displacement)
    assert np.all((low < high) & (high - low <= 1e-4 * low))


@pytest.mark.parametrize("yield_force", [np.inf, 100.0])
def test_failure_before_yield_comes_from_the_elastic_run(yield_force, elcentro):
    oscillator = replace(SPRING, yield_force=yield_force)
    exact = 0.1 / sp.peak_displacement(oscillator, elcentro)
    found = sp.capacity(oscillator, elcentro)
    assert (float(found.alpha_max), float(found.alpha_fail)) == pytest.approx((exact, exact), rel=1e-9)
    assert found.status == "local_buckling"


@pytest.mark.parametrize("factor", [2.0, -1.0, 2.0**-40])
def test_alpha_scales_inversely_with_the_record(factor, elcentro, draw):
    batch = sp.Oscillator(**draw(11, 50))
    scaled = sp.capacity(batch, sp.Record(factor * elcentro.acceleration, elcentro.dt))
    assert np.array_equal(scaled.alpha_max * abs(factor), sp.capacity(batch, elcentro).alpha_max)


def test_the_status_names_what_governs(elcentro):
    x_c = 1 / 40 + 1 / 2
    found = sp.capacity(replace(SPRING, ultimate_displacement=[0.1, x_c * (1 - 1e-15), 9, np.inf]), elcentro)
    assert found.status.values.tolist() == ["local_buckling", "collapse", "collapse", "collapse"]
    assert np.unique(found.alpha_max[1:]).size == 1


def test_a_limit_censors_only_what_lies_above_it(elcentro):
    free = sp.capacity(SPRING, elcentro)
    for limit in (1e-6, 0.9 * float(free.alpha_max), float(free.alpha_max)):
        found = sp.capacity(SPRING, elcentro, alpha_limit=limit)
        assert (found.alpha_max, found.alpha_fail, found.status) == (limit, np.inf, "survived")
    found = sp.capacity(SPRING, elcentro, alpha_limit=float(free.alpha_fail))
    assert found.status == "local_buckling"
    assert float(found.alpha_max) == pytest.approx(float(free.alpha_max), rel=1e-4)


def test_the_search_ends_however_far_off_failure_is(elcentro):
    strong = replace(SPRING, post_yield_stiffness=0, ultimate_displacement=[1e30, np.inf])
    found = sp.capacity(strong, elcentro)
    assert found.status.values.tolist() == ["local_buckling", "survived"]
    assert 1e30 < found.alpha_max[0] < found.alpha_max[1] == np.inf
    # The trapezoid rule sees no load in this record.
    assert sp.capacity(SPRING, sp.Record([1, -1, 1], 0.02), substeps=1).status == "survived"


def test_free_vibration_finds_a_failure_after_the_record():
    kick = sp.Record([0, 1, 0], 0.001)
    oscillator = sp.Oscillator(1, 40, 1, damping=0, ultimate_displacement=0.1)
    # The kick's energy, (0.001 α)²/2, is the spring's work F_y (x_u − x_y/2).
    found = sp.capacity(oscillator, kick, free_vibration=2)
    assert float(found.alpha_max) == pytest.approx(1000 * np.sqrt(2 * (0.1 - 0.0125)), rel=1e-4)
    assert sp.capacity(oscillator, kick).alpha_max > 100 * found.alpha_max


@pytest.mark.parametrize("shape", [(), (0,), (3,), (2, 3)])
def test_the_result_has_the_oscillators_shape(shape, elcentro):
    found = sp.capacity(replace(SPRING, damping=np.full(shape, 0.05)), elcentro)
    assert {variable.shape for variable in found.values()} == {shape}
