"""Elastic buckling: the load, and the mode that serves as the initial deflection."""

import math
from typing import NamedTuple

import numpy as np

from steelpier._arguments import Floats


class Mode(NamedTuple):
    """A buckling load and its shape at the stations, in the solver's units.

    The shape is scaled so that the sine wave it follows where it bends most has an amplitude of 1.
    """

    load: float
    deflection: Floats
    slope: Floats


def portal_effective_length(stiffness_ratio: float) -> float:
    """β of a portal frame with fixed bases that is free to sway: the root of tan(π/β) = −K π/(6β)."""
    if stiffness_ratio == math.inf:
        return 2.0
    angle = math.pi
    # A contraction by a factor of at most 1/π, for every K.
    for _ in range(32):
        angle = math.pi - math.atan(stiffness_ratio * angle / 6)
    return math.pi / angle


def sway_mode(position: Floats, effective_length: float) -> Mode:
    """1 − cos(π x/h_e): a uniform column with a fixed base and a top that is free to sway."""
    wave = math.pi / effective_length
    return Mode(wave * wave, 1 - np.cos(wave * position), wave * np.sin(wave * position))


def pinned_mode(position: Floats) -> Mode:
    """The half sine wave of a uniform pinned column."""
    wave = math.pi / float(position[-1])
    return Mode(wave * wave, np.sin(wave * position), wave * np.cos(wave * position))


_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30


def lowest_mode(position: Floats, rigidity: Floats, springs: tuple[float, float, float]) -> Mode:
    """Of any column, from cubic beam elements. `rigidity` is each station's EI.

    `springs` resist base rotation, top rotation and top sway. Each may be zero or infinite.
    """
    from scipy.linalg import eigh

    nodes, node = np.unique(position, return_inverse=True)
    size = 2 * nodes.size
    bending, geometric = np.zeros((2, size, size))
    for element, (h, ei) in enumerate(zip(np.diff(nodes), rigidity[1:][np.diff(node) > 0], strict=True)):
        place = slice(2 * element, 2 * element + 4)
        scale = np.outer([1, h, 1, h], [1, h, 1, h])
        bending[place, place] += ei / h**3 * scale * _BENDING
        geometric[place, place] += scale * _GEOMETRIC / h
    held = np.zeros(size)
    held[[0, 1, -1, -2]] = math.inf, *springs
    free = np.flatnonzero(held < math.inf)
    stiffness = bending[np.ix_(free, free)] + np.diag(held[free])
    last = free.size - 1
    inverse, vector = eigh(geometric[np.ix_(free, free)], stiffness, subset_by_index=(last, last))
    load, shape = 1 / float(inverse[0]), np.zeros(size)
    shape[free] = vector[:, 0]
    deflection, slope = shape[2 * node], shape[2 * node + 1]
    # By statics, M/P is the distance from the line of thrust, which the reactions at the base give.
    shear, moment = (bending[:2] - load * geometric[:2]) @ shape / load
    arm = shear * position - moment - deflection
    worst = np.argmax(np.abs(arm) / rigidity)
    amplitude = math.hypot(arm[worst], (shear - slope[worst]) * math.sqrt(rigidity[worst] / load))
    amplitude = math.copysign(amplitude, deflection[np.argmax(np.abs(deflection))])
    return Mode(load, deflection / amplitude, slope / amplitude)
