"""Newmark's average-acceleration method for a bilinear oscillator, and the search for first failure.

Per unit mass, the equation of motion is

    x'' + (c/m) x' + κ x + (ω² − κ) s = −α ü

where s is the stretch of an elastic-plastic spring, |s| ≤ x_y, in parallel with a linear one of slope
κ. With K = 4/Δt² + 2c/(m Δt), the sum of the equilibria at both ends of a step is

    (K + κ) Δx + (ω² − κ) (s + s') = 4 v/Δt − 2 κ x − α (ü + ü')

and s' = clamp(s + Δx), v' = 2 Δx/Δt − v. The state is kept in the form that needs fewest operations:

    travel = (K + κ) x/α      stretch = (K + ω²) s/α      drive = (4 v/Δt − 2 κ x)/α

So α appears only in the yield limit, and until it yields every run is the one elastic run, bit for bit.

A `table` has a row (ω², κ, c/m, x_y, α or x_u) for each oscillator. A `load` holds ü + ü' for each
step, with a row for each leg of the record; runs are looked at between legs. docs/kernel.md shows why
the search's shortcuts are safe. The search shares this file because numba's cache watches only one.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from steelpier._arguments import Floats
from steelpier._jit import kernel
from steelpier.dynamics._batches import Flag
from steelpier.dynamics._lanes import (
    LANES,
    SLOTS,
    WIDTH,
    clamp,
    fetch,
    multiply_add,
    raise_peak,
    spread,
    store,
)

Integers = NDArray[np.int64]

# The columns of a table.
OMEGA2, KAPPA, DAMPING, X_Y, ALPHA = range(5)
X_U = ALPHA
# The rows of `lanes`, which has a column for each run in flight: its state, then its constants.
TRAVEL, STRETCH, DRIVE, PEAK, LIMIT, SHARE, KEEP, GAIN, PULL, METRES, RUNG = range(11)
# The elastic run's checkpoints hold the state too. There PEAK looks back, and PEAK_AHEAD forward.
PEAK_AHEAD = 4
# The rows of `bracket`. TOP is the highest rung handed to a slot so far.
LOW, HIGH, TOP = range(3)

ROUNDING = 1e-6
"""What a shortcut allows for rounding, as a part of the displacements. The longest run gathers about 1e-8."""
HAIR = 1e-10
"""How far each end of a bracket stands from an α that the elastic run gives exactly."""

_part = kernel(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True, _nrt=False)


@_part
def newmark_step(load: Any, travel: Any, stretch: Any, drive: Any, constants: Any) -> tuple[Any, Any, Any]:
    """One step, in closed form, of one run or of all the lanes."""
    limit, share, keep, gain, pull = constants
    push = drive - load
    new_stretch = clamp(multiply_add(keep, stretch, push), limit)  # The elastic trial, held at yield.
    move = multiply_add(-share, new_stretch, multiply_add(-share, stretch, push))  # (K + κ) Δx/α
    new_drive = multiply_add(gain, move, -multiply_add(pull, travel, drive))
    return travel + move, new_stretch, new_drive


@_part
def effective_stiffness(row: Floats, dt: float) -> tuple[float, float]:
    """K + ω² and K + κ."""
    inertia = 4 / (dt * dt) + 2 * row[DAMPING] / dt
    return inertia + row[OMEGA2], inertia + row[KAPPA]


@_part
def start_run(lanes: Floats, lane: int, row: Floats, dt: float, alpha: float) -> None:
    """Put an oscillator at rest in a lane. With α = 0 it never yields."""
    elastic, plastic = effective_stiffness(row, dt)
    share = (row[OMEGA2] - row[KAPPA]) / elastic
    lanes[TRAVEL, lane] = lanes[STRETCH, lane] = lanes[DRIVE, lane] = lanes[PEAK, lane] = 0.0
    lanes[LIMIT, lane] = elastic * row[X_Y] / abs(alpha)
    lanes[SHARE, lane] = share
    lanes[KEEP, lane] = 1 - 2 * share
    lanes[GAIN, lane] = (8 / (dt * dt) - 2 * row[KAPPA]) / plastic
    lanes[PULL, lane] = 4 * row[KAPPA] / plastic
    lanes[METRES, lane] = alpha / plastic
    lanes[RUNG, lane] = alpha


@kernel(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=False, _nrt=False)
def run_leg(lanes: Floats, load: Floats, legs: Integers) -> None:
    """Take every slot through its own leg of the record. Nearly all the time is spent here."""
    travel, stretch, drive = fetch(lanes, TRAVEL), fetch(lanes, STRETCH), fetch(lanes, DRIVE)
    peak = fetch(lanes, PEAK)
    constants = (
        fetch(lanes, LIMIT),
        fetch(lanes, SHARE),
        fetch(lanes, KEEP),
        fetch(lanes, GAIN),
        fetch(lanes, PULL),
    )
    for step in range(load.shape[1]):
        travel, stretch, drive = newmark_step(spread(load, legs, step), travel, stretch, drive, constants)
        peak = raise_peak(peak, travel)
    store(lanes, TRAVEL, travel)
    store(lanes, STRETCH, stretch)
    store(lanes, DRIVE, drive)
    store(lanes, PEAK, peak)


@_part
def motion(row: Floats, dt: float, travel: float, stretch: float, drive: float) -> tuple[float, float, float]:
    """x, s and v of a state, for α = 1."""
    elastic, plastic = effective_stiffness(row, dt)
    x = travel / plastic
    return x, stretch / elastic, (drive + 2 * row[KAPPA] * x) * dt / 4


@kernel()
def peaks(table: Floats, load: Floats, dt: float, stop: Flag) -> Floats:
    """The peak |x| and the last x − Q/k of each row."""
    results = np.empty((2, len(table)))
    lanes, legs = np.empty((RUNG + 1, LANES)), np.empty(SLOTS, np.int64)
    for first in range(0, len(table), LANES):
        for lane in range(LANES):
            row = table[min(first + lane, len(table) - 1)]
            start_run(lanes, lane, row, dt, row[ALPHA])
        for leg in range(len(load)):
            if stop[0]:
                return results
            for slot in range(SLOTS):
                legs[slot] = leg
            run_leg(lanes, load, legs)
        for lane in range(min(LANES, len(table) - first)):
            row = table[first + lane]
            x, s, _ = motion(row, dt, lanes[TRAVEL, lane], lanes[STRETCH, lane], 0.0)
            overflowed = not lanes[PEAK, lane] < 1e300  # Only a collapse gets there.
            results[0, first + lane] = (
                math.inf if overflowed else lanes[PEAK, lane] * abs(lanes[METRES, lane])
            )
            results[1, first + lane] = row[ALPHA] * (x - s) * (1 - row[KAPPA] / row[OMEGA2])
    return results


@kernel()
def history(
    row: Floats, load: Floats, dt: float, x_u: float, x_c: float, stride: int
) -> tuple[Floats, float, int]:
    """One run, up to the first step past `x_c`. Here `load` is one row.

    Returns every `stride`-th step's (number, x, v, Q/m, input work, damping work, plastic work), the peak
    |x|, and the number of the first step past `x_u`. Work by the trapezoid rule balances exactly.
    """
    omega2, kappa, alpha = row[OMEGA2], row[KAPPA], row[ALPHA]
    lane = np.empty((RUNG + 1, 1))
    start_run(lane, 0, row, dt, alpha)
    constants = (lane[LIMIT, 0], lane[SHARE, 0], lane[KEEP, 0], lane[GAIN, 0], lane[PULL, 0])
    kept = np.zeros((7, len(load) // stride + 1))
    travel = stretch = drive = x = force = peak = put_in = damped = plastic = 0.0
    count, failing = 1, 0
    for step in range(1, len(load) + 1):
        x_before, force_before = x, force
        travel, stretch, drive = newmark_step(load[step - 1], travel, stretch, drive, constants)
        _, s, v = motion(row, dt, travel, stretch, drive)
        x = travel * lane[METRES, 0]
        force = kappa * x + (omega2 - kappa) * alpha * s
        move = x - x_before
        put_in -= alpha * load[step - 1] / 2 * move
        damped += row[DAMPING] * move * move / dt
        if abs(stretch) == lane[LIMIT, 0]:
            plastic += (force + force_before) / 2 * (move - (force - force_before) / omega2)
        peak = raise_peak(peak, x)
        if peak > x_u and failing == 0:
            failing = step
        if step == count * stride or peak > x_c:
            values = (float(step), x, alpha * v, force, put_in, damped, plastic)
            for index in range(7):
                kept[index, count] = values[index]
            count += 1
        if peak > x_c:
            break
    return kept[:, :count], peak, failing


@_part
def run_elastic(table: Floats, load: Floats, dt: float, lanes: Floats, legs: Integers, marks: Floats) -> None:
    """Run each row without yielding, and keep a checkpoint in `marks[row, leg]` at the start of each leg."""
    for lane in range(LANES):
        start_run(lanes, lane, table[min(lane, len(table) - 1)], dt, 0.0)
    for leg in range(len(load)):
        for slot in range(SLOTS):
            legs[slot] = leg
        run_leg(lanes, load, legs)
        for lane in range(len(table)):
            for item in range(PEAK):
                marks[lane, leg + 1, item] = lanes[item, lane]
            marks[lane, leg + 1, PEAK] = raise_peak(marks[lane, leg, PEAK], lanes[PEAK, lane])
            marks[lane, leg, PEAK_AHEAD] = lanes[PEAK, lane]
            lanes[PEAK, lane] = 0.0
    for lane in range(len(table)):
        for leg in range(len(load) - 1, 0, -1):
            before = marks[lane, leg - 1]
            before[PEAK_AHEAD] = raise_peak(before[PEAK_AHEAD], marks[lane, leg, PEAK_AHEAD])


@_part
def start_slot(lanes: Floats, slot: int, row: Floats, dt: float, marks: Floats) -> int:
    """Start a slot's rungs from the last checkpoint before any of them yields. Returns that leg."""
    first = slot * WIDTH
    for lane in range(first, first + WIDTH):
        start_run(lanes, lane, row, dt, lanes[RUNG, lane])
    elastic_reach = row[X_Y] / lanes[METRES, first + WIDTH - 1] * (1 - ROUNDING)
    leg, beyond = 0, len(marks) - 1
    while beyond - leg > 1:
        middle = (leg + beyond) // 2
        if marks[middle, PEAK] < elastic_reach:
            leg = middle
        else:
            beyond = middle
    for item in range(PEAK):
        for lane in range(first, first + WIDTH):
            lanes[item, lane] = marks[leg, item]
    return leg


@_part
def is_safe(lanes: Floats, lane: int, row: Floats, dt: float, mark: Floats) -> bool:
    """Whether the rest of the record can neither make this run yield again nor take it past x_u.

    While it stays elastic, its swing about its plastic offset is the elastic run plus a free vibration,
    whose energy Newmark's method never raises. Lengths here are for α = 1.
    """
    if mark[PEAK_AHEAD] * lanes[METRES, lane] >= row[X_Y]:
        return False
    x, s, v = motion(row, dt, lanes[TRAVEL, lane], lanes[STRETCH, lane], lanes[DRIVE, lane])
    x_elastic, _, v_elastic = motion(row, dt, mark[TRAVEL], mark[STRETCH], mark[DRIVE])
    alpha, slope = lanes[RUNG, lane], row[KAPPA] / row[OMEGA2]
    offset = (1 - slope) * (x - s)
    shift, speed = x - offset - x_elastic, v - v_elastic
    metres = lanes[METRES, lane] / alpha
    swing = mark[PEAK_AHEAD] * metres + math.sqrt(shift * shift + speed * speed / row[OMEGA2])
    swing += ROUNDING * (1 + abs(slope)) * (abs(x) + swing + mark[PEAK] * metres)
    return bool(
        alpha * (swing + abs(slope * (x - s))) < row[X_Y] and alpha * (swing + abs(offset)) < row[X_U]
    )


@_part
def next_row(bracket: Floats, running: Integers, first: int, tolerance: float, limit: float) -> int:
    """The row that a free slot should take up, or −1.

    A row that no slot has comes first. Failing that, the slot climbs ahead on another slot's ladder.
    """
    best = -1
    for index in range(first, len(running)):
        low, high = bracket[LOW, index], bracket[HIGH, index]
        climbing = high == math.inf and bracket[TOP, index] < limit
        if running[index] == 0 and (climbing or tolerance * low < high - low < math.inf):
            return index
        if climbing and (best < 0 or running[index] < running[best]):
            best = index
    return best


@kernel()
def brackets(
    table: Floats, load: Floats, dt: float, ladder_step: float, tolerance: float, limit: float, stop: Flag
) -> Floats:
    """The α that survives and the α that fails, for each row; `limit` and infinity if none fails.

    A slot tries WIDTH values of α on one row: rungs of its ladder until one fails, then equal cuts of its
    bracket. The lowest that fails counts, so the order in which slots finish changes nothing.
    """
    results = np.empty((2, len(table)))
    lanes, legs = np.empty((RUNG + 1, LANES)), np.empty(SLOTS, np.int64)
    marks = np.zeros((min(LANES, len(table)), len(load) + 1, PEAK_AHEAD + 1))
    bracket, slots_of_row = np.empty((3, LANES)), np.zeros(LANES, np.int64)
    # For each slot: its row or −1, the α below its first lane, and how many lanes are known to survive.
    owner, below, survivors = np.empty(SLOTS, np.int64), np.empty(SLOTS), np.empty(SLOTS, np.int64)

    for first in range(0, len(table), LANES):
        rows = table[first : first + LANES]
        running = slots_of_row[: len(rows)]
        run_elastic(rows, load, dt, lanes, legs, marks)
        for index in range(len(rows)):
            row = rows[index]
            elastic_peak = marks[index, len(load), PEAK] / effective_stiffness(row, dt)[1]
            exact = min(row[X_Y], row[X_U]) / elastic_peak if row[X_U] < math.inf else math.inf
            bracket[LOW, index] = bracket[TOP, index] = exact * (1 - HAIR)
            never_yields = row[X_U] <= row[X_Y] and bracket[LOW, index] < limit
            bracket[HIGH, index] = exact * (1 + HAIR) if never_yields else math.inf
        for slot in range(SLOTS):
            owner[slot] = -1

        while True:
            if stop[0]:
                return results
            busy = False
            for slot in range(SLOTS):  # Refill the free slots.
                if owner[slot] < 0:
                    index = next_row(bracket, running, 0, tolerance, limit)
                    if index < 0:
                        legs[slot] = 0
                        for lane in range(slot * WIDTH, (slot + 1) * WIDTH):
                            start_run(lanes, lane, rows[0], dt, 0.0)
                        continue
                    low, high = bracket[LOW, index], bracket[HIGH, index]
                    alpha = below[slot] = bracket[TOP, index] if high == math.inf else low
                    for lane in range(slot * WIDTH, (slot + 1) * WIDTH):
                        if high == math.inf:
                            alpha = bracket[TOP, index] = min(alpha * (1 + ladder_step), limit)
                        else:
                            alpha += (high - low) / (WIDTH + 1)
                        lanes[RUNG, lane] = alpha
                    legs[slot] = start_slot(lanes, slot, rows[index], dt, marks[index])
                    owner[slot], survivors[slot] = index, 0
                    running[index] += 1
                busy = True
            if not busy:
                break

            run_leg(lanes, load, legs)

            for slot in range(SLOTS):  # Free the slots that are decided.
                index, lane = owner[slot], slot * WIDTH
                if index < 0:
                    continue
                legs[slot] += 1
                row, mark = rows[index], marks[index, legs[slot]]
                failing = WIDTH
                for rung in range(WIDTH - 1, -1, -1):
                    if lanes[PEAK, lane + rung] * lanes[METRES, lane + rung] > row[X_U]:
                        failing = rung
                if failing < WIDTH and lanes[RUNG, lane + failing] < bracket[HIGH, index]:
                    bracket[HIGH, index] = lanes[RUNG, lane + failing]
                    bracket[LOW, index] = lanes[RUNG, lane + failing - 1] if failing else below[slot]
                while survivors[slot] < failing and is_safe(lanes, lane + survivors[slot], row, dt, mark):
                    survivors[slot] += 1
                if (
                    survivors[slot] >= failing
                    or legs[slot] == len(load)
                    or below[slot] >= bracket[HIGH, index]
                ):
                    top = lanes[RUNG, lane + WIDTH - 1]
                    if bracket[LOW, index] < top < bracket[HIGH, index]:
                        bracket[LOW, index] = top
                    owner[slot] = -1
                    running[index] -= 1

        for index in range(len(rows)):
            high = results[1, first + index] = bracket[HIGH, index]
            results[0, first + index] = bracket[LOW, index] if high < math.inf else limit
    return results
