"""Newmark's average-acceleration method for a bilinear oscillator, per unit mass."""

import numpy as np

from steelpier._arguments import Floats
from steelpier._jit import kernel
from steelpier.dynamics._batches import Flag


@kernel()
def _step(row: Floats, dt: float, load: float, x: float, v: float, z: float) -> tuple[float, float, float]:
    omega2, kappa, damping, x_y = row[0], row[1], row[2], row[3]
    inertia, z_y = 4 / dt**2 + 2 * damping / dt, (omega2 - kappa) * x_y
    r = -load + 4 / dt * v - 2 * kappa * x - z
    z = min(max(z + (omega2 - kappa) / (inertia + omega2) * (r - z), -z_y), z_y)
    dx = (r - z) * (1 / (inertia + kappa))
    return x + dx, 2 / dt * dx - v, z


@kernel()
def _run(row: Floats, load: Floats, dt: float, alpha: float, x_u: float) -> tuple[float, float]:
    x = v = z = peak = 0.0
    for g in load:
        x, v, z = _step(row, dt, alpha * g, x, v, z)
        peak = max(peak, abs(x))
        if peak > x_u:
            return np.inf, x
    return peak, x - (row[1] * x + z) / row[0]


@kernel()
def peaks(table: Floats, load: Floats, dt: float, stop: Flag) -> Floats:
    """The peak |x| and the last x − Q/k of each row."""
    results = np.empty((2, len(table)))
    for i in range(len(table)):
        results[0, i], results[1, i] = _run(table[i], load, dt, table[i, 4], 1e150)
    return results


@kernel()
def brackets(
    table: Floats, load: Floats, dt: float, ladder_step: float, tolerance: float, limit: float, stop: Flag
) -> Floats:
    """The α that survives and the α that fails, for each row."""
    results = np.empty((2, len(table)))
    for i in range(len(table)):
        row, x_u = table[i], table[i, 4]
        elastic = row.copy()
        elastic[3] = np.inf
        low = min(row[3], x_u) / _run(elastic, load, dt, 1.0, np.inf)[0] * (1 - 1e-10)
        high = np.inf
        while low < limit and high == np.inf and x_u < np.inf:
            alpha = min(low * (1 + ladder_step), limit)
            low, high = (low, alpha) if _run(row, load, dt, alpha, x_u)[0] > x_u else (alpha, high)
        while high < np.inf and high - low > tolerance * low:
            alpha = (low + high) / 2
            low, high = (low, alpha) if _run(row, load, dt, alpha, x_u)[0] > x_u else (alpha, high)
        results[0, i], results[1, i] = (low if high < np.inf else limit), high
    return results


@kernel()
def history(
    row: Floats, load: Floats, dt: float, x_u: float, x_c: float, stride: int
) -> tuple[Floats, float, int]:
    """Rows of (step, x, v, Q/m, input, damping and plastic work), the peak, and the step that fails."""
    kept = np.zeros((7, len(load) // stride + 1))
    x = v = z = peak = spring = put_in = damped = plastic = 0.0
    count, failing = 1, 0
    for i in range(len(load)):
        x_old, spring_old = x, spring
        x, v, z = _step(row, dt, row[4] * load[i], x, v, z)
        spring, dx = row[1] * x + z, x - x_old
        put_in -= row[4] * load[i] / 2 * dx
        damped += row[2] * dx * dx / dt
        plastic += (spring + spring_old) / 2 * (dx - (spring - spring_old) / row[0])
        peak = max(peak, abs(x))
        if peak > x_u and not failing:
            failing = i + 1
        if (i + 1) % stride == 0 or peak > x_c:
            for j, value in enumerate((i + 1.0, x, v, spring, put_in, damped, plastic)):
                kept[j, count] = value
            count += 1
        if peak > x_c:
            break
    return kept[:, :count], peak, failing
