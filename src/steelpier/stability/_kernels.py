"""A second-order inelastic beam-column, solved by transfer matrices inside Newton's method.

Everything is dimensionless, so that a laboratory specimen and a full-size pier are the same problem.
With the area A, radius of gyration r and steel of a reference section, the units are: strain ε_y, force
σ_y A, lateral length r, moment σ_y A r, and length along the member r/√ε_y. Then w'' is the curvature,
and the member is π λ long. Compression is positive.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from steelpier._arguments import Floats
from steelpier._jit import kernel

# Rows of a state, which has a column for each station. The last row holds the four values below it.
STRAIN, CURVATURE, DEFLECTION, FORCE, MOMENT, _AXIAL, _COUPLED, _BENDING, YIELDED, ENDS = range(10)
_ROTATION, LATERAL, LOAD, _BASE_MOMENT = range(4)
# How a path ended.
REACHED, NOT_CONVERGED, OUT_OF_RANGE, SQUASHED = range(4)

_MAX_TRIALS = 5000
_MAX_ITERATIONS = 25
# Keeps a wholly yielded section from making the tangent singular. Equilibrium does not see it.
_LEAST_STIFFNESS = 1e-9

_Linear: TypeAlias = tuple[float, float, float, float, float]
"""Coefficients of the change in base curvature, the base rotation, the lateral force, dP and 1."""


class Sections(NamedTuple):
    """Fibres, a row for each section. `stiffness` is a fibre's EA, and `residual` its strain at rest."""

    offset: Floats
    stiffness: Floats
    residual: Floats
    tensile_yield: Floats
    compressive_yield: Floats
    rigidity: Floats
    hardening: float


class Member(NamedTuple):
    """Stations from the base up. Where the section changes, two stations share a position."""

    position: Floats
    section: NDArray[np.int64]
    initial: Floats
    initial_curvature: Floats
    """The mean over the element below each station."""
    fixity: Floats
    """k/(1 + k) of the springs: base rotation, top rotation, top sway."""
    control: Floats
    """A step sets the sum of these weights times the deflections. `follow_path` overwrites them."""


@kernel(fastmath={"reassoc", "contract", "nsz"})
def _respond(
    sections: Sections, which: NDArray[np.int64], state: Floats, plastic: Floats, updated: Floats
) -> None:
    """Fill in each station's forces and tangents, and its fibres' `updated` plastic strains."""
    offset, stiffness, residual = sections.offset, sections.stiffness, sections.residual
    slope = sections.hardening
    for i in range(which.size):
        s = which[i]
        upper = (1 - slope) * sections.compressive_yield[s]
        lower = (slope - 1) * sections.tensile_yield[s]
        centre, curvature = state[STRAIN, i], state[CURVATURE, i]
        force = moment = axial = coupled = bending = whole = yielded = 0.0
        for j in range(offset.shape[1]):
            y, area = offset[s, j], stiffness[s, j]
            strain = centre + curvature * y + residual[s, j]
            trial = strain - plastic[i, j]
            stress = min(max(trial, lower + slope * strain), upper + slope * strain)
            updated[i, j] = plastic[i, j] + (trial - stress)
            tangent = area if abs(trial - stress) < 1e-13 else slope * area
            force += stress * area
            moment += stress * area * y
            axial += tangent
            coupled += tangent * y
            bending += tangent * y * y
            whole += area
            yielded += area if abs(updated[i, j]) > 1e-9 else 0.0
        state[YIELDED, i] = yielded / whole
        axial += _LEAST_STIFFNESS
        state[FORCE, i], state[MOMENT, i], state[_AXIAL, i] = force, moment, axial
        # The axial strain is condensed out: dM = coupled dN + bending dφ.
        state[_COUPLED, i] = coupled / axial
        state[_BENDING, i] = max(bending - coupled * coupled / axial, _LEAST_STIFFNESS)


@kernel()
def _copy(source: Floats, target: Floats) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@kernel(inline="always")
def _mix(a: float, u: _Linear, b: float, v: _Linear, by_load: float = 0.0, constant: float = 0.0) -> _Linear:
    """a u + b v, plus a term in the change of axial load, plus a constant."""
    return (
        a * u[0] + b * v[0],
        a * u[1] + b * v[1],
        a * u[2] + b * v[2],
        a * u[3] + b * v[3] + by_load,
        a * u[4] + b * v[4] + constant,
    )


@kernel(inline="always")
def _put(work: Floats, row: int, u: _Linear) -> None:
    work[row, 0], work[row, 1], work[row, 2], work[row, 3], work[row, 4] = u


@kernel(fastmath={"contract"})
def _transfer(
    sections: Sections, member: Member, state: Floats, target: float, held: float, work: Floats
) -> None:
    """Carry the linearised state from the base to the top, and write the four conditions it must meet.

    `work` gets each station's curvature, then each deflection, the conditions, and the base moment.
    """
    x, initial, load = member.position, member.initial, state[ENDS, LOAD]
    n, nothing, lateral = x.size, (0.0, 0.0, 0.0, 0.0, 0.0), (0.0, 0.0, 1.0, 0.0, 0.0)
    curvature, rotation, deflection = (
        (1.0, 0.0, 0.0, 0.0, state[CURVATURE, 0]),
        (0.0, 1.0, 0.0, 0.0, 0.0),
        nothing,
    )
    coupled = state[_COUPLED, 0]
    base_moment = (
        state[_BENDING, 0],
        0.0,
        0.0,
        coupled,
        state[MOMENT, 0] + coupled * (load - state[FORCE, 0]),
    )
    control, bending, rest = (0.0, 0.0, 0.0, 0.0, -target), 0.0, 0.0
    base, top, sway = member.fixity[0], member.fixity[1], member.fixity[2]
    _put(work, 0, curvature)
    _put(work, n, deflection)
    _put(work, 2 * n, _mix(1 - base, base_moment, -base, rotation))
    for i in range(1, n):
        h, old, bow = x[i] - x[i - 1], state[CURVATURE, i], member.initial_curvature[i]
        # Curvature is linear in an element, plus the parabola that M'' = -P (φ + φ_0) gives it.
        flexibility = h * h / (24 * sections.rigidity[member.section[i]])
        by_load, constant = (
            flexibility * (bow + (state[CURVATURE, i - 1] + old) / 2),
            flexibility * load * bow,
        )
        share = flexibility * load / 2
        reach, turn = h * h * (1 / 6 + share), h * (0.5 + 2 * share)
        # First the parts that do not depend on the curvature at this station.
        chord = _mix(1.0, rotation, h * (1 / 3 + share), curvature, h * by_load, h * constant)
        deflection = _mix(1.0, deflection, h, chord)
        rotation = _mix(1.0, rotation, turn, curvature, 2 * h * by_load, 2 * h * constant)
        # That curvature makes the section's moment, bending φ + coupled dP + rest, what statics asks for.
        bending, coupled = state[_BENDING, i], state[_COUPLED, i]
        rest = state[MOMENT, i] - bending * old + coupled * (load - state[FORCE, i])
        arm = initial[i] + state[DEFLECTION, i]
        demand = _mix(1.0, base_moment, -x[i], lateral, -arm - coupled, -load * initial[i] - rest)
        compliance = 1 / (bending + load * reach)
        curvature = _mix(compliance, demand, -load * compliance, deflection)
        rotation, deflection = _mix(1.0, rotation, turn, curvature), _mix(1.0, deflection, reach, curvature)
        control = _mix(1.0, control, member.control[i], deflection)
        _put(work, i, curvature)
        _put(work, n + i, deflection)
    moment = _mix(bending, curvature, 0.0, nothing, coupled, rest)
    _put(work, 2 * n + 1, _mix(1 - top, moment, top, rotation))
    _put(
        work,
        2 * n + 2,
        (0.0, 0.0, 0.0, 1.0, load - held) if held >= 0 else _mix(1 - sway, lateral, sway, deflection),
    )
    _put(work, 2 * n + 3, control)
    _put(work, 2 * n + 4, base_moment)


@kernel()
def _determinant(a: Floats, row: int) -> float:
    """Of the end conditions at a fixed axial load. It changes sign where the member loses stability."""
    total = 0.0
    for k in range(3):
        p, q = (k + 1) % 3, (k + 2) % 3
        total += a[row, k] * (a[row + 1, p] * a[row + 2, q] - a[row + 1, q] * a[row + 2, p])
    return total


@kernel()
def _solve(a: Floats, row: int) -> tuple[float, float, float, float]:
    """The root of the four conditions that start at `row`, by Gauss-Jordan elimination."""
    for k in range(4):
        pivot = row + k
        for i in range(row + k + 1, row + 4):
            if abs(a[i, k]) > abs(a[pivot, k]):
                pivot = i
        for j in range(5):
            a[row + k, j], a[pivot, j] = a[pivot, j], a[row + k, j]
        for i in range(row, row + 4):
            if i != row + k:
                factor = a[i, k] / a[row + k, k]
                for j in range(k, 5):
                    a[i, j] -= factor * a[row + k, j]
    return (
        -a[row, 4] / a[row, 0],
        -a[row + 1, 4] / a[row + 1, 1],
        -a[row + 2, 4] / a[row + 2, 2],
        -a[row + 3, 4] / a[row + 3, 3],
    )


@kernel()
def _update(state: Floats, work: Floats) -> None:
    """Solve the conditions, and move the state to their root."""
    n = state.shape[1]
    bend, rotation, lateral, more = _solve(work, 2 * n)
    load = state[ENDS, LOAD] + more
    for i in range(2 * n + 5):
        work[i, 4] += work[i, 0] * bend + work[i, 1] * rotation + work[i, 2] * lateral + work[i, 3] * more
    for i in range(n):
        state[STRAIN, i] += (load - state[FORCE, i]) / state[_AXIAL, i]
        state[STRAIN, i] -= state[_COUPLED, i] * (work[i, 4] - state[CURVATURE, i])
        state[CURVATURE, i], state[DEFLECTION, i] = work[i, 4], work[n + i, 4]
    state[ENDS, _ROTATION], state[ENDS, LATERAL], state[ENDS, LOAD] = rotation, lateral, load
    state[ENDS, _BASE_MOMENT] = work[2 * n + 4, 4]


@kernel()
def _balanced(member: Member, state: Floats) -> bool:
    """Whether every section carries what statics asks of it. False if anything is NaN."""
    load, largest = state[ENDS, LOAD], 1e-6
    for i in range(member.position.size):
        largest = max(largest, abs(state[MOMENT, i]))
    for i in range(member.position.size):
        demand = state[ENDS, _BASE_MOMENT] - state[ENDS, LATERAL] * member.position[i]
        demand -= load * (state[DEFLECTION, i] + member.initial[i])
        if not (abs(state[MOMENT, i] - demand) < 1e-7 * largest and abs(state[FORCE, i] - load) < 1e-9):
            return False
    return True


@kernel()
def _advance(
    sections: Sections,
    member: Member,
    state: Floats,
    plastic: Floats,
    updated: Floats,
    target: float,
    held: float,
    work: Floats,
) -> tuple[bool, float, float]:
    """Move `state` to equilibrium at `target`: whether it got there, the tangent's load, the determinant."""
    predicted = determinant = 0.0
    for iteration in range(_MAX_ITERATIONS):
        _transfer(sections, member, state, target, held, work)
        determinant = _determinant(work, 2 * state.shape[1])
        _update(state, work)
        if iteration == 0:
            predicted = state[ENDS, LATERAL if held >= 0 else LOAD]
        _respond(sections, member.section, state, plastic, updated)
        if _balanced(member, state):
            return True, predicted, determinant
    return False, predicted, determinant


@kernel()
def _gauge_strain(state: Floats, gauge: Floats) -> float:
    strain = 0.0
    for i in range(state.shape[1]):
        strain += gauge[0, i] * state[STRAIN, i] + gauge[1, i] * state[CURVATURE, i]
    return strain


@kernel()
def _steer(control: Floats, before: Floats, after: Floats) -> float:
    """Point the control along the last change of shape, as arc-length methods do; return its new value."""
    largest = square = value = 0.0
    for i in range(control.size):
        control[i] = after[DEFLECTION, i] - before[DEFLECTION, i]
        largest, square = max(largest, abs(control[i])), square + control[i] * control[i]
    for i in range(control.size):
        control[i] *= largest / square
        value += control[i] * after[DEFLECTION, i]
    return value


@kernel()
def follow_path(
    sections: Sections,
    member: Member,
    held: float,
    squash: float,
    gauge: Floats,
    step: float,
    farthest: float,
    tolerance: float,
    beyond: float,
) -> tuple[int, int, Floats]:
    """Follow the equilibrium path for a distance of at most `farthest` in deflection, from a first `step`.

    If `held` is negative the axial load rises, and the limit is the first loss of stability. The path then
    goes on to `beyond` times that distance. It stops if the load reaches `squash`. Otherwise the axial load
    is `held`, the top is pushed, and the limit is where the lateral force vanishes or the strains weighted
    by `gauge` sum to 1. A step's load may miss the tangent's by `tolerance`.

    Returns how it ended, the index of the limit, and the states. Only states in equilibrium are kept.
    """
    n, fibres = member.position.size, sections.offset.shape[1]
    state, trial, work = np.zeros((ENDS + 1, n)), np.zeros((ENDS + 1, n)), np.zeros((2 * n + 5, 5))
    plastic, updated = np.zeros((n, fibres)), np.zeros((n, fibres))
    states = np.empty((100, ENDS + 1, n))
    driven = LATERAL if held >= 0 else LOAD
    _respond(sections, member.section, state, plastic, updated)
    _transfer(sections, member, state, 0.0, held, work)
    stable = _determinant(work, 2 * n)
    if held >= 0 and not _advance(sections, member, state, plastic, updated, 0.0, held, work)[0]:
        return NOT_CONVERGED, 0, states[:0]
    plastic, updated = updated, plastic
    _copy(state, states[0])
    count, limit, ending = 1, -1, NOT_CONVERGED
    reached, origin, past_limit, first = 0.0, 0.0, np.inf, step
    for _ in range(_MAX_TRIALS):
        fine = 1e-3 * max(reached, 1e-3 * first)
        if past_limit - reached > fine:
            step = min(step, (past_limit - reached) / 2)
        _copy(state, trial)
        converged, predicted, determinant = _advance(
            sections, member, trial, plastic, updated, origin + step, held, work
        )
        load = trial[ENDS, driven]
        error = abs(load - predicted) / (tolerance if limit < 0 else 4 * tolerance)
        if not converged or (error > 1 and step > fine):
            if step < 1e-4 * fine:
                break
            step *= max(0.25, 0.7 / error**0.5) if converged else 0.3
            continue
        if held >= 0:
            passed = load <= 0 or _gauge_strain(trial, gauge) >= 1
        else:
            passed = limit < 0 and (determinant * stable <= 0 or load < state[ENDS, LOAD])
        if passed and step > fine:
            past_limit = reached + step
            step /= 2
            continue
        if passed:
            limit, ending, farthest = count - 1, REACHED, beyond * reached
        reached += step
        if passed or reached >= past_limit:
            past_limit = np.inf
        origin = _steer(member.control, state, trial)
        state, trial, plastic, updated = trial, state, updated, plastic
        if count == len(states):
            states = np.concatenate((states, states))
        _copy(state, states[count])
        count += 1
        if limit < 0 and held < 0 and load >= squash:
            ending = SQUASHED
            break
        if reached >= farthest or (limit >= 0 and load < 0.8 * states[limit, ENDS, driven]):
            ending = OUT_OF_RANGE if limit < 0 else REACHED
            break
        step = min(step * min(3.0, max(0.7, 0.8 / (error + 1e-9) ** 0.5)), max(first, 0.3 * reached))
    return ending, count - 1 if limit < 0 else limit, states[:count]


@kernel()
def bend(sections: Sections, load: float, curvatures: Floats) -> Floats:
    """The moment of the first section under `load`, as it is taken through `curvatures` in turn."""
    which, state = np.zeros(1, np.int64), np.zeros((ENDS + 1, 1))
    plastic, updated = np.zeros((1, sections.offset.shape[1])), np.zeros((1, sections.offset.shape[1]))
    moments = np.empty(curvatures.size)
    for i in range(curvatures.size):
        state[CURVATURE, 0] = curvatures[i]
        low, high, stride = -np.inf, np.inf, 1.0
        moments[i] = np.nan
        for _ in range(200):
            _respond(sections, which, state, plastic, updated)
            strain, lacking = state[STRAIN, 0], load - state[FORCE, 0]
            if abs(lacking) < 1e-11:
                moments[i] = state[MOMENT, 0]
                break
            low, high = (strain, high) if lacking > 0 else (low, strain)
            # Newton's step, kept inside the bracket: a yielded section has almost no stiffness.
            strain += min(max(lacking / state[_AXIAL, 0], -stride), stride)
            state[STRAIN, 0] = strain if low < strain < high else (low + high) / 2
            stride *= 2
        plastic, updated = updated, plastic
    return moments
