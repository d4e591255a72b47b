"""Checks on the arguments that the analyses share."""

import numpy as np

from steelpier._arguments import numbers, require, single
from steelpier.errors import InputError
from steelpier.stability._scales import Scales

SLENDERNESS = (0.01, 20.0)
"""Far wider than any member. Outside it, a unit has slipped."""


def within(name: str, value: object, least: float, most: float, hint: str = "") -> float:
    """One number from `least` to `most`. `hint` ends the refusal."""
    number = single(name, numbers(name, value))
    require(name, number, least <= number <= most, f"from {least:g} to {most:g}{hint}")
    return number


def stiffness(name: str, value: object) -> float:
    """A spring or a stiffness ratio: zero, infinity or anything between."""
    number = single(name, numbers(name, value))
    require(name, number, number >= 0, "zero or more; inf is allowed")
    return number


def member_length(name: str, value: object, scales: Scales) -> float:
    """A length in m that gives its section a possible slenderness, in the solver's units."""
    least, most = (np.pi * limit * scales.length for limit in SLENDERNESS)
    hint = f" m, a slenderness of {SLENDERNESS[0]:g} to {SLENDERNESS[1]:g} for this section"
    return within(name, value, least, most, hint) / scales.length


def imperfection(value: object) -> float:
    """An initial deflection as a fraction of the effective length."""
    return within("initial_deflection", value, 1e-7, 0.1, " of the effective length: write L/1000 as 0.001")


def plate_options(local_buckling: object, stub_strength: object) -> tuple[bool, float | None]:
    """Whether to check local buckling, and a k_pl that replaces the formula's."""
    if not isinstance(local_buckling, bool | np.bool_):
        raise InputError(f"local_buckling = {local_buckling!r:.60} is not allowed. Give true or false.")
    if stub_strength is None:
        return bool(local_buckling), None
    if not local_buckling:
        raise InputError("stub_strength is given, but local_buckling is off. Remove one of the two.")
    return True, within("stub_strength", stub_strength, 0.01, 1, ", as a fraction of the squash load")
