"""The exact peak response of linear oscillators to a record that is linear between samples.

With the pole λ = −hω + iω√(1 − h²), any response of x'' + 2hωx' + ω²x = −a is Im w, where
w' = λw − g a. The gain g is λⁿ/Im λ: n = 0 gives x, 1 gives x' and 2 the absolute acceleration.
Within a step a is linear, so w(t) = w + w't + w''t² φ(λt), with φ(z) = (e^z − 1 − z)/z².
"""

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from steelpier._arguments import Floats
from steelpier._jit import kernel

Complexes = NDArray[np.complex128]

_LANES = 64
_NEGLIGIBLE = 1e-200  # Set to zero, since a quiet tail would decay into slow denormal numbers.


def poles_of(periods: Floats, damping: Floats | float) -> Complexes:
    """λ, in 1/s, for periods in s."""
    return np.asarray(2 * np.pi / periods * (-damping + 1j * np.sqrt(1 - damping**2)), dtype=np.complex128)


@kernel()
def _phi(z: complex) -> complex:
    if z.real**2 + z.imag**2 > 0.09:
        return (cmath.exp(z) - 1 - z) / (z * z)
    total = 1 + 0j
    for order in range(13, 2, -1):
        total = 1 + total * z * (1 / order)
    return total / 2


@kernel()
def step_factors(poles: Complexes, gains: Complexes, dt: float) -> Complexes:
    """Rows E, p and q of the exact step w₁ = E w₀ + p a₀ + q a₁."""
    factors = np.empty((3, poles.size), np.complex128)
    for index in range(poles.size):
        z = poles[index] * dt
        phi = _phi(z)
        factors[0, index] = cmath.exp(z)
        factors[1, index] = -gains[index] * dt * (1 + (z - 1) * phi)
        factors[2, index] = -gains[index] * dt * phi
    return factors


@kernel()
def _peak_in_step(w: complex, rate: complex, bend: complex, pole: complex, dt: float, peak: float) -> float:
    """The larger of `peak` and every turning value of |Im w| in one step, given w, w' and w''."""
    swing = bend / (pole * pole)
    offset = (w - swing).imag
    if max(abs(offset), abs(offset + (rate - swing * pole).imag * dt)) + abs(swing) <= peak:
        return peak
    # The slope is monotonic between the zeros of the curvature, which lie half a cycle apart.
    turn = (-math.atan2(bend.imag, bend.real) % math.pi) / pole.imag
    start, slope_start = 0.0, rate.imag
    while start < dt:
        end = min(turn, dt)
        slope_end = (rate + bend * end * (1 + pole * end * _phi(pole * end))).imag
        if slope_start * slope_end <= 0 and slope_start != slope_end:
            low, high = start, end
            time = start + (end - start) * slope_start / (slope_start - slope_end)
            for _ in range(60):
                z = pole * time
                phi = _phi(z)
                peak = max(peak, abs((w + time * (rate + bend * time * phi)).imag))
                slope = (rate + bend * time * (1 + z * phi)).imag
                change = slope / (bend * (1 + z * (1 + z * phi))).imag
                if abs(change) <= 1e-7 * (end - start):
                    break
                low, high = (time, high) if slope * slope_start > 0 else (low, time)
                time = time - change if low < time - change < high else (low + high) / 2
        start, slope_start = end, slope_end
        turn += math.pi / pole.imag
    return peak


@kernel()
def _scan(ground: Floats, factors: Complexes, block: int, marks: Floats) -> Floats:
    """Step oscillators side by side, and return the largest |Re w| of each.

    For each block of steps, `marks` takes Re w and Im w at its start and the largest |Im w| in it.
    """
    # Fixed offsets in one array let the compiler see that nothing overlaps, and vectorise the lanes.
    n, lanes = _LANES, factors.shape[1]
    s = np.zeros(10 * n)
    for row in range(3):
        for lane in range(lanes):
            s[(4 + 2 * row) * n + lane] = factors[row, lane].real
            s[(5 + 2 * row) * n + lane] = factors[row, lane].imag
    width = min((lanes + 7) // 8 * 8, n) if lanes > 2 else lanes
    for index, first in enumerate(range(0, ground.size - 1, block)):
        for lane in range(lanes):
            if abs(s[lane]) + abs(s[n + lane]) < _NEGLIGIBLE:
                s[lane] = s[n + lane] = 0.0
            marks[index, 0, lane], marks[index, 1, lane] = s[lane], s[n + lane]
            s[3 * n + lane] = abs(s[n + lane])
        for step in range(first, min(first + block, ground.size - 1)):
            before, after = ground[step], ground[step + 1]
            for j in range(width):
                x, y, c, d = s[j], s[n + j], s[4 * n + j], s[5 * n + j]
                real = (c * x - d * y) + (s[6 * n + j] * before + s[8 * n + j] * after)
                imag = (c * y + d * x) + (s[7 * n + j] * before + s[9 * n + j] * after)
                s[j], s[n + j] = real, imag
                s[2 * n + j] = abs(real) if abs(real) > s[2 * n + j] else s[2 * n + j]
                s[3 * n + j] = abs(imag) if abs(imag) > s[3 * n + j] else s[3 * n + j]
        for lane in range(lanes):
            marks[index, 2, lane] = s[3 * n + lane]
    return s[2 * n : 3 * n]


@kernel()
def linear_peaks(ground: Floats, dt: float, poles: Complexes, gains: Complexes) -> Floats:
    """The peak |Im w| of each oscillator, from rest to the record's end, between samples too.

    A vectorised pass finds the peak at the samples. A response exceeds its samples by at most dt²/8 times
    its curvature, so only the few steps that come that close to the peak are then searched.
    """
    strongest = steepest = 0.0
    for step in range(ground.size - 1):
        strongest = max(strongest, abs(ground[step]))
        steepest = max(steepest, abs(ground[step + 1] - ground[step]))
    block = max(32, ground.size // 1024)
    marks = np.empty(((ground.size - 2) // block + 1, 3, _LANES))
    peaks = np.empty(poles.size)
    for first in range(0, poles.size, _LANES):
        factors = step_factors(poles[first : first + _LANES], gains[first : first + _LANES], dt)
        widest = _scan(ground, factors, block, marks)
        for lane in range(factors.shape[1]):
            pole, gain = poles[first + lane], gains[first + lane]
            peak = 0.0
            for index in range(marks.shape[0]):
                peak = max(peak, marks[index, 2, lane])
            turned = min(1.0, pole.imag * dt)
            curvature = (
                abs(pole) ** 2 * math.hypot(peak, widest[lane]) * math.hypot(1, turned)
                + (abs((pole * gain).imag) + turned * abs((pole * gain).real)) * strongest
                + (abs(gain.imag) + turned * abs(gain.real)) * steepest / dt
            )
            margin = curvature * dt * dt / 8
            for index in range(marks.shape[0]):
                if marks[index, 2, lane] + margin <= peak:
                    continue
                w = complex(marks[index, 0, lane], marks[index, 1, lane])
                for step in range(index * block, min((index + 1) * block, ground.size - 1)):
                    before, after = ground[step], ground[step + 1]
                    following = factors[0, lane] * w + (factors[1, lane] * before + factors[2, lane] * after)
                    sampled = max(abs(w.imag), abs(following.imag))
                    if sampled + margin > peak:
                        rate = pole * w - gain * before
                        bend = pole * rate - gain * ((after - before) / dt)
                        if sampled + (abs(bend.imag) + turned * abs(bend.real)) * dt * dt / 8 > peak:
                            peak = _peak_in_step(w, rate, bend, pole, dt, peak)
                    w = following
            peaks[first + lane] = peak
    return peaks
