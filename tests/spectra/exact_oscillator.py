"""A linear oscillator solved by the matrix exponential, which shares nothing with the package's kernels."""

import math

import numpy as np
from scipy import linalg, signal


def exact_peaks(record, period, damping, points_per_cycle=200):
    """The peak displacement, relative velocity and absolute acceleration, read on a fine grid."""
    parts = math.ceil(points_per_cycle * record.dt / period)
    size = record.acceleration.size
    ground = np.interp(np.arange((size - 1) * parts + 1) / parts, np.arange(size), record.acceleration)
    omega, step = 2 * np.pi / period, record.dt / parts
    # The state is x, v, the ground's acceleration and its slope.
    system = [[0, 1, 0, 0], [-(omega**2), -2 * damping * omega, -1, 0], [0, 0, 0, 1], [0, 0, 0, 0]]
    move = linalg.expm(np.array(system) * step)[:2]
    (a, b), (c, d) = move[:, :2]
    push = np.outer(move[:, 2], ground[:-1]) + np.outer(move[:, 3], np.diff(ground) / step)
    now = signal.lfilter([1], [1, -(a + d), a * d - b * c], push)
    before = np.pad(now, ((0, 0), (1, 0)))[:, :-1]
    x, v = now + np.einsum("ij,jk", [[-d, b], [c, -a]], before)
    return np.abs([x, v, omega**2 * x + 2 * damping * omega * v]).max(axis=1)
