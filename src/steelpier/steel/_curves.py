"""Strength curves of the Japanese highway bridge specification, as fractions of the yield stress."""

import numpy as np
from numpy.typing import ArrayLike

from steelpier._arguments import Floats, not_negative


def slenderness(length: ArrayLike, radius: ArrayLike, yield_stress: ArrayLike, modulus: ArrayLike) -> Floats:
    """λ of a column, from its effective length and radius of gyration (m) and its steel (Pa)."""
    return np.asarray(np.divide(length, radius) / np.pi * np.sqrt(np.divide(yield_stress, modulus)))


def column_curve(slenderness: ArrayLike) -> Floats:
    """ρ(λ): a column's strength over its squash load."""
    value = not_negative("slenderness", slenderness)
    return np.where(value <= 1.0, np.minimum(1.0, 1.0 - 0.545 * (value - 0.2)), 1.0 / (0.773 + value * value))


def plate_curve(width_thickness: ArrayLike) -> Floats:
    """min(1, 0.5/R²): an unstiffened plate's strength, from its width-thickness parameter R."""
    value = not_negative("width_thickness", width_thickness)
    return np.asarray(0.5 / np.maximum(value * value, 0.5))
