"""Fitting a motion to a spectrum by changing its Fourier amplitudes, and never its phases.

The motion is window × IFFT(gain × FFT(source)), less its drift. The gain is real and positive. A few
classical steps divide it by the spectral ratio; they stall near 15%, so L-BFGS then takes over.
Nothing here calls BLAS, whose sums depend on the number of threads: results are resumed by their hash.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np
from scipy import fft, sparse

from steelpier._arguments import Floats
from steelpier.spectra._design import DesignSpectrum
from steelpier.spectra._misfit import misfit, oscillator_groups
from steelpier.spectra._processing import polynomials

P = dict(
    pre=4,
    its=600,
    stop=0.06,
    levels=((0.3, 1.0), (0.075, 1.0), (0.02, 1.0), (0.005, 1.0)),
    f0=2.0,
    mem=20,
    reg=0.0,
)
INFO = {}


def _dot(first: Floats, second: Floats) -> float:
    return float(np.einsum("i,i", first, second))


def _descend(
    cost: Callable[[Floats], tuple[float, Floats, Floats]], size: int
) -> Iterator[tuple[Floats, Floats]]:
    """L-BFGS from zero. Yields each point tried, with the third result of `cost` there."""
    point = np.zeros(size)
    value, slope, extra = cost(point)
    yield point, extra
    memory: deque[tuple[Floats, Floats, float]] = deque(maxlen=P["mem"])
    while value > 0:
        way, shares = -slope, []
        for moved, change, product in reversed(memory):
            shares.append(_dot(moved, way) / product)
            way = way - shares[-1] * change
        way = way * (
            memory[-1][2] / _dot(memory[-1][1], memory[-1][1]) if memory else value / _dot(slope, slope)
        )
        for (moved, change, product), share in zip(memory, reversed(shares), strict=True):
            way = way + (share - _dot(change, way) / product) * moved
        way = way / max(1.0, np.abs(way).max() / 0.5)
        for _ in range(12):
            new_value, new_slope, extra = cost(point + way)
            yield point + way, extra
            if new_value <= value + 1e-4 * _dot(slope, way):
                break
            way = way * 0.3
        else:
            if not memory:
                return
            memory.clear()
            continue
        if (product := _dot(way, new_slope - slope)) > 0:
            memory.append((way, new_slope - slope, product))
        point, value, slope = point + way, new_value, new_slope


def _hats(frequencies: Floats) -> sparse.csr_array:
    """Columns of hat functions in several widths. Broad ones make the descent prefer a smooth gain."""
    blocks = []
    rows = np.tile(np.arange(frequencies.size), 2)
    for width, weight in P["levels"]:
        place = np.log1p(frequencies / (P["f0"] * 0.005 / width)) / width
        knot = np.floor(place).astype(np.int64)
        values = np.concatenate([knot + 1 - place, place - knot]) * weight
        blocks.append(sparse.csr_array((values, (rows, np.concatenate([knot, knot + 1])))))
    return sparse.csr_array(sparse.hstack(blocks, format="csr"))


def fit(source: Floats, window: Floats, dt: float, target: DesignSpectrum, low: float, high: float) -> Floats:
    """The closest motion found to `target` from `low` to `high` s. `window` must be zero at both ends."""
    size = fft.next_fast_len(source.size + min(source.size, math.ceil(60 / dt)), real=True)
    frequencies = np.maximum(fft.rfftfreq(size, dt), 1e-6)
    longest = max(2.5 * high, 12.5)
    spectrum = fft.rfft(source / np.abs(source).max(), size) / np.sqrt(1 + (frequencies * longest) ** -8)
    shapes = polynomials(window, min(8, 2 + int(np.sum(window) * dt / (longest / 2))))
    groups = oscillator_groups(target, low, high, dt)

    def motion(shaped):
        samples = window * fft.irfft(shaped, size)[: source.size]
        # With no moments of order 0 and 1, the velocity and the displacement end at zero.
        return samples - window * sum(shape * _dot(shape, samples) for shape in shapes)

    place, periods = -np.log(frequencies), np.log(np.concatenate([group.periods for group in groups]))
    for _ in range(P["pre"]):
        error = np.log(misfit(motion(spectrum), groups)[2])
        smooth = np.convolve(np.pad(error, 8, mode="edge"), np.hanning(17) / 8, "valid")
        knots = np.concatenate([[periods[0] - 1.5], periods, [periods[-1] + 1.5]])
        spectrum = spectrum * np.exp(
            -np.interp(place, knots, np.pad(smooth, 1, constant_values=error.mean()))
        )

    hats = _hats(frequencies)
    transposed = hats.T.tocsr()

    def cost(point):
        shaped = spectrum * np.exp(hats @ point)
        value, slope, peaks = misfit(motion(shaped), groups)
        slope = window * (slope - sum(shape * _dot(shape, window * slope) for shape in shapes))
        return (
            value + P["reg"] * _dot(point, point),
            transposed @ ((shaped * fft.rfft(slope, size).conj()).real * (2 / size)) + 2 * P["reg"] * point,
            peaks,
        )

    best, least = None, math.inf
    for count, (point, peaks) in enumerate(_descend(cost, hats.shape[1])):
        if (worst := np.abs(peaks - 1).max()) < least:
            best, least = point, worst
        if least < P["stop"] or count >= P["its"]:
            break
    INFO.update(count=count, least=least)
    return motion(spectrum * np.exp(hats @ best))
