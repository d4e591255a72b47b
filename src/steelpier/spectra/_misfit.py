"""How far a motion's responses stray from a band about a target, and the gradient of that on the samples."""

import math
from dataclasses import dataclass

import numpy as np

from steelpier._arguments import Floats
from steelpier._jit import kernel
from steelpier.spectra._design import DesignSpectrum, extended
from steelpier.spectra._peaks import Complexes, poles_of, step_factors

_LANES = 32
_STEPS_PER_CYCLE = 14
_BAND = 0.03  # A peak this close to the target costs nothing.
_GUIDE_BAND, _GUIDE_WEIGHT = 0.15, 0.05


@kernel()
def _interpolate(coarse: Floats, ratio: int, size: int) -> Floats:
    """`size` samples, `ratio` to each step of `coarse`."""
    fine = np.empty(size)
    for node in range(coarse.size):
        rise = (coarse[min(node + 1, coarse.size - 1)] - coarse[node]) / ratio
        for part in range(min(ratio, size - node * ratio)):
            fine[node * ratio + part] = coarse[node] + rise * part
    return fine


@kernel()
def _gather(fine: Floats, ratio: int) -> Floats:
    """The transpose of `_interpolate`."""
    coarse = np.zeros((fine.size + ratio - 2) // ratio + 1)
    for node in range(coarse.size):
        total = moment = 0.0
        for part in range(min(ratio, fine.size - node * ratio)):
            total += fine[node * ratio + part]
            moment += fine[node * ratio + part] * part
        coarse[node] += total - moment / ratio
        coarse[min(node + 1, coarse.size - 1)] += moment / ratio
    return coarse


@kernel()
def _cost(
    ground: Floats,
    factors: Complexes,
    floor: Floats,
    ceiling: float,
    weights: Floats,
    peaks: Floats,
    gradient: Floats,
) -> float:
    """The cost of one group of oscillators, whose responses are in units of the target.

    Every sample above `ceiling` costs its squared excess times `weights`. A peak below `floor` costs its
    squared shortfall. `peaks` is filled, and the cost's gradient on `ground` is added to `gradient`.
    """
    n = _LANES
    history = np.empty(ground.size * n)
    # Rows of `s`: Re w, Im w, the peak, its shortfall, the six step factors, the cost. They are filled in
    # loops because numba takes seconds to compile an assignment to a slice.
    s = np.zeros(11 * n)
    for row in range(3):
        for j in range(n):
            s[(4 + 2 * row) * n + j], s[(5 + 2 * row) * n + j] = factors[row, j].real, factors[row, j].imag
    for step in range(1, ground.size):
        before, after, now = ground[step - 1], ground[step], history[step * n : (step + 1) * n]
        for j in range(now.size):
            x, y, c, d = s[j], s[n + j], s[4 * n + j], s[5 * n + j]
            s[j] = (c * x - d * y) + (s[6 * n + j] * before + s[8 * n + j] * after)
            imag = (c * y + d * x) + (s[7 * n + j] * before + s[9 * n + j] * after)
            s[n + j] = now[j] = imag
            s[2 * n + j] = abs(imag) if abs(imag) > s[2 * n + j] else s[2 * n + j]
    for j in range(n):
        peaks[j] = s[2 * n + j]
        s[j] = s[n + j] = 0.0
        s[3 * n + j] = max(floor[j] - peaks[j], 0.0)
        s[10 * n + j] = s[3 * n + j] * s[3 * n + j]
    # The adjoint runs backward from the end. The 1e-100 keeps it clear of slow denormal numbers.
    share = np.empty(2 * n)
    for step in range(ground.size - 1, 0, -1):
        now = history[step * n : (step + 1) * n]
        for j in range(now.size):
            size = abs(now[j])
            excess = size - ceiling if size > ceiling else 0.0
            push = weights[j] * excess - (s[3 * n + j] if size == s[2 * n + j] else 0.0)
            s[10 * n + j] += weights[j] * excess * excess
            x, y, c, d = s[j], s[n + j], s[4 * n + j], s[5 * n + j]
            s[j] = c * x - d * y + (2 * math.copysign(1.0, now[j]) * push + 1e-100)
            s[n + j] = c * y + d * x
        for j in range(n):
            share[j] = s[j] * s[7 * n + j] + s[n + j] * s[6 * n + j]
            share[n + j] = s[j] * s[9 * n + j] + s[n + j] * s[8 * n + j]
        for j in range(8):
            share[j] = (share[j] + share[8 + j]) + (share[16 + j] + share[24 + j])
            share[n + j] = (share[n + j] + share[n + 8 + j]) + (share[n + 16 + j] + share[n + 24 + j])
        earlier = later = 0.0
        for j in range(8):
            earlier += share[j]
            later += share[n + j]
        gradient[step - 1] += earlier
        gradient[step] += later
    total = 0.0
    for j in range(n):
        total += s[10 * n + j]
    return total


@dataclass(frozen=True)
class Group:
    """Neighbouring periods, stepped together at the record's step times `coarser` over `finer`."""

    periods: Floats
    floor: Floats
    ceiling: float
    weight: float
    finer: int
    coarser: int
    factors: Complexes
    step: float


def _group(
    target: DesignSpectrum, periods: Floats, dt: float, floor: Floats, ceiling: float, weight: float
) -> Group:
    ratio = periods[0] / _STEPS_PER_CYCLE / dt
    finer, coarser = math.ceil(1 / ratio), max(1, math.floor(ratio / 1.5))
    step = dt * coarser / finer
    poles = poles_of(periods, target.damping)
    # Averaging to a coarser step, and reading peaks at samples only, each lose a little at resonance.
    kept = np.sinc(step / periods) ** (5 if coarser > 1 else 1)
    gains = np.abs(poles) ** 2 / poles.imag / extended(target, periods) / kept
    return Group(periods, floor, ceiling, weight, finer, coarser, step_factors(poles, gains + 0j, step), step)


def oscillator_groups(target: DesignSpectrum, low: float, high: float, dt: float) -> list[Group]:
    """Oscillators from `low` to `high` s, close enough that the spectrum can hide little between them.

    The last group is a loose guide beyond `high`. Without it the gain needed at `high` spills over, and
    longer periods get several times the target.
    """
    count = math.ceil(math.log(high / low) / min(target.damping / 4, 0.0125) / _LANES)
    fitted = np.geomspace(low, high, count * _LANES).reshape(count, _LANES)
    beyond = np.geomspace(high, 3 * high, _LANES + 1)[1:]
    floor = np.where(beyond <= 2 * high, 1 - _GUIDE_BAND, 0.0)
    return [
        *(_group(target, periods, dt, np.full(_LANES, 1 - _BAND), 1 + _BAND, 1.0) for periods in fitted),
        _group(target, beyond, dt, floor, 1 + _GUIDE_BAND, _GUIDE_WEIGHT),
    ]


def misfit(ground: Floats, groups: list[Group]) -> tuple[float, Floats, Floats]:
    """The cost, its gradient on the samples, and each group's approximate peaks over the target."""
    total, gradient, peaks = 0.0, np.zeros(ground.size), np.empty((len(groups), _LANES))
    for group, own in zip(groups, peaks, strict=True):
        if group.finer > 1:
            samples = _interpolate(ground, group.finer, (ground.size - 1) * group.finer + 1)
        else:
            samples = _gather(ground, group.coarser) / group.coarser
        # A crest stays above the ceiling for about a tenth of a cycle, and should count about once.
        weights, part = 10 * group.step / group.periods, np.zeros(samples.size)
        total += group.weight * _cost(samples, group.factors, group.floor, group.ceiling, weights, own, part)
        if group.finer > 1:
            gradient += _gather(group.weight * part, group.finer)
        else:
            gradient += _interpolate(part * (group.weight / group.coarser), group.coarser, ground.size)
    return total, gradient, peaks
