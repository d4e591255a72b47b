"""A slow solver with no shortcuts, written from the textbook form of Newmark's method.

It carries acceleration and force, branches on yield, and shares no code with the package.
"""

import numba
import numpy as np


@numba.njit
def history(mass, stiffness, yield_force, slope, damping, ground, dt):
    """Rows of x, v, a and Q at each sample of `ground`."""
    c = 2 * damping * np.sqrt(mass * stiffness)
    intercept = yield_force * (1 - slope / stiffness)
    inertia = 4 * mass / dt**2 + 2 * c / dt
    x, v, a, force = 0.0, 0.0, -ground[0], 0.0
    rows = np.zeros((4, len(ground)))
    rows[2, 0] = a
    for i in range(1, len(ground)):
        push = -mass * ground[i] + mass * (4 * v / dt + a) + c * v
        dx = (push - force) / (inertia + stiffness)
        force += stiffness * dx
        excess = force - slope * (x + dx)
        if abs(excess) > intercept:
            line = np.sign(excess) * intercept
            dx = (push - line - slope * x) / (inertia + slope)
            force = line + slope * (x + dx)
        x, v, a = x + dx, 2 * dx / dt - v, 4 * dx / dt**2 - 4 * v / dt - a
        rows[0, i], rows[1, i], rows[2, i], rows[3, i] = x, v, a, force
    return rows


def run(oscillator, record, alpha, substeps):
    """`history` of one oscillator at every substep."""
    samples = record.acceleration
    times = np.arange((samples.size - 1) * substeps + 1) / substeps
    ground = alpha * (np.interp(times, np.arange(samples.size), samples) if substeps > 1 else samples)
    spring = (oscillator.stiffness, oscillator.yield_force, oscillator.post_yield_stiffness)
    return history(oscillator.mass, *spring, oscillator.damping, ground, record.dt / substeps)


def fails(oscillator, record, alpha, substeps):
    return bool(np.any(np.abs(run(oscillator, record, alpha, substeps)[0]) > oscillator.failure_displacement))


def ladder(oscillator, record, substeps, step=0.01, tolerance=1e-4):
    """The first failure's bracket: every rung in turn, then ninths of the bracket, each a whole history."""
    tiny = 1e-9 * oscillator.yield_force / oscillator.mass / record.pga
    low = oscillator.yield_displacement * tiny / np.abs(run(oscillator, record, tiny, substeps)[0]).max()
    while not fails(oscillator, record, high := low * (1 + step), substeps):
        low = high
    while high - low > tolerance * low:
        for cut in np.linspace(low, high, 10)[1:-1]:
            if fails(oscillator, record, cut, substeps):
                high = cut
                break
            low = cut
    return low, high
