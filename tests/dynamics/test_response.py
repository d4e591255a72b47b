import numpy as np
import pytest
from dynamics import plain_solver

import steelpier as sp
from steelpier.dynamics._response import peak_and_residual

OMEGA = 2 * np.pi
YIELDING = sp.Oscillator(1e5, 1e5 * OMEGA**2, 1.2e5, -4e4, 0.05, 0.06)
FALLING = sp.Oscillator(1.0, 40.0, 1.0, -8.0)
STORES = ("kinetic_energy", "damping_energy", "strain_energy", "hysteretic_energy")


def step_error(damping, substeps):
    """The greatest error under a ground acceleration that is 1 m/s² from the start, over the static x."""
    found = sp.respond(
        sp.Oscillator(1, OMEGA**2, damping=damping), sp.Record(np.ones(151), 0.02), 1, substeps
    )
    time, root = found.time.values, np.sqrt(1 - damping**2)
    wave = np.cos(root * OMEGA * time) + damping / root * np.sin(root * OMEGA * time)
    return np.abs(found.displacement.values * OMEGA**2 + 1 - np.exp(-damping * OMEGA * time) * wave).max()


@pytest.mark.parametrize("damping", [0, 0.05, 0.7])
def test_elastic_response_is_the_closed_form(damping):
    assert step_error(damping, 200) < 1e-6


@pytest.mark.parametrize("damping", [0, 0.05])
def test_halving_the_step_quarters_the_error(damping):
    errors = np.array([step_error(damping, substeps) for substeps in (1, 2, 4, 8)])
    assert errors[:-1] / errors[1:] == pytest.approx(4, rel=0.01)


def test_convergence_is_second_order_through_yielding(elcentro):
    counts = np.array([2, 4, 8, 16, 32])
    exact = sp.respond(YIELDING, elcentro, substeps=1000).displacement
    errors = [
        float(abs(sp.respond(YIELDING, elcentro, substeps=n).displacement - exact).max()) for n in counts
    ]
    assert np.polyfit(np.log(counts), np.log(errors), 1)[0] == pytest.approx(-2, abs=0.2)


def test_a_sudden_load_gives_the_elastic_plastic_closed_form():
    # The load's work F x equals the spring's F_y (x − x_y/2), so the ductility is 1 / (2 (1 − F/F_y)).
    oscillator, loads = sp.Oscillator(1, OMEGA**2, 1, damping=0), np.array([0.6, 0.75, 0.9])
    peaks = sp.peak_displacement(oscillator, sp.Record(np.ones(400), 0.02), loads, substeps=100)
    assert peaks / oscillator.yield_displacement == pytest.approx(1 / (2 * (1 - loads)), rel=1e-5)


def test_histories_and_peaks_match_a_plain_solver(elcentro, draw, pick):
    numbers, yielded = draw(1, 40), 0
    for index in range(40):
        oscillator, substeps = pick(numbers, index), 1 + index % 3
        found = sp.respond(oscillator, elcentro, 1.5, substeps, every_substep=True)
        expected = plain_solver.run(oscillator, elcentro, 1.5, substeps)[:, : found.time.size]
        for name, values in zip(("displacement", "velocity", "acceleration", "force"), expected, strict=True):
            assert np.abs(found[name].values - values).max() < 1e-8 * np.abs(values).max()
        if not found.collapsed:
            assert found.peak_displacement == sp.peak_displacement(oscillator, elcentro, 1.5, substeps)
        yielded += bool(found.hysteretic_energy[-1] > 0)
    assert yielded > 15


@pytest.mark.parametrize("oscillator", [YIELDING, FALLING, sp.Oscillator(3, 500, 2, 100, 0)])
def test_energy_balances(oscillator, elcentro):
    found = sp.respond(oscillator, elcentro, substeps=20, every_substep=True)
    scale = float(found.input_energy.max())
    assert float(abs(sum(found[name] for name in STORES) - found.input_energy).max()) < 1e-10 * scale
    # Each term is also what its definition gives from the histories.
    c = 2 * oscillator.damping * np.sqrt(oscillator.mass * oscillator.stiffness)
    integrals = {
        "input_energy": (-oscillator.mass * found.ground_acceleration * found.velocity).integrate("time"),
        "damping_energy": (c * found.velocity**2).integrate("time"),
        "hysteretic_energy": (found.force * found.velocity).integrate("time") - found.strain_energy[-1],
    }
    for name, integral in integrals.items():
        assert float(found[name][-1]) == pytest.approx(float(integral), abs=1e-3 * scale)


def test_the_mirrored_record_gives_the_mirrored_response(elcentro):
    found = sp.respond(YIELDING, elcentro, free_vibration=5)
    mirror = sp.respond(YIELDING, sp.Record(-elcentro.acceleration, elcentro.dt), free_vibration=5)
    negative = sp.respond(YIELDING, elcentro, -1, free_vibration=5)
    for name in ("displacement", "velocity", "acceleration", "force", "residual_displacement"):
        assert np.array_equal(mirror[name], -found[name])
        assert np.array_equal(negative[name], -found[name])
    assert sp.peak_displacement(YIELDING, elcentro, [1, -1]).tolist() == [found.peak_displacement] * 2


def test_the_peak_is_taken_between_samples_too(elcentro):
    stiff = sp.Oscillator(1, (2 * np.pi / 0.07) ** 2)
    found, fine = sp.respond(stiff, elcentro), sp.respond(stiff, elcentro, every_substep=True)
    assert np.array_equal(found.time, elcentro.time)
    assert found.peak_displacement == abs(fine.displacement).max() > abs(found.displacement).max()


def test_the_residual_is_where_the_mass_comes_to_rest(elcentro):
    found, later = sp.respond(YIELDING, elcentro), sp.respond(YIELDING, elcentro, free_vibration=100)
    assert float(later.time[-1]) == pytest.approx(elcentro.duration + 100)
    assert abs(found.residual_displacement) > 1e-3
    assert float(found.residual_displacement) == pytest.approx(float(later.displacement[-1]), rel=1e-9)
    _, residual = peak_and_residual(YIELDING, elcentro, [0.01, 1, -1])
    assert residual == pytest.approx(np.array([0, 1, -1]) * float(found.residual_displacement), rel=1e-9)


def test_a_hardening_spring_yields_back_as_it_unloads():
    # Pushed far along Q = 0.5 + 50 x, it unloads to the line Q = −0.5 + 50 x, and on it to x = 0.01.
    found = sp.respond(sp.Oscillator(1, 100, 1, 50, 0.9), sp.Record(-np.linspace(0, 20, 500), 0.02))
    assert float(found.residual_displacement) == pytest.approx(0.01)


def test_failure_is_timed_and_the_history_goes_on(elcentro):
    found = sp.respond(YIELDING, elcentro, every_substep=True)
    assert (found.failed, found.collapsed, found.status) == (True, False, "local_buckling")
    assert found.failure_time == found.time[abs(found.displacement) > 0.06][0] < found.time[-1]
    calm = sp.respond(YIELDING, elcentro, 0.1)
    assert (calm.failed, calm.status, calm.failure_time) == (False, "survived", np.inf)
    assert calm.residual_displacement == calm.hysteretic_energy[-1] == 0


def test_a_history_ends_at_collapse(elcentro):
    found = sp.respond(FALLING, elcentro, 3)
    assert (found.failed, found.collapsed, found.status) == (True, True, "collapse")
    assert found.time[-1] == found.failure_time < elcentro.duration
    assert float(found.peak_displacement) == pytest.approx(0.15, rel=0.05)
    assert abs(found.force[-1]) < 0.05
    assert found.residual_displacement == np.inf


def test_a_collapse_overflows_to_infinity_and_spares_its_neighbours(elcentro):
    alphas = np.tile([0.1, 5.0, 0.0], 30)
    peaks = sp.peak_displacement(FALLING, elcentro, alphas, free_vibration=600)
    alone = sp.peak_displacement(FALLING, elcentro, 0.1)
    assert peaks.tolist() == [alone, np.inf, 0] * 30
    assert peak_and_residual(FALLING, elcentro, alphas)[1].tolist() == [0, np.inf, 0] * 30


def test_a_long_quiet_tail_never_reaches_the_slow_subnormal_numbers():
    pulse = sp.Record([0, 0, 0, 1, 0, 1e-310], 0.02)
    found = sp.respond(sp.Oscillator(1, 4000, damping=0.5), pulse, free_vibration=200)
    assert found.displacement[:3].values.tolist() == [0, 0, 0]
    assert 1e-150 < abs(found.force[-1]) < 1e-90
    assert not np.any((found.velocity != 0) & (abs(found.velocity) < 1e-150))


def test_arrays_broadcast_with_alpha(elcentro):
    oscillator = sp.Oscillator(1, [[10.0], [400.0]], 1)
    peaks = sp.peak_displacement(oscillator, elcentro, [1, 2, 3])
    assert peaks.shape == (2, 3)
    assert peaks[1, 2] == sp.peak_displacement(sp.Oscillator(1, 400, 1), elcentro, 3)
    assert sp.peak_displacement(sp.Oscillator(1, []), elcentro).shape == (0,)


def test_bad_calls_are_refused(elcentro):
    pair = sp.Oscillator(1, [1, 2])
    calls = {
        "Give respond one": lambda: sp.respond(pair, elcentro),
        "alpha has shape": lambda: sp.respond(FALLING, elcentro, [1, 2]),
        "alpha = nan": lambda: sp.peak_displacement(pair, elcentro, np.nan),
        "do not broadcast": lambda: sp.peak_displacement(pair, elcentro, [1, 2, 3]),
        "record is a str": lambda: sp.peak_displacement(pair, "elcentro-1940-ns"),
        "oscillator is a Record": lambda: sp.respond(elcentro, FALLING),
        "limit is 20,000,000": lambda: sp.respond(FALLING, elcentro, substeps=1, free_vibration=5e5),
    }
    for message, call in calls.items():
        with pytest.raises(sp.InputError, match=message):
            call()
